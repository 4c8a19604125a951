"""Find a survey's invalid values, each with the details that a line of `corrections.csv` needs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np

from awarenet.errors import InputError
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import UNREADABLE
from awarenet.reading.answers.numbers import read_numbers
from awarenet.reading.decisions import FaultyCells, UndecidedError
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.roles import IDENTIFIERS, LINK, SECOND_LINK
from awarenet.reading.steps import counted_tables, open_with_config
from awarenet.reading.table import Table
from awarenet.reading.tallies.sheets import is_tally
from awarenet.text import key, number, tidy

MOST_LISTED = 200


@dataclass(frozen=True)
class Problem:
    file: str
    row: int
    respondent: str  # an id, or else file:row
    header: str
    field: str  # empty where the row can only be dropped
    held: str  # the invalid value
    question: Question | None  # None for a design variable or a key

    @property
    def identity(self) -> str:
        return repr((self.file, self.row, self.field, self.held))

    def checked(self, new: str) -> str:
        """Return the corrected value, or raise an error if the reader would reject it."""
        if expected := self._expected_instead_of(new):
            raise InputError(
                f"{self.file}, row {self.row}", f"'{new}' is not a valid value for {self.header}.", f"Give {expected}."
            )
        return new

    def _expected_instead_of(self, new: str) -> str | None:
        """Describe a valid value, or return None if `new` is one."""
        if self.question is not None:
            is_number = self.question.kind is Kind.NUMBER
            if is_number and new and read_numbers(self.question, [new], {}, {})[0] == UNREADABLE:
                return "a number within its range"
            return None
        if self.field == "weight":
            return None if (number(new) or 0) > 0 else "a number above zero, or drop the row"
        return None if new else "a value, or drop the row"


@dataclass(frozen=True)
class Problems:
    listed: list[Problem] = field(default_factory=list)
    count: int = 0
    has_validation_error: bool = False  # the survey failed before its answers could be checked


def find_problems(survey: Path) -> Problems:
    issue_log = IssueLog()
    try:
        contents, config = open_with_config(survey, issue_log)
        if any(is_tally(sheet, config) for sheet in contents.sheets):
            return Problems()
        counted = counted_tables(contents, config, issue_log)
    except InputError as error:
        if not isinstance(error, UndecidedError) or error.cells is None:
            return Problems(has_validation_error=True)
        return Problems(list(islice(_problems(error.cells, None, []), MOST_LISTED)), len(error.cells.positions))
    tables, config = counted.correctable, counted.config
    invalid = list(_invalid_cells(tables))
    found = (each for cells in invalid for each in _problems(cells, config.questions[cells.column], tables))
    return Problems(list(islice(found, MOST_LISTED)), sum(len(cells.positions) for cells in invalid))


def _invalid_cells(tables: Sequence[Table]) -> Iterator[FaultyCells]:
    for table in tables:
        for column, answers in table.answers.items():
            if positions := np.flatnonzero(table.counted & (answers == UNREADABLE)).tolist():
                yield FaultyCells(table, column, positions)


def _problems(cells: FaultyCells, question: Question | None, tables: Sequence[Table]) -> Iterator[Problem]:
    table, column = cells.table, cells.column
    name = _field_name(table, column, question)
    positions = list(cells.positions[:MOST_LISTED])
    for position, respondent in zip(positions, _respondents(table, positions, tables), strict=True):
        held = tidy(table.raw[column].iloc[position])
        yield Problem(table.name, int(table.rows[position]), respondent, table.header(column), name, held, question)


def _field_name(table: Table, column: str, question: Question | None) -> str:
    """Return what a correction calls this column.

    A user's own question goes by its header, which stays valid if the question is renamed, unless that is ambiguous.
    """
    if column in (LINK, SECOND_LINK):
        return ""
    if question is None:
        return column
    header = table.header(question.column)
    others = [name for name in table.raw if name != question.column]
    is_ambiguous = key(header) in {"drop", *map(key, others), *(key(table.header(name)) for name in others)}
    return header if question.headers and not question.is_field and not is_ambiguous else question.name


def _respondents(table: Table, positions: Sequence[int], tables: Sequence[Table]) -> list[str]:
    """Identify each row by an id that no other row in use has, or else as file:row.

    An id is better, because row numbers can change with the next download.
    """
    names = [name for name in IDENTIFIERS if name in table.raw]
    ids = [[table.raw[name].iloc[position].strip() for name in names] for position in positions]
    rows_with = _count_rows_with({text for own in ids for text in own}, tables)
    return [
        next((text for text in own if rows_with[text] == 1), f"{table.name}:{table.rows[position]}")
        for own, position in zip(ids, positions, strict=True)
    ]


def _count_rows_with(ids: set[str], tables: Sequence[Table]) -> Counter[str]:
    """Count the rows in use that have each id. A blank or untidy id gets 0, since a correction cannot use it."""
    usable = {text for text in ids if text and text == tidy(text)}
    rows: set[tuple[str, str, int]] = set()
    for table in tables:
        for name in IDENTIFIERS:
            if name in table.raw:
                cells = table.raw[name].astype(str).str.strip()
                positions = np.flatnonzero(cells.isin(usable).to_numpy() & table.counted).tolist()
                rows.update((cells.iloc[position], table.name, position) for position in positions)
    return Counter(text for text, _, _ in rows)
