"""The cells of a survey that cannot be read, each with all that a line of `corrections.csv` needs."""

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
from awarenet.reading.roles import IDENTIFIERS, LINK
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
    held: str
    question: Question | None  # none for a column of the design

    @property
    def identity(self) -> str:
        return repr((self.file, self.row, self.field, self.held))

    def checked(self, new: str) -> str:
        """The correction, unless the reader would stop over it."""
        question = self.question
        if question is None:
            fits, allowed = bool(new), "a value, or drop the row"
            if self.field == "weight":
                fits, allowed = (number(new) or 0) > 0, "a number above zero, or drop the row"
        elif question.kind is Kind.NUMBER:
            fits, allowed = (
                not new or read_numbers(question, [new], {}, {})[0] != UNREADABLE,
                "a number within its range",
            )
        else:
            fits, allowed = True, ""
        if not fits:
            raise InputError(f"{self.file}, row {self.row}", f"'{new}' does not fit {self.header}.", f"Give {allowed}.")
        return new


@dataclass(frozen=True)
class Problems:
    listed: list[Problem] = field(default_factory=list)
    count: int = 0
    has_validation_error: bool = False  # before its answers could be looked at


def find_problems(survey: Path) -> Problems:
    issue_log = IssueLog()
    try:
        contents, config = open_with_config(survey, issue_log)
        if any(is_tally(sheet, config) for sheet in contents.sheets):
            return Problems()
        tables, _ = counted_tables(contents, config, issue_log)
    except InputError as error:
        if not isinstance(error, UndecidedError) or error.cells is None:
            return Problems(has_validation_error=True)
        return Problems(list(islice(_problems(error.cells, None, []), MOST_LISTED)), len(error.cells.positions))
    faults = [
        FaultyCells(table, column, np.flatnonzero(table.counted & (answers == UNREADABLE)).tolist())
        for table in tables
        for column, answers in table.answers.items()
    ]
    faults = [cells for cells in faults if cells.positions]
    found = (each for cells in faults for each in _problems(cells, config.questions[cells.column], tables))
    return Problems(list(islice(found, MOST_LISTED)), sum(len(cells.positions) for cells in faults))


def _problems(cells: FaultyCells, question: Question | None, tables: Sequence[Table]) -> Iterator[Problem]:
    table, column = cells.table, cells.column
    name = "" if column == LINK else _lasting_name(table, question) if question else column
    positions = list(cells.positions[:MOST_LISTED])
    for position, respondent in zip(positions, _respondents(table, positions, tables), strict=True):
        held = tidy(table.raw[column].iloc[position])
        yield Problem(table.name, int(table.rows[position]), respondent, table.header(column), name, held, question)


def _lasting_name(table: Table, question: Question) -> str:
    """A question of the user's goes by its header, which outlasts a new name, unless that could mean another."""
    header = table.header(question.column)
    others = [name for name in table.raw if name != question.column]
    is_clear = key(header) not in {"drop", *map(key, others), *(key(table.header(name)) for name in others)}
    return header if is_clear and question.headers and not question.is_field else question.name


def _respondents(table: Table, positions: Sequence[int], tables: Sequence[Table]) -> list[str]:
    """An id outlasts the next download, where a row's number does not. It serves if no other row that counts has it."""
    names = [name for name in IDENTIFIERS if name in table.raw]
    ids = [[table.raw[name].iloc[position].strip() for name in names] for position in positions]
    wanted = {text for own in ids for text in own if text and text == tidy(text)}
    bearers = Counter(text for text, _, _ in {each for other in tables for each in _bearers(other, wanted)})
    return [
        next((text for text in own if bearers[text] == 1), f"{table.name}:{table.rows[position]}")
        for own, position in zip(ids, positions, strict=True)
    ]


def _bearers(table: Table, ids: set[str]) -> Iterator[tuple[str, str, int]]:
    for name in (name for name in IDENTIFIERS if name in table.raw):
        cells = table.raw[name].astype(str).str.strip()
        for position in np.flatnonzero(cells.isin(ids).to_numpy() & table.counted).tolist():
            yield cells.iloc[position], table.name, position
