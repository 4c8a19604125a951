"""The model at a place: recruitment, fits, scenarios and targets."""

import numpy as np
import pandas as pd
import pytest

from awarenet import InputError
from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.dynamics import persists, trajectory
from awarenet.analysis.scenario_changes import apply
from awarenet.analysis.scenarios import save_scenarios
from awarenet.analysis.targets import smallest_that_ends
from awarenet.analysis.uncertainty import save_model
from awarenet.tables import read_json, read_table
from support import MODELS

HONG = {
    "b": 181.5 / 357,
    "M": 11082 / 3330,
    "omega_u": 56 / 357 / 365,
    "omega_a": 154.5 / 357 / 365,
    "ownership": 234 / 357,
}
DRAWS = 60


@pytest.fixture
def site(model):
    def make(name="hong", estimates=HONG, **settings):
        rng = np.random.default_rng(0)
        draws = pd.DataFrame({key: value * rng.normal(1, 0.03, DRAWS) for key, value in estimates.items()})
        return SiteCalibration(model(name), estimates, draws, **settings)

    return make


def r0_of(site, values=None):
    return site.model.threshold.r0(site.values if values is None else values)[0]


def test_population_sets_recruitment_again_in_every_draw(site):
    hong = site(population=226_100)
    assert (r0_of(hong), r0_of(hong, hong.given)) == pytest.approx((1.8829992, 0.64219905))
    values = dict(zip(hong.point, hong.derive(hong.inputs(DRAWS, 1))[0], strict=True))
    np.testing.assert_allclose(values["Lambda_h"], 226_100 * values["mu_h"])
    assert not {"Lambda_h", "b", "M"} & hong.ranges.keys()


def test_the_fit_to_hong(site):
    hong = site(population=226_100, prevalence=0.25)
    assert (hong.point["Lambda_h"], hong.point["Lambda_v"], r0_of(hong)) == pytest.approx(
        (30.25218, 4528.271, 2.357104)
    )
    assert r0_of(site(prevalence=0.25)) == pytest.approx(2.357104)
    assert [hong.sources[name] for name in ("Lambda_v", "b", "q1")] == ["fit", "survey", "literature"]


@pytest.mark.parametrize(("name", "prevalence"), [("hong", 0.4), ("ojo", 0.02), ("oluwafemi", 0.3), ("gambo", 0.1)])
def test_each_fitted_draw_stays_at_its_prevalence_and_population(site, name, prevalence):
    fitted = site(name, population=5000, prevalence=prevalence)
    values, states = fitted.derive(fitted.inputs(DRAWS, 1))
    good = np.isfinite(states).all(axis=0)
    assert good.mean() > 0.9
    # Under mass action, as in gambo, a fitted R0 would depend on the population, which so scales only the counts.
    assert (fitted.recruited is None) == (name == "gambo")
    people = (states[:, good] if fitted.recruited else fitted.state * fitted.count_scale)[fitted.model.system.people]
    np.testing.assert_allclose(people.sum(axis=0), 5000)
    infected, _ = trajectory(fitted.model, values[:, good], states[:, good], np.array([2000.0]))
    np.testing.assert_allclose(infected, 1000 * prevalence, rtol=1e-4)


def test_a_draw_fails_to_fit_only_when_its_curve_does_not_reach_the_prevalence(site):
    ojo = site("ojo", prevalence=0.05)
    inputs = ojo.inputs(DRAWS, 1)
    fitted = np.isfinite(ojo.derive(inputs)[1]).all(axis=0)
    points = ojo.model.branch(ojo.model.values(inputs)).points
    highest = ojo.model.system.infected_share(np.exp(points[-1, :-1]))
    assert 0 < fitted.sum() < DRAWS
    np.testing.assert_array_equal(fitted, highest > 0.05)


@pytest.mark.parametrize("prevalence", [0, 0.25, 1])
def test_a_prevalence_out_of_reach_leaves_the_model_unfitted(site, prevalence):
    ojo = site("ojo", prevalence=prevalence)
    assert ojo.fit is None
    assert "to 6.46% infected" in ojo.warnings[0]


def test_only_the_same_quantity_is_fed(site):
    assert site("ojo").point["A1"] == pytest.approx((HONG["M"] - 1) / 4)
    gambo = site("gambo").point
    assert (gambo["eta"], gambo["b"]) == pytest.approx((HONG["omega_u"], 0.523))
    assert site("oluwafemi").point == pytest.approx(MODELS["oluwafemi"]["baseline"])


def test_the_users_values_and_ranges_win(site):
    hong = site(
        population=1000, overrides={"b": 0.9, "Lambda_h": 5}, given_ranges={"q1": (0.01, 0.01), "q2": (0.8, 0.9)}
    )
    assert (hong.point["b"], hong.point["Lambda_h"], hong.sources["b"]) == (0.9, 5, "user")
    assert "q1" not in hong.ranges
    assert hong.ranges["q2"] == (0.8, 0.9)
    assert "the population was not used" in hong.warnings[0]


def test_full_use_alone_does_not_end_transmission_in_hong(site):
    found = smallest_that_ends(site(population=226_100), "b")
    assert (found.smallest, round(found.r0_at_highest, 3)) == (None, 1.345)


@pytest.mark.parametrize("overrides", [{}, {"gamma": 0.0012, "delta": 0.0083, "Lambda_v": 700}])
def test_the_smallest_use_is_where_the_last_endemic_state_vanishes(site, overrides):
    hong = site(population=1_900_000 if overrides else 600_000, overrides=overrides)
    smallest = smallest_that_ends(hong, "b").smallest
    below, above = (hong.model.summary(hong.point | {"b": smallest + step}) for step in (-1e-3, 1e-3))
    assert below["endemic"]
    assert not above["endemic"]
    assert (below["r0"] < 1) == bool(overrides)


def test_persistence_is_not_judged_by_r0(model):
    olu = model("oluwafemi")
    assert persists(olu, olu.values({"Lambda_v": [1, 30, 1000]})).tolist() == [0, 1, 1]


def test_a_scenarios_b_is_net_use_and_never_gambos_eggs(site):
    gambo = site("gambo")
    assert "takes nothing" in apply(gambo, gambo.values, {}, "s", {"b": "0.8"})
    assert apply(gambo, gambo.values, {}, "s", {"gambo.b": "2*b"})[list(gambo.point).index("b")] == pytest.approx(1.046)
    with pytest.raises(InputError, match="outside 0 to 1"):
        apply(site(), site().values, {}, "s", {"b": "80"})


def test_scenarios_are_paired_with_today(site, tmp_path):
    hong = site(prevalence=0.25)
    save_model(hong, tmp_path, DRAWS, 20, 5, 1)
    save_scenarios(hong, tmp_path, {"same": {"b": "b"}, "nets": {"b": "0.8"}, "no bites": {"q1": "0"}}, 5)
    table = read_table(tmp_path / "scenarios.csv").set_index("scenario")
    assert table.loc["same", ["averted_lower", "averted_upper", "chance_of_ending"]].tolist() == [0, 0, 0]
    assert table.loc["nets", "r0_change_upper"] < 0 < table.loc["nets", "averted_lower"]
    # At rest, new infections equal the infected who leave.
    assert table.loc["no bites", "averted"] == pytest.approx(250 * (0.012 + 0.00035 + 4.63e-5) * 1825, rel=1e-5)
    assert table.loc["no bites", "chance_of_ending"] == 1
    summary = read_json(tmp_path / "summary.json")
    assert summary["r0_interval"][0] < summary["r0_interval_survey"][0] < summary["r0"]
    assert summary["r0_relative_to_no_nets"]["estimate"] == pytest.approx(
        summary["r0"] / hong.model.r0(hong.point | {"b": 0})
    )


def test_a_range_must_hold_its_value_and_be_of_use(site):
    with pytest.raises(InputError, match="does not hold its value"):
        site(given_ranges={"mu_v": (0.05, 0.2)})
    assert "range given for M was not used" in site(given_ranges={"M": (1, 5)}).warnings[0]
