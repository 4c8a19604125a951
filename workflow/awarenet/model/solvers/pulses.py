"""Find short pulses in a model's rates, such as a day of mass treatment, which an adaptive solver would step over."""

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.system import System

_SCANNED_STEP_DAYS, _MOST_SCANNED = 0.05, 100_000
_DRAWS_SCANNED = 4
_WIDER = 8
_LEAST_HEIGHT = 0.01  # as a share of the rate's largest value


def step_that_meets_pulses(system: System, values: Array, states: Array, last_day: float, longest: float) -> float:
    """Halve the `longest` step until it is no longer than any pulse in a few of the draws, at half its height."""
    from scipy.ndimage import white_tophat  # This is slow to import, and few models need it.

    if last_day <= longest / 100:
        return longest
    days = np.linspace(0, last_day, int(np.clip(last_day / _SCANNED_STEP_DAYS, 2, _MOST_SCANNED)))
    for draw in np.unique(np.linspace(0, values.shape[1] - 1, _DRAWS_SCANNED).astype(int)):
        all_filled = np.repeat(states[:, [draw]] + states[:, draw].mean(), len(days), axis=1)
        with np.errstate(all="ignore"):
            rates = system.flows.evaluate(system.clocked(all_filled, days), system.flows.constants(values[:, [draw]]))
            varying = rates[np.isfinite(rates).all(axis=1) & (np.ptp(rates, axis=1) > 0)]
        peaks_and_dips = np.vstack([varying, -varying]) / np.tile(np.abs(varying).max(axis=1), 2)[:, None]
        # Without this, a jump on the first or the last day would look like a pulse.
        peaks_and_dips = np.pad(peaks_and_dips, ((0, 0), (int(_WIDER * longest / days[1]),) * 2), mode="edge")
        while (width := int(longest / days[1])) > 1 and len(varying):
            # The top-hat transform keeps what is narrower than its window. Of a season, little is left in a narrow one.
            narrow, wide = (white_tophat(peaks_and_dips, (1, size), mode="nearest") for size in (width, _WIDER * width))
            if not ((narrow > _LEAST_HEIGHT) & (narrow > wide / 2)).any():
                break
            longest /= 2
    return longest
