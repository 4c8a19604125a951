"""The result files as sheets, under their own column names. No sheet has a row for a respondent."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import chain, count
from pathlib import Path
from typing import Any

import pandas as pd

from awarenet.report.content import Report
from awarenet.report.results import ModelResults
from awarenet.report.section import Sheets
from awarenet.report.workbook.writing import Sheet
from awarenet.results.table import Table
from awarenet.tables import cells_of, plain

_LONGEST_MODEL_NAME = 9  # With the longest table's name, that is Excel's limit for a sheet.
_ABOUT = {
    "parameters": "The four parameters for the transmission models",
    "indicators": "Every estimate, with its denominator",
    "non_user_reasons": "The reasons of those who could use a net and do not",
    "non_user_beliefs": "Wrong answers and beliefs among non-users and users",
    "reliability": "Cronbach's alpha of each score",
    "items": "Each five-point statement",
    "likert": "All the statements together, by their score after any reversing",
    "questions": "Each answer to each question",
    "histograms": "The distribution of each number",
    "subgroups": "Every estimate in every group",
    "associations": "Crude and adjusted odds ratios",
    "options": "What more nets, better nets and a campaign would do",
    "by_area": "The estimates and the advice for each area",
    "statistics": "The design, the scores and other single results",
    "files": "The files that were read",
    "columns": "Which column became which question",
    "answers": "Missing and invalid answers, by question",
    "reading": "Rows set aside, quality flags and warnings",
}
_ABOUT_A_MODEL = {
    "summary": "R0, the equilibria and the fit",
    "parameters": "each parameter's value, range and source",
    "bifurcation": "the equilibria against R0",
    "bands": "people infected after malaria arrives",
    "trajectories": "each state over time",
    "levers": "the fall in R0 if one parameter changes",
    "sensitivity": "partial rank correlations with R0",
    "sobol": "Sobol indices of R0",
    "sensitivity_over_time": "partial rank correlations with infections, by day",
    "scenarios": "each scenario's outcomes",
    "scenario_bands": "people infected under each scenario",
    "r0_map": "R0 over net use and awareness",
    "control": "each strategy's cost, infections averted and cost-effectiveness",
    "control_curves": "each strategy's controls over time",
}


def survey_sheets(*tables: Table[Any]) -> Sheets:
    """A sheet for each of these tables of the survey, named after its file."""
    return lambda report: {Path(table.file).stem: report.survey.frame(table) for table in tables}


def model_sheets(*tables: Table[Any], only_if: Callable[[ModelResults], object] = lambda _: True) -> Sheets:
    """A sheet for each of these tables of each model that passes `only_if`."""

    def sheets(report: Report) -> dict[str, pd.DataFrame]:
        models = [(name, model) for name, model in models_by_short_name(report).items() if only_if(model)]
        return {f"{name} {Path(table.file).stem}": model.frame(table) for name, model in models for table in tables}

    return sheets


def model_summaries(report: Report) -> dict[str, pd.DataFrame]:
    return {f"{name} summary": _listing(model.summary) for name, model in models_by_short_name(report).items()}


def statistics_sheet(report: Report) -> dict[str, pd.DataFrame]:
    return {"statistics": _listing(report.statistics)}


def reading_sheets(report: Report) -> dict[str, pd.DataFrame]:
    reading = report.reading
    lists = {"files": reading.files, "columns": reading.columns, "answers": reading.answers}
    sheets = {name: pd.DataFrame(plain(rows)) for name, rows in lists.items() if rows}
    others = {name: getattr(reading, name) for name in ("set_aside", "quality", "skipped", "warnings")}
    return sheets | {"reading": _listing(others)}


def models_by_short_name(report: Report) -> dict[str, ModelResults]:
    """The workbook has every model, even where the page leaves them out."""
    shown = {model.name: model for model in report.models}
    models: dict[str, ModelResults] = {}
    for position, name in enumerate(report.provenance.models, 1):
        whole, taken = re.sub(r"\W", "_", name), set(map(str.casefold, models))
        numbered = (f"{whole[: _LONGEST_MODEL_NAME - 2]}{number}" for number in count(position))
        options = chain([whole] if len(whole) <= _LONGEST_MODEL_NAME else [], numbered)
        short = next(option for option in options if option.casefold() not in taken)
        models[short] = shown.get(name) or ModelResults(report.survey.path / name)
    return models


def _listing(record: object) -> pd.DataFrame:
    """A row for each value of a nested record."""
    return pd.DataFrame(_leaves(plain(record)), columns=["name", "value"], dtype=object)


def _leaves(value: object, name: str = "") -> Iterator[tuple[str, object]]:
    if isinstance(value, list):
        value = dict(enumerate(value, 1))
    if not isinstance(value, dict):
        yield name, value
        return
    for key, item in value.items():
        yield from _leaves(item, f"{name}.{key}" if name else str(key))


def full_sheets(report: Report, tables: Mapping[str, pd.DataFrame]) -> Iterator[Sheet]:
    models = models_by_short_name(report)
    for name, table in tables.items():
        short_name, _, of_model = name.partition(" ")
        about = _ABOUT.get(name, "A full table")
        if short_name in models and of_model:
            about = f"The model “{models[short_name].name}”: {_ABOUT_A_MODEL.get(of_model, of_model)}"
        about += ". It has no rows for this survey." if table.empty else ""
        yield Sheet(name, about, [list(table.columns)], cells_of(table), is_full_table=True)


def without_malaria(report: Report, tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """For a survey on another subject: its own tables, without the models' and without those that have no rows."""
    of_models = tuple(f"{name} " for name in models_by_short_name(report))
    own = {name: table for name, table in tables.items() if name != "parameters" and not name.startswith(of_models)}
    return {name: table for name, table in own.items() if len(table)}
