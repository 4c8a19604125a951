import tracemalloc

import numpy as np
import pytest
from scipy import stats

from awarenet.model.solvers.sde import _normals
from support import MODELS


def test_normals_are_normal_and_independent():
    source = _normals(np.random.default_rng(0), (3, 33_333))
    draws = np.array([next(source).copy() for _ in range(4)])
    assert stats.kstest(draws.ravel(), "norm").pvalue > 0.01
    flat = draws[0].ravel()
    one, other = flat[:49_999], flat[50_000:]  # the two halves come from the same uniforms
    assert max(abs(np.corrcoef(one**power, other**power)[0, 1]) for power in (1, 2)) < 0.015


def test_a_decaying_state_is_geometric_brownian_motion_in_itos_sense(model):
    hong = model("hong")
    quiet = {"q1": 0, "q2": 0}
    found = hong.sample_paths([20], {"S_u": 1000, "V_i": 500}, quiet, noise={"V_i": 0.2}, paths=20_000)[:, 0, -1]
    decay = 0.01 + 0.003 * 3.33
    law = stats.norm(np.log(500) - (decay + 0.2**2 / 2) * 20, 0.2 * np.sqrt(20))
    assert stats.kstest(np.log(found), law.cdf).pvalue > 0.01


def test_agrees_with_euler_maruyama_at_a_much_finer_step(model):
    hong, paths, rng = model("hong"), 3000, np.random.default_rng(5)
    start = hong.spec.starts[0]
    ours = hong.sample_paths([20], start, noise=0.1, paths=paths)[:, 0]
    x = np.outer(list(start.values()), np.ones(paths))
    constants = hong.system.drift.constants(hong.values())
    for _ in range(2000):
        x = x + 0.01 * hong.system.drift.evaluate(x, constants) + 0.1 * x * rng.normal(0, 0.1, x.shape)
    assert min(stats.ks_2samp(ours[:, i], x[i]).pvalue for i in range(6)) > 0.002


@pytest.mark.parametrize("name", MODELS)
def test_without_noise_it_converges_to_the_ode(model, name):
    m, start = model(name), MODELS[name]["trajectory"]["start"]
    exact = m.solve([30], start)[0]

    def error(step):
        return np.abs(m.sample_paths([30], start, noise=0, paths=1, step=step)[0] / exact - 1).max()

    coarse, fine = error(0.1), error(0.01)
    assert coarse < 0.01
    assert fine < coarse / 5


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(("noise", "step"), [(50, 0.1), (0.7, 0.1), (0.05, 5)])
def test_never_negative_and_never_nan(model, name, noise, step):
    found = model(name).sample_paths([1, 15], MODELS[name]["trajectory"]["start"], noise=noise, paths=40, step=step)
    assert np.isfinite(found).all()
    assert found.min() >= 0


def test_the_seed_decides_the_paths(model):
    hong = model("hong")
    first, again, other = (hong.sample_paths([5], hong.spec.starts[0], paths=7, seed=seed) for seed in (1, 1, 2))
    assert first.shape == (7, 1, 6)
    np.testing.assert_array_equal(first, again)
    assert (first != other).all()


def test_memory_does_not_grow_with_the_steps(model):
    hong, peaks = model("hong"), []
    for days in (1, 5, 100):
        tracemalloc.start()
        hong.sample_paths([days], hong.spec.starts[0], paths=500)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]
