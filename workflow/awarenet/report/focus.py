"""Where a programme should look first: the group in which malaria is common and net use is low.

The highest or lowest of many groups stands out by chance alone, so each test has Bonferroni's correction.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

from awarenet.report.groups import GroupRow, group_rows
from awarenet.report.numbers import percent
from awarenet.report.results import SurveyResults
from awarenet.results.indicators import IndicatorEstimate, Topic
from awarenet.results.survey_tables import SUPPRESSED_BELOW, SubgroupEstimate


@dataclass(frozen=True)
class _Share:
    estimate: float
    se: float


@dataclass(frozen=True)
class _Group:
    name: str
    use: _Share
    malaria: _Share | None

    @property
    def need(self) -> _Share | None:
        """The prevalence times the share who use no net. Its error treats the two as independent."""
        if self.malaria is None:
            return None
        malaria, non_use = self.malaria.estimate, 1 - self.use.estimate
        return _Share(malaria * non_use, math.hypot(malaria * self.use.se, non_use * self.malaria.se))


def main_prevalence(survey: SurveyResults) -> IndicatorEstimate | None:
    """That of children, on which the advice rests, unless very few were tested."""
    nets = survey.indicators.of_topic(Topic.NETS)
    children = nets.child_prevalence
    return children if children and children.n >= SUPPRESSED_BELOW else nets.get("prevalence") or children


def where_to_focus(survey: SurveyResults) -> list[str]:
    use, malaria = survey.indicators.use, main_prevalence(survey)
    if use is None:
        return []
    rows = group_rows(survey, [use, malaria] if malaria else [use])
    groups = [group for row in rows if (group := _group(row, use, malaria))]
    if not groups:
        return []
    critical_z = NormalDist().inv_cdf(1 - 0.05 / len(groups))
    low_use = [group for group in groups if use.estimate - group.use.estimate > critical_z * group.use.se]
    if malaria and (neediest := _neediest(groups, low_use, use, malaria, critical_z)) and neediest.malaria:
        return [
            f"Weighing malaria and net use, need is greatest in {neediest.name}: "
            f"{percent(neediest.malaria.estimate)} of those tested were positive, "
            f"and net use is {percent(neediest.use.estimate)}."
        ]
    lowest = min(groups, key=lambda group: group.use.estimate)
    if lowest not in low_use or lowest.malaria:
        return []
    unknown = (
        "Too few were tested there to say how common malaria is." if malaria else "The survey has no malaria results."
    )
    return [f"Net use is lowest, at {percent(lowest.use.estimate)}, in {lowest.name}. {unknown}"]


def _neediest(
    groups: Sequence[_Group], low_use: Sequence[_Group], use: IndicatorEstimate, malaria: IndicatorEstimate, z: float
) -> _Group | None:
    """The group with the highest need, if that is clearly above everyone's or comes with clearly low use."""
    needs = {group: need for group in groups if (need := group.need)}
    if not needs:
        return None
    group, overall = max(needs, key=lambda each: needs[each].estimate), malaria.estimate * (1 - use.estimate)
    excess = needs[group].estimate - overall
    has_usual_malaria = group.malaria is not None and group.malaria.estimate >= malaria.estimate
    return group if excess > z * needs[group].se or (group in low_use and has_usual_malaria and excess > 0) else None


def _group(row: GroupRow, use: IndicatorEstimate, malaria: IndicatorEstimate | None) -> _Group | None:
    own_use = _share(row.estimates.get(use.indicator))
    own_malaria = _share(row.estimates.get(malaria.indicator)) if malaria else None
    return _Group(f"the group “{row.label}” ({row.heading})", own_use, own_malaria) if own_use else None


def _share(row: SubgroupEstimate | None) -> _Share | None:
    """The error comes from the confidence interval, which keeps its width at 0% and 100%."""
    if row is None or row.estimate is None or row.lower is None or row.upper is None or row.is_one_cluster:
        return None
    return _Share(row.estimate, (row.upper - row.lower) / (2 * NormalDist().inv_cdf(0.975)))
