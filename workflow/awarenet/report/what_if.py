"""A few values of the sliders' grid, for print and for Word."""

from collections.abc import Sequence

import numpy as np

from awarenet.results.advice import OptionsBasis, WhatIfPoint

_USES = (0.2, 0.4, 0.6, 0.8, 1.0)
_NEAR_TODAY = 0.02


def cases_by_use(grid: Sequence[WhatIfPoint], basis: OptionsBasis) -> dict[float, float]:
    """The relative change in cases at each net use, interpolated in the grid as the sliders do."""
    prevalences = sorted({point.child_prevalence for point in grid})
    uses = sorted({point.use for point in grid})
    log_ratios = np.log1p(np.array([point.cases_change for point in grid], float)).reshape(len(prevalences), len(uses))
    at_todays_prevalence = [np.interp(basis.prevalence_used, prevalences, column) for column in log_ratios.T]
    return {
        use: float(np.expm1(np.interp(use, uses, at_todays_prevalence)))
        for use in _USES
        if abs(use - basis.use) > _NEAR_TODAY
    }
