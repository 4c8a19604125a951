"""The control stage, and the ranking of its strategies. All weights are invented."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.control import save_control
from awarenet.analysis.cost_effectiveness import ranked
from awarenet.model.control import solver
from awarenet.results.control import CONTROL_CURVES, CONTROL_RUN, STRATEGIES, Dominance, Start, Strategy
from awarenet.settings import StrategiesSettings
from model_files import ross


def rows_of(**points):
    return [
        Strategy(strategy=name, converged=True, cost=cost, infections_averted=averted)
        for name, (cost, averted) in points.items()
    ]


def test_ratios_and_dominance_by_hand():
    rows = ranked(rows_of(d=(400, 30), none=(0, 0), a=(100, 5), b=(200, 20), c=(300, 15)))
    assert [(row.strategy, row.icer, row.compared_with, row.dominance) for row in rows] == [
        ("none", None, "", None),
        ("a", None, "", Dominance.EXTENDED),
        ("b", 10, "none", None),
        ("c", None, "", Dominance.STRONG),
        ("d", 20, "b", None),
    ]


@given(st.lists(st.tuples(st.integers(1, 50), st.integers(-10, 50)), max_size=8, unique=True), st.integers(0, 5000))
def test_the_best_buy_at_any_willingness_to_pay_is_never_dominated(points, hundredths):
    rows = ranked(rows_of(none=(0, 0), **{f"s{i}": point for i, point in enumerate(points)}))
    willingness = hundredths / 100 + 1e-6
    best = max(rows, key=lambda row: willingness * row.infections_averted - row.cost)
    assert best is [row for row in rows if not row.dominated and (row.icer or 0) <= willingness][-1]


def solved(folder, controls, prevalence=0.3):
    site = SiteCalibration(ross(folder), {"b": 0.4}, pd.DataFrame(), prevalence=prevalence)
    settings = StrategiesSettings.model_validate({"days": 120, "burden": "I", "controls": controls})
    save_control(site, folder, settings, lambda *_: "here")
    return site, {row.strategy: row for row in STRATEGIES.read(folder)}, CONTROL_RUN.read(folder)


def test_strategies_start_from_the_fit_and_a_harmful_control_stays_idle(tmp_path):
    controls = {"use": {"range": ["today", 0.9], "weight": 2000}, "bites": {"range": ["today", 1], "weight": 1}}
    site, rows, run = solved(tmp_path, controls)
    assert (run.starts_from, run.warnings, run.controls[0].lowest) == (Start.FITTED, [], 0.4)
    assert rows["none"].objective == pytest.approx(3000 * 120)
    assert rows["none"].infections == pytest.approx(3000 * 0.01005 * 120)
    alone = site.model.optimal_control(120, run.start, {"use": controls["use"]}, "I", site.point)
    assert rows["use"].icer == pytest.approx(alone.cost / (rows["none"].infections - alone.infections), rel=1e-3)
    assert rows["bites"].dominance is rows["use+bites"].dominance is Dominance.IDLE_CONTROL


def test_a_strategy_that_has_not_converged_has_no_figures_and_no_curves(tmp_path, monkeypatch):
    monkeypatch.setattr(solver, "minimize", lambda *arguments, **options: None)
    _, rows, run = solved(tmp_path, {"use": {"range": [0, 0.9], "weight": 5000}}, prevalence=None)
    assert rows["use"] == Strategy(strategy="use", converged=False)
    assert set(CONTROL_CURVES.read_frame(tmp_path)["strategy"]) == {"none"}
    assert run.starts_from is Start.ENDEMIC
    assert "did not converge for use" in run.warnings[0]
    assert "use is 0 in place of 0.4" in run.warnings[1]
