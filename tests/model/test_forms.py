"""Models in the forms that papers print, against closed forms and long integrations. All values are invented."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import odeint, solve_ivp
from scipy.optimize import brentq

from awarenet import InputError, load_model
from awarenet.model.description.describe import describe
from awarenet.model.equilibria.fitting import first_fit, fit
from model_files import BITES, CROWDED, NUMBER, RECOVERY, SHARES, flow, prevalence_at, ross, stable_prevalence, written
from support import SHARED, needs_shared


def long_run(model, start, parameters=None):
    constants = model.system.drift.constants(model.values(parameters))
    slope = lambda _, y: model.system.drift.evaluate(y[:, None], constants)[:, 0]  # noqa: E731
    end = solve_ivp(slope, (0, 2e6), [start.get(s, 0) for s in model.states], "LSODA", rtol=1e-9, atol=1e-12).y[:, -1]
    return model.system.infected_share(end)


def crowded_long_run(values):
    """Return the long-run prevalence of the crowded model, from equations that are independent of the engine."""
    p = SimpleNamespace(**values)

    def slope(_, y):
        s, i, r, u, e, z = y.tolist()
        people, mosquitoes = s + i + r, u + e + z
        bites = p.wish * p.limit / (p.wish * mosquitoes + p.limit * people)
        dying, lost = p.crowding * people, p.g + mosquitoes / p.K
        falling_ill, mosquito_infections = bites * p.b * z * s, bites * p.c * (i + r / 10) * u
        return [
            p.arriving + p.born * people - falling_ill + p.waning * r - dying * s,
            falling_ill - (p.r + dying + p.fatal) * i,
            p.r * i - (p.waning + dying) * r,
            p.laid * mosquitoes - mosquito_infections - lost * u,
            mosquito_infections - (p.hatching + lost) * e,
            p.hatching * e - lost * z,
        ]

    end = odeint(slope, [300, 300, 0, 2000, 0, 2000], [0, 2e6], tfirst=True, rtol=1e-9, atol=1e-12, mxstep=10**5)[-1]
    return end[1] / end[:3].sum()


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


def test_mosquitoes_with_an_allee_effect_are_found_in_a_large_population(tmp_path):
    mating = ("rate: emergence}", "rate: 0.3*(U + Z)^2/(U + Z + 50000)*(1 - (U + Z)/(3000*emergence))}")
    model = ross(tmp_path, mating, ("value: 0.5, unit: people", "value: 50, unit: people"))
    adults = max(np.roots([-0.3 / 6e6, 0.2, -5000]))
    assert model.r0() ** 2 == pytest.approx(NUMBER * adults / 2e6)
    assert "another disease-free state, in which U is 0" in describe(model)["checks"][-1]["detail"]


def test_two_kinds_of_mosquito_that_exclude_each_other_are_warned_of(tmp_path):
    model = ross(
        tmp_path,
        ("  U: Sus", "  W: Mosquitoes with Wolbachia\n  U: Sus"),
        ("mosquitoes: [U, Z]", "mosquitoes: [U, Z, W]"),
        ("  N: S + I", "  N: S + I\n  room: 1 - (U + Z + W)/(20*emergence)"),
        ("rate: emergence}", "rate: 0.3*room*(U + Z)^2/(U + Z + W)}"),
        flow("{to: W, rate: 0.24*room*W}"),
        flow("{from: W, rate: g*W}"),
    )
    assert "another disease-free state" in describe(model)["checks"][-1]["detail"]


@pytest.mark.parametrize(
    ("written_as", "infecting", "clearing"),
    [
        (("a*beta*Z*S/N", "S*(1 - exp(-a*beta*Z/N))"), lambda h: -np.expm1(-h), lambda _: 0.01),
        (("a*beta*Z*S/N", "S*log(1 + 50*a*beta*Z/N)/50"), lambda h: np.log1p(50 * h) / 50, lambda _: 0.01),
        (("gamma*I}", "I*a*beta*Z/N/(exp(a*beta*Z/N/gamma) - 1)}"), lambda h: h, lambda h: h / np.expm1(h / 0.01)),
    ],
)
def test_rates_that_cancel_when_few_are_infected(tmp_path, written_as, infecting, clearing):
    def slope(share):
        force = BITES * 0.3 * 2 * BITES * 0.5 * share / (BITES * 0.5 * share + 0.1)
        return infecting(force) * (1 - share) - (clearing(force) + 0.00005) * share

    summary = ross(tmp_path, written_as).summary()
    assert summary["r0"] ** 2 == pytest.approx(NUMBER)
    assert summary["reasons"] == {}
    assert stable_prevalence(summary) == pytest.approx(brentq(slope, 0.1, 1))


def test_a_state_that_only_counts_grows_over_time_and_leaves_the_equilibria_alone(tmp_path):
    model = ross(tmp_path, ("  U: Sus", "  D: Deaths so far\n  U: Sus"), ("{from: S, rate", "{from: S, to: D, rate"))
    assert stable_prevalence(model.summary()) == pytest.approx(prevalence_at(NUMBER))
    start = model.fit(prevalence_at(NUMBER)).state
    deaths = pytest.approx(10 * 0.00005 * start["S"])
    assert model.solve([10], start)[0, 0, 2] == deaths
    assert model.sample_paths([10], start, noise=0, paths=1)[0, 0, 2] == deaths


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
        reached = crowded_long_run(values)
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
    model = strains()
    near = first_fit(model, model.values(), 0.3, None)
    found = fit(model, model.values({"fitness": [0.5, 2]}), np.full(2, 0.3), near)
    assert found.values[1, 1] == pytest.approx(found.values[1, 0] / 2)


def test_a_draw_is_fitted_where_the_strain_of_lower_r0_wins_by_superinfection(strains):
    model = strains(("  use: {", "  taking: 0.01\n  use: {"), flow("{from: I, to: J, rate: taking*a*beta*Y*I/N}"))
    near = first_fit(model, model.values(), 0.15, None)
    found = fit(model, model.values({"fitness": 0.95, "taking": 1}), np.array([0.15]), near)
    assert model.named(found.states)["J"] == pytest.approx(1500)
    assert prevalence_at(0.95 * NUMBER * found.values[1, 0] / 2000) == pytest.approx(0.15)


def test_strains_that_coexist(strains):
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

    def excess(log_capacity):
        return crowded_long_run(model.baseline | {"K": np.exp(log_capacity)}) - 0.3

    roots = [np.exp(brentq(excess, *ends)) for ends in ((5, 10), (11, 18))]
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


@pytest.mark.parametrize(
    "changes",
    [
        [("rate: emergence}", "rate: 0.2*U*(1 - (U + Z)/emergence)}"), ("  - {from: U, rate: g*U}\n", "")],
        [("{from: U, to: Z,", "{from: U, rate: a*c*U*I/N}\n  - {to: Z,")],
    ],
)
def test_mosquitoes_are_counted_where_their_deaths_or_infections_are_written_otherwise(tmp_path, changes):
    implies = ross(tmp_path, *changes).fit(0.01).implies
    assert implies["mosquitoes_infected"] == pytest.approx(100 * 0.00105 / 0.10105)
    assert implies["mosquito_life"] == pytest.approx(10, rel=0.02)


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
