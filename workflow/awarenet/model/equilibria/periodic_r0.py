"""R0 of a periodic model (Wang and Zhao, 2008).

R0 is the number by which new infections must be divided so that infection neither grows nor declines over a period.

The period is cut into steps, and two step sizes are extrapolated to zero. Unlike an adaptive solver's result, this is
smooth in the parameters, as elasticities need.
"""

import math
from functools import cached_property, lru_cache
from itertools import dropwhile
from typing import NamedTuple

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import eigenvalues, exponentials, in_blocks, solve_each
from awarenet.model.definition.periodicity import Periodicity
from awarenet.model.equilibria.disease_free_cycle import DiseaseFreeCycles, SteppedCycle
from awarenet.model.equilibria.invasion import invasion, is_threshold
from awarenet.model.equilibria.next_generation import Threshold
from awarenet.model.solvers.integrator import Integrator

_STEP_COUNTS = (32, 64, 128, 256, 512, 1024, 2048)
_ACCURACY, _LEAST_ACCURACY = 3e-6, 1e-3
_LARGEST_CORRECTION = 5e-3  # A draw whose extrapolation moves R0 by more than this share gets finer steps.
_FINER = 4
_CELLS_A_BLOCK = 16_000_000  # steps × states² × draws. The solver's time goes mostly by the number of blocks.


class _Result(NamedTuple):
    """Each has an entry for each draw. `correction` is the part of R0 that the extrapolation added."""

    r0: Array
    correction: Array
    agrees_with_stability: Array
    at_day_zero: Array


class PeriodicR0:
    """`accuracy` is the relative error in R0 that is allowed at the baseline."""

    def __init__(
        self, threshold: Threshold, integrator: Integrator, periodicity: Periodicity, accuracy: float = _ACCURACY
    ) -> None:
        self.accuracy = accuracy
        self.threshold, self.system, self.periodicity = threshold, threshold.system, periodicity
        self.cycles = DiseaseFreeCycles(threshold, integrator)
        # A stage asks for the R0 and the start of the same draws several times.
        self._remembered = lru_cache(maxsize=8)(self._of_bytes)

    @cached_property
    def steps(self) -> int | None:
        """The fewest steps per period at which the baseline's R0 converges, or None if the rates change too fast."""
        baseline, found, change = self.periodicity.probes.baseline, [], np.inf
        path = self.cycles.last_period(self.periodicity.period, _STEP_COUNTS[-1], baseline)
        enough = dropwhile(lambda steps: not self.periodicity.resolves(steps, 3 * self.accuracy), _STEP_COUNTS[:-2])
        for steps in (*enough, *_STEP_COUNTS[-2:]):
            found.append(self._extrapolated(steps, path, baseline).r0[0])
            change = abs(found[-1] - found[-2]) / max(found[-1], 1e-300) if found[1:] else np.inf
            if change <= self.accuracy:
                return steps // 2
        return _STEP_COUNTS[-1] if change <= _LEAST_ACCURACY else None

    def r0(self, values: Array, checked: bool = True) -> Array:
        """Return each draw's R0, or NaN. If `checked`, it is also NaN where the cycle's stability contradicts it."""
        if self.steps is None or not values.size:
            return np.full(values.shape[1], np.nan)
        found = self._remembered(values.tobytes())
        is_defined = in_blocks(self.periodicity.repeats, self.system.block, values) & ~self.threshold.imported(values)
        is_accurate = np.abs(found.correction) <= _LARGEST_CORRECTION * found.r0
        return np.where(is_defined & is_accurate & (found.agrees_with_stability | (not checked)), found.r0, np.nan)

    def at_day_zero(self, values: Array) -> Array:
        """Return the state of the disease-free cycle at the start of each period."""
        return np.maximum(self._remembered(values.tobytes()).at_day_zero, 0)

    def _of_bytes(self, content: bytes) -> _Result:
        values, steps = np.frombuffer(content).reshape(len(self.system.p), -1), self.steps or _STEP_COUNTS[-1]
        blocks = math.ceil(values.shape[1] * steps * len(self.system.x) ** 2 / _CELLS_A_BLOCK)
        results = [self._of_block(steps, part) for part in np.array_split(values, min(blocks, values.shape[1]), axis=1)]
        return _Result(*(np.concatenate(each, axis=-1) for each in zip(*results, strict=True)))

    def _of_block(self, steps: int, values: Array) -> _Result:
        path = self.cycles.last_period(self.periodicity.period, _FINER * steps, values)
        found = self._extrapolated(steps, path, values)
        if len(rough := np.flatnonzero(np.abs(found.correction) > _LARGEST_CORRECTION * found.r0)):
            finer = self._extrapolated(_FINER * steps, path[..., rough], values[:, rough])
            for part, finer_part in zip(found, finer, strict=True):
                part[..., rough] = finer_part
        return found

    def _extrapolated(self, steps: int, path: Array, values: Array) -> _Result:
        with np.errstate(all="ignore"):
            fine, coarse = self.cycles.find(path, self.periodicity.fine_edges(steps, values), values)
            at_fine, at_coarse = self._divisor(fine), self._divisor(coarse)
            correction, agrees = (at_fine - at_coarse) / 3, self._agrees_with_stability(at_coarse, coarse)
            at_day_zero = fine.states[:, 0] + (fine.states[:, 0] - coarse.states[:, 0]) / 3
        return _Result(at_fine + correction, correction, agrees, at_day_zero)

    def _agrees_with_stability(self, r0: Array, cycle: SteppedCycle) -> Array:
        middle, values, days = cycle.midpoints()
        is_empty = np.tile((cycle.states <= 0).all(axis=1), cycle.steps)
        new, other = map(cycle.over_each_step, invasion(self.threshold.structure, middle, values, is_empty, days))
        if not new.size:
            return np.zeros(len(r0), bool)
        return is_threshold(r0, lambda divisor: _log_growth(new / divisor[:, None, None] + other) < 0)

    def _divisor(self, cycle: SteppedCycle) -> Array:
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
            done = np.abs(change) < self.accuracy / 3000  # The remaining error is far smaller.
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
