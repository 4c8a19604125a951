"""R0 of a periodic model (Wang and Zhao, 2008).

R0 is the number by which new infections must be divided so that infection neither grows nor declines over a period.

The period is cut into equal steps, and two step sizes are extrapolated to zero. Unlike an adaptive solver's result,
this is smooth in the parameters, as elasticities need.
"""

from functools import cached_property, partial

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import eigenvalues, in_blocks, solve_each
from awarenet.model.equilibria.next_generation import Threshold
from awarenet.model.solvers.integrator import Integrator

_STEP_COUNTS = (32, 64, 128, 256, 512, 1024, 2048)
_ACCURACY, _LEAST_ACCURACY = 3e-6, 1e-3
_WARM_UP = 2  # periods solved for a first guess at the disease-free cycle


class PeriodicR0:
    def __init__(self, threshold: Threshold, integrator: Integrator, baseline: Array, period: float) -> None:
        self.threshold, self.system, self.integrator = threshold, threshold.system, integrator
        self.period, self._baseline = period, baseline

    @cached_property
    def steps(self) -> int | None:
        """The fewest steps per period at which the baseline's R0 converges, or None if the rates change too fast."""
        found = []
        for steps in _STEP_COUNTS:
            found.append(self._r0(steps, self._baseline)[0])
            changes = np.abs(np.diff(found)) / max(found[-1], 1e-300)
            if len(changes) and changes[-1] <= _ACCURACY:
                return steps // 2
        return _STEP_COUNTS[-1] if changes[-1] <= _LEAST_ACCURACY else None

    def r0(self, values: Array) -> Array:
        if self.steps is None:
            return np.full(values.shape[1], np.nan)
        block = max(16 * self.system.block // self.steps, 1)
        return np.where(
            self.threshold.imported(values), np.nan, in_blocks(partial(self._r0, self.steps), block, values)
        )

    def at_day_zero(self, values: Array) -> Array:
        """Return the state of the disease-free cycle at the start of each period."""
        steps = 8 * (self.steps or _STEP_COUNTS[0])
        with np.errstate(all="ignore"):
            return np.maximum(self._cycle(self._first_guess(values, steps), values)[:, 0], 0)

    def _r0(self, steps: int, values: Array) -> Array:
        with np.errstate(all="ignore"):
            fine = self._cycle(self._first_guess(values, steps), values)
            coarse = self._cycle(fine[:, ::2], values)
            at_fine, at_coarse = self._divisor(fine, values), self._divisor(coarse, values)
        return at_fine + (at_fine - at_coarse) / 3

    def _first_guess(self, values: Array, steps: int) -> Array:
        days = self.period * (_WARM_UP + np.arange(steps) / steps)
        return self.integrator.solve(values, self.threshold.disease_free(values), days).transpose(2, 1, 0)

    def _midpoints(self, cycle: Array, values: Array) -> tuple[Array, Array, Array]:
        """Return the states, values and days in the middle of each step, with a column for each step of each draw."""
        steps, count = cycle.shape[1:]
        middle = (cycle + np.roll(cycle, -1, axis=1)) / 2
        days = np.repeat((np.arange(steps) + 0.5) * self.period / steps, count)
        return middle.reshape(len(cycle), -1), np.tile(values, steps), days

    def _cycle(self, guess: Array, values: Array) -> Array:
        """Find the attracting disease-free cycle, as (states, steps, draws).

        This applies Newton's method to the midpoint rule.
        """
        rows, (steps, count) = self.threshold.structure.populated, guess.shape[1:]
        cycle, step, identity = np.zeros(guess.shape), self.period / steps, np.eye(len(rows))
        cycle[rows] = guess[rows]
        for _ in range(30):
            middle, repeated, days = self._midpoints(cycle, values)
            drift, jacobian = self.threshold.steady_state.linearised(middle, repeated, rows, day=days)
            residual = step * drift - (np.roll(cycle, -1, axis=1) - cycle)[rows].reshape(drift.shape)
            # Each step is an affine map from the correction at its start to that at its end. Its last column is added.
            sides = np.concatenate([identity + step / 2 * jacobian, residual.T[..., None]], axis=2)
            maps = solve_each(identity - step / 2 * jacobian, sides).reshape(steps, count, len(rows), -1)
            so_far = [np.broadcast_to(np.eye(len(rows), len(rows) + 1), maps.shape[1:])]
            for each in maps:
                so_far.append(each[..., :-1] @ so_far[-1])
                so_far[-1][..., -1] += each[..., -1]
            around, reach = so_far[-1], np.array(so_far[:-1])
            at_start = solve_each(identity - around[..., :-1], around[..., -1:])
            change = ((reach[..., :-1] @ at_start)[..., 0] + reach[..., -1]).transpose(2, 0, 1)
            cycle[rows] += change
            moving = (np.abs(change).max(axis=1) > 1e-7 * np.abs(cycle[rows]).max(axis=1) + 1e-15).any(axis=0)
            if not moving.any():
                break
        attracts = np.abs(eigenvalues(around[..., :-1])).max(axis=1) < 1
        return np.where(attracts & ~moving, cycle, np.nan)

    def _divisor(self, cycle: Array, values: Array) -> Array:
        """Find R0 by the secant method on its logarithm, starting from the R0 of the mean rates."""
        steps, count = cycle.shape[1:]
        middle, repeated, days = self._midpoints(cycle, values)
        both = self.threshold.next_generation(np.maximum(middle, 0), repeated, day=days)
        new, onward = (self.period / steps * part.reshape(steps, count, *part.shape[1:]) for part in both)
        of_mean = np.abs(eigenvalues(solve_each(onward.mean(axis=0), new.mean(axis=0)))).max(axis=1)

        def growth(log_divisor: Array, draws: Array) -> Array:
            return _log_growth(new[:, draws] / np.exp(log_divisor)[:, None, None] - onward[:, draws])

        draws, found = np.flatnonzero(of_mean > 0), np.where(of_mean == 0, 0, np.nan)
        before = np.log(of_mean[draws])
        now, at_before = before - 0.03, growth(before, draws)
        for _ in range(40):
            at_now = growth(now, draws)
            change = np.clip(-at_now * (now - before) / (at_now - at_before), -1, 1)
            done = np.abs(change) < 1e-9  # The remaining error is far smaller.
            found[draws[done]] = np.exp(now + change)[done]
            going = ~done & np.isfinite(change)
            if not going.any():
                break
            draws, before, at_before, now = draws[going], now[going], at_now[going], (now + change)[going]
        return found


def _log_growth(exponents: Array) -> Array:
    """Return the log spectral radius of the product of exp(exponents) along axis 0, whose length is a power of two."""
    product, log_size = _exponential(exponents), np.zeros(exponents.shape[1])
    while len(product) > 1:
        product = product[1::2] @ product[::2]
        size = np.abs(product).sum(axis=(2, 3))
        product /= size[..., None, None]
        log_size += np.log(size).sum(axis=0)
    return log_size + np.log(np.abs(eigenvalues(product[0])).max(axis=1))


def _exponential(matrices: Array) -> Array:
    """Exponentiate a stack of matrices at once, by scaling and squaring. SciPy's `expm` takes them one by one."""
    sizes = np.abs(matrices).sum(axis=-1)
    halvings = int(np.clip(np.ceil(np.log2(4 * sizes[np.isfinite(sizes)].max(initial=0.25))), 0, 40))
    small, identity = matrices / 2**halvings, np.eye(matrices.shape[-1])
    found = identity + small / 9
    for order in range(8, 0, -1):
        found = identity + small @ found / order
    for _ in range(halvings):
        found = found @ found
    return found
