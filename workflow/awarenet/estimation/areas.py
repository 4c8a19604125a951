"""Each area's estimates, as a domain of the whole design. They equal those of the area's own report under `split`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.area_names import respondents_in
from awarenet.estimation.design.bootstrap import joint_draws, widened
from awarenet.estimation.design.linearisation import Estimate, estimate
from awarenet.estimation.design.sample_design import Design
from awarenet.estimation.statistics import Statistics
from awarenet.reading.areas import positions_by_area
from awarenet.reading.survey import Survey, chose
from awarenet.results.areas import FEWEST_CLUSTERS, AreaEstimates, AreaFlag
from awarenet.results.indicators import IndicatorEstimate, Indicators, SurveyEstimates, Topic
from awarenet.results.survey_tables import MARKED_BELOW, SUPPRESSED_BELOW

_OF_NETS = ("b", "household_use", "access", "ownership", "lives_with_net", "use_gap")
_OF_MALARIA = ("prevalence", "child_prevalence", "child_microscopy")


class AreaEstimator:
    def __init__(self, survey: Survey, draws: int, seed: int) -> None:
        self._statistics, self._draws, self._seed = Statistics(survey, parameters_only=True), draws, seed
        measured = self._statistics.records().of_topic(Topic.NETS)
        self.overall = measured.named(name for name in (*_OF_NETS, *_OF_MALARIA) if name in measured)
        has_both, nobody = {"has_net", "net_use"} <= survey.asked.keys(), np.zeros(len(survey.people), bool)
        self._is_owner = chose(survey.people, "has_net", "yes") if has_both else nobody
        self._gave_use = survey.people["net_use"].to_numpy() >= 0 if has_both else nobody

    def by_area(self, areas: pd.Series) -> Iterator[AreaEstimates]:
        """In the order of their names."""
        rows_by_area = positions_by_area(areas.to_numpy(object))
        for name in sorted(rows_by_area.keys() - {""}):
            yield self._area(name, rows_by_area[name])

    def _area(self, name: str, rows: Array) -> AreaEstimates:
        domain = self._statistics.design.subset(rows)
        estimates, clusters = self._estimates(domain, rows)
        indicators = Indicators(_as_record(self.overall[key], found) for key, found in estimates.items())
        use = indicators.use_by_people or indicators.use
        n = use.n if use else respondents_in(self._statistics.survey, rows)
        shown = [clusters[name] for name, found in indicators.items() if found.n >= SUPPRESSED_BELOW]
        units = min([len(domain.stratum), *shown, *self._clusters_of_owners_who_answered(rows)])
        flag = _flag(n, units)
        needed = [each.indicator for each in (use, indicators.access_or_ownership, indicators.use_gap) if each]
        if flag in (AreaFlag.SUPPRESSED, AreaFlag.IMPRECISE) or not needed:
            return AreaEstimates(name, n, units, flag, SurveyEstimates.without_draws(indicators))
        draws = self._joint_draws({key: estimates[key] for key in needed}, domain, rows)
        return AreaEstimates(name, n, units, flag, SurveyEstimates(indicators, draws))

    def _estimates(self, domain: Design, rows: Array) -> tuple[dict[str, Estimate], dict[str, int]]:
        """Each indicator that the area has, and the number of sampling units that inform it."""
        statistics, estimates, clusters = self._statistics, {}, {}
        families = {statistics.families[name] for name in self.overall}
        cells_of = {family: family.cells(domain, rows) for family in families}
        for name in self.overall:
            family, estimator = statistics.families[name], statistics.indicators[name].estimator
            cells = cells_of[family]
            if found := estimate(estimator, family.columns, cells):
                estimates[name] = found
                clusters[name] = cells.units(family.columns[estimator.base][cells.pattern] > 0)
        return estimates, clusters

    def _clusters_of_owners_who_answered(self, rows: Array) -> list[int]:
        """Owners who did not say whether they use their net count as the others do, so the figure rests on those."""
        owners = rows[self._is_owner[rows]]
        answered = owners[self._gave_use[owners]]
        return [len(self._statistics.design.subset(answered).stratum)] if 0 < len(answered) < len(owners) else []

    def _joint_draws(self, estimates: dict[str, Estimate], domain: Design, rows: Array) -> pd.DataFrame:
        families = {name: self._statistics.families[name] for name in estimates}
        in_area = {name: replace(family, pattern=family.pattern[rows]) for name, family in families.items()}
        draws = joint_draws(estimates, in_area, domain, self._draws, self._seed)[0]
        stretched = {
            name: widened(draws[name].to_numpy(), families[name].indicators[name].estimator, found)
            for name, found in estimates.items()
        }
        return pd.DataFrame(stretched)


def _as_record(overall: IndicatorEstimate, found: Estimate) -> IndicatorEstimate:
    return replace(overall, **found.figures(), df=found.df, design_effect=None, effective_n=None)


def _flag(n: int, clusters: int) -> AreaFlag | None:
    if n < SUPPRESSED_BELOW:
        return AreaFlag.SUPPRESSED
    if clusters < FEWEST_CLUSTERS:
        return AreaFlag.IMPRECISE
    return AreaFlag.SMALL if n < MARKED_BELOW else None
