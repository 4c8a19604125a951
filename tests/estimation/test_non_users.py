"""Non-users' reasons and beliefs, on invented surveys.

The figures from R are those of `svyby(covmat = TRUE)`, `svycontrast` and `svyciprop(method = "beta")` in `survey`.
"""

import numpy as np
import pytest

from awarenet.check import Check
from awarenet.estimation.design.sample_design import Design
from awarenet.estimation.non_users.beliefs import compare_beliefs
from awarenet.estimation.non_users.difference import difference, holm, shares, sizes, two_by_two
from awarenet.estimation.non_users.groups import NonUsers
from awarenet.estimation.non_users.reasons import non_user_reasons
from awarenet.results.non_users import Measure, NonUse
from non_user_surveys import folder_of_households, folder_of_people, invented_households, invented_people
from support import ROOT, folder_of

CAUSE = "questions:\n  cause: {kind: one, answers: [bite, sun], right: [bite]}\n"


def non_users_of(folder):
    return NonUsers(Check(folder).statistics)


def figures(row):
    return row.non_users, row.users, row.difference, row.se, row.difference_lower, row.difference_upper


def share(table, is_counted):
    return table["weight"][is_counted].sum() / table["weight"].sum()


@pytest.fixture(scope="module")
def people(tmp_path_factory):
    return non_users_of(folder_of_people(tmp_path_factory.mktemp("people"), invented_people()))


@pytest.fixture(scope="module")
def households(tmp_path_factory):
    return non_users_of(folder_of_households(tmp_path_factory.mktemp("households"), *invented_households()))


def test_a_weighted_clustered_survey_agrees_with_r(people):
    row = compare_beliefs(people).rows[0]
    assert figures(row) == pytest.approx((0.47859848, 0.22080512, 0.25779336, 0.04751174, 0.16030732, 0.35527941))
    ends = row.non_users_lower, row.non_users_upper, row.users_lower, row.users_upper
    assert ends == pytest.approx((0.3927, 0.5655, 0.1651, 0.2851), abs=1e-3)
    assert (row.among, row.non_use, row.is_commoner) == ("respondents who have a net", NonUse.NOT_ALWAYS, True)


def test_each_measure_agrees_with_a_hand_sum(people):
    table = invented_people().query("net_use in ['sometimes', 'never']")
    found = {(row.question, row.measure): row.non_users for row in compare_beliefs(people).rows[1:]}
    assert found == pytest.approx(
        {
            ("signs", Measure.MISSED): share(table, ~table["signs"].str.contains("Fever;Chills")),
            ("signs", Measure.CHOSE_WRONG): share(table, table["signs"].str.contains("Rash")),
            ("smell", Measure.AGREED_WITH_REVERSED): share(table, table["smell"].isin(["Agree", "Strongly agree"])),
        }
    )


def test_reasons_leave_out_those_without_a_net_and_questions_for_everyone(people):
    rows = {(row.question, row.answer): row for row in non_user_reasons(people)}
    assert {question: row.asks_why for (question, _), row in rows.items()} == {"why_not": True, "would": False}
    hot = rows["why_not", "Too hot"]
    assert (hot.estimate, hot.se) == pytest.approx((0.4682093, 0.03137), abs=1e-5)  # from R
    assert rows["why_not", "No net"].estimate == 0
    assert rows["would", "Yes"].denominator == "respondents who have a net, do not use one, and answered"


def test_a_households_answer_is_compared_by_household_and_a_members_by_person(households):
    cause, touch = compare_beliefs(households).rows
    assert figures(cause) == pytest.approx((0.65083558, 0.20048504, 0.45035054, 0.06196257, 0.32246607, 0.57823501))
    assert (cause.among, cause.non_use) == ("households that have a net for every two people", NonUse.SOMEONE)
    assert figures(touch) == pytest.approx((0.29746462, 0.31768055, -0.02021593, 0.04066431, -0.10414295, 0.06371109))
    assert (cause.is_commoner, touch.is_commoner) == (True, False)


def test_reasons_of_nets_are_those_of_households_with_a_use_gap(households):
    homes, members, nets = invented_households()
    use = members.groupby("household")["net_use"].agg(people="size", users=lambda each: (each == "yes").sum())
    homes = homes.join(use, on="household")
    unused = nets.query("net_slept_under == 'no'").merge(homes[homes.users < np.minimum(2 * homes.nets, homes.people)])
    hot = next(row for row in non_user_reasons(households) if row.answer == "Too hot")
    assert (hot.n, hot.unit_of_analysis) == (len(unused), "nets")
    assert hot.estimate == pytest.approx(share(unused, unused["unused_reason"] == "Too hot"))


def test_a_household_whose_adults_use_is_blank_is_not_a_user(tmp_path):
    homes, members, nets = invented_households()
    members.loc[members["age"] == 40, "net_use"] = ""
    cause = compare_beliefs(non_users_of(folder_of_households(tmp_path, homes, members, nets))).rows[0]
    assert (cause.users_n, cause.flag) == (0, "suppressed")


def test_household_counts_compare_only_households_with_enough_nets(tmp_path):
    rows = [[4, 2, 4, "bite"]] * 30 + [[4, 2, 3, "sun"]] * 20 + [[4, 2, 0, "bite"]] * 10 + [[4, 1, 0, "sun"]] * 50
    folder_of(
        tmp_path, [["members", "nets", "sleepers", "cause"], *rows], "", f"{CAUSE}  members:\n  nets:\n  sleepers:"
    )
    (row,) = compare_beliefs(non_users_of(tmp_path)).rows
    assert (row.non_users_n, row.users_n, row.non_users, row.users) == pytest.approx((30, 30, 2 / 3, 0))


@pytest.mark.parametrize(("count", "flag"), [(24, "suppressed"), (25, "small"), (50, "")])
def test_a_small_group_is_withheld(tmp_path, count, flag):
    rows = [["has_net", "net_use", "cause"], *[["yes", "never", "sun"]] * count, *[["yes", "always", "bite"]] * 60]
    (row,) = compare_beliefs(non_users_of(folder_of(tmp_path, rows, "", f"{CAUSE}  has_net:\n  net_use:"))).rows
    assert (row.flag, row.difference is None, row.is_commoner) == (flag, count < 25, count >= 25)
    assert row.difference_lower is None or row.difference_lower < 0.95


def test_a_group_in_one_cluster_has_no_difference(tmp_path):
    rows = [[0, "yes", "never", "sun"]] * 60 + [[1 + i % 9, "yes", "always", "bite"] for i in range(90)]
    questionnaire = f"{CAUSE}  has_net:\n  net_use:\n  cluster:"
    folder_of(tmp_path, [["cluster", "has_net", "net_use", "cause"], *rows], "", questionnaire)
    (row,) = compare_beliefs(non_users_of(tmp_path)).rows
    assert (row.flag, row.difference, row.is_commoner) == ("one cluster", None, False)


def test_without_access_there_is_no_comparison(tmp_path):
    rows = [["net_use", "cause"], *[["no", "sun"], ["yes", "bite"]] * 60]
    found = compare_beliefs(non_users_of(folder_of(tmp_path, rows, "", f"{CAUSE}  net_use:")))
    assert not found.rows
    assert "does not show who has a net" in found.why_not


def test_only_the_false_statement_of_the_shipped_questionnaire_is_compared():
    found = non_users_of(ROOT / "data/raw/example-field")
    assert [(row.question, row.measure) for row in compare_beliefs(found).rows] == [("q12", Measure.AGREED_WITH_FALSE)]
    assert {(row.question, row.n, row.estimate) for row in non_user_reasons(found)} == {("stop_reason", 22, None)}


def test_holms_correction_agrees_with_r():
    assert holm([0.04, 0.01, 0.03, 0.6, 0.011]) == pytest.approx([0.09, 0.05, 0.09, 0.6, 0.05])


@pytest.mark.parametrize(("count", "clusters", "non_use"), [(400, 400, 0.09), (600, 20, 0.3), (600, 8, 0.1)])
def test_with_no_true_difference_a_belief_is_seldom_named(count, clusters, non_use):
    """Some of the beliefs are nearly universal, so that a small group often agrees by chance."""
    random, named, surveys = np.random.default_rng(1), 0, 200
    unit = np.arange(count) % clusters
    for _ in range(surveys):
        design = Design(random.uniform(0.4, 2, count), unit, np.zeros(clusters, int), np.array([clusters]))
        is_non_user, p_values, is_higher = (
            random.random(count) < non_use * random.uniform(0.3, 1.7, clusters)[unit],
            [],
            [],
        )
        for usual in (0.03, 0.2, 0.5, 0.8, 0.93, 0.97):
            holds = random.random(count) < random.beta(15 * usual, 15 * (1 - usual), clusters)[unit]
            cells = design.cells(two_by_two(is_non_user, np.ones(count, bool), holds))
            if min(sizes(cells)) >= 25:
                found = difference(cells, *shares(cells))
                p_values.append(found.p_value)
                is_higher.append(found.lower > 0)
        named += any((holm(p_values) < 0.05) & np.array(is_higher, bool))
    assert named / surveys <= 0.05
