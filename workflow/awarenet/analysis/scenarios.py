"""The scenarios stage: what a change would do, paired with today draw by draw.

Column 0 of every array holds the central values, and the other columns hold the draws.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.dynamics import band, introduction, persists, trajectory
from awarenet.analysis.scenario_changes import apply, changes_that_apply
from awarenet.analysis.targets import r0_map, smallest_that_ends
from awarenet.analysis.uncertainty import load_draws, months
from awarenet.arrays import Array, Ranged
from awarenet.results.model_records import SCENARIOS_RUN, ScenariosRun
from awarenet.results.model_tables import R0_MAP, SCENARIO_BANDS, SCENARIOS, ScenarioResult
from awarenet.settings import Scenarios

TODAY = "Today"


@dataclass(frozen=True)
class _Run:
    """The model solved at some values. People infected and infections so far are per 1,000, as (draws, days)."""

    values: Array
    r0: Array
    infected: Array
    infections: Array


def save_scenarios(site: SiteCalibration, folder: Path, scenarios: Scenarios, years: int) -> None:
    model, days = site.model, months(years)
    draws, drawn = load_draws(site, folder)
    values = np.hstack([site.values, drawn])
    survey = {name: np.append(site.estimates[name], site.survey_draws[name]) for name in site.survey_draws.columns}
    start, has_endemic = _starting_states(site, values, draws)

    def solved(at: Array) -> _Run:
        return _Run(at, model.r0_at(at), *trajectory(model, at, start, days))

    def band_of(name: str, run: _Run) -> pd.DataFrame:
        return band(days, run.infected[1:], run.infected[0]).assign(scenario=name)

    today = solved(values)
    results, bands, skipped = [], [band_of(TODAY, today)], {}
    for name, changes in scenarios.items():
        changed = apply(site, values, survey, name, changes)
        if isinstance(changed, str):
            skipped[name] = changed
        else:
            run = solved(changed)
            results.append(_compared(site, name, changes_that_apply(site, changes), run, today))
            bands.append(band_of(name, run))

    has_start = np.isfinite(np.vstack([values, start])).all(axis=0)
    summary = ScenariosRun(
        years=years,
        starts_endemic=has_endemic[0],
        share_starting_endemic=has_endemic[1:].sum() / max(has_start[1:].sum(), 1),
        skipped=skipped,
        today={name: np.ravel(value)[0] for name, value in site.quantities(site.values, site.estimates).items()},
        targets={name: smallest_that_ends(site, name) for name in ("b", "M")},
    )
    SCENARIOS.write(folder, results)
    SCENARIO_BANDS.write(folder, pd.concat(bands))
    R0_MAP.write(folder, r0_map(site))
    SCENARIOS_RUN.write(folder, summary)


def _starting_states(site: SiteCalibration, values: Array, draws: pd.DataFrame) -> tuple[Array, Array]:
    """Each draw starts from its endemic state, or without one from an introduction of malaria.

    Returns the states, and which draws have an endemic state. A draw for which that is not known starts as NaN.
    """
    model = site.model
    is_unknown = np.zeros(values.shape[1], bool)
    if site.fit:
        endemic = np.hstack([site.fit.states, draws[list(model.states)].to_numpy(float).T])
    elif model.system.timed:
        endemic = np.full((len(model.states), values.shape[1]), np.nan)
    else:
        branch = model.branch(values)
        endemic, is_unknown = branch.stable_state(), ~branch.complete
    has_endemic = np.isfinite(endemic).all(axis=0)
    return np.where(has_endemic | is_unknown, endemic, introduction(model, values)), has_endemic


def _compared(site: SiteCalibration, name: str, changes: Mapping[str, str], run: _Run, today: _Run) -> ScenarioResult:
    with np.errstate(all="ignore"):
        r0_change = Ranged.of(run.r0 / today.r0 - 1)
        prevalence_change = Ranged.of(run.infected[:, -1] - today.infected[:, -1])
        infections_averted = (today.infections - run.infections)[:, -1]
    r0, prevalence, averted = Ranged.of(run.r0), Ranged.of(run.infected[:, -1]), Ranged.of(infections_averted)
    failed = np.isnan(infections_averted)
    ends, chance_of_ending = None, None
    if site.fit:
        has_ended = 1 - persists(site.model, run.values)
        failed |= np.isnan(has_ended)
        ends = None if np.isnan(has_ended[0]) else bool(has_ended[0])
        chance_of_ending = None if failed[1:].all() else has_ended[1:][~failed[1:]].mean()
    return ScenarioResult(
        scenario=name,
        changes="; ".join(f"{target} = {expression}" for target, expression in changes.items()),
        r0=r0.central,
        r0_lower=r0.lower,
        r0_upper=r0.upper,
        r0_change=r0_change.central,
        r0_change_lower=r0_change.lower,
        r0_change_upper=r0_change.upper,
        prevalence=prevalence.central,
        prevalence_lower=prevalence.lower,
        prevalence_upper=prevalence.upper,
        prevalence_change=prevalence_change.central,
        prevalence_change_lower=prevalence_change.lower,
        prevalence_change_upper=prevalence_change.upper,
        averted=averted.central,
        averted_lower=averted.lower,
        averted_upper=averted.upper,
        ends=ends,
        chance_of_ending=chance_of_ending,
        failed=int(failed[1:].sum()),
    )
