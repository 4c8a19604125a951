"""All of a survey's summary tables in one workbook. No table in it has a row for a respondent."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from awarenet.report.results import Folder, cells_of
from awarenet.tables import atomic_write

_SURVEY_TABLES = (
    "parameters",
    "indicators",
    "questions",
    "reliability",
    "histograms",
    "items",
    "likert",
    "subgroups",
    "associations",
    "options",
)
_MODEL_TABLES = ("parameters", "sensitivity", "sobol", "scenarios", "sensitivity_over_time", "bifurcation")
_MODEL_CURVES = ("bands", "scenario_bands", "r0_map", "trajectories")
_LONGEST_NAME = 31


def _flat(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _flat(item, f"{name}.{key}" if name else str(key))
    else:
        yield name, value


def _listing(data: Mapping[str, Any]) -> pd.DataFrame:
    return pd.DataFrame(_flat(data), columns=["name", "value"], dtype=object)


def write_workbook(path: Path, reading: Mapping[str, Any], survey: Folder, models: Sequence[Folder]) -> None:
    sheets = {name: survey.table(name) for name in _SURVEY_TABLES}
    sheets["statistics"] = _listing(survey.data("statistics"))
    sheets |= {name: pd.DataFrame(reading[name]) for name in ("files", "columns", "answers") if reading[name]}
    sheets["reading"] = _listing({name: reading[name] for name in ("set_aside", "quality", "skipped", "warnings")})
    for i, model in enumerate(models, 1):
        short = re.sub(r"\W", "_", model.path.name)
        short = short if len(short) <= 9 else f"{short[:7]}{i}"
        sheets[f"{short} summary"] = _listing(model.data("summary"))
        sheets |= {f"{short} {name}"[:_LONGEST_NAME]: model.table(name) for name in _MODEL_TABLES + _MODEL_CURVES}
    with atomic_write(path) as partial, partial.open("wb") as file, xlsxwriter.Workbook(file) as book:
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})  # so that equal tables give equal bytes
        bold = book.add_format({"bold": True})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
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
