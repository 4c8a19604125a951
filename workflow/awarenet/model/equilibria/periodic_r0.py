"""R0 of a periodic model (Wang and Zhao, 2008).

R0 is the number by which new infections must be divided so that infection neither grows nor declines over a period.

The period is cut into steps, and two step sizes are extrapolated to zero. Unlike an adaptive solver's result, this is
smooth in the parameters, as elasticities need.
"""

from functools import cached_property, partial

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import eigenvalues, exponentials, in_blocks, solve_each
from awarenet.model.definition.periodicity import Periodicity
from awarenet.model.equilibria.disease_free_cycle import Cycle, DiseaseFreeCycles
from awarenet.model.equilibria.invasion import invasion, is_threshold
from awarenet.model.equilibria.next_generation import Threshold
from awarenet.model.solvers.integrator import Integrator

_STEP_COUNTS = (32, 64, 128, 256, 512, 1024, 2048)
_ACCURACY, _LEAST_ACCURACY = 3e-6, 1e-3
_LARGEST_CORRECTION = 2e-3  # A draw whose extrapolation moves R0 by more than this share gets finer steps.


class PeriodicR0:
    def __init__(self, threshold: Threshold, integrator: Integrator, periodicity: Periodicity) -> None:
        self.threshold, self.system, self.periodicity = threshold, threshold.system, periodicity
        self.cycles = DiseaseFreeCycles(threshold, integrator, periodicity)

    @cached_property
    def steps(self) -> int | None:
        """The fewest steps per period at which the baseline's R0 converges, or None if the rates change too fast."""
        found, change = [], np.inf
        for steps in filter(self.periodicity.resolves, _STEP_COUNTS):
            found.append(self._extrapolated(steps, self.periodicity.probes.baseline)[0, 0])
            change = abs(found[-1] - found[-2]) / max(found[-1], 1e-300) if found[1:] else np.inf
            if change <= _ACCURACY:
                return steps // 2
        return _STEP_COUNTS[-1] if change <= _LEAST_ACCURACY else None

    def r0(self, values: Array, checked: bool = True) -> Array:
        """Return each draw's R0, or NaN. If `checked`, it is also NaN where the cycle's stability contradicts it."""
        found = np.full(values.shape[1], np.nan)
        if self.steps is None:
            return found
        repeats = in_blocks(self.periodicity.repeats, self.system.block, values)
        draws = np.flatnonzero(repeats & np.isfinite(values).all(axis=0) & ~self.threshold.imported(values))
        for steps in (self.steps, 4 * self.steps):
            if len(draws):
                block = max(64 * self.system.block // steps, 1)
                r0, correction, agrees = in_blocks(partial(self._extrapolated, steps), block, values[:, draws])
                is_rough = np.abs(correction) > _LARGEST_CORRECTION * r0
                found[draws] = np.where(is_rough | (checked & (agrees == 0)), np.nan, r0)
                draws = draws[is_rough]
        return found

    def at_day_zero(self, values: Array) -> Array:
        """Return the state of the disease-free cycle at the start of each period."""
        steps = min(8 * (self.steps or _STEP_COUNTS[0]), _STEP_COUNTS[-1])

        def of_block(values: Array) -> Array:
            return np.maximum(self.cycles.find(self.periodicity.edges(steps, values), values).states[:, 0], 0)

        with np.errstate(all="ignore"):
            return in_blocks(of_block, max(64 * self.system.block // steps, 1), values)

    def _extrapolated(self, steps: int, values: Array) -> Array:
        """Return three rows: R0, the part of it that the extrapolation added, and whether stability agrees with it."""
        coarse_edges = self.periodicity.edges(steps // 2, values)
        fine_edges = np.repeat(coarse_edges, 2, axis=0)
        fine_edges = (fine_edges[:-1] + fine_edges[1:]) / 2
        with np.errstate(all="ignore"):
            fine = self.cycles.find(fine_edges, values)
            coarse = self.cycles.refined(Cycle(coarse_edges, fine.states[:, ::2], values))
            at_fine, at_coarse = self._divisor(fine), self._divisor(coarse)
            correction = (at_fine - at_coarse) / 3
            return np.array([at_fine + correction, correction, self._agrees_with_stability(at_coarse, coarse)])

    def _agrees_with_stability(self, r0: Array, cycle: Cycle) -> Array:
        middle, values, days = cycle.midpoints()
        is_empty = np.tile((cycle.states <= 0).all(axis=1), cycle.steps)
        new, other = map(cycle.over_each_step, invasion(self.threshold.structure, middle, values, is_empty, days))
        if not new.size:
            return np.zeros(len(r0), bool)
        return is_threshold(r0, lambda divisor: _log_growth(new / divisor[:, None, None] + other) < 0)

    def _divisor(self, cycle: Cycle) -> Array:
        """Find R0 by the secant method on its logarithm, starting from the R0 of the mean rates."""
        middle, values, days = cycle.midpoints()
        new, onward = map(cycle.over_each_step, self.threshold.next_generation(np.maximum(middle, 0), values, day=days))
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
    product, log_size = exponentials(exponents), np.zeros(exponents.shape[1])
    while len(product) > 1:
        product = product[1::2] @ product[::2]
        size = np.abs(product).sum(axis=(2, 3))
        product /= size[..., None, None]
        log_size += np.log(size).sum(axis=0)
    return log_size + np.log(np.abs(eigenvalues(product[0])).max(axis=1))
