"""A survey's summary tables as the sheets of one workbook. No sheet has a row for a respondent."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from awarenet.report.content import Report
from awarenet.report.results import ModelResults
from awarenet.report.section import Sheets
from awarenet.results.table import Table
from awarenet.tables import atomic_write, cells_of, plain

_LONGEST_NAME = 31  # Excel's limit
_LONGEST_MODEL_NAME = 9


def survey_sheets(*tables: Table[Any]) -> Sheets:
    """A sheet for each of these tables of the survey, named after its file."""
    return lambda report: {Path(table.file).stem: report.survey.frame(table) for table in tables}


def model_sheets(*tables: Table[Any]) -> Sheets:
    """A sheet for each of these tables of each model."""

    def sheets(report: Report) -> dict[str, pd.DataFrame]:
        models = _models_by_short_name(report).items()
        return {f"{name} {Path(table.file).stem}": model.frame(table) for name, model in models for table in tables}

    return sheets


def model_summaries(report: Report) -> dict[str, pd.DataFrame]:
    return {f"{name} summary": _listing(model.summary) for name, model in _models_by_short_name(report).items()}


def statistics_sheet(report: Report) -> dict[str, pd.DataFrame]:
    return {"statistics": _listing(report.statistics)}


def reading_sheets(report: Report) -> dict[str, pd.DataFrame]:
    reading = report.reading
    lists = {"files": reading.files, "columns": reading.columns, "answers": reading.answers}
    sheets = {name: pd.DataFrame(plain(rows)) for name, rows in lists.items() if rows}
    others = {name: getattr(reading, name) for name in ("set_aside", "quality", "skipped", "warnings")}
    return sheets | {"reading": _listing(others)}


def _models_by_short_name(report: Report) -> dict[str, ModelResults]:
    """The workbook has every model, even where the page leaves them out."""
    shown = {model.name: model for model in report.models}
    models: dict[str, ModelResults] = {}
    for number, name in enumerate(report.provenance.models, 1):
        short = re.sub(r"\W", "_", name)
        if len(short) > _LONGEST_MODEL_NAME or short.casefold() in map(str.casefold, models):
            short = f"{short[: _LONGEST_MODEL_NAME - 2]}{number}"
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


def write_workbook(path: Path, sheets: Mapping[str, pd.DataFrame]) -> None:
    with atomic_write(path) as partial, partial.open("wb") as file, xlsxwriter.Workbook(file) as book:
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})  # so that equal tables give equal bytes
        bold = book.add_format({"bold": True})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name[:_LONGEST_NAME])
            for column, header in enumerate(table.columns):
                sheet.write_string(0, column, header, bold)
            for row, cells in enumerate(cells_of(table), 1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str) and cell:
                        sheet.write_string(row, column, cell)  # never a formula or a link, whatever it looks like
                    elif isinstance(cell, bool):
                        sheet.write_boolean(row, column, cell)
                    elif isinstance(cell, int | float) and math.isfinite(cell):
                        sheet.write_number(row, column, cell)
            sheet.freeze_panes(1, 0)
            sheet.autofit(400)
