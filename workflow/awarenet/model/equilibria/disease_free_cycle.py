"""The cycle that a periodic model follows when nobody is infected, by Newton's method on the midpoint rule."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import eigenvalues, solve_each
from awarenet.model.definition.periodicity import Periodicity
from awarenet.model.equilibria.next_generation import Threshold
from awarenet.model.solvers.integrator import Integrator

_WARM_UP = 2  # periods that are solved for a first guess
_GUESSED_DAYS = 128  # in a period
_MOST_ROUNDS = 30


@dataclass(frozen=True)
class Cycle:
    """`edges` are the days between steps, as (steps + 1, draws). `states` begin each step, as (states, steps, draws)."""

    edges: Array
    states: Array
    values: Array

    @property
    def steps(self) -> int:
        return len(self.edges) - 1

    def of(self, draws: Array) -> "Cycle":
        return Cycle(self.edges[:, draws], self.states[..., draws], self.values[:, draws])

    def midpoints(self) -> tuple[Array, Array, Array]:
        """Return the states, values and days in the middle of each step, with a column for each step of each draw."""
        middle = (self.states + np.roll(self.states, -1, axis=1)) / 2
        days = (self.edges[:-1] + self.edges[1:]) / 2
        return middle.reshape(len(middle), -1), np.tile(self.values, self.steps), days.ravel()

    def over_each_step(self, rates: Array) -> Array:
        """Multiply a matrix for each midpoint by the length of its step. The result is (steps, draws, rows, columns)."""
        lengths = np.diff(self.edges, axis=0)
        return rates.reshape(*lengths.shape, *rates.shape[1:]) * lengths[..., None, None]


class DiseaseFreeCycles:
    def __init__(self, threshold: Threshold, integrator: Integrator, periodicity: Periodicity) -> None:
        self.threshold, self.integrator, self.periodicity = threshold, integrator, periodicity
        self._days = periodicity.period * np.arange(_GUESSED_DAYS) / _GUESSED_DAYS

    def find(self, edges: Array, values: Array) -> Cycle:
        """Return each draw's attracting cycle, or NaN. The baseline's cycle is the first guess, as that costs least."""
        usual = self._at_baseline
        cycle = self.refined(Cycle(edges, self._resampled(usual, edges), values))
        is_emptied = (cycle.states.max(axis=1) < 1e-9 * usual.max(axis=1)).any(axis=0)
        if len(lost := np.flatnonzero(np.isnan(cycle.states).any(axis=(0, 1)) | is_emptied)):
            guess = self._resampled(self._warmed_up(values[:, lost]), edges[:, lost])
            cycle.states[..., lost] = self.refined(Cycle(edges[:, lost], guess, values[:, lost])).states
        return cycle

    @cached_property
    def _at_baseline(self) -> Array:
        return self._warmed_up(self.periodicity.probes.baseline)

    def _warmed_up(self, values: Array) -> Array:
        """Solve from the steady state of the mean rates. The result is (states, guessed days, draws)."""
        days = _WARM_UP * self.periodicity.period + self._days
        return self.integrator.solve(values, self.threshold.disease_free(values), days).transpose(2, 1, 0)

    def _resampled(self, guess: Array, edges: Array) -> Array:
        nearest = np.searchsorted(self._days, edges[:-1], side="right") - 1
        return np.take_along_axis(guess, nearest[None], axis=1)

    def refined(self, guess: Cycle) -> Cycle:
        """Converge from a guess. A draw that does not converge to an attracting cycle gets NaN."""
        rows = self.threshold.structure.populated
        cycle, is_found = replace(guess, states=np.zeros(guess.states.shape)), np.zeros(guess.values.shape[1], bool)
        cycle.states[rows] = guess.states[rows]
        draws = np.flatnonzero(np.isfinite(cycle.states).all(axis=(0, 1)))
        for _ in range(_MOST_ROUNDS):
            if not len(draws):
                break
            part = cycle.of(draws)
            change, attracts = self._newton_step(part, rows)
            part.states[rows] += change
            cycle.states[..., draws] = part.states
            moving = (np.abs(change).max(axis=1) > 1e-7 * np.abs(part.states[rows]).max(axis=1) + 1e-15).any(axis=0)
            is_found[draws] = attracts & ~moving
            draws = draws[moving]
        return replace(cycle, states=np.where(is_found, cycle.states, np.nan))

    def _newton_step(self, cycle: Cycle, rows: list[int]) -> tuple[Array, Array]:
        """Return the change in the populated `rows`, and whether each draw's cycle attracts."""
        middle, values, days = cycle.midpoints()
        drift, jacobian = self.threshold.steady_state.linearised(middle, values, rows, day=days)
        rise = (np.roll(cycle.states, -1, axis=1) - cycle.states)[rows].transpose(1, 2, 0)[..., None]
        residual, half = cycle.over_each_step(drift.T[..., None]) - rise, cycle.over_each_step(jacobian) / 2
        # Each step is an affine map from the correction at its start to that at its end. Its last column is added.
        identity, size = np.eye(len(rows)), len(rows)
        sides = np.concatenate([identity + half, residual], axis=-1).reshape(-1, size, size + 1)
        maps = solve_each((identity - half).reshape(-1, size, size), sides).reshape(cycle.steps, -1, size, size + 1)
        so_far = [np.broadcast_to(np.eye(size, size + 1), maps.shape[1:])]
        for each in maps:
            so_far.append(each[..., :-1] @ so_far[-1])
            so_far[-1][..., -1] += each[..., -1]
        around, reach = so_far[-1], np.array(so_far[:-1])
        at_start = solve_each(identity - around[..., :-1], around[..., -1:])
        change = ((reach[..., :-1] @ at_start)[..., 0] + reach[..., -1]).transpose(2, 0, 1)
        return change, np.abs(eigenvalues(around[..., :-1])).max(axis=1) < 1
