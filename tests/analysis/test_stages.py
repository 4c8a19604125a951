"""A model that lacks one analysis still gives the others."""

import numpy as np
import pandas as pd
import pytest

import awarenet
from awarenet.analysis import effort, sweeps
from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.levers import levers
from awarenet.analysis.scenarios import save_scenarios
from awarenet.analysis.sensitivity import save_sensitivity
from awarenet.analysis.targets import smallest_that_ends
from awarenet.analysis.uncertainty import save_model
from awarenet.report.sentences import fewer_draws
from awarenet.results.model_records import MODEL_SUMMARY
from awarenet.tables import read_json, read_table
from model_files import CROWDED, RELAPSING, flow, ross, written

DRAWS = 40
SURVEY = {"b": 0.5}, pd.DataFrame({"b": np.linspace(0.45, 0.55, DRAWS)})


@pytest.mark.parametrize(
    ("change", "fitted"),
    [(flow("{to: I, rate: 0.01}"), True), (("0.6*use)", "0.6*use*exp(-t/200))"), False)],
)
def test_a_model_with_no_r0_still_has_its_scenarios(tmp_path, change, fitted):
    site = SiteCalibration(ross(tmp_path, change), *SURVEY, prevalence=0.3)
    save_model(site, tmp_path, DRAWS, 20, 2, 1)
    save_sensitivity(site, tmp_path, 256, 2, 1)
    save_scenarios(site, tmp_path, {"nets": {"b": "0.9"}}, 2)
    summary = read_json(tmp_path / "summary.json")
    assert (summary["r0"], summary["fitted"], summary["draws_failed"]) == (None, fitted, 0)
    assert read_table(tmp_path / "scenarios.csv").loc[0, "averted"] > 0
    assert len(read_table(tmp_path / "sensitivity_over_time.csv"))


@pytest.mark.parametrize("prevalence", [None, 0.3])
def test_a_population_that_would_shorten_life_only_scales_the_counts(tmp_path, prevalence):
    model = written(tmp_path, CROWDED)
    site = SiteCalibration(model, *SURVEY, population=226_100, prevalence=prevalence)
    assert site.point == SiteCalibration(model, *SURVEY, prevalence=prevalence).point
    save_model(site, tmp_path, DRAWS, 20, 1, 1)
    summary = read_json(tmp_path / "summary.json")
    state = summary["endemic"][-1]["state"] if prevalence else summary["disease_free"]
    assert sum(state[name] for name in model.spec.people) == pytest.approx(226_100)


def test_the_net_use_that_ends_malaria_is_not_taken_for_that_which_ends_mosquitoes(tmp_path):
    breeding = ("rate: emergence}", "rate: 0.17*(U + Z)*(1 - (U + Z)/(10*emergence))}")
    model = ross(tmp_path, breeding, ("g*U}", "g*(1 + use)*U}"), ("g*Z}", "g*(1 + use)*Z}"))
    smallest = smallest_that_ends(SiteCalibration(model, *SURVEY), "b").smallest
    assert model.r0({"use": smallest}) == pytest.approx(1, abs=1e-3)


def test_trajectories_start_at_the_places_own_scale(tmp_path, model):
    site = SiteCalibration(model("hong"), *SURVEY, population=226_100, prevalence=0.25)
    save_model(site, tmp_path, DRAWS, 20, 1, 1)
    starts = (
        read_table(tmp_path / "trajectories.csv").query("day == 0").pivot(index="start", columns="state", values="ode")
    )
    assert starts[["S_u", "S_a", "H_i", "R"]].sum(axis=1).tolist() == pytest.approx([226_100] * 4)
    assert starts[["S_v", "V_i"]].sum(axis=1).tolist() == pytest.approx([site.point["Lambda_v"] / 0.01999] * 4)
    assert "mosquitoes live 50 days" in read_json(tmp_path / "summary.json")["warnings"][0]


def test_what_lowers_r0_from_the_fitted_state_follows_the_formula_of_r0():
    """In the Hong model, R0 is proportional to the square root of the mosquitoes born."""
    site = SiteCalibration(awarenet.load_model("hong"), *SURVEY, prevalence=0.2)
    found = {lever.parameter: lever for lever in levers(site, site.derive(site.inputs(DRAWS, 1))[0])}
    assert found["Lambda_v"].r0_fall == pytest.approx(1 - 0.8**0.5)
    assert (found["b"].value, found["b"].changed_to) == pytest.approx((0.5, 0.6))
    r0 = [site.model.r0(site.point | {"b": use}) for use in (0.5, 0.6)]
    assert found["b"].r0_fall == pytest.approx(1 - r0[1] / r0[0])
    assert 0 < found["b"].r0_fall_lower < found["b"].r0_fall < found["b"].r0_fall_upper
    assert found.keys().isdisjoint({"mu_h", "delta", "Lambda_h", "sigma"})


def test_a_slow_periodic_model_gets_fewer_draws_and_says_how_many(tmp_path, monkeypatch):
    monkeypatch.setattr(effort, "_WORK_OF_THE_DRAWS", 1)
    model = ross(
        tmp_path, ("\nflows:", "\nperiod: 365\nflows:"), ("rate: emergence", "rate: emergence*(1 + sin(2*pi*t/365))")
    )
    site = SiteCalibration(model, {"b": 0.5}, pd.DataFrame({"b": np.linspace(0.45, 0.55, 300)}))
    save_model(site, tmp_path, 300, 20, 1, 1)
    save_scenarios(site, tmp_path, {"nets": {"b": "0.9"}}, 1)
    draws, summary = read_table(tmp_path / "draws.csv"), MODEL_SUMMARY.read(tmp_path)
    assert len(draws) == summary.draws == 100
    assert "100 draws in place of 300" in fewer_draws(summary)
    assert summary.r0 == pytest.approx(model.r0(), rel=1e-12)
    assert draws["(r0)"].tolist() == pytest.approx(model.r0(dict(draws[list(model.baseline)].items())), rel=2e-4)


def test_only_people_mosquitoes_and_counts_of_them_are_scaled_to_the_population(tmp_path):
    states = (
        "Z: Infectious mosquitoes}",
        "Z: Infectious mosquitoes, B: Immunity, C: Cases so far, Y: Prevalence so far}",
    )
    more = ["{to: B, rate: I/N}", "{from: B, rate: B/20}", "{to: C, rate: r*I}", "{to: Y, rate: I/N}"]
    model = written(tmp_path, CROWDED + "".join(f"  - {each}\n" for each in more), states)
    save_model(SiteCalibration(model, *SURVEY, population=226_100, prevalence=0.3), tmp_path, DRAWS, 20, 1, 1)
    summary = MODEL_SUMMARY.read(tmp_path)
    assert summary.endemic[-1].state["B"] == pytest.approx(0.3 * 20)
    assert set(model.states) - set(summary.counted_states) == {"B", "Y"}


def test_curves_over_the_size_of_a_population_have_that_size(tmp_path):
    model = written(tmp_path, RELAPSING, ("people: 1", "people: N"), ("r: 0.05", "r: 0.05, N: 1"))
    table = sweeps.curves(model, model.baseline, "N", [0.5, 2], {"S": 0.99, "I": 0.01}, np.array([0, 20_000.0]))
    last = table.query("day > 0 and output == '(prevalence)'")
    endemic = model.summary({"N": 2})["endemic"][0]["prevalence"]
    assert last["r0"].tolist() == pytest.approx([0.75, 3])
    assert last["size"].tolist() == pytest.approx([0, endemic], abs=1e-6)


def test_draws_that_were_not_fitted_are_not_said_to_start_from_an_introduction(tmp_path):
    model = written(tmp_path, RELAPSING, ("beta: 0.025", "beta: {value: 0.025, bounds: [0, 0.04]}"))
    site = SiteCalibration(model, *SURVEY, prevalence=0.2)
    save_model(site, tmp_path, DRAWS, 20, 1, 1)
    save_scenarios(site, tmp_path, {}, 1)
    assert read_json(tmp_path / "summary.json")["draws_failed"] > 0
    assert read_json(tmp_path / "scenarios.json")["share_starting_endemic"] == 1
