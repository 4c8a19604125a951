"""The scenarios stage: what a change would do, paired with today draw by draw."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import sympy

from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.dynamics import band, introduction, persists, trajectory
from awarenet.analysis.targets import r0_map, smallest_that_ends
from awarenet.analysis.uncertainty import load_draws, months
from awarenet.arrays import Array, interval
from awarenet.errors import InputError
from awarenet.model.definition.expressions import WITH_ABS, parse
from awarenet.model.definition.kernel import evaluate
from awarenet.model.definition.system import SURVEY_SYMBOLS
from awarenet.settings import Scenarios
from awarenet.tables import write_json, write_table

TODAY = "Today"
_OUTCOMES = ("r0", "r0_change", "prevalence", "prevalence_change", "averted")
COLUMNS = ["scenario", "changes", *(f"{name}{end}" for name in _OUTCOMES for end in ("", "_lower", "_upper"))]
COLUMNS += ["ends", "chance_of_ending", "failed"]


def save_scenarios(site: SiteCalibration, folder: Path, scenarios: Scenarios, years: int) -> None:
    """Column 0 of every array is the central values, and the rest are the draws."""
    model, days = site.model, months(years)
    draws, drawn = load_draws(site, folder)
    values = np.hstack([site.values, drawn])
    survey = {name: np.append(site.estimates[name], site.survey_draws[name]) for name in site.survey_draws}
    if site.fit:
        endemic = np.hstack([site.fit.states, draws[list(model.states)].to_numpy(float).T])
        untraced = np.zeros(values.shape[1], bool)
    elif model.system.timed:
        endemic, untraced = np.full((len(model.states), values.shape[1]), np.nan), np.zeros(values.shape[1], bool)
    else:
        branch = model.branch(values)
        endemic, untraced = branch.stable_state(), ~branch.complete
    has_endemic = np.isfinite(endemic).all(axis=0)
    start = np.where(has_endemic | untraced, endemic, introduction(model, values))

    r0_today = model.r0_at(values)
    infected_today, infections_today = trajectory(model, values, start, days)
    lines, bands, skipped = [], [band(days, infected_today[1:], infected_today[0]).assign(scenario=TODAY)], {}
    for name, changes in scenarios.items():
        changed = apply(site, values, survey, name, changes)
        if isinstance(changed, str):
            skipped[name] = changed
            continue
        r0 = model.r0_at(changed)
        infected, infections = trajectory(model, changed, start, days)
        with np.errstate(all="ignore"):
            after = infected[:, -1]
            outcomes = (
                r0,
                r0 / r0_today - 1,
                after,
                after - infected_today[:, -1],
                (infections_today - infections)[:, -1],
            )
        line: dict[str, Any] = {
            "scenario": name,
            "changes": "; ".join(f"{k} = {v}" for k, v in changes.items()),
        }
        for outcome, found in zip(_OUTCOMES, outcomes, strict=True):
            line[outcome], (line[f"{outcome}_lower"], line[f"{outcome}_upper"]) = (
                found[0],
                interval(found[1:]),
            )
        failed = np.isnan(outcomes[-1])
        if site.fit:
            ends = 1 - persists(model, changed)
            failed |= np.isnan(ends)
            line["ends"] = None if np.isnan(ends[0]) else bool(ends[0])
            line["chance_of_ending"] = ends[1:][~failed[1:]].mean() if not failed[1:].all() else np.nan
        lines.append(line | {"failed": int(failed[1:].sum())})
        bands.append(band(days, infected[1:], infected[0]).assign(scenario=name))
    write_table(folder / "scenarios.csv", pd.DataFrame(lines, columns=COLUMNS))
    write_table(folder / "scenario_bands.csv", pd.concat(bands))
    write_table(folder / "r0_map.csv", r0_map(site))
    write_json(
        folder / "scenarios.json",
        {
            "years": years,
            "starts_endemic": has_endemic[0],
            "share_starting_endemic": has_endemic[1:].sum() / max(np.isfinite(start[0, 1:]).sum(), 1),
            "skipped": skipped,
            "today": {k: np.ravel(v)[0] for k, v in site.quantities(site.values, site.estimates).items()},
            "targets": {name: smallest_that_ends(site, name) for name in ("b", "M")},
        },
    )


def apply(
    site: SiteCalibration, values: Array, survey: Mapping[str, Array], name: str, changes: Mapping[str, str]
) -> Array | str:
    """The changed values, or why this scenario does not apply.

    `b`, `M`, `omega_u` and `omega_a` always mean the survey's quantities, even in a model that has its own
    `b`. `gambo.b` means that model's parameter.
    """
    model, where = site.model, f"scenario '{name}'"
    parameters = dict(zip(model.baseline, values, strict=True))
    quantities = site.quantities(values, survey)
    new: dict[str, Array] = {}
    direct: dict[str, Array] = {}
    for target, text in changes.items():
        prefix, _, field = target.rpartition(".")
        own = field in parameters and (prefix == model.name if prefix else field not in SURVEY_SYMBOLS)
        if not own and (prefix or field not in SURVEY_SYMBOLS):
            continue
        known = {**quantities, **parameters} if own else quantities
        symbols = {key: sympy.Symbol(key) for key in [*SURVEY_SYMBOLS, *(parameters if own else ())]}
        expression = parse(text, symbols, where, WITH_ABS)
        if lacking := sorted(symbol.name for symbol in expression.free_symbols if symbol.name not in known):
            return f"the survey did not measure {lacking[0]}"
        found = evaluate(expression, known)
        low, high = model.spec.parameters[field].bounds if own else {"M": (1, 5)}.get(field, (0, 1))
        if not low <= found[0] <= high:
            cause = f"it takes {field} to {found[0]:g}, outside {low:g} to {high:g}."
            raise InputError(where, cause, "Correct it, or cap it with min() or max().")
        (direct if own else new)[field] = np.clip(found, low, high)
    changed = site.changed(values, survey, new)
    if changed is None and not direct:
        return (
            f"the model takes nothing from the survey's {' or '.join(new)}"
            if new
            else "the model has no such parameter"
        )
    changed = values.copy() if changed is None else changed
    for field, found in direct.items():
        changed[list(parameters).index(field)] = found
    return changed
