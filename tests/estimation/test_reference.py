"""R's survey 4.1.1 and psych 2.2.9, on an invented stratified cluster sample."""

import json

import pytest

from awarenet.estimation.statistics import Statistics
from awarenet.estimation.tables.awareness_link import awareness_and_use
from awarenet.estimation.tables.score_tables import reliabilities
from awarenet.estimation.tables.subgroups import subgroup_table
from awarenet.reading.steps import read_survey
from awarenet.results.indicators import PARAMETERS
from support import ROOT, folder_of

R = json.loads((ROOT / "tests/reference/cluster-survey.json").read_text())
ROWS = [line.split(",") for line in (ROOT / "tests/reference/cluster-survey.csv").read_text().splitlines()]
DESIGN = "columns: {weight: weight, stratum: stratum, cluster: cluster}\n"


@pytest.fixture
def analyse(tmp_path):
    return lambda settings=DESIGN, rows=ROWS: Statistics(read_survey(folder_of(tmp_path, rows, settings)))


def assert_agrees(estimate, se, expected):
    assert estimate == pytest.approx(expected["estimate"], rel=1e-6)
    assert se == pytest.approx(expected["se"], rel=1e-3)


@pytest.mark.parametrize(
    ("case", "settings"), [("design", DESIGN), ("ignoring_design", ""), ("women", DESIGN + "keep: {sex: female}")]
)
def test_parameters(analyse, case, settings):
    found = analyse(settings).estimates
    for name in PARAMETERS:
        assert_agrees(found[name].estimate, found[name].se, R[case][name])


def test_clusters_numbered_within_or_across_strata(analyse):
    for number in (lambda row: f"{row[3]}{row[4]}", lambda row: (int(row[4]) - 1) % 12):
        found = analyse(rows=[ROWS[0], *([*row[:4], number(row), *row[5:]] for row in ROWS[1:])]).estimates["b"]
        assert_agrees(found.estimate, found.se, R["design"]["b"])


def test_a_subgroup_is_a_domain(analyse):
    s = analyse()
    table = subgroup_table(s).set_index(["group", "indicator"])
    for name in PARAMETERS:
        assert_agrees(*table.loc[("female", name), ["estimate", "se"]], R["women"][name])


def test_design_figures(analyse):
    found = analyse().estimates
    assert found["b"].df == R["design_df"]
    assert found["b"].design_effect == pytest.approx(R["design_effect_b"], rel=1e-6)
    assert_agrees(found["M_reversed"].estimate, found["M_reversed"].se, R["M_with_q12_reversed"])
    own, expected = found["ownership"], R["ownership_korn_graubard"]
    assert [own.estimate, own.lower, own.upper] == pytest.approx(
        [expected["estimate"], *expected["interval"]], rel=1e-6
    )


def test_reliability(analyse):
    expected, found = R["alpha_unweighted_complete_cases"], reliabilities(analyse())["M"]
    assert (found.n, found.against) == (expected["n"], ["q12"])
    assert found.alpha == pytest.approx(expected["as_asked"], rel=1e-6)
    assert found.item_rest == pytest.approx(expected["item_rest_correlation_as_asked"], rel=1e-6)


def test_a_reversed_item_is_reversed_in_the_mean_and_in_alpha(analyse):
    s = analyse(DESIGN + "likert: {reverse: [q12]}")
    assert s.estimates["M"].estimate == pytest.approx(R["M_with_q12_reversed"]["estimate"], rel=1e-6)
    assert reliabilities(s)["M"].alpha == pytest.approx(R["alpha_unweighted_complete_cases"]["q12_reversed"], rel=1e-6)


def test_regression(analyse):
    s = analyse()
    found = awareness_and_use(s)
    assert_agrees(found.log_odds, found.se, R["log_odds_of_any_use_per_point_of_mean_score"])


@pytest.mark.parametrize("settings", [DESIGN, "", DESIGN + "keep: {sex: male}", "keep: {sex: female}"])
def test_bootstrap_agrees_with_linearisation(analyse, settings):
    s = analyse(settings)
    draws, _ = s.draws(2000, seed=1)
    assert [draws[name].std() / s.estimates[name].se for name in PARAMETERS] == pytest.approx([1] * 4, abs=0.1)
    assert draws.equals(s.draws(2000, seed=1)[0])


def test_draws_are_joint(analyse):
    draws, _ = analyse().draws(4000, seed=1)
    assert draws["b"].corr(draws["omega_a"]) == pytest.approx(R["correlation_b_omega_a"], abs=0.015)
