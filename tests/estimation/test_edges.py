"""Blanks, extremes and small samples, against answers worked out by hand."""

import numpy as np
import pytest
from scipy import stats

from awarenet.estimation.design.bootstrap import widened
from awarenet.estimation.design.sample_design import Design
from awarenet.estimation.indicators.reliability import reliability
from awarenet.estimation.indicators.transitions import markov_rates
from awarenet.estimation.outputs import describe_design
from awarenet.estimation.planning import sample_size
from awarenet.estimation.statistics import Statistics
from awarenet.estimation.tables.awareness_link import awareness_and_use
from awarenet.estimation.tables.likert import likert_tables
from awarenet.estimation.tables.subgroups import subgroup_table
from awarenet.estimation.warnings import estimation_warnings
from awarenet.reading.steps import read_survey
from awarenet.report.rounds.changes import difference_of
from records import estimate
from support import estimates, folder_of, respondents

NETS = ["has_net", "net_use", "started", "had_net"]


@pytest.fixture
def analyse(tmp_path):
    return lambda rows, settings="": Statistics(read_survey(folder_of(tmp_path, rows, settings)))


def test_blanks_among_those_asked_do_not_pull_the_rates_down(tmp_path):
    rows = [["no", "", "", "yes"], ["no", "", "", "no"], ["no", "", "", ""], ["no", "", "", ""], ["yes", "", "", "yes"]]
    rows += [
        ["yes", "always", "under_a_year", "yes"],
        ["yes", "sometimes", "over_a_year", "yes"],
        ["yes", "always", "", "yes"],
    ]
    found = estimates(folder_of(tmp_path, [NETS, *rows]))
    assert found["b"] == pytest.approx(1 / 2 * 2.5 / 3)
    assert found["omega_u"] * 365 == pytest.approx(1 / 2 * 1 / 2)
    assert found["omega_a"] * 365 == pytest.approx(1 / 2 * 1 / 2 + 1 / 2 * 1 / 3 / 2)


def test_no_estimate_if_none_of_those_asked_answered_but_zero_if_none_was_asked(tmp_path):
    assert estimates(folder_of(tmp_path, [NETS, ["yes", "always", "", "yes"]]))["omega_u"] is None
    assert estimates(folder_of(tmp_path, [NETS, ["no", "", "", "yes"]]))["omega_u"] == 0


@pytest.mark.parametrize(
    ("answer", "interval"), [("never", (0, 1 - 0.025 ** (1 / 30))), ("always", (0.025 ** (1 / 30), 1))]
)
def test_intervals_and_draws_have_width_at_the_ends(analyse, answer, interval):
    s = analyse([["net_use"], *[[answer]] * 30])
    assert (s.estimates["b"].lower, s.estimates["b"].upper) == pytest.approx(interval)
    assert s.draws(200, 1)[0]["b"].std() > 0.01


def test_a_lonely_cluster_is_measured_from_the_overall_mean(analyse):
    rows = [["net_use", "s", "c"], ["always", 1, 1], ["never", 1, 2], ["always", 2, 3], ["always", 2, 3]]
    s = analyse(rows, "columns: {stratum: s, cluster: c}")
    one, two, alone = 0.25 / 4, -0.75 / 4, 0.5 / 4
    assert s.estimates["b"].se ** 2 == pytest.approx((one - two) ** 2 + alone**2)
    assert describe_design(s).lonely_strata == 1


def test_sites_without_clusters_are_warned_of(analyse):
    people = respondents(60, extra=["site"])
    assert "declares no clusters" in str(estimation_warnings(analyse(people)))
    assert "declares no clusters" not in str(estimation_warnings(analyse(people, "columns: {cluster: site}")))


def test_small_groups_are_suppressed_or_marked(analyse):
    s = analyse(respondents(99).assign(site=["a"] * 24 + ["b"] * 25 + ["c"] * 50, age=30))
    table = subgroup_table(s).query("indicator == 'b'")
    assert dict(zip(table["group"], table["flag"], strict=True)) == {
        "a": "suppressed",
        "b": "small",
        "c": "",
        "25–34": "",
    }
    assert table["estimate"].isna().tolist() == [True, False, False, False]


def test_a_level_that_nobody_chose_is_kept_in_its_place_and_shares_are_weighted(analyse):
    s = analyse([["q1", "w"], [1, 3], [5, 1]], "columns: {weight: w}")
    items, table5 = likert_tables(s)
    assert items[0].shares == [0.75, 0, 0, 0, 0.25]
    assert [row.count for row in table5] == [1, 0, 0, 0, 1]


def test_alpha_without_an_item_and_its_interval():
    scores = {name: np.array([int(cell or 3) for cell in column]) for name, column in respondents().iloc[:, :4].items()}
    found = reliability(scores)
    rest = np.array(list(scores.values())[1:])
    assert found.alpha_without["q1"] == pytest.approx(1.5 * (1 - rest.var(1).sum() / rest.sum(0).var()))
    assert stats.f(39, 39 * 3).cdf((1 - found.lower) / (1 - found.alpha)) == pytest.approx(0.975)
    assert "same answer to q9" in reliability(scores | {"q9": np.full(40, 4)})


@pytest.mark.parametrize(
    ("uses", "sentence"), [("0011", "separates"), ("1111", "Everyone uses"), ("0000", "Nobody uses")]
)
def test_a_regression_that_cannot_be_fitted_gives_a_sentence(analyse, uses, sentence):
    s = analyse([["q1", "net_use"], *zip("1245", uses, strict=True)])
    assert sentence in awareness_and_use(s)


def test_the_markov_check_recovers_known_rates(analyse):
    rng, count, start, stop = np.random.default_rng(0), 20_000, 0.0012, 0.0008
    using, changed = rng.random(count) < start / (start + stop), np.full(count, -np.inf)
    for day in range(-730, 0):
        switches = rng.random(count) < np.where(using, stop, start)
        using, changed = using ^ switches, np.where(switches, day, changed)
    rows = [
        ["yes", "sometimes", "under_a_year" if since >= -365 else "over_a_year", "yes"]
        if user
        else ["no", "", "", "yes" if since >= -730 else "no"]
        for user, since in zip(using, changed, strict=True)
    ]
    found = markov_rates(analyse([[*NETS, "q1"], *([*row, 4] for row in rows)]).estimates)
    assert [row.markov_rate for row in found] == pytest.approx([start, stop], rel=0.04)
    assert [row.markov_parameter for row in found] == pytest.approx([start * 5 / 4, stop * 5], rel=0.04)


def test_sample_sizes():
    assert (sample_size(0.6, 0.05), sample_size(0.6, 0.05, 2)) == (369, 738)


def test_the_difference_of_symmetric_intervals_is_the_usual_one():
    old, new = (estimate("b", e, se=s, lower=e - 2 * s, upper=e + 2 * s) for e, s in ((10, 3), (30, 4)))
    assert difference_of(old, new) == (20, 10, 30)


def test_a_domain_keeps_the_clusters_that_hold_none_of_it():
    design = Design(np.ones(4), np.arange(4), np.zeros(4, int), np.array([4])).subset(np.array([0, 1]))
    assert design.variance(np.array([0.25, -0.25])) == pytest.approx(4 / 3 * 0.125)


def test_known_zeros_lend_no_certainty_to_a_few_answers(analyse):
    rows = (
        [["no", "", "", "no"]] * 200
        + [["yes", "always", "", "yes"]] * 197
        + [["yes", "always", "over_a_year", "yes"]] * 3
    )
    s = analyse([NETS, *rows])
    found = s.estimates["omega_u"]
    assert found.upper * 365 == pytest.approx(0.5 * (1 - 0.025 ** (1 / 3)))
    draws = widened(s.draws(1000, 1)[0]["omega_u"].to_numpy(), s.indicators["omega_u"].estimator, found)
    assert np.quantile(draws, 0.975) == pytest.approx(found.upper)


def test_draws_from_few_clusters_are_widened_to_the_interval_and_keep_their_order(analyse):
    s = analyse(respondents(200, extra=["site"]), "columns: {cluster: site}")
    plain, found = s.draws(1000, 1)[0]["M"].to_numpy(), s.estimates["M"]
    wide = widened(plain, s.indicators["M"].estimator, found)
    assert np.quantile(wide, [0.025, 0.975]) == pytest.approx([found.lower, found.upper])
    assert wide.std() > 1.2 * plain.std()
    assert stats.spearmanr(plain, wide).statistic == pytest.approx(1)
