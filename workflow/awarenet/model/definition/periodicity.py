"""Whether a model's rates repeat with its period, and how to cut that period into steps."""

from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.expressions import mod
from awarenet.model.definition.kernel import Kernel, needed_by
from awarenet.model.definition.probes import PROBES, Probes

_NEARLY_PERIODIC = 0.005  # allows for a year of 365.25 days, or for 3.14 in place of pi
_FINEST = 8192  # steps in a period
_BISECTIONS = 45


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
        return np.allclose(self._mean_rates(steps), self._mean_rates(_FINEST), rtol=tolerance, atol=0)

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
        """Return the days that cut the period into steps, as (steps + 1, draws). They come in pairs of one length."""
        doubled = np.repeat(self._edges(steps // 2, values), 2, axis=0)
        return (doubled[:-1] + doubled[1:]) / 2

    def _edges(self, steps: int, values: Array) -> Array:
        """Cut the period evenly, and then move the nearest edge to each jump of a `mod`."""
        even = np.repeat(np.linspace(0, self.period, steps + 1)[:, None], values.shape[1], axis=1)
        if not self._quotients.size:
            return even
        inside = np.clip(even, 1e-9 * self.period, (1 - 1e-9) * self.period)
        wraps = self._wraps(inside.ravel(), np.tile(values, steps + 1)).reshape(-1, *even.shape)
        which, step, draw = np.nonzero(np.abs(np.diff(wraps, axis=1)) > 0)
        low, high = inside[step, draw], inside[step + 1, draw]
        for _ in range(_BISECTIONS if len(draw) else 0):
            middle = (low + high) / 2
            is_before = self._wraps(middle, values[:, draw])[which, range(len(draw))] == wraps[which, step, draw]
            low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
        even[np.clip(np.round(high * steps / self.period).astype(int), 1, steps - 1), draw] = high
        return even

    def _wraps(self, days: Array, values: Array) -> Array:
        """How often each `mod` has wrapped around by these days."""
        return np.floor(self._quotients(days[None], values))

    @cached_property
    def _quotients(self) -> Kernel:
        system = self.system
        parts = [*system.rates, *needed_by(system.rates, system.definitions).values()]
        remainders = sorted(set().union(*(part.atoms(mod) for part in parts)), key=str)
        of_time = [each for each in remainders if system.symbols_under([each]).isdisjoint(system.x)]
        return Kernel([each.args[0] / each.args[1] for each in of_time], [system.day], system.p, system.definitions)
