"""Follow a solution until it settles on a steady state or on a cycle."""

import warnings
from dataclasses import dataclass

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.system import System

_FIRST_SPAN = 4 * 365.0  # days; each later span is twice the one before
_MOST_SPANS = 10
_MOST_EVALUATIONS = 200_000  # The search is limited by work and not by time, so every machine gives the same answer.
_SAMPLES = 50_001
_SETTLED = 2e-3  # the most that the ends of a cycle may move from one span to the next, as a share of its swing
_FLAT = 1e-7
_SMALLEST = -600.0  # the log of the size below which a state counts as that size


@dataclass(frozen=True)
class Cycle:
    """A lasting oscillation of prevalence, as a proportion."""

    lowest_prevalence: float
    highest_prevalence: float
    period_days: float


@dataclass(frozen=True)
class LongRun:
    """`mean` is the state's mean over the last stretch. If the solution settled and has no `cycle`, it is steady."""

    mean: Array
    cycle: Cycle | None = None
    has_settled: bool = True


def long_run(system: System, start: Array, values: Array) -> LongRun:
    """Solve for the logarithms of the states, which cycles can take very close to zero. An empty state stays empty."""
    from scipy.integrate import odeint  # This is slow to import, and few models need it.

    rows = np.setdiff1d(np.flatnonzero(start[:, 0] > 0), system.counters)
    drift, point = system.drift.at_one_point(values), np.zeros(len(start))

    def slope(logs: Array, _: float) -> Array:
        point[rows] = np.exp(np.maximum(logs, _SMALLEST))
        return drift(*point)[rows] / point[rows]

    logs, before, evaluations = np.log(start[rows, 0]), None, 0
    states = np.zeros((len(start), _SAMPLES))
    for span in _FIRST_SPAN * 2.0 ** np.arange(_MOST_SPANS):
        days = np.linspace(span / 2, span, _SAMPLES)
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            path, work = odeint(slope, logs, np.append(0, days), rtol=1e-9, atol=1e-9, mxstep=50_000, full_output=True)
        if work["message"] != "Integration successful." or not np.isfinite(path).all():
            break
        logs, states[rows], evaluations = path[-1], np.exp(path[1:].T), evaluations + work["nfe"][-1]
        prevalence = system.prevalence(states, np.repeat(values, _SAMPLES, axis=1))[0]
        mean, cycle = states.mean(axis=1, keepdims=True), _oscillation(days, prevalence)
        if np.ptp(prevalence) <= _FLAT * prevalence.max() and np.allclose(states[:, 0], states[:, -1], _FLAT, 1e-12):
            return LongRun(mean)
        if cycle and before and is_same_cycle(cycle, before):
            return LongRun(mean, cycle)
        if evaluations > _MOST_EVALUATIONS:
            break
        before = cycle
    return LongRun(states.mean(axis=1, keepdims=True), has_settled=False)


def is_same_cycle(one: Cycle, other: Cycle, tolerance: float = _SETTLED) -> bool:
    moved = abs(one.lowest_prevalence - other.lowest_prevalence), abs(one.highest_prevalence - other.highest_prevalence)
    return max(moved) <= tolerance * (one.highest_prevalence - one.lowest_prevalence)


def _oscillation(days: Array, prevalence: Array) -> Cycle | None:
    """Return the swing of a prevalence that reaches the same peak at even intervals, or else None."""
    lowest, highest = float(prevalence.min()), float(prevalence.max())
    is_at_peak = prevalence > highest - 0.02 * (highest - lowest)
    peaks = days[1:][is_at_peak[1:] & ~is_at_peak[:-1]]
    gaps = np.diff(peaks)
    if len(gaps) < 2 or np.ptp(gaps) > 0.02 * gaps.mean() or peaks[-1] + 1.02 * gaps.mean() < days[-1]:
        return None
    return Cycle(lowest, highest, float(gaps.mean()))
