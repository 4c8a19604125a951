"""Relapse, no mosquitoes, replaced nets, permanent immunity and cycles, against independent answers.

All values are invented.
"""

import json
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from awarenet import InputError, load_model
from awarenet.analysis.dynamics import introduction, persists
from awarenet.model.description.describe import describe
from awarenet.model.description.wording import as_text, persistence
from model_files import IMITATION, NUMBER, RELAPSING, flow, ross, stable_prevalence, written
from support import SHARED, needs_shared

EPIDEMIC = """
states: {S: Susceptible, I: Infectious, R: Immune for life}
people: [S, I, R]
infected_people: I
totals: {people: 1}
parameters: {beta: 0.1, gamma: 0.2, waning: 0}
flows:
  - {from: S, to: I, rate: beta*S*I, infection: true}
  - {from: I, to: R, rate: gamma*I}
  - {from: R, to: S, rate: waning*R}
"""


def printed(model, parameters=None):
    return as_text(model, parameters, model.summary(parameters), describe(model, parameters))


def test_relapses_count_towards_r0_though_the_dormant_can_be_infected_again(tmp_path):
    model = written(tmp_path, RELAPSING)
    summary, episodes = model.summary(), 1 / (1 - 0.02 / (0.02 + 0.01))
    assert summary["r0"] == pytest.approx(episodes * 0.025 / 0.05)
    assert (summary["critical_r0"], summary["bifurcation"]) == (1, "forward")
    assert describe(model)["infected_states"] == ["L", "I"]
    assert "can persist" not in persistence(summary)


def test_a_model_with_no_mosquitoes_is_fitted_by_its_transmission_rate_and_counts_no_bites(tmp_path):
    model = written(tmp_path, RELAPSING)
    assert "(per generation of infection)" in printed(model)
    assert "mosquitoes" not in printed(model)
    fitted = model.fit(0.3)
    force = fitted.parameters["beta"] * 0.3
    assert fitted.state["L"] == pytest.approx(0.05 * 0.3 / (0.03 + force))
    assert force * fitted.state["S"] == pytest.approx(0.01 * fitted.state["L"])
    assert np.isnan(fitted.implies["mosquitoes_a_person"])


def test_r0_is_per_bite_only_if_people_and_mosquitoes_take_turns(tmp_path):
    assert "Ross-Macdonald number is its square" in printed(ross(tmp_path))
    assert "square" not in printed(ross(tmp_path, flow("{from: S, to: I, rate: 0.001*S*I/N, infection: true}")))


def test_permanent_immunity_is_neutral_and_every_outbreak_burns_out(tmp_path):
    model = written(tmp_path, EPIDEMIC)
    below, above = model.summary(), model.summary({"beta": 0.5})
    assert (below["disease_free_stability"], below["disease_free_stable"]) == ("neutral", True)
    assert "unstable" not in printed(model)
    assert (above["disease_free_stability"], above["endemic"], above["critical_r0"]) == ("unstable", [], None)
    assert "burns out" in persistence(above)
    assert persists(model, model.values({"beta": [0.1, 0.5], "waning": [0, 0.01]})).tolist() == [0, 1]
    waning = model.summary({"beta": 0.5, "waning": 0.01})
    assert not waning["burns_out"]
    assert stable_prevalence(waning) == pytest.approx(0.6 * 0.01 / 0.21)
    assert model.summary({"waning": 1e-7})["disease_free_stability"] == "stable"


def test_permanent_immunity_is_neutral_with_seasons_too(tmp_path):
    model = written(tmp_path, f"period: 365\n{EPIDEMIC}", ("beta*S", "beta*(1 + sin(2*pi*t/365))*S"))
    summary = model.summary()
    assert (summary["r0"], summary["disease_free_stability"]) == (pytest.approx(0.5), "neutral")
    assert model.summary({"waning": 0.01})["disease_free_stability"] == "stable"


def test_an_unstable_endemic_state_and_the_cycle_around_it(tmp_path):
    def slope(_, y):
        infected, mosquitoes, users = y
        bites = 0.25 * (1 - 0.8 * users)
        return [
            0.2 * bites * mosquitoes * (1 - infected) - 0.02 * infected,
            0.3 * bites * infected * (2 - mosquitoes) - 0.1 * mosquitoes,
            3 * users * (1 - users) * (infected - 0.12),
        ]

    def turning(t, y):
        return slope(t, y)[0]

    run = solve_ivp(slope, (0, 40_000), [0.13, 0.1, 0.5], "DOP853", events=turning, rtol=1e-10, atol=1e-14)
    last_turns = run.y_events[0][-2:, 0]
    model = written(tmp_path, IMITATION)
    summary = model.summary()
    [state], [cycle] = summary["endemic"], summary["cycles"]
    assert (state["prevalence"], state["stability"]) == (pytest.approx(0.12), "unstable")
    assert [cycle["lowest_prevalence"], cycle["highest_prevalence"]] == pytest.approx(sorted(last_turns), rel=1e-3)
    assert cycle["period_days"] == pytest.approx(run.t_events[0][-1] - run.t_events[0][-3], rel=1e-3)
    assert "persists in a cycle" in persistence(summary)
    assert model.summary({"beta": 0.04})["cycles"] == []
    assert model.named(introduction(model, model.values()))["x"] == 0.01


def periodic_r0(protection, jumps, period):
    """R0 of the tutorial's model, whose mosquitoes are constant, by adaptive integration between the jumps."""

    def growth(r0):
        def slope(t, y):
            a = 0.3 * (1 - protection(t))
            return (np.array([[-0.01005, 0.3 * a / r0], [a / r0, -0.1]]) @ y.reshape(2, 2)).ravel()

        around, edges = np.eye(2).ravel(), [0, *jumps, period]
        for begin, end in pairwise(edges):
            around = solve_ivp(slope, (begin + 1e-9, end - 1e-9), around, rtol=1e-10, atol=1e-30, max_step=2).y[:, -1]
        return np.log(np.abs(np.linalg.eigvals(around.reshape(2, 2))).max())

    return brentq(growth, 2, 6, xtol=1e-8)


@pytest.mark.parametrize(
    ("text", "protection", "jumps"),
    [
        ("0.9*exp(-mod(t, T)/200)", lambda t: 0.9 * np.exp(-t / 200), []),
        ("0.9*exp(-mod(t - 184, T)/200)", lambda t: 0.9 * np.exp(-((t - 184) % 365) / 200), [184]),
        ("max(0, 1 - abs_days/7)", lambda t: max(0, 1 - abs(t - 207) / 7), [200, 207, 214]),
        ("max(0, 1 - mod(t, T)/2)", lambda t: max(0, 1 - t / 2), [2]),
    ],
)
def test_protection_that_is_renewed_each_year(tmp_path, text, protection, jumps):
    model = renewed(tmp_path, text)
    assert model.r0() == pytest.approx(periodic_r0(protection, jumps, 365), rel=2e-5)


def renewed(folder, protection):
    protection = protection.replace("abs_days", "max(mod(t, T) - 207, 207 - mod(t, T))")
    changes = ("0.6*use)", f"2*use*{protection})"), ("  use: {", "  T: 365\n  use: {")
    return ross(folder, *changes, ("\nflows:", "\nperiod: 365\nflows:"))


def test_a_parameter_that_sets_the_period_cannot_change_alone(tmp_path):
    model = renewed(tmp_path, "0.9*exp(-mod(t, T)/200)")
    with pytest.raises(InputError, match="do not repeat"):
        model.r0({"T": 300})
    assert model.cannot_vary_alone == {"T"}
    assert np.isnan(model.summary()["elasticities"]["T"])


@pytest.mark.parametrize("day", [200, 201.3, 202.6, 203.9])
def test_one_day_of_mass_treatment_is_not_stepped_over(tmp_path, day):
    pulse = flow(f'{{from: I, to: S, rate: "8*max(0, min(t - {day}, {day} + 1 - t))*I"}}')
    infected = ross(tmp_path, pulse).solve([210], {"S": 9000, "I": 1000}, {"beta": 0})[0, 0, 1]
    assert infected == pytest.approx(1000 * np.exp(-0.01005 * 210 - 2), rel=1e-4)


def test_reinfection_of_the_dormant_stays_an_infection_when_some_is_imported(tmp_path):
    model = written(tmp_path, RELAPSING, ("beta*I*", "(beta*I + arriving)*"), ("r: 0.05", "r: 0.05, arriving: 0.0001"))
    assert "imported" in model.summary()["reasons"]["r0"]
    assert model.r0({"arriving": 0}) == pytest.approx(1.5)


def test_each_patch_of_constant_size_gets_its_own_first_infections(tmp_path):
    two = (
        "states: {S: Susceptible, I: Infectious, R: Immune for life}",
        "groups: {p: [a, b]}\nstates: {'S[p]': s, 'I[p]': i, 'R[p]': r}",
    )
    model = written(tmp_path, EPIDEMIC, two, ("{people: 1}", "{S_a: 100, S_b: 5000}"))
    assert introduction(model, model.values())[:4, 0] == pytest.approx([99, 4950, 1, 50])


NORM = """
states: {S: Susceptible, I: Infected, x: Share who use nets}
people: [S, I]
infected_people: I
totals: {people: 1}
parameters: {beta: 0.3, trouble: 0.4, norm: 0}
flows:
  - {from: S, to: I, rate: beta*(1 - 0.9*x)*S*I, infection: true}
  - {from: I, to: S, rate: 0.1*I}
  - {to: x, rate: 0.5*x*(1 - x)*(I - trouble + norm*(2*x - 1))}
"""


def test_malaria_is_not_said_to_die_out_if_it_invades_another_disease_free_state(tmp_path):
    gains_and_losses = "(I + norm*x)}\n  - {from: x, rate: 0.5*x*(1 - x)*(trouble + norm*(1 - x))}"
    model = written(
        tmp_path, NORM, ("(I - trouble + norm*(2*x - 1))}", gains_and_losses), ("0.4, norm: 0", "0.1, norm: 0.2")
    )
    summary = model.summary({"norm": 0.5, "trouble": 0.4})
    assert (summary["r0"], summary["critical_r0"]) == (pytest.approx(0.3), None)
    assert stable_prevalence(summary) == pytest.approx(2 / 3)
    assert "x is 0 and R0 would be 3" in describe(model, {"norm": 0.5, "trouble": 0.4})["checks"][-1]["detail"]


def test_a_share_stays_below_one_and_its_invasion_is_no_fold(tmp_path):
    model = written(tmp_path, NORM)
    assert model.summary({"trouble": 0.5})["folds"] == []
    [only] = model.summary({"beta": 2, "trouble": 0.1})["endemic"]
    assert only["state"] == pytest.approx({"S": 0.5, "I": 0.5, "x": 1})


def test_two_shares_need_their_total(tmp_path):
    flows = "{from: y, to: x, rate: 0.5*x*y*I}\n  - {from: x, to: y, rate: 0.5*x*y*(trouble + norm)}"
    two = ("nets}", "nets, y: The others}"), ("{to: x, rate: 0.5*x*(1 - x)*(I - trouble + norm*(2*x - 1))}", flows)
    assert "add 'x: 1' to 'totals'" in written(tmp_path, NORM, *two).warnings[0]
    assert stable_prevalence(
        written(tmp_path, NORM, *two, ("people: 1", "people: 1, x: 1")).summary()
    ) == pytest.approx(0.4)


def test_mod_of_constants_and_its_errors(tmp_path):
    assert ross(tmp_path, ("0.6*use", "0.6*mod(use - 2, 1)*mod(-5, 3)")).r0() ** 2 == pytest.approx(NUMBER)
    for wrong, message in (("mod(use)", "wrong number of arguments"), ("mod(use, 0)", "undefined")):
        with pytest.raises(InputError, match=message):
            ross(tmp_path, ("0.6*use", wrong))


@needs_shared
@pytest.mark.parametrize("name", sorted(path.stem for path in SHARED.glob("more-models/*.yaml")))
def test_the_shared_cases(name):
    expected = json.loads((SHARED / "more-models/expected.json").read_text())[name]
    model = load_model(SHARED / f"more-models/{name}.yaml")
    found = model.summary()
    for each in found["endemic"] or []:
        found["endemic_prevalence" if each["stable"] else "unstable_endemic_prevalence"] = each["prevalence"]
    if fitted := expected.pop("fitted_to_0.3_with_example_field", None):
        state = model.fit(0.3, {"use": 0.47125}).state
        assert {name: state[name] for name in fitted} == pytest.approx(fitted, rel=1e-6)
    assert found["bifurcation"] == expected.pop("bifurcation", found["bifurcation"])
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-5)
