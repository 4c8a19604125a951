"""How much net use or awareness it would take to end transmission, at the central values."""

from dataclasses import replace

import numpy as np
import pandas as pd

from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.dynamics import persists
from awarenet.arrays import Array
from awarenet.results.model_records import EliminationTarget

SPANS = {"b": (0.0, 1.0), "M": (1.0, 5.0)}
_STEPS = 41


def _at(site: SiteCalibration, new: dict[str, Array]) -> Array | None:
    count = len(next(iter(new.values())))
    return site.changed(np.repeat(site.values, count, axis=1), site.estimates, new)


def _has_threshold(site: SiteCalibration) -> bool:
    return not site.model.system.timed and bool(np.isfinite(site.model.r0_at(site.values)[0]))


def smallest_that_ends(site: SiteCalibration, name: str) -> EliminationTarget | None:
    """The least value at and above which no endemic state is left. Returns None if the model cannot say."""
    low, high = SPANS[name]
    highest = _at(site, {name: np.array([high])})
    if highest is None or not _has_threshold(site):
        return None
    found = EliminationTarget(smallest=None, highest=high, r0_at_highest=site.model.r0_at(highest)[0])
    for _ in range(3):
        steps = np.linspace(low, high, _STEPS)
        values = _at(site, {name: steps})
        assert values is not None
        verdicts = persists(site.model, values)
        if np.isnan(verdicts[-2:]).all():
            return None
        # A step can land right on another threshold, such as where mosquitoes die out. Its neighbours decide it.
        verdicts[1:-1][np.isnan(verdicts[1:-1]) & (verdicts[:-2] == 0) & (verdicts[2:] == 0)] = 0
        lasting = np.flatnonzero(verdicts != 0)
        if not len(lasting):
            return replace(found, smallest=low)
        if lasting[-1] == _STEPS - 1:
            return found
        low, high = steps[lasting[-1] : lasting[-1] + 2]
    return replace(found, smallest=high)


def r0_map(site: SiteCalibration) -> pd.DataFrame:
    """R0 over net use and awareness. Empty unless the model uses both."""
    use, awareness = (axis.ravel() for axis in np.meshgrid(*(np.linspace(*SPANS[name], 26) for name in SPANS)))
    values = _at(site, {"b": use, "M": awareness})
    uses_both = _at(site, {"b": use[:1]}) is not None and _at(site, {"M": awareness[:1]}) is not None
    if values is None or not uses_both or np.isnan(site.model.r0_at(site.values)[0]):
        return pd.DataFrame(columns=["b", "M", "r0", "persists"])
    r0 = site.model.r0_at(values)
    return pd.DataFrame({"b": use, "M": awareness, "r0": r0, "persists": persists(site.model, values)})
