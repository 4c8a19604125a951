"""Follow the endemic equilibria as mosquito recruitment is scaled, from the first infection to saturation.

This is pseudo-arclength continuation, for all draws at once. Folds of the curve give the
critical R0, and the places where the scale is 1 are the equilibria at the values given.
"""

from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.model.balance import Balance, states_at
from awarenet.model.threshold import Threshold

_FIRST_PREVALENCE = 1e-11
_MARGIN = 14.0  # log of how far recruitment is raised past both the threshold and its given value
_MOST_STEPS = 3000


class Branch:
    """`points` is (steps, states + 1, draws). A draw that has ended repeats its last point."""

    def __init__(self, balance: Balance, threshold: Threshold, values: Array, stride: float = 1.0) -> None:
        self.balance, self.threshold, self.values = balance, threshold, values
        self.r0 = threshold.r0(values)
        with np.errstate(all="ignore"):
            self.points, traced = self._trace(stride)
            self._sharpen_folds()
        # Without transmission there is no curve to follow, and none is missed.
        self.complete = traced | (self.r0 == 0)

    def _start(self) -> tuple[Array, Array]:
        system, count = self.balance.system, self.values.shape[1]
        scale = np.zeros(count)
        for _ in range(3):  # exact at once where R0 squared is proportional to recruitment
            scale -= 2 * np.log(self.threshold.r0(self.balance.scaled(self.values, scale)))
        healthy = self.threshold.disease_free(self.balance.scaled(self.values, scale))
        few = _FIRST_PREVALENCE * healthy[system.people].sum(axis=0)
        guess = np.vstack([np.log(np.where(healthy > 0, healthy, few)), scale])
        first = self.balance.at_prevalence(guess, self.values, np.full(count, _FIRST_PREVALENCE), rounds=80)
        return first, self.balance.at_prevalence(first, self.values, np.full(count, 2 * _FIRST_PREVALENCE))

    def _trace(self, stride: float) -> tuple[Array, Array]:
        first, here = self._start()
        points, heading = [first, here.copy()], here - first
        goal = np.maximum(first[-1], 0) + _MARGIN
        length = np.full(len(goal), stride)
        for _ in range(_MOST_STEPS):
            draws = np.flatnonzero((here[-1] < goal) & (length > 1e-6))
            if not len(draws):
                break
            direction = heading[:, draws] / np.abs(heading[:, draws]).max(axis=0)
            guess = here[:, draws] + length[draws] * direction
            found = self.balance.on_plane(guess, self.values[:, draws], direction)
            correction = np.abs(found - guess).max(axis=0)
            # After a bend the heading itself is off, which no shorter step would cure, so a tiny step may swerve.
            good = correction < np.where(length[draws] < 1e-2 * stride, 5, 0.4) * length[draws]
            moved = draws[good]
            heading[:, moved], here[:, moved] = found[:, good] - here[:, moved], found[:, good]
            # Straight stretches, such as the long approach from almost no infection, take long steps.
            longest = np.where(correction < 1e-3 * stride, 3 * stride, stride)
            length[draws] = np.where(good, np.minimum(2 * length[draws], longest), length[draws] / 2)
            points.append(here.copy())
        return _without_pauses(np.array(points)), here[-1] >= goal

    def _between(self, low: Array, high: Array, share: Array | float, draws: Array) -> Array:
        return self.balance.on_plane(low + share * (high - low), self.values[:, draws], high - low)

    def _sharpen_folds(self) -> None:
        """Move the point nearest each fold onto it, so that no pair of equilibria hides between two points."""
        rise = np.diff(self.points[:, -1], axis=0)
        steps, draws = np.nonzero((rise[:-1] * rise[1:] < 0) & (np.abs(rise[:-1]) + np.abs(rise[1:]) > 1e-9))
        if not len(draws):
            return
        sign = np.sign(rise[steps + 1, draws])
        low, best, high = (self.points[steps + i, :, draws].T for i in range(3))
        for _ in range(16):
            left, right = self._between(low, best, 0.5, draws), self._between(best, high, 0.5, draws)
            go_left, go_right = sign * (left[-1] - best[-1]) < 0, sign * (right[-1] - best[-1]) < 0
            low, best, high = np.where(
                go_left, [low, left, best], np.where(go_right, [best, right, high], [left, best, right])
            )
        self.points[steps + 1, :, draws] = best.T

    @cached_property
    def critical_r0(self) -> Array:
        """The lowest R0 at which an endemic state exists; 1 for a forward bifurcation."""
        lowest = self.threshold.r0(self.balance.scaled(self.values, self.points[:, -1].min(axis=0)))
        return np.where(self.complete, np.where(lowest < 1 - 1e-7, lowest, 1.0), np.nan)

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
        states = states_at(middle)
        return draws, states, self.balance.system.growth_rate(states, self.values[:, draws]) < 0

    def stable_state(self) -> Array:
        """Each draw's stable endemic state with the most infection; NaN where it has none."""
        draws, states, stable = self.equilibria
        highest = np.full((len(states), self.values.shape[1]), np.nan)
        last = len(draws[stable]) - 1 - np.unique(draws[stable][::-1], return_index=True)[1]
        highest[:, draws[stable][last]] = states[:, stable][:, last]
        return highest

    def diagram(self) -> dict[str, Array]:
        """R0, prevalence and stability along the first draw's curve."""
        points = self.points[:, :, 0].T
        points = points[:, np.isfinite(points).all(axis=0)]
        values = self.balance.scaled(np.repeat(self.values[:, :1], points.shape[1], axis=1), points[-1])
        states, system = states_at(points), self.balance.system
        prevalence = system.prevalence(states)
        # Beside the threshold the leading eigenvalue is lost in rounding, so such points are left out.
        seen = prevalence > 1e3 * _FIRST_PREVALENCE
        return {
            "r0": self.threshold.r0(values)[seen],
            "prevalence": prevalence[seen],
            "stable": (system.growth_rate(states, values) < 0)[seen],
            "points": points[:, seen],
        }


def _without_pauses(points: Array) -> Array:
    """Drop the repeats that a draw leaves where it had to retry a step."""
    moved = np.vstack([np.ones((1, points.shape[2]), bool), (points[1:] != points[:-1]).any(axis=1)])
    order = np.argsort(~moved, axis=0, kind="stable")
    rank = np.minimum(np.arange(moved.sum(axis=0).max(initial=1))[:, None], moved.sum(axis=0) - 1)
    return np.take_along_axis(points, np.take_along_axis(order, rank, axis=0)[:, None], axis=0)
