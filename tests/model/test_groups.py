"""Models that are declared over groups."""

import numpy as np
import pytest

from awarenet import InputError
from model_files import WITH_AGES, written

PATCHES = """
groups:
  patch: [{members}]
  source: patch
states:
  S[patch]: Susceptible people
  I[patch]: Infected people
  U[patch]: Susceptible mosquitoes
  Z[patch]: Infected mosquitoes
people: [S, I]
infected_people: [I]
mosquitoes: [U, Z]
recruitment: {{mosquitoes: emergence}}
parameters:
  emergence[patch]: {emergence}
  visits[patch, source]: {visits}
flows:
  - {{to: S, rate: 0.1}}
  - {{from: S, to: I, rate: "0.00003*S*sum(visits*Z[source], source)", infection: true}}
  - {{from: I, to: S, rate: 0.01*I}}
  - {{from: S, rate: 0.0001*S}}
  - {{from: I, rate: 0.0001*I}}
  - {{to: U, rate: emergence}}
  - {{from: U, to: Z, rate: "0.0001*U*sum(visits[source, patch]*I[source], source)", infection: true}}
  - {{from: U, rate: 0.1*U}}
  - {{from: Z, rate: 0.1*Z}}
"""


def test_the_ages_of_the_docs_have_the_r0_worked_by_hand(tmp_path):
    model = written(tmp_path, WITH_AGES)
    assert model.states == ("S_child", "S_adult", "I_child", "I_adult", "U", "Z")
    children, adults, bitten = 2000, 8000, 9000
    as_adult = 1 / 0.02005
    as_child = (0.5 + 0.0002 * as_adult) / 0.00525
    infectious_time = (0.5 * children * as_child + adults * as_adult) / bitten
    assert model.r0() ** 2 == pytest.approx(0.3 * 0.1 / 0.1 * infectious_time * 0.3 * 0.3 * 20_000 / bitten)


def test_a_fit_and_the_outputs_use_the_files_own_prevalence(tmp_path):
    model = written(tmp_path, WITH_AGES)
    fitted = model.fit(0.4, population=50_000)
    state = fitted.state
    assert state["I_child"] / (state["I_child"] + state["S_child"]) == pytest.approx(0.4)
    found = model.outputs([0, 500], state, {**fitted.parameters, "a": [0.3, 0.2]})
    assert found["prevalence"][0] == pytest.approx(0.4)
    assert found["prevalence"][1, 1] < 0.3
    leaving = 0.00505 * state["I_child"] + 0.02005 * state["I_adult"]
    assert found["cases"][:, 0] == pytest.approx(np.array([1, 2 / 3]) * leaving / 50_000)


@pytest.mark.parametrize("count", [2, 25])
def test_patches_with_mixing_up_to_a_hundred_states(tmp_path, count):
    rng = np.random.default_rng(count)
    visits, emergence = rng.dirichlet(np.ones(count), count).round(4), rng.integers(100, 900, count)
    members = ", ".join(f"p{i}" for i in range(count))
    model = written(tmp_path, PATCHES.format(members=members, emergence=emergence.tolist(), visits=visits.tolist()))
    generation = (0.03 * visits / 0.1) @ (0.001 * emergence[:, None] * visits.T / 0.0101)
    assert model.r0() ** 2 == pytest.approx(np.abs(np.linalg.eigvals(generation)).max())


def test_patches_that_never_mix_each_reach_their_own_state(tmp_path):
    model = written(tmp_path, PATCHES.format(members="x, y, z", emergence=[500, 100, 10], visits=np.eye(3).tolist()))
    [state] = [each["state"] for each in model.summary()["endemic"] if each["stable"]]
    numbers = 0.3 * 0.001 * np.array([500, 100, 10]) / 0.0101
    assert [state[f"I_{name}"] for name in "xyz"] == pytest.approx(1000 * np.maximum(numbers - 1, 0) / (numbers + 1))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sum(exposure*(S + I))", "exposure*(S + I)", r"line 24: this differs by age.*\nAdd it up with sum"),
        ('"S[child]"', '"S[chld]"', r"line 26: 'chld' is no index of S\[age\].\nDid you mean 'child'"),
        ("[0.5, 1]", "[0.5, 1, 2]", "line 13: this needs a value for each age: child, adult"),
        ("gamma[age]", "gamma[ages]", r"line 14: 'ages' is not a group"),
        ("rate: g*U}", 'rate: "g[child]*U"}', "line 35: 'g' has an index, but is not declared over groups"),
        ("rate: mu*I}", "rate: mew*I}", "line 32: unknown name 'mew'"),
        ("rate: mu*I}", 'rate: "mu*I[age+1]"}', "line 32: 'adult' has no neighbour"),
        ("sum(exposure*(S + I))", "sum(exposure*(S + I)", "line 24: a sum is not closed"),
        ("[child, adult]", "[child, child]", "line 2: 'age' is neither"),
    ],
)
def test_an_error_names_the_line_before_groups_were_expanded(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        written(tmp_path, WITH_AGES, (old, new))
