"""An estimate that is a function of weighted totals, with its linearised error and its interval."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.special import betaincinv, stdtrit

from awarenet.arrays import Array
from awarenet.estimation.design.sample_design import Cells

Totals = Mapping[str, Array]
_STEP = 1e-30
_NO_VARIANCE = 1e-20  # relative to the square of the range


class Unit(StrEnum):
    SHARE = "share"
    POINTS = "points"  # on the range of a score
    PER_DAY = "per day"
    NUMBER = "number"  # with no bounds that its interval could use


@dataclass(frozen=True)
class Indicator:
    """`base` names the column that marks the respondents who inform it."""

    label: str
    formula: Callable[[Totals], Array]
    uses: tuple[str, ...]
    base: str
    low: float = 0.0
    high: float = 1.0
    subpopulation: "Subpopulation | None" = None
    unit: Unit = Unit.SHARE
    of_each: tuple[str, str] | None = None  # the columns of a respondent's own value, and of whether it is known


@dataclass(frozen=True)
class Subpopulation:
    """The part of an indicator that only some were asked: their mean, who they are, and the mean's factor."""

    mean: Indicator
    asked: str
    factor: Callable[[Totals], Array]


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


def ratio(top: Array, bottom: Array) -> Array:
    known = np.real(bottom) > 0
    return np.where(known, top / np.where(known, bottom, 1), np.nan)


def mean_of(
    name: str, label: str, among: str = "", low: float = 0, high: float = 1, unit: Unit = Unit.SHARE
) -> Indicator:
    """The column `name` over the column `among`, which is by default `name_known`."""
    known = among or f"{name}_known"
    return Indicator(
        label, lambda t: ratio(t[name], t[known]), (name, known), known, low, high, unit=unit, of_each=(name, known)
    )


def estimate(indicator: Indicator, columns: Mapping[str, Array], cells: Cells) -> Estimate | None:
    """`columns` have a value for each pattern. None where nobody answered."""
    values = np.array([columns[name][cells.pattern] for name in indicator.uses], float)
    totals = values @ cells.weight
    # A tiny imaginary step in each total gives the formula's gradient, exact to rounding.
    steps = totals[:, None] + 1j * _STEP * np.eye(len(totals))
    stepped = indicator.formula(dict(zip(indicator.uses, steps, strict=True)))
    value, base = float(stepped[0].real), columns[indicator.base][cells.pattern] > 0
    n = int(cells.count[base].sum())
    if np.isnan(value) or not n:
        return None
    influence = (stepped.imag / _STEP) @ values
    alone = cells.is_one_unit(base)  # answers from one cluster say nothing of how clusters differ
    design = cells.unclustered() if alone else cells
    variance, df = design.variance(influence), max(design.df, 1)
    if indicator.unit is Unit.NUMBER:
        variance *= variance > _NO_VARIANCE * value**2
        margin = stdtrit(df, 0.975) * variance**0.5 if n > 1 else np.nan
        lower, upper = np.clip([value - margin, value + margin], indicator.low, indicator.high)
    else:
        variance, (lower, upper) = _within_range(indicator, value, variance, design, base)
    if indicator.subpopulation:
        at_totals = dict(zip(indicator.uses, totals[:, None], strict=True))
        down, up = _reach_of_those_asked(indicator.subpopulation, at_totals, columns, cells)
        lower, upper = max(min(lower, value + down), indicator.low), min(max(upper, value + up), indicator.high)
    effect = variance / design.simple_variance(influence) if variance else np.nan
    return Estimate(value, variance**0.5, lower, upper, n, df, effect, n / effect, alone and n > 1)


def _within_range(
    indicator: Indicator, value: float, variance: float, cells: Cells, base: Array
) -> tuple[float, Array]:
    """The variance, cleared of rounding, and the interval. With no variance the interval uses Kish's effective size."""
    span = indicator.high - indicator.low
    share = min(max((value - indicator.low) / span, 0.0), 1.0)
    if variance > _NO_VARIANCE * span**2 and 0 < share < 1:
        trials = share * (1 - share) * span**2 / variance
    else:
        variance, trials = 0.0, cells.weight[base].sum() ** 2 / cells.squares[base].sum()
    return variance, indicator.low + span * korn_graubard(share, trials, int(cells.count.sum()), max(cells.df, 1))


def _reach_of_those_asked(
    subpopulation: Subpopulation, totals: Totals, columns: Mapping[str, Array], cells: Cells
) -> tuple[float, float]:
    """Those not asked are known zeros. They must not lend certainty to a mean that few of the others supplied."""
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
