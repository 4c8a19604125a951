"""The public interface against figures from separate code, and against properties that must hold anywhere."""

import numpy as np
import pytest

from awarenet import InputError
from support import MODELS

POINTS = [(name, point) for name, entry in MODELS.items() for point in entry["points"]]
each_model = pytest.mark.parametrize("name", MODELS)


def random_values(model, count, decades, seed=0):
    rng = np.random.default_rng(seed)
    return {
        name: np.clip(p.value * 10 ** rng.uniform(-decades, decades, count), *p.bounds)
        for name, p in model.spec.parameters.items()
    }


@each_model
def test_baselines(model, name):
    assert model(name).baseline == pytest.approx(MODELS[name]["baseline"], rel=1e-8)


@pytest.mark.parametrize(("name", "point"), POINTS)
def test_reference_point(model, name, point):
    expected = MODELS[name]["points"][point]
    found = model(name).summary(expected["set"])
    assert found["r0"] == pytest.approx(expected["r0"], rel=1e-6)
    assert found["critical_r0"] == pytest.approx(expected["critical_r0"], rel=1e-3)
    assert found["disease_free"] == pytest.approx(expected["disease_free"], rel=1e-4, abs=1e-6)
    assert [each["stable"] for each in found["endemic"]] == [each["stable"] for each in expected["endemic"]]
    for ours, theirs in zip(found["endemic"], expected["endemic"], strict=True):
        assert ours["state"] == pytest.approx(theirs["state"], rel=1e-4, abs=1e-6)
    for parameter, elasticity in expected["elasticities"].items():
        assert found["elasticities"][parameter] == pytest.approx(elasticity, abs=1e-6)


@each_model
def test_reference_trajectory(model, name):
    expected = MODELS[name]["trajectory"]
    found = model(name).solve(expected["days"], expected["start"], expected.get("set"))[0]
    wanted = np.transpose([expected["states"][state] for state in model(name).states])
    np.testing.assert_allclose(found, wanted, rtol=1e-4, atol=1e-6)


@each_model
def test_disease_free_state_is_stable_exactly_when_r0_is_below_one(model, name):
    m = model(name)
    values = m.values(random_values(m, 500, 1))
    wanted = 10 ** np.random.default_rng(1).uniform(-0.5, 0.5, 500)
    values = m.branch_solver.scaled(values, 2 * np.log(wanted / m.threshold.r0(values)))[0]
    r0 = m.threshold.r0(values)
    assert 100 < (r0 < 1).sum() < 400
    np.testing.assert_array_equal(m.steady_state.growth_rate(m.threshold.disease_free(values), values) < 0, r0 < 1)


@each_model
def test_formula_equals_the_spectral_radius(model, name):
    m = model(name)
    values = m.values(random_values(m, 200, 1))
    assert m.threshold.formulas.readable_r0 is not None
    np.testing.assert_allclose(
        m.threshold.r0(values),
        m.threshold.spectral_radius(m.threshold.disease_free_from(1e4, values), values),
        rtol=1e-8,
    )


@each_model
def test_equilibria_are_steady_states_and_as_many_as_the_bifurcation_implies(model, name):
    m = model(name)
    values = m.values(random_values(m, 300, 1.5))
    branch = m.branch(values)
    draws, states, _ = branch.equilibria
    assert branch.complete.all()
    turnover = (m.system.enters + m.system.leaves) @ m.system.flows(states, values[:, draws])
    assert (np.abs(m.system.drift(states, values[:, draws])) <= 1e-6 * turnover + 1e-25).all()
    counts = np.bincount(draws, minlength=300)
    np.testing.assert_array_equal(counts % 2 == 1, branch.r0 > 1)
    np.testing.assert_array_equal(counts > 0, branch.r0 > branch.critical_r0)


def test_critical_r0_does_not_depend_on_mosquito_recruitment(model):
    usual = model("oluwafemi").summary()["critical_r0"]
    assert model("oluwafemi").summary({"Lambda_v": 0})["critical_r0"] == pytest.approx(usual)


def test_r0_takes_numbers_arrays_and_grids(model):
    hong = model("hong")
    assert isinstance(hong.r0(), float)
    assert hong.r0({"b": [0.2, 0.8], "M": 4}).tolist() == [hong.r0({"b": b, "M": 4}) for b in (0.2, 0.8)]
    grid = hong.r0_grid({"b": [0, 0.5, 1], "M": [1, 5]})
    assert grid.shape == (3, 2)
    assert grid[2, 0] == hong.r0({"b": 1, "M": 1})
    assert (np.diff(grid, axis=0) < 0).all()


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"gama": 1}, "Did you mean 'gamma'"),
        ({"b": 1.2}, "outside its bounds"),
        ({"b": np.nan}, "outside its bounds"),
        ({"b": [0.1, 0.2], "M": [1, 2, 3]}, "equal length"),
        ({"mu_h": 0}, "unique disease-free state"),
    ],
)
def test_invalid_values_are_validation_errors(model, parameters, message):
    with pytest.raises(InputError, match=message):
        model("hong").r0(parameters)


def test_elasticities_hold_at_and_beside_a_bound(model):
    olu = model("oluwafemi")
    for name, value in (("alpha", 1), ("zeta", 0.998), ("zeta", 1)):
        nearby = value * (1 - 1e-9)
        expected = np.log(olu.r0({name: value}) / olu.r0({name: nearby})) / np.log(value / nearby)
        assert olu.summary({name: value})["elasticities"][name] == pytest.approx(expected, rel=2e-3, abs=1e-6)
