"""The options and the verdict in each area, by the same rules as for a whole survey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from awarenet.advice.option_effects import central_cases_changes
from awarenet.advice.options import Choices, Option, choices_at, settings_as_used
from awarenet.advice.outputs import MOST_DRAWS, Assumptions, calibration, cases_averted, costs_per_user, why_no_advice
from awarenet.advice.situation import (
    HIGHEST_PREVALENCE,
    LOWEST_PREVALENCE,
    NetsToday,
    child_prevalence,
    nets_today,
    source_of_access,
)
from awarenet.advice.verdict import compared
from awarenet.arrays import Array
from awarenet.model.model import Model
from awarenet.results.advice import AccessSource, Verdict
from awarenet.results.areas import AreaEstimates, AreaFlag, AreaResult
from awarenet.results.indicators import IndicatorEstimate, Indicators, SurveyEstimates
from awarenet.results.survey_tables import SUPPRESSED_BELOW
from awarenet.settings import ChildPrevalence, NetType

Figures = Mapping[str, float]  # an area's row in the user's table of areas
Ends = tuple[float | None, float | None, float | None]  # an estimate, and the two ends of its interval


@dataclass(frozen=True)
class _Plan:
    """An area whose options the model can be run for. `row` still lacks the model's results."""

    row: AreaResult
    today: NetsToday
    choices: Choices

    @property
    def options(self) -> tuple[Option, Option, Option]:
        return self.choices.more_nets, self.choices.awareness, self.choices.better_nets


class _Effect(NamedTuple):
    change: float
    averted: float | None  # in the area's whole population
    cost_per_case: float


def advise_areas(
    model: Model,
    areas: Sequence[AreaEstimates],
    overall: Indicators,
    table: Mapping[str, Figures],
    test_in_table: str,
    assumed: Assumptions,
    seed: int,
) -> list[AreaResult]:
    """As under `split`, an area inherits no prevalence, population or incidence from the whole survey."""
    rows, plans = {}, []
    for area in areas:
        figures = table.get(area.name, {})
        share = figures.get("child_prevalence")
        given = None if share is None else ChildPrevalence(**{test_in_table: share})
        planned = _plan(area, _measured(area, overall, figures), replace(assumed, child_prevalence=given), seed)
        rows[area.name] = planned.row if isinstance(planned, _Plan) else planned
        if isinstance(planned, _Plan):
            plans.append(planned)
    if plans:
        use = np.array([plan.today.use[0] for plan in plans])
        prevalence = np.array([plan.row.prevalence_used for plan in plans])
        site, net_type = calibration(model, assumed), assumed.options.net_type or NetType.PYRETHROID
        changes = central_cases_changes([plan.options for plan in plans], site, use, prevalence, net_type)
        rows |= {plan.row.area: _with_effects(plan, own) for plan, own in zip(plans, changes, strict=True)}
    return list(rows.values())


def _ends(found: IndicatorEstimate | None, given: float | None = None) -> Ends:
    """A figure from the user's table comes first, and has no interval."""
    if given is not None:
        return given, None, None
    if found is None or found.n < SUPPRESSED_BELOW:
        return None, None, None
    return found.estimate, found.lower, found.upper


def _measured(area: AreaEstimates, overall: Indicators, figures: Figures) -> AreaResult:
    indicators = area.survey.indicators
    if area.flag is AreaFlag.SUPPRESSED:
        indicators = indicators.named([])
    having = indicators.access_or_ownership
    use, access = _ends(indicators.use_by_people or indicators.use), _ends(having)
    gap, everyone = _ends(indicators.get("use_gap")), _ends(indicators.get("prevalence"), figures.get("prevalence"))
    by_one_test = indicators.get(overall.child_prevalence.indicator) if overall.child_prevalence else None
    children = _ends(by_one_test, figures.get("child_prevalence"))
    return AreaResult(
        area=area.name,
        n=area.n,
        clusters=area.clusters,
        flag=area.flag,
        b=use[0],
        b_lower=use[1],
        b_upper=use[2],
        access=access[0],
        access_lower=access[1],
        access_upper=access[2],
        access_source=source_of_access(having) if having else None,
        use_gap=gap[0],
        use_gap_lower=gap[1],
        use_gap_upper=gap[2],
        child_prevalence=children[0],
        child_prevalence_lower=children[1],
        child_prevalence_upper=children[2],
        prevalence=everyone[0],
        prevalence_lower=everyone[1],
        prevalence_upper=everyone[2],
        population=figures.get("population"),
        incidence=figures.get("incidence"),
    )


def _plan(area: AreaEstimates, row: AreaResult, assumed: Assumptions, seed: int) -> _Plan | AreaResult:
    """Returns the finished row if the area can have no advice."""
    indicators = area.survey.indicators
    use = indicators.use_by_people or indicators.use
    if use is None or area.flag is AreaFlag.SUPPRESSED:
        return row
    central_only = SurveyEstimates.without_draws(indicators)
    prevalence = child_prevalence(assumed.child_prevalence, central_only, assumed.test, seed)
    if why_not := why_no_advice(area.survey, prevalence):
        return replace(row, note=why_not)
    within_reach = float(np.clip(prevalence.by_microscopy[0], LOWEST_PREVALENCE, HIGHEST_PREVALENCE))
    row = replace(row, prevalence_used=within_reach, prevalence_source=prevalence.source)

    today = nets_today(replace(area.survey, draws=area.survey.draws.head(MOST_DRAWS)), use)
    choices = choices_at(today, settings_as_used(assumed.options, today), seed)
    if today.access_source is not AccessSource.ASSUMED:
        per_user = {name: float(costs[0]) for name, costs in costs_per_user(today, choices).items()}
        row = replace(
            row,
            more_nets_use=choices.more_nets.use[0],
            more_nets_cost_per_user=per_user.get("more_nets"),
            awareness_cost_per_user=per_user.get("awareness"),
            verdict=Verdict.UNCLEAR if area.flag is AreaFlag.IMPRECISE else compared(today, choices).verdict,
            note=" ".join(dict.fromkeys(filter(None, [choices.more_nets.no_room, choices.awareness.no_room]))),
        )
    return _Plan(row, today, choices)


def _with_effects(plan: _Plan, changes: Array) -> AreaResult:
    row = plan.row
    more_nets, campaign, better_nets = (_effect(*each, row) for each in zip(plan.options, changes, strict=True))
    if plan.today.access_source is AccessSource.ASSUMED:
        # Without a measure of access, only the effect of better nets does not rest on a guess.
        return replace(row, better_nets_cases_change=better_nets.change, better_nets_cases_averted=better_nets.averted)
    return replace(
        row,
        more_nets_cases_change=more_nets.change,
        awareness_cases_change=campaign.change,
        better_nets_cases_change=better_nets.change,
        more_nets_cost_per_case=more_nets.cost_per_case,
        awareness_cost_per_case=campaign.cost_per_case,
        better_nets_cost_per_case=better_nets.cost_per_case,
        more_nets_cases_averted=more_nets.averted,
        better_nets_cases_averted=better_nets.averted,
    )


def _effect(option: Option, change: float, row: AreaResult) -> _Effect:
    (per_1000,), (cost_per_case,) = cases_averted(np.array([change]), option.cost_per_1000[:1], row.incidence)
    return _Effect(change, per_1000 * row.population / 1000 if row.population else None, cost_per_case)
