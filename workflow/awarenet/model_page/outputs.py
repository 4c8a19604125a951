"""Run the workflow's own analyses on a model alone, and add curves, contours and a page."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.analysis import sweeps
from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.control import save_control
from awarenet.analysis.dynamics import bifurcation_table, plotted_days, starts_at
from awarenet.analysis.sensitivity import save_sensitivity
from awarenet.analysis.uncertainty import save_model
from awarenet.model.description.describe import as_latex, describe
from awarenet.model.model import Model
from awarenet.model_page.choices import Choices
from awarenet.model_page.folder import replacing
from awarenet.report.figures.diagram import draw_flows
from awarenet.report.model_page import write_model_page
from awarenet.results.model_records import MODEL_DESCRIPTION, MODEL_SUMMARY
from awarenet.results.model_tables import BIFURCATION, CONTOURS, CURVES, ELASTICITIES, LEVERS, Elasticity
from awarenet.settings import StrategiesSettings, StudySettings, study_defaults
from awarenet.tables import write_text
from awarenet.yamlfile import Document, read_yaml


@dataclass(frozen=True, kw_only=True)
class Run:
    """What is left out has the default of a study."""

    days: float
    draws: int | None = None
    seed: int | None = None
    control: Path | None = None


def save_everything(parameters: Mapping[str, float], choices: Choices, run: Run, folder: Path) -> list[str]:
    """Write the tables, the figures and `report.html`. Returns what the user should be told."""
    model = choices.model
    given = {name: value for name in ("draws", "seed") if (value := getattr(run, name)) is not None}
    study = Document("--draws or --seed", study_defaults() | given, {}).parse(StudySettings)
    control = read_yaml(run.control) if run.control else None
    problem = control.parse(StrategiesSettings) if control else None
    with replacing(folder) as (staging, notes):
        if parameters and np.isnan(model.threshold.disease_free(model.values(parameters))).any():
            _save_structure(model, parameters, staging)
            notes.append(
                "These values have no single disease-free state, so only the equations and diagrams are saved."
            )
            return notes
        site = _without_a_survey(parameters, choices)
        if control and problem:  # This goes first, so that a mistake in its file costs no time.
            save_control(site, staging, problem, control.place)
        starts = model.spec.starts or starts_at(model, site.values, site.state)
        years = math.ceil(max(run.days / 365, study.years))
        save_model(site, staging, study.draws, study.paths, years, study.seed, run.days, model.spec.starts)
        save_sensitivity(site, staging, study.sobol_samples, years, study.seed)
        _save_sweeps(site, choices, starts[0], run.days, staging)
        warnings = write_model_page(staging, run.days, study.paths, study.seed)
        notes += [f"Warning: {text}" for text in warnings if text not in model.warnings]
    return [*notes, f"Report: {folder / 'report.html'}"]


def _save_structure(model: Model, parameters: Mapping[str, float], folder: Path) -> None:
    curve = bifurcation_table(model, model.values(parameters))
    write_text(folder / "equations.tex", as_latex(model, parameters))
    BIFURCATION.write(folder, curve)
    draw_flows(folder / "flows", MODEL_DESCRIPTION.parse(describe(model, parameters)))


def _without_a_survey(parameters: Mapping[str, float], choices: Choices) -> SiteCalibration:
    model = choices.model
    ranges = {name: ends for name, ends in choices.ranges.items() if name not in model.cannot_vary_alone}
    if choices.sampled:
        held = {name: (value, value) for name, value in choices.point.items() if name not in model.cannot_vary_alone}
        ranges = held | {name: choices.required_range("--sample", name) for name in choices.sampled}
    return SiteCalibration(model, {}, pd.DataFrame(), overrides=parameters, given_ranges=ranges)


def _save_sweeps(
    site: SiteCalibration, choices: Choices, start: Mapping[str, float], days: float, folder: Path
) -> None:
    """Unless the user chose, the two parameters that lower R0 the most are varied."""
    summary = MODEL_SUMMARY.read(folder)
    ranking = dict.fromkeys([*(lever.parameter for lever in LEVERS.read(folder)), *site.ranges])
    strongest = [name for name in ranking if name not in site.model.cannot_vary_alone and choices.range_of(name)][:2]
    levels = choices.levels or {name: choices.usual_levels("--vary", name) for name in strongest}
    usual_pair = {name: choices.required_range("--contour", name) for name in strongest}
    pairs = choices.pairs or ([usual_pair] if len(usual_pair) == 2 and summary.r0 is not None else [])
    curves = [
        sweeps.curves(site.exact_model, site.point, name, values, start, plotted_days(days))
        for name, values in levels.items()
    ]
    grids = [sweeps.contours(site.model, site.point, pair) for pair in pairs]
    CURVES.write(folder, pd.concat(curves)[list(CURVES.columns)] if curves else [])
    CONTOURS.write(folder, pd.concat(grids) if grids else [])
    ELASTICITIES.write(folder, [Elasticity(name, value) for name, value in (summary.elasticities or {}).items()])
