"""One sheet's rows: each field's text, and the meaning of each answer."""

import json
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, some
from awarenet.questionnaire.questions import BLANK, NO_ANSWER
from awarenet.reading.answers.cells import Column, read_column
from awarenet.reading.files.sheet import categorical, distinct, recode, where, without_unused
from awarenet.reading.instructions import Plan
from awarenet.reading.layout.header_rows import Layout
from awarenet.reading.layout.matching import find_named
from awarenet.reading.layout.tools import column_of, fits
from awarenet.reading.privacy import PERSONAL_HEADER, shown
from awarenet.settings import FileSettings
from awarenet.text import key, tidy, words


@dataclass
class Table:
    """`raw` holds categorical text, indexed by row. `reason` is empty for a row that still counts."""

    layout: Layout
    settings: FileSettings
    raw: dict[str, pd.Series]
    margin: list[pd.Series]  # the first columns, where a totals row has its label
    rows: Array
    reason: Array
    names: set[str]  # the words in columns that hold people's names
    answers: dict[str, Array] = field(default_factory=dict)
    assumed: dict[str, Array] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.layout.sheet.name

    def header(self, name: str) -> str:
        columns = self.layout.matches.columns.get(name)
        return self.layout.header(columns[0]) if columns else name

    def labels(self, name: str) -> dict[str, str]:
        columns = self.layout.matches.columns.get(name)
        return self.layout.sheet.labels.get(columns[0], {}) if columns else {}

    def text(self, name: str) -> pd.Series:
        """A field's cells, as their labels where the file has any."""
        labels = self.labels(name)
        return recode(self.raw[name], lambda cell: labels.get(cell.strip(), cell)) if labels else self.raw[name]

    @property
    def counted(self) -> Array:
        return self.reason == ""

    def set_aside(self, which: Array, reason: str | Array) -> None:
        if which.any():
            self.reason = np.where(which & self.counted, reason, self.reason)


def read_table(layout: Layout, plan: Plan, own: FileSettings) -> Table:
    tool, found = layout.tool, layout.matches.columns
    keys = {f"key{i}": column_of(layout.header_row, pattern) for i, pattern in enumerate(tool.keys)}
    found |= {name: [column] for name, column in keys.items() if column is not None}
    statuses = {
        column: reasons
        for header, reasons in tool.set_aside.items()
        if (column := column_of(layout.header_row, header)) is not None
    }
    used = {i for columns in found.values() for i in columns}
    headed = [i for i in range(len(layout.headers)) if layout.header(i)]
    personal = {i for i in headed if PERSONAL_HEADER.search(" ".join(words(layout.header(i))))}
    personal |= set(found.get("enumerator", []))
    personal -= {*found.get("site", []), *(i for name in layout.questions for i in found[name])}
    margin = {max(headed[0] - 1, 0), headed[0]}
    cells = _filled_rows(layout, sorted(used | personal | margin | set(statuses)))
    table = Table(
        layout,
        own,
        raw={name: _joined(layout, name, [cells[i] for i in columns]) for name, columns in found.items()},
        margin=[cells[i] for i in margin],
        rows=cells.index.to_numpy(),
        reason=np.full(len(cells), "", object),
        names={
            word for i in personal for word in words(" ".join(distinct(cells[i]))) if word.isalpha() and len(word) > 2
        },
    )
    for column, reasons in statuses.items():
        verdict = recode(cells[column], partial(_verdict, reasons))
        table.raw["verdict"] = verdict if "verdict" not in table.raw else _first_of(table.raw["verdict"], verdict)
    _read_answers(table, plan)
    return table


def _verdict(reasons: dict[str, str], status: str) -> str:
    return next((reason for pattern, reason in reasons.items() if fits(status, pattern)), "")


def _filled_rows(layout: Layout, columns: list[int]) -> pd.DataFrame:
    cells = layout.sheet.load(columns).iloc[layout.first_data :]
    filled = np.zeros(len(cells), bool)
    for i in sorted(columns, key=lambda i: len(cells[i].cat.categories)):
        if not filled.all():
            filled |= where(cells[i], str.strip)
    return cells if filled.all() else cells[filled]


def _first_of(one: pd.Series, other: pd.Series) -> pd.Series:
    cells = np.where(where(one, _is_given), one.to_numpy(object), other.to_numpy(object))
    return pd.Series(categorical(cells), index=one.index)


def _is_given(cell: str) -> bool:
    return NO_ANSWER.get(key(cell)) != BLANK


def _joined(layout: Layout, name: str, columns: list[pd.Series]) -> pd.Series:
    """Versions of a form may give a question several columns, of which each respondent fills one."""
    joined = columns[0]
    for column in columns[1:]:
        if (where(joined, _is_given) & where(column, _is_given)).any():
            raise _two_columns(layout, name, columns)
        joined = _first_of(joined, column)
    return joined


def _two_columns(layout: Layout, name: str, columns: list[pd.Series]) -> InputError:
    places = layout.matches.columns[name]
    described = [
        f"'{layout.header(i)}' (column {i + 1}, with {some((shown(v) for v in distinct(cells) if v.strip()), 6)})"
        for i, cells in zip(places, columns, strict=True)
    ]
    first = next(text for text in layout.headers[places[0]] if text.strip())
    choice = first if find_named(layout.headers, [first]) == places[:1] else f"#{places[0] + 1}"
    lines = f"columns:\n  {name}: {json.dumps(tidy(choice), ensure_ascii=False)}"
    mend = f"Name the right one in survey.yaml. For the first, add:\n\n{lines}"
    return InputError(layout.sheet.name, f"{' and '.join(described)} could each be {name}.", mend)


def _read_answers(table: Table, plan: Plan) -> None:
    for name in plan.questions.keys() & table.raw.keys():
        table.raw[name] = without_unused(table.raw[name])  # the headers were read as cells too
    columns = {
        name: Column(
            question.scale,
            list(table.raw[name].cat.categories),
            table.header(name),
            table.labels(name),
            plan.given(table.settings, name),
        )
        for name, question in plan.questions.items()
        if name in table.raw
    }
    items = [columns[name] for name in plan.items if name in columns]
    for name, column in columns.items():
        reading = read_column(column, items if name in plan.items else ())
        codes = table.raw[name].cat.codes.to_numpy()
        table.answers[name] = np.array(reading.meanings, np.int8)[codes]
        table.assumed[name] = np.array(reading.assumed, bool)[codes]
