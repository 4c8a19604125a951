"""The options stage: each option's effect and cost, and the grid that the report's sliders read."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.advice.effects import CYCLE_DAYS, PREVALENCE_DAY, fitted, ratios, use_row
from awarenet.advice.options import Option, campaign_span, options_at, use_of_access
from awarenet.advice.situation import HIGHEST_PREVALENCE, LOWEST_PREVALENCE, Measured, access_of, child_prevalence
from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.sampling import latin_hypercube
from awarenet.arrays import Array, interval
from awarenet.model.model import Model
from awarenet.settings import ChildPrevalence, Options
from awarenet.tables import write_json, write_table

MOST_DRAWS = 400
_RANGED = ("cases_change", "prevalence_change", "use", "cost_per_1000", "cases_averted_per_1000", "cost_per_case")
COLUMNS = ["option", "label", "access", *(f"{name}{end}" for name in _RANGED for end in ("", "_lower", "_upper"))]
COLUMNS += ["cases_averted", "no_room"]
GRID_COLUMNS = ["child_prevalence", "use", "cases_change"]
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
    grid: pd.DataFrame


def save_options(model: Model, measured: Measured, assumed: Assumptions, folder: Path, seed: int) -> None:
    if "b" not in measured.draws:
        write_table(folder / "options.csv", pd.DataFrame(columns=COLUMNS))
        write_table(folder / "what_if.csv", pd.DataFrame(columns=GRID_COLUMNS))
        write_json(folder / "options.json", {"why_not": "The survey does not give net use."})
        return
    measured = replace(measured, draws=measured.draws.head(MOST_DRAWS))
    use, (access, access_source) = measured.of("b"), access_of(measured)
    prevalence = child_prevalence(assumed.child_prevalence, measured, assumed.test, seed)
    options = options_at(use, access, assumed.options, seed)
    site = _place(model, assumed)
    too_high = bool(prevalence.by_microscopy[0] > HIGHEST_PREVALENCE)
    within_reach = np.clip(prevalence.by_microscopy, LOWEST_PREVALENCE, HIGHEST_PREVALENCE)
    if too_high:
        unknown = np.full((len(options), len(use)), np.nan)
        effects = _Effects(unknown, unknown, pd.DataFrame(columns=GRID_COLUMNS))
    else:
        effects = _effects(site, use, within_reach, options, seed)
    lines = [_line(*each, assumed) for each in zip(options, effects.cases, effects.prevalence, strict=True)]
    write_table(folder / "options.csv", pd.DataFrame(lines, columns=COLUMNS))
    write_table(folder / "what_if.csv", effects.grid)
    about = {
        "why_not": f"Above {HIGHEST_PREVALENCE:.0%} of children infected, the model is not to be trusted." * too_high,
        "use": use[0],
        "access": access[0],
        "access_source": access_source,
        "use_of_access": use_of_access(use, access)[0],
        "child_prevalence": asdict(prevalence)
        | {"by_microscopy": prevalence.by_microscopy[0], "interval": interval(prevalence.by_microscopy[1:])},
        "prevalence_used": within_reach[0],
        "nets_buy_more": _share_where_nets_buy_more(options, effects.cases),
        "settings": assumed.options.model_dump() | {"campaign_range": campaign_span(assumed.options)},
        "incidence": assumed.incidence,
        "sampled": {name: {"value": site.point[name], "range": span} for name, span in site.ranges.items()},
        "draws": len(use) - 1,
        "draws_failed": 0 if too_high else int(np.isnan(effects.cases[:, 1:]).any(axis=0).sum()),
    }
    write_json(folder / "options.json", about)


def _place(model: Model, assumed: Assumptions) -> SiteCalibration:
    """The model's values and ranges here. Net use and the mosquitoes always come from the survey and the fit."""
    settled = {"use", *model.spec.recruitment.mosquitoes}
    overrides = {name: value for name, value in assumed.parameters.items() if name not in settled}
    ranges = {name: span for name, span in assumed.ranges.items() if name not in settled}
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
    grid = np.column_stack([np.repeat(levels, len(uses)), new_use[split:], found.cases[split:] - 1])
    return _Effects(
        found.cases[:split].reshape(-1, count) - 1,
        found.prevalence[:split, 0].reshape(-1, count) - 1,
        pd.DataFrame(grid, columns=GRID_COLUMNS),
    )


def _line(option: Option, cases: Array, prevalence: Array, assumed: Assumptions) -> dict[str, str | float]:
    ranged = {"use": option.use, "cases_change": cases, "prevalence_change": prevalence}
    ranged["cost_per_1000"] = option.cost_per_1000
    line: dict[str, str | float] = {"option": option.name, "label": option.label, "no_room": option.no_room}
    line["access"] = option.access[0]
    if assumed.incidence:
        ranged["cases_averted_per_1000"] = averted = 0.0 - cases * assumed.incidence * CYCLE_DAYS / 365
        if averted[0] > 0:
            # A draw that averts nothing costs without limit, which the upper end must show.
            ranged["cost_per_case"] = np.minimum(option.cost_per_1000 / np.maximum(averted, 1e-9), 1e9)
        line["cases_averted"] = averted[0] * (assumed.population or np.nan) / 1000
    for name, found in ranged.items():
        lower, upper = interval(found[1:])
        line |= {name: found[0], f"{name}_lower": min(lower, found[0]), f"{name}_upper": max(upper, found[0])}
    if float(line.get("cost_per_case_upper", 0)) > 1e6:
        line["cost_per_case_upper"] = np.inf
    return line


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
