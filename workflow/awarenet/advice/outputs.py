"""The options stage: each option's effect and cost, and the grid that the report's sliders read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.advice.effects import CYCLE_DAYS
from awarenet.advice.option_effects import Effects, effects_of
from awarenet.advice.options import Choices, Option, choices_at, settings_as_used
from awarenet.advice.situation import (
    HIGHEST_PREVALENCE,
    LOWEST_PREVALENCE,
    NetsToday,
    Prevalence,
    child_prevalence,
    nets_today,
)
from awarenet.advice.verdict import Comparison, compared
from awarenet.analysis.calibration import SiteCalibration
from awarenet.arrays import Array, Ranged, interval
from awarenet.model.model import Model
from awarenet.results.advice import (
    OPTIONS,
    OPTIONS_BASIS,
    WHAT_IF,
    AccessSource,
    ChildPrevalenceUsed,
    MoreUse,
    OptionResult,
    OptionsBasis,
    OptionSettings,
    SampledValue,
)
from awarenet.results.indicators import SurveyEstimates
from awarenet.results.json_file import NotAvailable
from awarenet.settings import ChildPrevalence, Options

MOST_DRAWS = 400
_NO_LIMIT = 1e6  # A cost for one case or user above this, in dollars, is reported as infinite.


@dataclass(frozen=True)
class Assumptions:
    """What the settings say. `incidence` is in cases a year per 1,000 people."""

    options: Options = field(default_factory=Options)
    child_prevalence: ChildPrevalence | None = None
    test: str = "rapid"
    incidence: float | None = None
    population: float | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)


def save_options(model: Model, survey: SurveyEstimates, assumed: Assumptions, folder: Path, seed: int) -> None:
    net_use = survey.indicators.use_by_people or survey.indicators.use
    if net_use is None:
        OPTIONS.write(folder, [])
        WHAT_IF.write(folder, [])
        OPTIONS_BASIS.write(folder, NotAvailable("The survey does not give net use."))
        return
    shortened = replace(survey, draws=survey.draws.head(MOST_DRAWS))
    today = nets_today(shortened, net_use)
    settings = settings_as_used(assumed.options, today)
    choices = choices_at(today, settings, seed)
    prevalence = child_prevalence(assumed.child_prevalence, shortened, assumed.test, seed)
    within_reach = np.clip(prevalence.by_microscopy, LOWEST_PREVALENCE, HIGHEST_PREVALENCE)
    site, why_not = calibration(model, assumed), why_no_advice(survey, prevalence)

    is_access_assumed = today.access_source is AccessSource.ASSUMED
    rows = [choices.no_nets, choices.more_nets, choices.awareness, choices.both, choices.better_nets]
    solved = [*rows, choices.ten_more_points] if is_access_assumed else rows
    if why_not:
        effects = Effects.unknown(solved)
    else:
        effects = effects_of(solved, site, today.use, within_reach, settings.net_type, seed)
    can_compare = not why_not and not is_access_assumed
    comparison = compared(today, choices) if can_compare else Comparison()
    per_user = costs_per_user(today, choices) if can_compare else {}

    assumes = {option.name: _assumptions_of(option, survey, today, settings) for option in rows}
    results = [_result(option, effects, per_user.get(option.name), assumes[option.name], assumed) for option in rows]
    basis = OptionsBasis(
        why_not=why_not,
        use=today.use[0],
        access=today.access[0],
        access_source=today.access_source,
        use_of_access=today.use_of_access[0],
        use_gap=today.gap[0] if today.is_gap_measured else None,
        is_target_reached=choices.is_target_reached and not is_access_assumed,
        child_prevalence=_summarised(prevalence),
        prevalence_used=within_reach[0],
        verdict=comparison.verdict,
        nets_buy_more=comparison.nets_buy_more,
        break_even_points=comparison.break_even_points,
        ten_more_points=_more_use(choices.ten_more_points, effects),
        settings=settings,
        incidence=assumed.incidence,
        sampled={name: SampledValue(site.point[name], span) for name, span in site.ranges.items()},
        draws=len(today.use) - 1,
        draws_failed=0 if why_not else effects.draws_failed,
    )
    OPTIONS.write(folder, results)
    WHAT_IF.write(folder, effects.grid)
    OPTIONS_BASIS.write(folder, basis)


def why_no_advice(survey: SurveyEstimates, prevalence: Prevalence) -> str:
    if survey.indicators.use_by_people is None:
        return "Net use was asked of households, and the model needs the share of people who use a net."
    if prevalence.by_microscopy[0] > HIGHEST_PREVALENCE:
        return f"Above {HIGHEST_PREVALENCE:.0%} of children infected, the model is not to be trusted."
    return ""


def costs_per_user(today: NetsToday, choices: Choices) -> dict[str, Array]:
    compared_options = (choices.nets_to_compare, choices.awareness, choices.both)
    costs = {option.name: option.cost_per_user(today) for option in compared_options}
    return {name: cost for name, cost in costs.items() if np.isfinite(cost[0])}


def _assumptions_of(option: Option, survey: SurveyEstimates, today: NetsToday, settings: OptionSettings) -> str:
    said = []
    if survey.indicators.use_by_people is None:
        said.append("Net use is a share of households, and not of people.")
    if today.access_source is AccessSource.ASSUMED and option.name != "no_nets":
        said.append("Access was not measured, and is assumed from net use.")
    if option.name == "better_nets" and not settings.is_net_type_given:
        said.append(f"Today's nets are assumed to be {settings.net_type.label}.")
    return " ".join(said)


def _more_use(option: Option, effects: Effects) -> MoreUse | None:
    if option.name not in effects.cases or np.isnan(effects.cases[option.name][0]):
        return None
    change = _ranged(effects.cases[option.name])
    return MoreUse(option.use[0], change.central, (change.lower, change.upper))


def _summarised(prevalence: Prevalence) -> ChildPrevalenceUsed:
    central, draws = prevalence.by_microscopy[0], prevalence.by_microscopy[1:]
    return ChildPrevalenceUsed(
        central, prevalence.source, prevalence.test, prevalence.as_tested, prevalence.children, interval(draws)
    )


def calibration(model: Model, assumed: Assumptions) -> SiteCalibration:
    """The model's values and ranges here. Net use and the mosquitoes always come from the survey and the fit."""
    not_settable = {"use", *model.spec.recruitment.mosquitoes}
    overrides = {name: value for name, value in assumed.parameters.items() if name not in not_settable}
    ranges = {name: span for name, span in assumed.ranges.items() if name not in not_settable}
    return SiteCalibration(model, {"b": 0.0}, pd.DataFrame(), overrides=overrides, given_ranges=ranges)


def cases_averted(cases_change: Array, cost_per_1000: Array, incidence: float | None) -> tuple[Array, Array]:
    """The cases averted per 1,000 people over three years, and the cost of each. They need an incidence."""
    averted = cost_per_case = np.full(len(cases_change), np.nan)
    if incidence:
        averted = 0.0 - cases_change * incidence * CYCLE_DAYS / 365
    if averted[0] > 0:
        cost_per_case = cost_per_1000 / np.maximum(averted, 1e-9)
    return averted, cost_per_case


def _result(
    option: Option, effects: Effects, cost_per_user: Array | None, assumes: str, assumed: Assumptions
) -> OptionResult:
    cases_change, prevalence_change = effects.cases[option.name], effects.prevalence[option.name]
    averted, cost_per_case = cases_averted(cases_change, option.cost_per_1000, assumed.incidence)
    cases, prevalence, use = _ranged(cases_change), _ranged(prevalence_change), _ranged(option.use)
    cost, per_1000, per_case = _ranged(option.cost_per_1000), _ranged(averted), _ranged_cost(cost_per_case)
    per_user = _ranged_cost(np.full(len(averted), np.nan) if cost_per_user is None else cost_per_user)
    return OptionResult(
        option=option.name,
        label=option.label,
        access=option.access[0],
        cases_change=cases.central,
        cases_change_lower=cases.lower,
        cases_change_upper=cases.upper,
        prevalence_change=prevalence.central,
        prevalence_change_lower=prevalence.lower,
        prevalence_change_upper=prevalence.upper,
        use=use.central,
        use_lower=use.lower,
        use_upper=use.upper,
        cost_per_1000=cost.central,
        cost_per_1000_lower=cost.lower,
        cost_per_1000_upper=cost.upper,
        cases_averted_per_1000=per_1000.central,
        cases_averted_per_1000_lower=per_1000.lower,
        cases_averted_per_1000_upper=per_1000.upper,
        cost_per_case=per_case.central,
        cost_per_case_lower=per_case.lower,
        cost_per_case_upper=per_case.upper,
        cases_averted=averted[0] * assumed.population / 1000 if assumed.population else None,
        no_room=option.no_room,
        cost_per_user=per_user.central,
        cost_per_user_lower=per_user.lower,
        cost_per_user_upper=per_user.upper,
        assumes=assumes,
    )


def _ranged(values: Array) -> Ranged:
    """The 95% uncertainty interval is widened, if need be, to hold the central value."""
    found = Ranged.of(values)
    return Ranged(found.central, min(found.lower, found.central), max(found.upper, found.central))


def _ranged_cost(costs: Array) -> Ranged:
    """A draw that buys nothing costs without limit, which the upper end must show."""
    found = _ranged(np.minimum(costs, 1000 * _NO_LIMIT))
    return Ranged(found.central, found.lower, np.inf if found.upper > _NO_LIMIT else found.upper)
