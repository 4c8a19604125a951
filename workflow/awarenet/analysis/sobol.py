"""Sobol's first-order and total indices, by the estimators of Saltelli and others (2010) and Jansen (1999)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.stats import qmc

from awarenet.arrays import Array, stream

RESAMPLES = 200
TOLERANCE = 0.05  # the most that an index may move between either half of the samples and all of them
_BATCHES = 256
_SLICES = 24
_MOST_FAILED = 0.03
_LEAST_EXPLAINED = 0.25


@dataclass(frozen=True)
class Indices:
    table: pd.DataFrame
    samples: int
    failed: int
    largest_change: float
    first_order_only: bool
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
    at_once: bool = False,
) -> Indices:
    """`function` takes one row of uniform numbers for each name, which may stand for a group of parameters.

    `samples` is raised to a power of two. A sample with any failed evaluation is left out, and counted.
    With `or_logarithm`, an output whose long tail keeps the indices from settling is analysed as its logarithm.
    With `at_once`, the function is called once for all samples, which suits one whose time goes mostly by its calls.
    """
    size, rng = len(names), stream(seed, "sobol")
    points = qmc.Sobol(2 * size, rng=rng).random_base2(max(int(np.ceil(np.log2(samples))), 8)).T.copy()
    first, second = points[:size], points[size:]
    swapped = (np.where(np.arange(size)[:, None] == i, second, first) for i in range(size))
    if at_once:
        outputs = function(np.hstack([first, second, *swapped])).reshape(size + 2, -1)
    else:
        outputs = np.array([function(first), function(second), *map(function, swapped)])
    found = _analyse(names, points, outputs, rng)
    # If a few extreme samples hold all the variance, every first-order index is near zero, and stays there.
    explains_little = found.table["first"].sum() < _LEAST_EXPLAINED
    if (found.converged and not explains_little) or not or_logarithm:
        return found
    with np.errstate(all="ignore"):
        logged = _analyse(names, points, np.log(outputs), rng)
    explains_more = explains_little and logged.table["first"].sum() >= _LEAST_EXPLAINED
    return (
        replace(logged, of_logarithm=True) if explains_more or logged.largest_change < found.largest_change else found
    )


def _analyse(names: Sequence[str], inputs: Array, outputs: Array, rng: np.random.Generator) -> Indices:
    """`outputs` has a row for each of the two samples, and then one for each input swapped between them."""
    size, failed = len(names), int((~np.isfinite(outputs)).any(axis=0).sum())
    # Leaving out many samples would tie the inputs together, and both estimators need them independent.
    binned = failed > _MOST_FAILED * outputs.shape[1]
    with np.errstate(all="ignore"):
        terms, indices = _binned_terms(inputs, outputs[:2]) if binned else (_swapped_terms(outputs), _from_swaps)
        weights = rng.multinomial(_BATCHES, np.full(_BATCHES, 1 / _BATCHES), RESAMPLES).T
        whole = indices(terms.sum(axis=-1, keepdims=True))[:, 0]
        halves = indices(terms.reshape(*terms.shape[:-1], 2, -1).sum(axis=-1))
        spread = indices(terms @ weights)
        lower, upper = np.quantile(spread - spread.mean(axis=1, keepdims=True), [0.025, 0.975], axis=1) + whole
    table = pd.DataFrame({"parameter": list(names)})
    for order, part in (("first", slice(size)), ("total", slice(size, None))):
        for end, values in (("", whole), ("_lower", lower), ("_upper", upper)):
            table[order + end] = np.nan if binned and order == "total" else values[part]
    return Indices(table, outputs.shape[1], failed, float(np.abs(halves - whole[:, None]).max()), binned)


def _swapped_terms(outputs: Array) -> Array:
    """Sums over batches of points, so that resampling costs the same for any number of samples."""
    solved = np.isfinite(outputs).all(axis=0)
    (a, b), change = outputs[:2] - outputs[:2, solved].sum() / (2 * solved.sum()), outputs[2:] - outputs[0]
    terms = np.vstack([np.ones(len(a)), (a + b) / 2, (a**2 + b**2) / 2, b * change, change**2 / 2])
    return np.where(solved, terms, 0).reshape(len(terms), _BATCHES, -1).sum(axis=2)


def _binned_terms(inputs: Array, outputs: Array) -> tuple[Array, Callable[[Array], Array]]:
    """First-order indices alone, as the variance between slices of each input among the solved points."""
    solved = np.isfinite(outputs)
    centred = np.where(solved, outputs - outputs[solved].sum() / solved.sum(), 0)
    batch = np.arange(outputs.shape[1]) * _BATCHES // outputs.shape[1]
    cells = [
        ((np.array(pair) * _SLICES).astype(int) * _BATCHES + batch).ravel()
        for pair in zip(*np.split(inputs, 2), strict=True)
    ]
    terms = [
        [np.bincount(cell, t.ravel(), _SLICES * _BATCHES) for cell in cells] for t in (solved, centred, centred**2)
    ]

    def indices(sums: Array) -> Array:
        count, total, squares = sums
        overall = total.sum(axis=1) ** 2 / count.sum(axis=1)
        return ((total**2 / np.maximum(count, 1)).sum(axis=1) - overall) / (squares.sum(axis=1) - overall)

    return np.reshape(terms, (3, len(cells), _SLICES, _BATCHES)), indices


def _from_swaps(sums: Array) -> Array:
    means = sums[1:] / sums[0]
    return means[2:] / (means[1] - means[0] ** 2)
