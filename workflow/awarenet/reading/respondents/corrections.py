"""Apply `corrections.csv`, which changes answers without touching the raw files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.paths import CORRECTIONS_FILE
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import ATTRIBUTES, BLANK, DESIGN, UNREADABLE
from awarenet.reading.answers.cells import given_meaning
from awarenet.reading.answers.counted_columns import is_counted
from awarenet.reading.answers.numbers import read_numbers
from awarenet.reading.answers.select_all import ListReader
from awarenet.reading.files.delimited import read_delimited
from awarenet.reading.files.encoding import to_utf8
from awarenet.reading.files.sheet import categorical, check_bytes
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.privacy import shown
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import IDENTIFIERS
from awarenet.reading.table import Table
from awarenet.tables import without_apostrophes
from awarenet.text import header_key, key, tidy

_HEADERS = ("id", "field", "old", "new", "reason")


@dataclass(frozen=True)
class Correction:
    place: str
    id: str
    field: str
    old: str
    new: str
    reason: str

    @property
    def drops(self) -> bool:
        return "drop" in (key(self.field), key(self.new))


def read_corrections(folder: Path) -> list[Correction]:
    files = [file for file in folder.iterdir() if file.name.lower() == CORRECTIONS_FILE] if folder.is_dir() else []
    if not files:
        return []
    name = files[0].name
    check_bytes(name, files[0].stat().st_size)
    sheet = read_delimited(name, to_utf8(files[0].read_bytes(), name))
    if not sheet.top:
        return []
    headers = [key(cell) for cell in sheet.top[0]]
    if missing := [header for header in _HEADERS if header not in headers]:
        raise InputError(name, f"the column '{missing[0]}' is missing.", f"Start it with: {','.join(_HEADERS)}")
    columns = [headers.index(header) for header in _HEADERS]
    table = sheet.load(range(len(headers))).iloc[1:].astype(object)
    if "drop" in headers:
        marked = table[headers.index("drop")].map(key)
        table.loc[~marked.isin(["", "no", "n", "0", "false"]), headers.index("field")] = "drop"
    lines = table[columns].map(without_apostrophes).itertuples()
    return [Correction(f"{name}, row {row}", *map(tidy, cells)) for row, *cells in lines if "".join(cells).strip()]


def corrected(tables: Sequence[Table], config: ReaderConfig, issue_log: IssueLog) -> list[Table]:
    corrections, tables = read_corrections(config.survey), list(tables)
    ids = _index(tables, {correction.id for correction in corrections}) if corrections else {}
    for correction in corrections:
        i, position = _find(correction, ids, tables)
        tables[i] = _apply(correction, tables[i], position, config, issue_log)
    return tables


def _apply(correction: Correction, table: Table, position: int, config: ReaderConfig, issue_log: IssueLog) -> Table:
    why = shown(correction.reason, table.names)
    source = f"{correction.place}: {why}" if why else correction.place
    if correction.drops:
        return table.setting_aside_at(np.array([position]), f"dropped by {source}")
    name = _field(correction, table, config)
    held = table.raw[name].iloc[position]
    is_as_written = key(correction.old) in (key(held), key(table.text(name).iloc[position]))
    if question := config.questions.get(name):
        # The meanings of a counted question are those of its numbered columns, and a correction gives the count.
        given = {} if is_counted(question, table.layout) else config.given(table.settings, question)
        if not is_as_written and _meaning(question, given, correction.old) != table.answers[name][position]:
            raise _changed(correction, held)
        answers = _with(table.answers[name], position, _new_answer(correction, table, question, given))
        assumed = _with(table.assumed[name], position, False)
        table = replace(table, answers={**table.answers, name: answers}, assumed={**table.assumed, name: assumed})
    elif not is_as_written:
        raise _changed(correction, held)
    old, new = shown(held, table.names), shown(correction.new, table.names)
    if name in ("id", "enumerator"):
        old = new = ""
    issue_log.rows(table.name, table.rows[position], source, f"corrected to '{new}'", table.header(name), old)
    new_cells = pd.Series(categorical(_with(table.raw[name].to_numpy(object), position, correction.new)), table.rows)
    # The same column may also serve `keep`, `split` or the design.
    columns = table.layout.matches.columns
    roles = [name, *(role for role in columns if columns[role] == columns.get(name))]
    return replace(table, raw={**table.raw, **dict.fromkeys(roles, new_cells)})


def _with(values: Array, position: int, value: object) -> Array:
    changed = values.copy()
    changed[position] = value
    return changed


def _index(tables: Sequence[Table], wanted: set[str]) -> dict[str, set[tuple[int, int]]]:
    """The table and position of each wanted id. A row can also be named as `file:row`."""
    found: dict[str, set[tuple[int, int]]] = {name: set() for name in wanted}
    for i, table in enumerate(tables):
        counted = table.counted
        for name in IDENTIFIERS:
            cells = table.raw[name].astype(str).str.strip() if name in table.raw else pd.Series([], dtype=str)
            for position in np.flatnonzero(cells.isin(wanted)).tolist():
                if counted[position]:
                    found[cells.iloc[position]].add((i, position))
        for name in wanted:
            file, _, row = name.rpartition(":")
            if row.strip().isdecimal():
                is_named = np.isin(table.rows, table.layout.sheet.rows_called(file.strip(), int(row)))
                found[name] |= {(i, p) for p in np.flatnonzero(is_named & counted).tolist()}
    return found


def _find(correction: Correction, ids: dict[str, set[tuple[int, int]]], tables: Sequence[Table]) -> tuple[int, int]:
    places = sorted(ids[correction.id]) if correction.id else []
    if len(places) != 1:
        example = f"{tables[places[0][0]].name}:{tables[places[0][0]].rows[places[0][1]]}" if places else "file:row"
        cause = f"{len(places) or 'no'} respondents have the id '{correction.id}'."
        raise InputError(correction.place, cause, f"Correct the id, or name the row as {example}.")
    return places[0]


def _field(correction: Correction, table: Table, config: ReaderConfig) -> str:
    questions = [config.questions[column] for column in table.answers]
    names = {name: name for name in table.raw if name in ATTRIBUTES | DESIGN} | {q.name: q.column for q in questions}
    numbers = {f"q{question.number}": question.column for question in questions if question.number}
    columns = [*(name for name in table.raw if name in ATTRIBUTES | DESIGN), *table.answers]
    headers = {header_key(table.header(name)): name for name in columns if name in table.layout.matches.columns}
    by_key = numbers | headers | {header_key(name): column for name, column in names.items()}
    name = names.get(correction.field) or by_key.get(header_key(correction.field))
    if name is None:
        cause = f"{table.name} has no field '{correction.field}'."
        raise InputError(correction.place, cause, f"{suggest(correction.field, names)} To drop a row, write drop.")
    return name


def _meaning(question: Question, given: Mapping[str, int], text: str) -> int | None:
    if not text:
        return BLANK
    if question.kind is Kind.SEVERAL:
        answer = ListReader(question.choices, given, strict=True).read([text])[0]
    elif question.kind is Kind.NUMBER:
        answer = int(read_numbers(question, [text], {}, given)[0])
    else:
        return given.get(key(text), given_meaning(question, text))
    return None if answer == UNREADABLE else answer


def _new_answer(correction: Correction, table: Table, question: Question, given: Mapping[str, int]) -> int:
    choices, new = question.choices, _meaning(question, given, correction.new)
    is_bare_code = correction.new in choices.usual_codes and correction.new not in given
    if is_bare_code and not table.assumed[question.column].any():
        if any(cell.strip().isdigit() for cell in table.raw[question.column].cat.categories):
            new = None  # The file has codes of its own, so a digit could be one of those or a usual one.
    elif new is None:
        new = choices.usual_codes.get(correction.new)
    if new is None:
        allowed = f"from: {', '.join(choices.labels)}" if choices.labels else "a number within its range"
        cause = f"'{correction.new}' is no clear answer to {question.name}."
        raise InputError(correction.place, cause, f"Choose {allowed}; or leave it empty.")
    return new


def _changed(correction: Correction, held: str) -> InputError:
    cause = f"{correction.field} of '{correction.id}' now holds '{shown(held)}', not '{correction.old}'."
    return InputError(correction.place, cause, "Check the answer again, then update or remove this correction.")
