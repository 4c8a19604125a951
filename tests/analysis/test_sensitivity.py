import numpy as np
import pandas as pd
import pytest
from scipy import stats

from awarenet.analysis.prcc import prcc
from awarenet.analysis.sampling import latin_hypercube, usual_range
from awarenet.analysis.sobol import sobol
from support import MODELS

HONG = MODELS["hong"]["r0_sensitivity_over_printed_ranges"]


def test_the_hypercube_has_one_value_a_slice_and_streams_of_its_own():
    alone = latin_hypercube({"a": (2, 4)}, 50, 1)["a"]
    assert sorted(((alone - 2) * 25).astype(int)) == list(range(50))
    np.testing.assert_array_equal(alone, latin_hypercube({"z": (0, 1), "a": (2, 4)}, 50, 1)["a"])
    assert usual_range(0.8, (0, 1)) == (0.4, 1)


def test_prcc_over_the_printed_ranges(model):
    inputs = latin_hypercube(HONG["ranges"], 50_000, 1)
    found = prcc(inputs, model("hong").r0(inputs)).set_index("parameter")["prcc"]
    assert found.to_dict() == pytest.approx(HONG["prcc"], abs=0.02)


def test_prcc_is_the_correlation_of_rank_residuals_with_the_right_degrees_of_freedom():
    rng = np.random.default_rng(0)
    a, b, c = rng.random((3, 32))
    output = a + b + rng.normal(0, 0.5, 32)
    output[30:] = np.nan
    found = prcc({"a": a, "fixed": np.ones(32), "b": b, "c": c}, output)
    ranks = pd.DataFrame([a, b, c, output]).T[:30].rank().to_numpy()
    others = np.column_stack([np.ones(30), ranks[:, 1:3]])
    r = np.corrcoef([v - others @ np.linalg.lstsq(others, v)[0] for v in (ranks[:, 0], ranks[:, 3])])[0, 1]
    df = 30 - 2 - 2
    assert list(found["parameter"]) == ["a", "b", "c"]
    assert found.loc[0, ["prcc", "n", "failed"]].tolist() == pytest.approx([r, 30, 2])
    assert found["p_value"][0] == pytest.approx(2 * stats.t(df).sf(abs(r) * np.sqrt(df / (1 - r**2))))


def test_sobol_over_the_printed_ranges(model):
    def r0(uniform):
        pairs = zip(HONG["ranges"].items(), uniform, strict=True)
        return model("hong").r0({name: low + (high - low) * row for (name, (low, high)), row in pairs})

    found = sobol(r0, list(HONG["ranges"]), 4096, 1)
    assert found.converged
    for order in ("first", "total"):
        assert found.table.set_index("parameter")[order].to_dict() == pytest.approx(HONG[f"sobol_{order}"], abs=0.02)


def test_sobol_on_ishigami():
    def ishigami(uniform):
        x, y, z = np.pi * (2 * uniform - 1)
        return np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)

    table = sobol(ishigami, "xyz", 8192, 1).table
    for order, exact in (("first", [0.3139, 0.4424, 0]), ("total", [0.5576, 0.4424, 0.2437])):
        assert list(table[order]) == pytest.approx(exact, abs=0.01)
        assert ((table[f"{order}_lower"] < exact) & (exact < table[f"{order}_upper"])).all()


def test_sobol_counts_failures_and_notices_a_tail_too_long_to_settle():
    assert sobol(lambda u: np.where(u[0] < 0.25, np.nan, u[0]), "x", 1024, 1).failed > 256
    assert not sobol(lambda u: 1 / (u[0] * u[1]) ** 2, "xy", 1024, 1).converged
    logged = sobol(lambda u: 1 / (u[0] * u[1]) ** 2, "xy", 1024, 1, or_logarithm=True)
    assert logged.of_logarithm
    assert list(logged.table["first"]) == pytest.approx([0.5, 0.5], abs=0.02)


def test_many_failures_give_first_order_indices_among_the_solved_draws():
    # On the triangle x + y < 1, E[x | y] = (1 - y) / 2, which has a quarter of the variance of x.
    found = sobol(lambda u: np.where(u[0] + u[1] < 1, u[0], np.nan), "xyz", 4096, 1)
    assert found.first_order_only
    assert list(found.table["first"]) == pytest.approx([1, 0.25, 0], abs=0.01)
    assert found.table["total"].isna().all()


def test_an_output_with_a_pole_is_analysed_as_its_logarithm():
    found = sobol(lambda u: 1 / np.prod(u, axis=0) ** 2, list("abcd"), 4096, 1, or_logarithm=True)
    assert found.of_logarithm
    assert found.table["first"].tolist() == pytest.approx([0.25] * 4, abs=0.02)
