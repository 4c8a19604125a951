"""Follow the endemic equilibria as transmission is scaled, from the first infection to saturation.

This is pseudo-arclength continuation, for all draws at once. Folds of the curve give the
critical R0, and the points where the factor on transmission is 1 are the equilibria at the values given.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.model.equilibria.balance import EndemicSolver, states_at
from awarenet.model.equilibria.branch_point import FIRST_SHARE, BranchPoint

_MARGIN = 14.0  # how far the scale is raised past both the threshold and the given values
_ENOUGH_MARGIN = 5.0  # A branch that is lost beyond this margin still counts as complete.
_DIED_OUT = 1e-12  # The people have died out below this share of their number at the start of the branch.
_LEAST_DIP = 1e-6  # A critical R0 that is nearer to 1 than this is a rounding error.
_MOST_STEPS = 3000


@dataclass(frozen=True)
class Diagram:
    """The bifurcation diagram of the first draw, with one entry for each point of its branch."""

    r0: Array
    prevalence: Array
    stable: Array
    points: Array


class Branch:
    """Each draw's branch of endemic equilibria.

    Attributes:
        points: The points along it, as (steps, states + 1, draws). A draw that has ended repeats its last point.
        complete: For each draw, whether the branch could be followed far enough.
    """

    def __init__(self, solver: EndemicSolver, values: Array, stride: float = 1.0) -> None:
        self.solver, self.values, self.system = solver, values, solver.system
        self.branch_point = BranchPoint(solver, values)
        self.r0 = solver.threshold.r0(values)
        with np.errstate(all="ignore"):
            self.points, traced = self._trace(stride)
            self._sharpen_folds()
        # Without transmission, or if every outbreak burns out, there is no branch, so none has been missed.
        self.complete = traced | (self.r0 == 0)
        if len(lost := np.flatnonzero(~self.complete)):
            self.complete[lost] = solver.structure.burns_out(values[:, lost])

    def _trace(self, stride: float) -> tuple[Array, Array]:
        first, here = self.branch_point.first_points()
        points, heading = [first, here.copy()], here - first
        goal = np.fmax(self.branch_point.scale, 0) + _MARGIN
        length = np.full(len(goal), stride)
        for _ in range(_MOST_STEPS):
            died_out = self._people(here) < _DIED_OUT * self._people(first)
            is_over = died_out | self._has_a_share_above_one(here)
            draws = np.flatnonzero((here[-1] < goal) & (length > 1e-6) & ~is_over)
            if not len(draws):
                break
            direction = heading[:, draws] / np.abs(heading[:, draws]).max(axis=0)
            guess = here[:, draws] + length[draws] * direction
            found = self.solver.on_plane(guess, self.values[:, draws], direction)
            correction = np.abs(found - guess).max(axis=0)
            # After a bend the direction is wrong at any step length, so a very short step may have a large correction.
            good = correction < np.where(length[draws] < 1e-2 * stride, 5, 0.4) * length[draws]
            moved = draws[good]
            heading[:, moved], here[:, moved] = found[:, good] - here[:, moved], found[:, good]
            # Straight stretches, such as the long approach from almost no infection, take long steps.
            longest = np.where(correction < 1e-3 * stride, 3 * stride, stride)
            length[draws] = np.where(good, np.minimum(2 * length[draws], longest), length[draws] / 2)
            points.append(here.copy())
        return _without_pauses(np.array(points)), is_over | (here[-1] >= goal - _MARGIN + _ENOUGH_MARGIN)

    def _has_a_share_above_one(self, points: Array) -> Array:
        """The equations go on past that point, but no solution gets there."""
        return np.asarray((points[self.solver.structure.shares] > 1e-6).any(axis=0))

    def _people(self, points: Array) -> Array:
        return np.exp(points[self.system.people]).sum(axis=0)

    def _between(self, low: Array, high: Array, share: Array | float, draws: Array) -> Array:
        return self.solver.on_plane(low + share * (high - low), self.values[:, draws], high - low)

    def _sharpen_folds(self) -> None:
        """Move the point nearest each fold onto it, so that no pair of equilibria hides between two points."""
        rise = np.diff(self.points[:, -1], axis=0)
        steps, draws = np.nonzero(_turns(rise))
        if not len(draws):
            return
        sign = np.sign(rise[steps + 1, draws])
        low, best, high = (self.points[steps + i, :, draws].T for i in range(3))
        for _ in range(16):
            left, right = self._between(low, best, 0.5, draws), self._between(best, high, 0.5, draws)
            go_left, go_right = sign * (left[-1] - best[-1]) < 0, sign * (right[-1] - best[-1]) < 0
            unless_left = np.where(go_right, [best, right, high], [left, best, right])
            low, best, high = np.where(go_left, [low, left, best], unless_left)
        self.points[steps + 1, :, draws] = best.T

    @cached_property
    def critical_r0(self) -> Array:
        """The lowest R0 at which an endemic state exists; 1 if there is none below the threshold."""
        lowest = self.solver.r0(self.values, self.points[:, -1].min(axis=0))
        critical = np.where(lowest < 1 - _LEAST_DIP, lowest, 1.0)
        return np.where(self.complete & np.isfinite(self.r0), critical, np.nan)

    def starts_backward(self) -> bool:
        """Whether the first draw's curve leaves R0 = 1 towards lower values, whatever it does later."""
        moved = self.points[:, -1, 0] - self.points[0, -1, 0]
        clear = moved[np.abs(moved) > 2 * _LEAST_DIP]
        return bool(len(clear) and clear[0] < 0)

    def folds(self) -> Array:
        """Return R0 at each turning point of the first draw's branch."""
        at_folds = np.array(list(_turning_points(self.points[:, -1, 0])))
        return self.solver.r0(np.repeat(self.values[:, :1], len(at_folds), axis=1), at_folds)

    @cached_property
    def equilibria(self) -> tuple[Array, Array, Array]:
        """The draw, the states and the stability of each endemic equilibrium, by rising infection."""
        scale = self.points[:, -1]
        draws, steps = np.nonzero(((scale[:-1] < 0) != (scale[1:] < 0)).T & self.complete[:, None])
        low, high = self.points[steps, :, draws].T, self.points[steps + 1, :, draws].T
        with np.errstate(all="ignore"):
            for _ in range(12):
                middle = self._between(low, high, 0.5, draws)
                low, high = np.where((middle[-1] < 0) == (low[-1] < 0), [middle, high], [low, middle])
            for _ in range(3):
                middle = self._between(low, high, low[-1] / (low[-1] - high[-1]), draws)
                middle = np.where(np.isfinite(middle), middle, low)
                low, high = np.where((middle[-1] < 0) == (low[-1] < 0), [middle, high], [low, middle])
        is_possible = ~self._has_a_share_above_one(middle)
        draws, states = draws[is_possible], states_at(middle[:, is_possible])
        return draws, states, self.solver.steady_state.growth_rate(states, self.values[:, draws]) < 0

    def stable_state(self) -> Array:
        """Return each draw's stable endemic state with the most infection, or NaN if it has none.

        If the branch is incomplete, this is the state to which an outbreak converges.
        """
        draws, states, stable = self.equilibria
        highest = np.full((len(states), self.values.shape[1]), np.nan)
        last = len(draws[stable]) - 1 - np.unique(draws[stable][::-1], return_index=True)[1]
        highest[:, draws[stable][last]] = states[:, stable][:, last]
        if len(lost := np.flatnonzero(~self.complete)):
            reached = self.branch_point.after_an_outbreak(lost, np.zeros(len(lost)))
            highest[:, lost] = np.where(reached[self.system.infected_people].any(axis=0), reached, np.nan)
        return highest

    def diagram(self) -> Diagram:
        points = self.points[:, :, 0].T
        points = points[:, np.isfinite(points).all(axis=0) & ~self._has_a_share_above_one(points)]
        # Near the threshold, rounding hides the sign of the leading eigenvalue, so such points are left out.
        points = points[:, self.system.infected_share(states_at(points)) > 1e3 * FIRST_SHARE]
        given, states = np.repeat(self.values[:, :1], points.shape[1], axis=1), states_at(points)
        values, boost = self.solver.scaled(given, points[-1])
        return Diagram(
            r0=self.solver.r0(given, points[-1]),
            prevalence=self.system.prevalence(states, values)[0],
            stable=self.solver.steady_state.growth_rate(states, values, boost) < 0,
            points=points,
        )


def _turning_points(scales: Array) -> Iterator[float]:
    """Yield each extreme from which the scale goes back by more than rounding could explain."""
    extreme, direction = scales[0], 0.0
    for scale in scales:
        if direction * (scale - extreme) > 0:
            extreme = scale
        elif abs(scale - extreme) > 2 * _LEAST_DIP:
            if direction:
                yield extreme
            extreme, direction = scale, np.sign(scale - extreme)


def _turns(rise: Array) -> Array:
    return (rise[:-1] * rise[1:] < 0) & (np.abs(rise[:-1]) + np.abs(rise[1:]) > 1e-9)


def _without_pauses(points: Array) -> Array:
    """Drop the repeats that a draw leaves where it had to retry a step."""
    moved = np.vstack([np.ones((1, points.shape[2]), bool), (points[1:] != points[:-1]).any(axis=1)])
    order = np.argsort(~moved, axis=0, kind="stable")
    rank = np.minimum(np.arange(moved.sum(axis=0).max(initial=1))[:, None], moved.sum(axis=0) - 1)
    return np.take_along_axis(points, np.take_along_axis(order, rank, axis=0)[:, None], axis=0)
