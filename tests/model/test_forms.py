"""Models in the forms that papers print, against closed forms and long integrations. All values are invented."""

import json

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from awarenet import InputError, load_model
from model_files import CROWDED, SHARES, flow, ross, written
from support import SHARED, needs_shared

# The tutorial's Ross-Macdonald number is m a² beta c / (g r).
BITES, RECOVERY = 0.3 * 0.7, 0.01005
NUMBER = 2 * BITES**2 * 0.3 * 0.5 / (0.1 * RECOVERY)


def prevalence_at(number):
    return (number - 1) / (number + BITES * 0.5 / 0.1)


def stable_prevalence(summary):
    [found] = [each["prevalence"] for each in summary["endemic"] if each["stable"]]
    return found


def long_run(model, start, parameters=None):
    constants = model.system.drift.constants(model.values(parameters))
    slope = lambda _, y: model.system.drift.evaluate(y[:, None], constants)[:, 0]  # noqa: E731
    end = solve_ivp(slope, (0, 2e6), [start.get(s, 0) for s in model.states], "LSODA", rtol=1e-9, atol=1e-12).y[:, -1]
    return model.system.infected_share(end)


def test_shares(tmp_path):
    summary = written(tmp_path, SHARES).summary()
    number = 3 * 0.25**2 * 0.4 * 0.5 * np.exp(-1.2) / (0.12 * 0.02)
    assert summary["r0"] ** 2 == pytest.approx(number)
    assert stable_prevalence(summary) == pytest.approx((number - 1) / (number + 0.25 * 0.5 / 0.12))
    assert summary["disease_free"] == pytest.approx({"S": 1, "X": 0, "U": 1, "Z": 0})


@pytest.mark.parametrize(
    "changes",
    [
        [("rate: births", "rate: mu*N"), ("  births: {value: 0.5, unit: people per day}", "  size: 10000")],
        [("rate: births", "rate: mu*size"), ("  births: {value: 0.5, unit: people per day}", "  size: 10000")],
    ],
)
def test_a_constant_population(tmp_path, changes):
    model = ross(
        tmp_path, *changes, ("people: births", "people: size"), ("\nflows:", "\ntotals: {people: size}\nflows:")
    )
    assert stable_prevalence(model.summary()) == pytest.approx(prevalence_at(NUMBER))
    assert model.r0({"size": 40_000}) ** 2 == pytest.approx(NUMBER / 4)
    assert sum(model.fit(0.3, population=500).state[name] for name in "SI") == pytest.approx(500)


def test_a_constant_population_needs_its_total_and_a_total_must_be_constant(tmp_path):
    with pytest.raises(InputError, match="totals"):
        ross(tmp_path, ("rate: births", "rate: mu*N + 0*births"))
    with pytest.raises(InputError, match="do not keep the total of people at 1"):
        ross(tmp_path, ("\nflows:", "\ntotals: {people: 1}\nflows:"))


def test_births_that_equal_deaths_only_at_the_baseline_give_no_r0_elsewhere(tmp_path):
    model = ross(tmp_path, ("rate: births", "rate: births*N/10000"), ("\nflows:", "\ntotals: {people: 10000}\nflows:"))
    assert model.r0() ** 2 == pytest.approx(NUMBER)
    assert model.summary({"births": 0.6})["r0"] is None


def test_a_single_flow_for_logistic_growth(tmp_path):
    model = ross(
        tmp_path,
        ("rate: births}", "rate: births*N*(1 - N/10000)/1000}"),
        ("  - {from: S, rate: mu*S}\n", ""),
        ("{from: I, rate: mu*I}", "{from: I, to: S, rate: mu*I}"),
    )
    assert stable_prevalence(model.summary()) == pytest.approx(prevalence_at(NUMBER))


def test_larvae_outside_the_mosquitoes(tmp_path):
    model = ross(
        tmp_path,
        ("  U: Sus", "  L: Larvae\n  U: Sus"),
        ("{to: U, rate: emergence}", "{to: L, rate: 5*(1 - L/emergence)*(U + Z)}"),
        flow("{from: L, to: U, rate: 0.1*L}"),
        flow("{from: L, rate: 0.4*L}"),
    )
    adults = 50_000 * (1 - 0.5 / 5)
    summary = model.summary({"emergence": 50_000})
    assert stable_prevalence(summary) == pytest.approx(prevalence_at(NUMBER * adults / 20_000))
    assert model.fit(prevalence_at(NUMBER)).implies["mosquitoes_a_person"] == pytest.approx(2)


def test_crowding_is_analysed_at_25_random_sets_of_values(tmp_path):
    model, rng = written(tmp_path, CROWDED), np.random.default_rng(5)
    for _ in range(25):
        values = {name: value * rng.uniform(0.5, 1.5) for name, value in model.baseline.items()}
        summary = model.summary(values)
        assert summary["reasons"] == {}
        reached = long_run(model, {"S": 300, "I": 300, "U": 2000, "Z": 2000}, values)
        assert reached == pytest.approx(stable_prevalence(summary) if summary["endemic"] else 0, abs=1e-6)


def test_the_disease_free_state_is_the_one_that_attracts(tmp_path):
    model = ross(
        tmp_path,
        ("  I: Inf", "  W: Aware people\n  I: Inf"),
        ("people: [S, I]", "people: [S, W, I]"),
        ("N: S + I", "N: S + W + I"),
        ("  use: {", "  talk: 0.004\n  use: {"),
        flow("{from: S, to: W, rate: talk*S*W/N}"),
        flow("{from: W, to: S, rate: 0.01*W}"),
        flow("{from: W, rate: mu*W}"),
    )
    talk = np.array([0, 0.004, 0.01, 0.0101, 0.1, 50])
    unaware = np.minimum(1, 0.01005 / np.maximum(talk, 1e-9))
    np.testing.assert_allclose(model.r0({"talk": talk}) ** 2, NUMBER * unaware, rtol=1e-9)


@pytest.fixture
def strains(tmp_path):
    def make(*more):
        return ross(
            tmp_path,
            ("  U: Sus", "  J: People with the other strain\n  Y: Mosquitoes with it\n  U: Sus"),
            ("people: [S, I]\ninfected_people: [I]", "people: [S, I, J]\ninfected_people: [I, J]"),
            ("mosquitoes: [U, Z]", "mosquitoes: [U, Z, Y]"),
            ("N: S + I", "N: S + I + J"),
            ("  use: {", "  fitness: 0.6\n  use: {"),
            flow("{from: S, to: J, rate: fitness*a*beta*Y*S/N, infection: true}"),
            flow("{from: U, to: Y, rate: a*c*U*J/N, infection: true}"),
            flow("{from: J, to: S, rate: gamma*J}"),
            flow("{from: J, rate: mu*J}"),
            flow("{from: Y, rate: g*Y}"),
            *more,
        )

    return make


@pytest.mark.parametrize("fitness", [0.6, 0.99, 1.5])
def test_the_fitter_strain_wins(strains, fitness):
    summary = strains().summary({"fitness": fitness})
    assert summary["r0"] ** 2 == pytest.approx(NUMBER * max(fitness, 1))
    assert stable_prevalence(summary) == pytest.approx(prevalence_at(NUMBER * max(fitness, 1)))


def test_draws_are_fitted_whichever_strain_wins(strains):
    from awarenet.model.fitting import first_fit, fit

    model = strains()
    near = first_fit(model, model.values(), 0.3, None)
    found = fit(model, model.values({"fitness": [0.5, 2]}), np.full(2, 0.3), near)
    assert found.values[1, 1] == pytest.approx(found.values[1, 0] / 2)


def test_strains_that_live_together(strains):
    model = strains(flow("{from: I, to: J, rate: 0.0065*J*I/N, infection: true}"))
    summary, start = model.summary(), {"S": 8000, "I": 1000, "J": 1000, "U": 20_000}
    [state] = [each["state"] for each in summary["endemic"] if each["stable"]]
    assert min(state["I"], state["J"]) > 100
    assert stable_prevalence(summary) == pytest.approx(long_run(model, start), rel=1e-6)


@pytest.mark.parametrize(
    "arrivals", ["{to: I, rate: arriving}", "{from: S, to: I, rate: arriving*S/1000}", "{to: Z, rate: arriving}"]
)
def test_imported_infection_has_an_endemic_state_and_no_r0(tmp_path, arrivals):
    model = ross(tmp_path, ("  use: {", "  arriving: 0.05\n  use: {"), flow(arrivals))
    for values in ({}, {"beta": 0.001}):
        summary = model.summary(values)
        assert (summary["r0"], summary["disease_free"]) == (None, None)
        assert "imported" in summary["reasons"]["r0"]
        assert stable_prevalence(summary) == pytest.approx(long_run(model, {"S": 10_000}, values), rel=1e-6)
    assert model.r0({"arriving": 0}) ** 2 == pytest.approx(NUMBER)
    with pytest.raises(InputError, match="imported"):
        model.r0()


def test_a_later_fold_is_forward_and_sets_the_critical_r0(tmp_path):
    model = ross(tmp_path, ("gamma*I}", "gamma*I + 0.08*I/(1 + (I/500)^2)}"))
    share = np.linspace(1e-6, 0.9, 200_000)
    clearing = RECOVERY + 0.08 / (1 + (20 * share) ** 2)
    needed = clearing / (RECOVERY + 0.08) * (1 + BITES * 0.5 / 0.1 * share) / (1 - share)
    summary = model.summary()
    assert summary["bifurcation"] == "forward"
    assert summary["critical_r0"] == pytest.approx(np.sqrt(needed.min()), rel=1e-6)
    assert summary["folds"][-1] == pytest.approx(summary["critical_r0"])
    with pytest.raises(InputError, match=r"from just above 0% to [\d.]+% and from"):
        model.fit(0.1)


def test_a_fit_with_two_roots_takes_the_nearer_and_names_the_other(tmp_path):
    model = written(tmp_path, CROWDED)
    start = {"S": 300, "I": 300, "U": 2000, "Z": 2000}
    roots = [
        np.exp(brentq(lambda k: long_run(model, start, {"K": np.exp(k)}) - 0.3, *ends)) for ends in ((5, 10), (11, 18))
    ]
    low, high = model.fit(0.3), model.fit(0.3, {"K": 2 * roots[1]})
    assert [low.parameters["K"], high.parameters["K"]] == pytest.approx(roots, rel=1e-4)
    assert f"the others are at {roots[1]:.3g}" in low.warnings[0]


@pytest.mark.parametrize("form", ["crowded", "mass action"])
def test_a_population_changes_no_life_span_and_no_fitted_r0(tmp_path, form):
    model = written(tmp_path, CROWDED) if form == "crowded" else ross(tmp_path, ("  N: S + I", "  N: 10000"))
    alone, with_people = model.fit(0.3), model.fit(0.3, population=226_100)
    assert with_people.parameters == alone.parameters
    assert with_people.scale * sum(with_people.state[name] for name in model.spec.people) == pytest.approx(226_100)


def test_what_a_fit_implies(tmp_path):
    model = ross(tmp_path, ("{from: I, rate: mu*I}", "{from: I, rate: (mu + 0.0001)*I}"))
    fitted = model.fit(0.2)
    assert fitted.implies["mosquito_life"] == pytest.approx(10)
    assert fitted.implies["mosquitoes_infected"] == pytest.approx(100 * 0.021 / 0.121)
    assert fitted.implies["malaria_deaths"] == pytest.approx(1000 * 365 * 0.2 * 0.0001)
    [warning] = fitted.warnings
    assert warning.endswith("far from the field's values: malaria kills 7.3 in 1,000 people a year.")
    assert ross(tmp_path).fit(0.2).warnings == []


def test_a_fit_needs_the_recruitment_of_mosquitoes(tmp_path):
    model = ross(tmp_path, ("recruitment: {people: births, mosquitoes: emergence}\n", ""))
    assert stable_prevalence(model.summary()) == pytest.approx(prevalence_at(NUMBER))
    with pytest.raises(InputError, match="names no parameter"):
        model.fit(0.3)


@needs_shared
def test_the_shared_cases():
    for name, expected in json.loads((SHARED / "model-cases/expected.json").read_text()).items():
        summary = load_model(SHARED / f"model-cases/{name}.yaml").summary()
        found = summary | {"endemic_prevalence": summary["endemic"] and stable_prevalence(summary)}
        for key in expected.keys() & found.keys():
            assert found[key] == pytest.approx(expected[key], abs=1e-4), (name, key)
