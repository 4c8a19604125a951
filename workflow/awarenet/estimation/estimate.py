"""An estimate that is a function of weighted totals, with its linearised error and its interval."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, stdtrit

from awarenet.arrays import Array
from awarenet.estimation.design import Design

Totals = Mapping[str, Array]
_STEP = 1e-30
_NO_VARIANCE = 1e-20  # relative to the square of the range


@dataclass(frozen=True)
class Indicator:
    """`base` names the column that marks the respondents who inform it."""

    label: str
    formula: Callable[[Totals], Array]
    uses: tuple[str, ...]
    base: str
    low: float = 0.0
    high: float = 1.0
    gate: "Gate | None" = None


@dataclass(frozen=True)
class Gate:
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


def estimate(indicator: Indicator, columns: Mapping[str, Array], design: Design) -> Estimate | None:
    """None where nobody answered."""
    totals = np.array([design.weight @ columns[name] for name in indicator.uses])
    # A tiny imaginary step in each total gives the formula's gradient, exact to rounding.
    stepped = indicator.formula(
        dict(zip(indicator.uses, totals[:, None] + 1j * _STEP * np.eye(len(totals)), strict=True))
    )
    value, base = float(stepped[0].real), columns[indicator.base] > 0
    n = int(base.sum())
    if np.isnan(value) or not n:
        return None
    influence = np.zeros(len(base))
    for name, slope in zip(indicator.uses, stepped.imag / _STEP, strict=True):
        if slope:
            influence += slope * columns[name]
    # Answers from one cluster say nothing of how clusters differ.
    units = design.unit[base]
    alone = bool(units.min() == units.max())
    whole, design = design, design.unclustered() if alone else design
    variance, simple = design.variance(influence), design.simple_variance(influence)
    span = indicator.high - indicator.low
    share = min(max((value - indicator.low) / span, 0.0), 1.0)
    df = design.df or max(len(design.stratum) - 1, 1)
    if variance > _NO_VARIANCE * span**2 and 0 < share < 1:
        trials, effect = share * (1 - share) * span**2 / variance, variance / simple
    else:
        weight = design.weight[base]
        variance, trials, effect = 0.0, weight.sum() ** 2 / (weight @ weight), np.nan
    lower, upper = indicator.low + span * korn_graubard(share, trials, len(base), df)
    gate = indicator.gate
    if (
        gate
        and columns[gate.mean.base].sum() < columns[gate.asked].sum()
        and (part := estimate(gate.mean, columns, whole))
    ):
        # Those not asked are known zeros. They must not lend certainty to a mean that few of the others supplied.
        factor = float(gate.factor(dict(zip(indicator.uses, totals[:, None], strict=True)))[0])
        lower = max(min(lower, value + factor * (part.lower - part.estimate)), indicator.low)
        upper = min(max(upper, value + factor * (part.upper - part.estimate)), indicator.high)
    return Estimate(value, variance**0.5, lower, upper, n, df, effect, n / effect, alone and n > 1)


def korn_graubard(share: float, trials: float, n: int, df: int) -> Array:
    """Clopper and Pearson's interval at the effective sample size, shrunk for few degrees of freedom."""
    trials *= (stdtrit(max(n - 1, 1), 0.975) / stdtrit(df, 0.975)) ** 2
    hits = share * trials
    lower = betaincinv(hits, trials - hits + 1, 0.025) if share > 0 else 0.0
    upper = betaincinv(hits + 1, trials - hits, 0.975) if share < 1 else 1.0
    return np.array([lower, upper])
