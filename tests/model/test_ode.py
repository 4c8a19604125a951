import numpy as np
import pytest
from scipy.integrate import solve_ivp

from support import MODELS


@pytest.mark.parametrize("name", MODELS)
def test_agrees_with_scipy_at_new_values(model, name):
    m, rng = model(name), np.random.default_rng(3)
    parameters = {
        k: np.clip(p.value * 10 ** rng.uniform(-0.7, 0.7, 3), *p.bounds) for k, p in m.spec.parameters.items()
    }
    start, days = MODELS[name]["trajectory"]["start"], [0.5, 3, 40, 41, 700, 7300]
    found = m.solve(days, start, parameters)
    for draw, values in enumerate(m.values(parameters).T):
        constants = m.system.drift.constants(values[:, None])
        slope = lambda _, y, c=constants: m.system.drift.evaluate(y[:, None], c)[:, 0]  # noqa: E731
        begin = [start.get(state, 0) for state in m.states]
        wanted = solve_ivp(slope, (0, days[-1]), begin, "LSODA", days, rtol=1e-10, atol=1e-12).y.T
        np.testing.assert_allclose(found[draw], wanted, rtol=1e-4, atol=1e-6)


def test_days_come_back_in_the_order_given(model):
    hong = model("hong")
    start = hong.spec.starts[0]
    found = hong.solve([100, 0, 10, 100], start)[0]
    np.testing.assert_array_equal(found[1], list(start.values()))
    np.testing.assert_array_equal(found[[2, 0]], hong.solve([10, 100], start)[0])
    np.testing.assert_array_equal(found[0], found[3])


def test_people_follow_the_closed_form_when_malaria_kills_nobody(model):
    hong, days = model("hong"), np.array([30, 1000, 20000])
    people = hong.solve(days, hong.spec.starts[0], {"delta": 0})[0, :, :4].sum(axis=1)
    level = 90 / 4.63e-5
    np.testing.assert_allclose(people, level + (1070 - level) * np.exp(-4.63e-5 * days), rtol=1e-6)
