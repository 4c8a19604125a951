"""Whether a model's rates repeat with its period, and how to cut that period into steps."""

from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import sympy

from awarenet.arrays import Array
from awarenet.model.definition.expressions import mod
from awarenet.model.definition.kernel import Kernel, needed_by
from awarenet.model.definition.probes import PROBES, Probes

_NEARLY_PERIODIC = 0.005  # allows for a year of 365.25 days, or for 3.14 in place of pi
_FINEST = 8192  # steps in a period
_FEWEST_PIECES = 16
_SCANNED_DAYS, _DRAWS_A_SCAN, _BISECTIONS = 731, 256, 36


class Periodicity:
    """The `period` is in days."""

    def __init__(self, probes: Probes, period: float) -> None:
        self.probes, self.system, self.period = probes, probes.system, period

    def repeats(self, values: Array) -> Array:
        """For each draw, whether the rates are the same one period later."""
        system, count = self.system, values.shape[1]
        states, repeated = np.tile(self.probes.states, count), np.repeat(values, PROBES, axis=1)
        # The periods tried overlap and start in every season, so that a campaign years later is not missed.
        days = np.tile(0.85437 * self.period * (np.arange(PROBES) + 0.01), count)
        shifts = np.linspace(0, self.period, 8)
        rates = np.array([system.flows(system.clocked(states, days + shift), repeated) for shift in shifts])
        with np.errstate(invalid="ignore"):
            differs = np.abs(rates[-1] - rates[0]) > _NEARLY_PERIODIC * np.abs(rates).max(axis=0)
        return np.asarray(~differs.reshape(-1, count, PROBES).any(axis=(0, 2)))

    @cached_property
    def timing(self) -> list[int]:
        """The rows of the parameters that cannot change without changing the period, such as T in mod(t, T)."""
        typical = np.where(self.probes.baseline == 0, 0.1, self.probes.baseline)
        each_changed = np.where(np.eye(len(typical)), 0.9137 * typical, self.probes.baseline)
        return np.flatnonzero(~self.repeats(each_changed)).tolist()

    def resolves(self, steps: int, tolerance: float) -> bool:
        """Whether so many steps give the mean of every rate at the baseline. Too few could miss a short campaign."""
        if steps < 2 * self._pieces:
            return False
        return np.allclose(self._mean_rates(steps), self._finest_mean_rates, rtol=tolerance, atol=0)

    @cached_property
    def _finest_mean_rates(self) -> Array:
        return self._mean_rates(_FINEST)

    def _mean_rates(self, steps: int) -> Array:
        """Extrapolate the midpoint rule, as R0 does."""
        fine, means = self.fine_edges(steps, self.probes.baseline)[:, 0], []
        for edges in (fine, fine[::2]):
            count = len(edges) - 1
            states, values = (np.repeat(each[:, :1], count, 1) for each in (self.probes.states, self.probes.values))
            rates = self.system.flows(self.system.clocked(states, (edges[:-1] + edges[1:]) / 2), values)
            means.append(np.abs(np.nan_to_num(rates)) @ np.diff(edges))
        return np.asarray(means[0] + (means[0] - means[1]) / 3)

    def fine_edges(self, steps: int, values: Array) -> Array:
        """Return the days that cut the period into steps, as (steps + 1, draws).

        Each of a few pieces is cut evenly, so that more steps make even the shortest pulse finer.
        """
        pieces = min(self._pieces, steps // 2)
        ends, shares = self._edges(pieces, values), np.arange(steps // pieces)[:, None] / (steps // pieces)
        inside = ends[:-1, None] + shares * np.diff(ends, axis=0)[:, None]
        return np.vstack([inside.reshape(steps, -1), ends[-1]])

    @cached_property
    def _pieces(self) -> int:
        switches = len(self._switching_days(self.probes.baseline)[1]) if self._switches.size else 0
        return max(_FEWEST_PIECES, 1 << (2 * switches).bit_length())

    def _edges(self, steps: int, values: Array) -> Array:
        """Cut the period evenly, and then move an edge to each jump of a `mod` and each corner of a `min` or `max`."""
        edges = np.repeat(np.linspace(0, self.period, steps + 1)[:, None], values.shape[1], axis=1)
        for first in range(0, values.shape[1] if self._switches.size else 0, _DRAWS_A_SCAN):
            draws, days = self._switching_days(values[:, first : first + _DRAWS_A_SCAN])
            # Each takes the nearest edge that an earlier one of its draw has not taken.
            rank, apart = np.arange(len(days)), draws * (steps + len(days))
            nearest = np.maximum(np.round(days * steps / self.period).astype(int), 1)
            taken = np.maximum.accumulate(nearest - rank + apart) + rank - apart
            edges[np.minimum(taken, steps - 1), first + draws] = days
        return np.sort(edges, axis=0)

    def _switching_days(self, values: Array) -> tuple[Array, Array]:
        """Return the draw and the day of each switch, in the order of both."""
        scanned = np.linspace(1e-9, 1 - 1e-9, _SCANNED_DAYS) * self.period
        regimes = self._regimes(np.repeat(scanned, values.shape[1]), np.tile(values, _SCANNED_DAYS))
        regimes = regimes.reshape(len(regimes), _SCANNED_DAYS, -1)
        which, step, draws = np.nonzero(np.abs(np.diff(regimes, axis=1)) > 0)
        low, high = scanned[step], scanned[step + 1]
        for _ in range(_BISECTIONS if len(draws) else 0):
            middle = (low + high) / 2
            is_before = self._regimes(middle, values[:, draws])[which, range(len(draws))] == regimes[which, step, draws]
            low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
        order = np.lexsort((high, draws))
        return draws[order], high[order]

    def _regimes(self, days: Array, values: Array) -> Array:
        """How often each `mod` has wrapped around, and which is the larger of each two arguments of `min` or `max`."""
        found, is_quotient = self._switches(days[None], values), np.array([*self._switching.values()])
        return np.where(is_quotient[:, None], np.floor(found), found >= 0)

    @cached_property
    def _switches(self) -> Kernel:
        return Kernel(self._switching, [self.system.day], self.system.p, self.system.definitions)

    @cached_property
    def _switching(self) -> dict[Any, bool]:
        """The quotients (True) and differences (False) that depend on time, and on no state."""
        system = self.system
        found: dict[Any, bool] = {}
        for part in (*system.rates, *needed_by(system.rates, system.definitions).values()):
            found |= {each.args[0] / each.args[1]: True for each in part.atoms(mod)}
            pairs = (pair for each in part.atoms(sympy.Min, sympy.Max) for pair in combinations(each.args, 2))
            found |= {one - other: False for one, other in pairs}
        of_time = [each for each in found if system.symbols_under([each]) & {system.day, *system.x} == {system.day}]
        return {each: found[each] for each in sorted(of_time, key=str)}
