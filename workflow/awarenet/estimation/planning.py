"""The sample size that the next survey needs."""

import math

from awarenet.estimation.statistics import Statistics
from awarenet.estimation.warnings import FEW_DF
from awarenet.results.statistics import NextSurvey

Z = 1.96
PAPERS_SHARE = 0.6  # the share that the Hong paper planned for
_DESIGN_COLUMNS = {"cluster", "household", "weight", "stratum"}


def sample_size(share: float, margin: float, design_effect: float = 1.0) -> int:
    """Cochran's formula, as the Hong paper uses it."""
    return math.ceil(round(design_effect * Z**2 * share * (1 - share) / margin**2, 9))


def next_survey(statistics: Statistics, margin: float) -> NextSurvey:
    effect = _reliable_design_effect(statistics)
    with_design = sample_size(PAPERS_SHARE, margin, max(effect, 1)) if effect else None
    return NextSurvey(margin, PAPERS_SHARE, sample_size(PAPERS_SHARE, margin), effect, with_design)


def _reliable_design_effect(statistics: Statistics) -> float | None:
    """That of net use, if the survey has a design with enough clusters to estimate it."""
    use = statistics.estimates.get("b")
    if use is None or _DESIGN_COLUMNS.isdisjoint(statistics.survey.people.columns):
        return None
    is_reliable = math.isfinite(use.design_effect) and not use.ignores_clusters and use.df >= FEW_DF
    return use.design_effect if is_reliable else None
