"""An estimate that is a function of weighted totals, with its linearised error and its interval."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NotRequired, TypedDict

import numpy as np
from scipy.special import betaincinv, stdtrit

from awarenet.arrays import Array
from awarenet.estimation.design.sample_design import Cells

Totals = Mapping[str, Array]
_STEP = 1e-30
_NO_VARIANCE = 1e-20  # relative to the square of the range


@dataclass(frozen=True)
class Estimator:
    """A formula in the weighted totals of some columns.

    Attributes:
        formula: It must also accept complex totals, from which its gradient is found.
        uses: The columns whose totals it needs.
        base: The column that marks the respondents who inform the estimate.
        low: The lowest value that the estimate can take.
        high: The highest.
        is_proportion: Whether it is a proportion of the way from `low` to `high`. Its interval is then Korn and
            Graubard's, and otherwise Student's.
        subpopulation: The part of it that only some respondents were asked about.
        of_each: The columns of a respondent's own value, and of whether that value is known.
    """

    formula: Callable[[Totals], Array]
    uses: tuple[str, ...]
    base: str
    low: float = 0.0
    high: float = 1.0
    is_proportion: bool = True
    subpopulation: "Subpopulation | None" = None
    of_each: tuple[str, str] | None = None


@dataclass(frozen=True)
class Subpopulation:
    """Those who passed a filter question: their mean, the column that marks them, and that mean's multiplier."""

    mean: Estimator
    asked: str
    factor: Callable[[Totals], Array]


class Figures(TypedDict):
    """The columns that most tables of estimates share."""

    n: int
    estimate: NotRequired[float]
    se: NotRequired[float]
    lower: NotRequired[float]
    upper: NotRequired[float]


@dataclass(frozen=True)
class Estimate:
    estimate: float
    se: float
    lower: float
    upper: float
    n: int
    df: int
    design_effect: float
    effective_n: float
    ignores_clusters: bool = False

    def figures(self) -> Figures:
        return Figures(estimate=self.estimate, se=self.se, lower=self.lower, upper=self.upper, n=self.n)


def ratio(top: Array, bottom: Array) -> Array:
    known = np.real(bottom) > 0
    return np.where(known, top / np.where(known, bottom, 1), np.nan)


def mean_of(name: str, among: str | None = None, low: float = 0, high: float = 1) -> Estimator:
    """The total of the column `name` over that of the column `among`, which is by default `name_known`."""
    known = among or f"{name}_known"
    return Estimator(lambda t: ratio(t[name], t[known]), (name, known), known, low, high, of_each=(name, known))


def estimate(estimator: Estimator, columns: Mapping[str, Array], cells: Cells) -> Estimate | None:
    """Returns None if nobody answered. Each of `columns` has a value for each pattern of answers."""
    values = np.array([columns[name][cells.pattern] for name in estimator.uses], float)
    totals = values @ cells.weight
    # A tiny imaginary step in each total gives the formula's gradient, exact to rounding.
    steps = totals[:, None] + 1j * _STEP * np.eye(len(totals))
    stepped = estimator.formula(dict(zip(estimator.uses, steps, strict=True)))
    value, base = float(stepped[0].real), columns[estimator.base][cells.pattern] > 0
    n = int(cells.count[base].sum())
    if np.isnan(value) or not n:
        return None
    influence = (stepped.imag / _STEP) @ values
    alone = cells.is_one_unit(base)  # answers from one cluster say nothing of how clusters differ
    design = cells.unclustered() if alone else cells
    variance, df = design.variance(influence), max(design.df, 1)
    if not estimator.is_proportion:
        if variance <= _NO_VARIANCE * value**2:
            variance = 0.0
        margin = stdtrit(df, 0.975) * variance**0.5 if n > 1 else np.nan
        lower, upper = np.clip([value - margin, value + margin], estimator.low, estimator.high)
    else:
        variance, (lower, upper) = _within_range(estimator, value, variance, design, base)
    if estimator.subpopulation:
        at_totals = dict(zip(estimator.uses, totals[:, None], strict=True))
        down, up = _subpopulation_margins(estimator.subpopulation, at_totals, columns, cells)
        lower, upper = max(min(lower, value + down), estimator.low), min(max(upper, value + up), estimator.high)
    effect = variance / design.simple_variance(influence) if variance else np.nan
    return Estimate(value, variance**0.5, lower, upper, n, df, effect, n / effect, alone and n > 1)


def _within_range(
    estimator: Estimator, value: float, variance: float, cells: Cells, base: Array
) -> tuple[float, Array]:
    """The variance, cleared of rounding, and the interval. With no variance the interval uses Kish's effective size."""
    span = estimator.high - estimator.low
    share = min(max((value - estimator.low) / span, 0.0), 1.0)
    if variance > _NO_VARIANCE * span**2 and 0 < share < 1:
        trials = share * (1 - share) * span**2 / variance
    else:
        variance, trials = 0.0, cells.weight[base].sum() ** 2 / cells.squares[base].sum()
    return variance, estimator.low + span * korn_graubard(share, trials, int(cells.count.sum()), max(cells.df, 1))


def _subpopulation_margins(
    subpopulation: Subpopulation, totals: Totals, columns: Mapping[str, Array], cells: Cells
) -> tuple[float, float]:
    """How far down and up the estimate moves at the ends of the subpopulation's confidence interval.

    Respondents who were not asked are known zeros. They must not narrow the interval of a mean that few others gave.
    """
    answered, asked = (
        cells.count @ columns[name][cells.pattern] for name in (subpopulation.mean.base, subpopulation.asked)
    )
    part = estimate(subpopulation.mean, columns, cells) if answered < asked else None
    if part is None:
        return 0, 0
    factor = float(subpopulation.factor(totals)[0])
    return factor * (part.lower - part.estimate), factor * (part.upper - part.estimate)


def korn_graubard(share: float, trials: float, n: int, df: int) -> Array:
    """Clopper and Pearson's interval at the effective sample size, shrunk for few degrees of freedom."""
    trials *= (stdtrit(max(n - 1, 1), 0.975) / stdtrit(df, 0.975)) ** 2
    hits = share * trials
    lower = betaincinv(hits, trials - hits + 1, 0.025) if share > 0 else 0.0
    upper = betaincinv(hits + 1, trials - hits, 0.975) if share < 1 else 1.0
    return np.array([lower, upper])
