"""Sobol's first-order and total indices, by the estimators of Saltelli and others (2010) and Jansen (1999)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.stats import qmc

from awarenet.arrays import Array, stream

RESAMPLES = 200
TOLERANCE = 0.05  # the most that an index may move between half the samples and all of them
_BATCHES = 256


@dataclass(frozen=True)
class Indices:
    table: pd.DataFrame
    samples: int
    failed: int
    largest_change: float
    of_logarithm: bool = False

    @property
    def converged(self) -> bool:
        return bool(self.largest_change < TOLERANCE)


def sobol(
    function: Callable[[Array], Array],
    names: Sequence[str],
    samples: int,
    seed: int,
    or_logarithm: bool = False,
) -> Indices:
    """`function` takes one row of uniform numbers for each name, which may stand for a group of parameters.

    `samples` is raised to a power of two. A sample with any failed evaluation is left out, and counted.
    With `or_logarithm`, an output whose long tail keeps the indices from settling is analysed as its logarithm.
    """
    size, rng = len(names), stream(seed, "sobol")
    points = qmc.Sobol(2 * size, rng=rng).random_base2(max(int(np.ceil(np.log2(samples))), 8)).T.copy()
    first, second = points[:size], points[size:]
    at_first, at_second, mixed = function(first), function(second), np.empty(first.shape)
    for i in range(size):
        swapped = first.copy()
        swapped[i] = second[i]
        mixed[i] = function(swapped)
    found = _analyse(names, at_first, at_second, mixed, rng)
    if found.converged or not or_logarithm:
        return found
    with np.errstate(all="ignore"):
        logged = _analyse(names, np.log(at_first), np.log(at_second), np.log(mixed), rng)
    return replace(logged, of_logarithm=True) if logged.largest_change < found.largest_change else found


def _analyse(
    names: Sequence[str], at_first: Array, at_second: Array, mixed: Array, rng: np.random.Generator
) -> Indices:
    size, solved = len(names), np.isfinite(at_first + at_second + mixed.sum(axis=0))
    with np.errstate(all="ignore"):
        centre = (at_first + at_second)[solved].sum() / (2 * solved.sum())
        a, b, change = at_first - centre, at_second - centre, mixed - at_first
        terms = np.vstack([np.ones(len(a)), (a + b) / 2, (a**2 + b**2) / 2, b * change, change**2 / 2])
        # Points are resampled in batches, which costs the same for any number of samples.
        batches = np.where(solved, terms, 0).reshape(len(terms), _BATCHES, -1).sum(axis=2)
        weights = rng.multinomial(_BATCHES, np.full(_BATCHES, 1 / _BATCHES), RESAMPLES).T
        whole, half = _indices(batches.sum(axis=1)), _indices(batches[:, : _BATCHES // 2].sum(axis=1))
        lower, upper = np.quantile(_indices(batches @ weights), [0.025, 0.975], axis=1)
    table = pd.DataFrame({"parameter": list(names)})
    for order, part in (("first", slice(size)), ("total", slice(size, None))):
        table[order], table[f"{order}_lower"], table[f"{order}_upper"] = whole[part], lower[part], upper[part]
    return Indices(table, len(solved), int((~solved).sum()), float(np.abs(whole - half).max()))


def _indices(sums: Array) -> Array:
    means = sums[1:] / sums[0]
    return means[2:] / (means[1] - means[0] ** 2)
