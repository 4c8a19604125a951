"""The cycle that a periodic model follows when nobody is infected."""

from dataclasses import dataclass, replace

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import eigenvalues, solve_each
from awarenet.model.equilibria.next_generation import Threshold
from awarenet.model.solvers.integrator import Integrator

_WARM_UP = 2  # periods that are solved before the one that is taken as a first guess
_MOST_ROUNDS = 8
_SETTLED = 10  # as a multiple of the solver's tolerance


@dataclass(frozen=True)
class SteppedCycle:
    """`edges` are days between steps, as (steps + 1, draws). `states` begin each step, as (states, steps, draws)."""

    edges: Array
    states: Array
    values: Array

    @property
    def steps(self) -> int:
        return len(self.edges) - 1

    def of(self, draws: Array) -> "SteppedCycle":
        return SteppedCycle(self.edges[:, draws], self.states[..., draws], self.values[:, draws])

    def coarser(self) -> "SteppedCycle":
        return SteppedCycle(self.edges[::2], self.states[:, ::2], self.values)

    def midpoints(self) -> tuple[Array, Array, Array]:
        """Return the states, values and days in the middle of each step, with a column for each step of each draw."""
        middle = (self.states + np.roll(self.states, -1, axis=1)) / 2
        days = (self.edges[:-1] + self.edges[1:]) / 2
        return middle.reshape(len(middle), -1), np.tile(self.values, self.steps), days.ravel()

    def over_each_step(self, rates: Array) -> Array:
        """Multiply a matrix for each midpoint by the length of its step. That gives (steps, draws, rows, columns)."""
        lengths = np.diff(self.edges, axis=0)
        return rates.reshape(*lengths.shape, *rates.shape[1:]) * lengths[..., None, None]


class DiseaseFreeCycles:
    def __init__(self, threshold: Threshold, integrator: Integrator) -> None:
        self.threshold, self.integrator = threshold, integrator

    def last_period(self, period: float, steps: int, values: Array) -> Array:
        """Solve from the steady state of the mean rates, and return the last period as (states, steps + 1, draws)."""
        days = period * (_WARM_UP + np.arange(steps + 1) / steps)
        path = self.integrator.solve(values, self.threshold.disease_free(values), days).transpose(2, 1, 0)
        path[self.threshold.structure.absent] = 0
        return path

    def find(self, path: Array, edges: Array, values: Array) -> tuple[SteppedCycle, SteppedCycle]:
        """From a `last_period`, return each draw's attracting cycle or NaN, at these steps and at twice their length.

        Newton's method is smooth in the parameters, and settles slow states too. It can fail where a fast rate has a
        corner, as in max(1 - M/K, 0). The path itself then serves, if it ends as it began.
        """
        position = edges[None, :-1] * (path.shape[1] - 1) / edges[-1]
        before = position.astype(int)
        low, high = (np.take_along_axis(path, before + shift, axis=1) for shift in (0, 1))
        solved = SteppedCycle(edges, low + (position - before) * (high - low), values)
        allowed = _SETTLED * self.integrator.rtol * path.max(axis=1) + 1e-9
        repeats = (np.abs(path[:, -1] - path[:, 0]) <= allowed).all(axis=0)
        fine = self._refined(solved)
        coarse = self._refined(fine.coarser())
        failed = np.isnan(coarse.states).any(axis=(0, 1))
        for cycle, fallback in ((fine, solved), (coarse, solved.coarser())):
            cycle.states[..., failed] = np.where(repeats, fallback.states, np.nan)[..., failed]
        return fine, coarse

    def _refined(self, guess: SteppedCycle) -> SteppedCycle:
        """Apply Newton's method to the midpoint rule. A draw that does not reach an attracting cycle gets NaN."""
        rows = self.threshold.structure.populated
        cycle, is_found = replace(guess, states=guess.states.copy()), np.zeros(guess.values.shape[1], bool)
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

    def _newton_step(self, cycle: SteppedCycle, rows: list[int]) -> tuple[Array, Array]:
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
