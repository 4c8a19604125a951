"""The options stage: each option's effect and cost, and the grid that the report's sliders read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.advice.effects import CYCLE_DAYS, PREVALENCE_DAY, fitted, ratios, use_row
from awarenet.advice.options import Option, campaign_span, options_at, use_of_access
from awarenet.advice.situation import HIGHEST_PREVALENCE, LOWEST_PREVALENCE, Prevalence, access_of, child_prevalence
from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.sampling import latin_hypercube
from awarenet.arrays import Array, Ranged, interval
from awarenet.model.model import Model
from awarenet.results.advice import (
    OPTIONS,
    OPTIONS_BASIS,
    WHAT_IF,
    ChildPrevalenceUsed,
    OptionResult,
    OptionsBasis,
    OptionSettings,
    SampledValue,
    WhatIfPoint,
)
from awarenet.results.indicators import SurveyEstimates
from awarenet.results.json_file import NotAvailable
from awarenet.settings import ChildPrevalence, Options

MOST_DRAWS = 400
_TOO_HIGH = f"Above {HIGHEST_PREVALENCE:.0%} of children infected, the model is not to be trusted."
_NO_LIMIT = 1e6  # A cost per case above this, in dollars, is reported as infinite.
_GRID_PREVALENCE = np.array([0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.675, 0.75])
_GRID_USE = np.linspace(0, 1, 11)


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


@dataclass(frozen=True)
class _Effects:
    """Relative changes: a row an option and a column a draw, the central one first; and the sliders' grid."""

    cases: Array
    prevalence: Array
    grid: list[WhatIfPoint]


def save_options(model: Model, survey: SurveyEstimates, assumed: Assumptions, folder: Path, seed: int) -> None:
    if survey.indicators.use is None:
        OPTIONS.write(folder, [])
        WHAT_IF.write(folder, [])
        OPTIONS_BASIS.write(folder, NotAvailable("The survey does not give net use."))
        return
    shortened = replace(survey, draws=survey.draws.head(MOST_DRAWS))
    use = shortened.with_draws(survey.indicators.use)
    access = access_of(shortened, use)
    prevalence = child_prevalence(assumed.child_prevalence, shortened, assumed.test, seed)
    options = options_at(use, access.share, assumed.options, seed)
    site = _calibration(model, assumed)
    is_too_high = prevalence.by_microscopy[0] > HIGHEST_PREVALENCE
    within_reach = np.clip(prevalence.by_microscopy, LOWEST_PREVALENCE, HIGHEST_PREVALENCE)
    if is_too_high:
        unknown = np.full((len(options), len(use)), np.nan)
        effects = _Effects(unknown, unknown, grid=[])
    else:
        effects = _effects(site, use, within_reach, options, seed)

    results = [
        _result(option, cases_change, prevalence_change, assumed)
        for option, cases_change, prevalence_change in zip(options, effects.cases, effects.prevalence, strict=True)
    ]
    basis = OptionsBasis(
        why_not=_TOO_HIGH if is_too_high else "",
        use=use[0],
        access=access.share[0],
        access_source=access.source,
        use_of_access=use_of_access(use, access.share)[0],
        child_prevalence=_summarised(prevalence),
        prevalence_used=within_reach[0],
        nets_buy_more=_share_where_nets_buy_more(options, effects.cases),
        settings=replace(OptionSettings(**assumed.options.model_dump()), campaign_range=campaign_span(assumed.options)),
        incidence=assumed.incidence,
        sampled={name: SampledValue(site.point[name], span) for name, span in site.ranges.items()},
        draws=len(use) - 1,
        draws_failed=0 if is_too_high else int(np.isnan(effects.cases[:, 1:]).any(axis=0).sum()),
    )
    OPTIONS.write(folder, results)
    WHAT_IF.write(folder, effects.grid)
    OPTIONS_BASIS.write(folder, basis)


def _summarised(prevalence: Prevalence) -> ChildPrevalenceUsed:
    central, draws = prevalence.by_microscopy[0], prevalence.by_microscopy[1:]
    return ChildPrevalenceUsed(
        central, prevalence.source, prevalence.test, prevalence.as_tested, prevalence.children, interval(draws)
    )


def _calibration(model: Model, assumed: Assumptions) -> SiteCalibration:
    """The model's values and ranges here. Net use and the mosquitoes always come from the survey and the fit."""
    not_settable = {"use", *model.spec.recruitment.mosquitoes}
    overrides = {name: value for name, value in assumed.parameters.items() if name not in not_settable}
    ranges = {name: span for name, span in assumed.ranges.items() if name not in not_settable}
    return SiteCalibration(model, {"b": 0.0}, pd.DataFrame(), overrides=overrides, given_ranges=ranges)


def _effects(site: SiteCalibration, use: Array, prevalence: Array, options: list[Option], seed: int) -> _Effects:
    """The draws and the grid are fitted and solved together, which costs little more than the draws alone."""
    model, count = site.model, len(use)
    levels = np.union1d(_GRID_PREVALENCE[~np.isclose(_GRID_PREVALENCE, prevalence[0])], prevalence[0])
    named_uses = np.unique([use[0], *(option.use[0] for option in options)])
    uses = np.union1d(_GRID_USE[~np.isclose(_GRID_USE[:, None], named_uses).any(axis=1)], named_uses)
    values = np.repeat(site.values, count + len(levels), axis=1)
    values[use_row(model)] = np.append(use, np.full(len(levels), use[0]))
    for name, drawn in latin_hypercube(site.ranges, count - 1, seed).items():
        values[model.system.parameters.index(name), 1:count] = drawn
    today = fitted(model, values, np.append(prevalence, levels))

    draws = np.append(np.tile(np.arange(count), len(options)), count + np.repeat(np.arange(len(levels)), len(uses)))
    new_use = np.append([option.use for option in options], np.tile(uses, len(levels)))
    found = ratios(model, today, draws, new_use, np.array([PREVALENCE_DAY, CYCLE_DAYS]))
    split = count * len(options)
    grid = zip(np.repeat(levels, len(uses)), new_use[split:], found.cases[split:] - 1, strict=True)
    return _Effects(
        found.cases[:split].reshape(-1, count) - 1,
        found.prevalence[:split, 0].reshape(-1, count) - 1,
        [WhatIfPoint(*point) for point in grid],
    )


def _result(option: Option, cases_change: Array, prevalence_change: Array, assumed: Assumptions) -> OptionResult:
    averted = cost_per_case = np.full(len(cases_change), np.nan)
    if assumed.incidence:
        averted = 0.0 - cases_change * assumed.incidence * CYCLE_DAYS / 365
    if averted[0] > 0:
        # A draw that averts nothing costs without limit, which the upper end must show.
        cost_per_case = np.minimum(option.cost_per_1000 / np.maximum(averted, 1e-9), 1e9)
    cases, prevalence, use = _ranged(cases_change), _ranged(prevalence_change), _ranged(option.use)
    cost, per_1000, per_case = _ranged(option.cost_per_1000), _ranged(averted), _ranged(cost_per_case)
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
        cost_per_case_upper=np.inf if per_case.upper > _NO_LIMIT else per_case.upper,
        cases_averted=averted[0] * assumed.population / 1000 if assumed.population else None,
        no_room=option.no_room or "",
    )


def _ranged(values: Array) -> Ranged:
    """The 95% uncertainty interval is widened, if need be, to hold the central value."""
    found = Ranged.of(values)
    return Ranged(found.central, min(found.lower, found.central), max(found.upper, found.central))


def _share_where_nets_buy_more(options: list[Option], cases: Array) -> float | None:
    """Of the draws, those in which a dollar averts more cases through nets. None if neither option has room."""
    by_name = {option.name: (option, change[1:]) for option, change in zip(options, cases, strict=True)}
    (nets, by_nets), (campaign, by_campaign) = by_name["more_nets"], by_name["awareness"]
    solved = np.isfinite(by_nets + by_campaign)
    if not solved.any() or (nets.no_room and campaign.no_room):
        return None
    # Multiplied across, since nets cost nothing in a draw that needs none.
    better = -by_nets * campaign.cost_per_1000[1:] > -by_campaign * nets.cost_per_1000[1:]
    return float(better[solved].mean())
