"""The brief's sentences, from invented surveys taken through the stages before it."""

import pytest
from scipy.stats import norm

from awarenet.paths import PROCESSED, SURVEYS
from awarenet.report.brief import brief_of
from awarenet.report.results import SurveyResults
from awarenet.results.import_summary import READING
from awarenet.study import job
from awarenet.study.study import Study
from non_user_surveys import folder_of_people, invented_people
from support import folder_of, write_csv


def results_of(folder):
    study = Study({"draws": 200})
    stages = ("read", "estimate", "options", "areas")
    assert [job.run(study.request(stage, folder.name)) for stage in stages] == [None] * 4
    return SurveyResults(SURVEYS / folder.name)


def brief(folder):
    return brief_of(results_of(folder), READING.read(PROCESSED / folder.name), [], "A title", True)


def test_cases_prevented_agree_with_separate_code(folder):
    """At these values, separate code gives 1.5107 times the cases without nets, and 0.5107 / 1.5107 is 34%."""
    folder_of(folder, [["net_use"], *[["always"], ["never"]] * 50], "child_prevalence: {microscopy: 0.25}")
    assert brief(folder).advice.effects[0].startswith("Today's nets prevent about 34% of the malaria cases")


@pytest.mark.parametrize(
    ("settings", "expected"), [("", norm.cdf(-0.52 + 0.8 * norm.ppf(0.4))), ("test: microscopy", 0.4)]
)
def test_only_rapid_tests_are_converted(folder, settings, expected):
    children = [["always", 3, "positive"]] * 2 + [["never", 2, "negative"]] * 3
    folder_of(folder, [["net_use", "age", "test_result"], *children * 10], settings)
    assert results_of(folder).options_basis.prevalence_used == pytest.approx(expected)


def test_a_share_of_households_is_not_called_a_share_of_people(folder):
    homes = [[f"H{i}", "yes" if i < 3 else "no"] for i in range(10)]
    members = [[home, owns] for home, owns in homes for _ in range(7 if owns == "yes" else 1)]
    write_csv(folder / "households.csv", [["household", "has_net"], *homes])
    write_csv(folder / "members.csv", [["household", "net_use"], *members])
    expected = "Among 28 people listed in the households, 75% live in a household with a net and 75% use one."
    assert brief(folder).standing[0] == expected
    assert results_of(folder).options_basis.access == pytest.approx(21 / 28)


def test_ownership_and_the_gap_count_the_people_in_each_household(folder):
    homes = [["yes", 8, 5], ["yes", 4, 4], ["no", 3, ""], ["no", 1, ""]] * 10
    basis = results_of(folder_of(folder, [["has_net", "members", "sleepers"], *homes])).options_basis
    assert (basis.access, basis.use, basis.use_gap) == pytest.approx((12 / 16, 9 / 16, 3 / 16))


def test_the_brief_gives_the_households_count_where_it_differs_from_the_respondents_use(folder):
    homes = [[6, 2, 2, "yes"], [4, 1, 1, "yes"], [2, 1, 0, "no"]] * 10
    folder_of(folder, [["members", "nets", "sleepers", "net_use"], *homes])
    assert "By the households' own counts, it is 25% of people." in brief(folder).trust


def test_a_selection_of_owners_is_not_taken_for_everyone(folder):
    folder_of(
        folder, [["has_net", "net_use"], *[["yes", "yes"], ["yes", "no"], ["no", ""]] * 20], "keep: {has_net: yes}"
    )
    found = brief(folder)
    assert "If only owners were asked, others may need nets." in found.advice.reasons[0]
    assert "select only some" in found.trust[0]


@pytest.mark.parametrize("settings", ["files: {'*': {holds: households}}", "target_population: households"])
def test_use_that_was_asked_of_households_gives_no_advice(folder, settings):
    homes = [[f"H{i}", "yes", "yes" if i < 30 else "no"] for i in range(40)]
    folder_of(folder, [["household", "has_net", "net_use"], *homes], settings)
    advice = brief(folder).advice
    assert "Net use was asked of households" in advice.headline
    assert (advice.effects, advice.choices, results_of(folder).options_basis.verdict) == ([], [], None)


@pytest.mark.parametrize(("sex", "age", "group"), [("female", 30, "women"), ("male", 3, "children")])
def test_the_brief_says_when_only_women_or_children_were_asked(folder, sex, age, group):
    folder_of(folder, [["sex", "age", "net_use"], *[[sex, age, "yes"], [sex, age + 1, "no"]] * 20])
    assert f"It was measured only among {group}, and may not hold for others." in brief(folder).trust


def test_the_brief_gives_the_reasons_and_beliefs_of_non_users_first(folder):
    with (folder_of_people(folder, invented_people()) / "survey.yaml").open("a") as settings:
        settings.write("\nchild_prevalence: {microscopy: 0.2}")
    reason, belief, *_ = brief(folder).focus
    assert "“Too hot”" in reason
    assert belief.endswith("This may not be the cause.")


def sites(**uses_and_prevalences):
    """Two hundred people at each site, with these percentages using a net and testing positive."""
    return [["site", "net_use", "test_result"]] + [
        [site, "yes" if i < 2 * use else "no", "positive" if (i * 37) % 200 < 2 * prevalence else "negative"]
        for site, (use, prevalence) in uses_and_prevalences.items()
        for i in range(200)
    ]


def test_the_focus_weighs_malaria_as_well_as_use(folder):
    folder_of(folder, sites(Hill=(15, 2), Lake=(35, 60), Plain=(60, 25), Town=(60, 20)))
    assert brief(folder).focus == [
        "Weighing malaria and net use, need is greatest in the group “Lake” (Site): "
        "60% of those tested were positive, and net use is 35%."
    ]


def test_low_use_where_there_is_little_malaria_is_no_focus(folder):
    folder_of(folder, sites(Hill=(15, 10), Lake=(60, 25), Plain=(60, 25), Town=(60, 25)))
    assert brief(folder).focus == []


def test_a_score_names_its_own_denominator(folder):
    homes = [[f"H{i}", "Agree"] for i in range(30)]
    write_csv(folder / "households.csv", [["household", "q1"], *homes])
    write_csv(folder / "members.csv", [["household", "net_use"], *([home, "yes"] for home, _ in homes * 3)])
    assert brief(folder).standing == [
        "Among 90 people listed in the households, 100% use a net.",
        "Among 30 households, the mean awareness score is 4.00 on a scale of 1 to 5.",
    ]


def test_statements_on_another_subject_are_not_called_awareness_and_get_no_advice(folder):
    folder_of(folder, [["Antibiotics are safe"], *[["Agree"]] * 30], "likert: {items: [Antibiotics are safe]}")
    found = brief(folder)
    assert found.standing == ["Among 30 respondents, the mean score of the statements is 4.00 on a scale of 1 to 5."]
    assert (found.measure_next, found.advice.headline) == ([], "")
