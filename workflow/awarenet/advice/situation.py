"""Where a place stands: its net use, its access to nets, and the malaria among its children."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd

from awarenet.analysis.sampling import latin_hypercube
from awarenet.arrays import Array
from awarenet.settings import ChildPrevalence

USUAL_USE_OF_ACCESS = 0.88  # Nigeria's, from mrc-ide/netz
# probit(microscopy) against probit(rapid), across 102 surveys of Nigerian states.
_INTERCEPT, _SLOPE, _RESIDUAL = -0.52, 0.80, 0.21
_UNKNOWN_PREVALENCE, _UNKNOWN_SPAN = 0.25, (0.10, 0.60)
LOWEST_PREVALENCE, HIGHEST_PREVALENCE = 0.01, 0.75
FEWEST_CHILDREN = 10
_probit, _share_at = np.vectorize(NormalDist().inv_cdf), np.vectorize(NormalDist().cdf)


@dataclass(frozen=True)
class Measured:
    """A survey's indicators of nets and tests, their sizes, and their joint draws."""

    estimates: Mapping[str, float]
    sizes: Mapping[str, int]
    draws: pd.DataFrame

    def of(self, name: str) -> Array:
        """The estimate, and then its draws."""
        return np.append(self.estimates[name], self.draws[name])


@dataclass(frozen=True)
class Prevalence:
    """`by_microscopy` has the central value and then the draws. `source` is settings, survey or assumed."""

    by_microscopy: Array
    source: str
    test: str | None = None
    as_tested: float | None = None
    children: int | None = None


def access_of(measured: Measured) -> tuple[Array, str]:
    """The share of people with a net to use, and whether that is access, ownership or assumed."""
    for name in ("access", "ownership"):
        if name in measured.draws:
            return measured.of(name), name
    return np.minimum(measured.of("b") / USUAL_USE_OF_ACCESS, 1), "assumed"


def child_prevalence(given: ChildPrevalence | None, measured: Measured, test: str, seed: int) -> Prevalence:
    """The settings come before the survey's own children, and slides before rapid tests."""
    count = len(measured.draws)
    for kind, share in given or ():
        if share is not None:
            return Prevalence(_as_slides(np.full(count + 1, share), kind, seed), "settings", kind, share)
    for name, kind in (("child_microscopy", "microscopy"), ("child_prevalence", test)):
        if name in measured.draws and (children := measured.sizes[name]) >= FEWEST_CHILDREN:
            slides = _as_slides(measured.of(name), kind, seed)
            return Prevalence(slides, "survey", kind, measured.estimates[name], children)
    spread = latin_hypercube({"unknown prevalence": _UNKNOWN_SPAN}, count, seed)["unknown prevalence"]
    return Prevalence(np.append(_UNKNOWN_PREVALENCE, spread), "assumed")


def with_children_only(measured: Measured, given: ChildPrevalence | None, test: str, seed: int) -> Measured:
    """With the under-five prevalence in place of the survey's, or none, for a model that must be fitted to that."""
    estimates = {name: value for name, value in measured.estimates.items() if name != "prevalence"}
    draws = measured.draws.drop(columns="prevalence", errors="ignore")
    found = child_prevalence(given, measured, test, seed)
    if found.source != "assumed":
        estimates["prevalence"], draws["prevalence"] = found.by_microscopy[0], found.by_microscopy[1:]
    return Measured(estimates, measured.sizes, draws)


def _as_slides(shares: Array, test: str, seed: int) -> Array:
    if test == "microscopy":
        return shares
    uniform = latin_hypercube({"conversion": (1e-9, 1 - 1e-9)}, len(shares) - 1, seed)["conversion"]
    residuals = _RESIDUAL * np.append(0, _probit(uniform))
    return _share_at(_INTERCEPT + _SLOPE * _probit(np.clip(shares, 1e-6, 1 - 1e-6)) + residuals)
