"""The difference between a share in two domains of one design, and Holm's correction for many of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from awarenet.arrays import Array, Ranged, margins_of_difference
from awarenet.estimation.design.linearisation import Estimate, Estimator, estimate, mean_of
from awarenet.estimation.design.sample_design import Cells

_SPARSE = 10  # With fewer rows than this in a cell of the two-by-two table, the usual interval is too narrow.
_FIRST, _SECOND = mean_of("first"), mean_of("second")
_DIFFERENCE = Estimator(
    lambda t: _FIRST.formula(t) - _SECOND.formula(t),
    (*_FIRST.uses, *_SECOND.uses),
    "either",
    low=-1,
    is_proportion=False,
)
# The patterns are: no answer; no and yes in the second domain; and no and yes in the first.
_COLUMNS = {
    "first": np.array([0, 0, 0, 0, 1]),
    "first_known": np.array([0, 0, 0, 1, 1]),
    "second": np.array([0, 0, 1, 0, 0]),
    "second_known": np.array([0, 1, 1, 0, 0]),
    "either": np.array([0, 1, 1, 1, 1]),
}


@dataclass(frozen=True)
class Difference:
    estimate: float
    se: float
    lower: float
    upper: float
    p_value: float


def two_by_two(in_first: Array, answered: Array, yes: Array) -> Array:
    """Each row's pattern, for `Design.cells`."""
    return np.asarray(answered * (1 + 2 * in_first.astype(np.int8) + yes))


def sizes(cells: Cells) -> tuple[int, int]:
    return int(cells.count @ _of(cells, "first_known")), int(cells.count @ _of(cells, "second_known"))


def shares(cells: Cells) -> tuple[Estimate, Estimate]:
    """Each domain must have a row."""
    first, second = estimate(_FIRST, _COLUMNS, cells), estimate(_SECOND, _COLUMNS, cells)
    assert first and second
    return first, second


def difference(cells: Cells, first: Estimate, second: Estimate) -> Difference:
    """The first share minus the second. Its standard error includes their covariance within clusters."""
    found = estimate(_DIFFERENCE, _COLUMNS, cells)
    assert found
    domains = _of(cells, "first_known"), _of(cells, "second_known")
    df = max(min(found.df, *(cells.units(domain) - 1 for domain in domains)), 1)
    down = up = stdtrit(df, 0.975) * found.se
    if np.bincount(cells.pattern, cells.count, 5)[1:].min() < _SPARSE:
        margins = margins_of_difference(*(Ranged(each.estimate, each.lower, each.upper) for each in (first, second)))
        down, up = max(down, margins[0]), max(up, margins[1])
    # A small group that happens to agree has almost no variance of its own, and would pass any test that trusted it.
    se = max(found.se, _pooled_se(cells, domains))
    p_value = 2 * stdtr(df, -abs(found.estimate) / se) if se else 1.0
    return Difference(found.estimate, found.se, max(found.estimate - down, -1), min(found.estimate + up, 1), p_value)


def holm(p_values: Sequence[float]) -> Array:
    order, adjusted = np.argsort(p_values), np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(np.sort(p_values) * np.arange(len(p_values), 0, -1))
    return np.minimum(adjusted, 1)


def _of(cells: Cells, column: str) -> Array:
    return _COLUMNS[column][cells.pattern] > 0


def _pooled_se(cells: Cells, domains: Sequence[Array]) -> float:
    """The standard error if both domains had one share, at Kish's effective sizes."""
    share = cells.weight[_of(cells, "first") | _of(cells, "second")].sum() / cells.weight[_of(cells, "either")].sum()
    inverse_sizes = sum(cells.squares[domain].sum() / cells.weight[domain].sum() ** 2 for domain in domains)
    return float(max(share * (1 - share), 0) * inverse_sizes) ** 0.5
