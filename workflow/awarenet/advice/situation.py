"""A site's nets and its malaria prevalence in children, each with its source.

Every array holds the central value, followed by the draws.
"""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from awarenet.analysis.sampling import latin_hypercube
from awarenet.arrays import Array
from awarenet.results.advice import AccessSource
from awarenet.results.indicators import IndicatorEstimate, Source, SurveyEstimates
from awarenet.settings import ChildPrevalence

USUAL_USE_OF_ACCESS = 0.88  # Nigeria's, from mrc-ide/netz
# The regression of probit(microscopy) on probit(rapid test), across 102 surveys of Nigerian states.
_INTERCEPT, _SLOPE, _RESIDUAL = -0.52, 0.80, 0.21
_ASSUMED_PREVALENCE, _ASSUMED_RANGE = 0.25, (0.10, 0.60)
LOWEST_PREVALENCE, HIGHEST_PREVALENCE = 0.01, 0.75
FEWEST_CHILDREN = 10

_probit, _share_at = (np.vectorize(function, [float]) for function in (NormalDist().inv_cdf, NormalDist().cdf))


@dataclass(frozen=True)
class NetsToday:
    """Shares of people. `gap` is those who could use a net and do not, whom alone a campaign can reach."""

    use: Array
    access: Array
    access_source: AccessSource
    gap: Array
    is_gap_measured: bool

    @property
    def use_of_access(self) -> Array:
        usual = np.full(len(self.use), USUAL_USE_OF_ACCESS)
        return np.divide(self.use, self.access, out=usual, where=(self.access > 0) & (self.access[0] > 0))


@dataclass(frozen=True)
class Prevalence:
    by_microscopy: Array
    source: Source
    test: str | None = None
    as_tested: float | None = None
    children: int | None = None


def nets_today(survey: SurveyEstimates, net_use: IndicatorEstimate) -> NetsToday:
    use, having, gap = survey.with_draws(net_use), survey.indicators.access_or_ownership, survey.indicators.use_gap
    if having is None:
        access, source = np.minimum(use / USUAL_USE_OF_ACCESS, 1), AccessSource.ASSUMED
    else:
        access = survey.with_draws(having)
        source = source_of_access(having)
    not_using = survey.with_draws(gap) if gap else np.maximum(access - use, 0)
    return NetsToday(use, access, source, not_using, is_gap_measured=gap is not None)


def source_of_access(having: IndicatorEstimate) -> AccessSource:
    return AccessSource.ACCESS if having.indicator == "access" else AccessSource.OWNERSHIP


def child_prevalence(given: ChildPrevalence | None, survey: SurveyEstimates, test: str, seed: int) -> Prevalence:
    """The settings come before the survey's own children, and microscopy before rapid tests.

    `test` is the kind of test that the survey's `test_result` holds.
    """
    count = len(survey.draws)
    stated = {"microscopy": given.microscopy, "rapid": given.rapid} if given else {}
    for kind, share in stated.items():
        if share is not None:
            return Prevalence(_by_microscopy(np.full(count + 1, share), kind, seed), Source.SETTINGS, kind, share)
    for name, kind in (("child_microscopy", "microscopy"), ("child_prevalence", test)):
        measured = survey.indicators.get(name)
        if measured and measured.n >= FEWEST_CHILDREN:
            converted = _by_microscopy(survey.with_draws(measured), kind, seed)
            return Prevalence(converted, measured.source, kind, measured.estimate, measured.n)
    spread = latin_hypercube({"unknown prevalence": _ASSUMED_RANGE}, count, seed)["unknown prevalence"]
    return Prevalence(np.append(_ASSUMED_PREVALENCE, spread), Source.ASSUMED)


def _by_microscopy(shares: Array, test: str, seed: int) -> Array:
    if test == "microscopy":
        return shares
    uniform = latin_hypercube({"conversion": (1e-9, 1 - 1e-9)}, len(shares) - 1, seed)["conversion"]
    residuals = _RESIDUAL * np.append(0, _probit(uniform))
    return _share_at(_INTERCEPT + _SLOPE * _probit(np.clip(shares, 1e-6, 1 - 1e-6)) + residuals)
