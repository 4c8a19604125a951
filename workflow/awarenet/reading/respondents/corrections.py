"""Apply `corrections.csv`, which mends answers without touching the raw files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.errors import InputError, suggest
from awarenet.questionnaire.questions import BLANK, DESIGN, DETAILS
from awarenet.reading.answers.cells import given_meaning
from awarenet.reading.answers.table import Table
from awarenet.reading.files.delimited import read_delimited
from awarenet.reading.files.encoding import to_utf8
from awarenet.reading.files.folder import CORRECTIONS_FILE
from awarenet.reading.files.sheet import categorical, check_bytes
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Plan
from awarenet.reading.privacy import shown
from awarenet.text import key, tidy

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
    lines = table[columns].itertuples()
    return [Correction(f"{name}, row {row}", *map(tidy, cells)) for row, *cells in lines if "".join(cells).strip()]


def apply_corrections(corrections: list[Correction], tables: Sequence[Table], plan: Plan, findings: Findings) -> None:
    ids = _index(tables, {correction.id for correction in corrections}) if corrections else {}
    for correction in corrections:
        table, position = _find(correction, ids, tables)
        why = shown(correction.reason, table.names)
        if correction.drops:
            table.reason[position] = f"dropped by {correction.place}" + (f": {why}" if why else "")
            continue
        name = _field(correction, table, plan)
        held = table.raw[name].iloc[position]
        fitting = {key(held), key(table.text(name).iloc[position])}
        if name in table.answers:
            _correct_answer(correction, table, name, position, key(correction.old) in fitting, plan)
        elif key(correction.old) not in fitting:
            raise _changed(correction, held)
        cells = table.raw[name].to_numpy(object).copy()
        cells[position] = correction.new
        columns, mended = table.layout.matches.columns, pd.Series(categorical(cells), index=table.rows)
        # The same column may also serve `keep`, `split` or the design.
        table.raw |= {role: mended for role in columns if columns[role] == columns.get(name)} | {name: mended}
        private = name in ("id", "enumerator")
        old, new = ("" if private else shown(value, table.names) for value in (held, correction.new))
        problem = f"{correction.place}: {why}" if why else correction.place
        findings.rows(table.name, table.rows[position], problem, f"corrected to '{new}'", table.header(name), old)


def _index(tables: Sequence[Table], wanted: set[str]) -> dict[str, set[tuple[int, int]]]:
    """Where each wanted id stands. A row can also be named as `file:row`."""
    found: dict[str, set[tuple[int, int]]] = {name: set() for name in wanted}
    for i, table in enumerate(tables):
        counted = table.counted
        for name in ("id", "key0", "key1"):
            cells = table.raw[name].astype(str).str.strip() if name in table.raw else pd.Series([], dtype=str)
            for position in np.flatnonzero(cells.isin(wanted)).tolist():
                if counted[position]:
                    found[cells.iloc[position]].add((i, position))
        for name in wanted:
            file, _, row = name.rpartition(":")
            if file.strip() == table.name and row.strip().isdecimal():
                found[name] |= {(i, p) for p in np.flatnonzero((table.rows == int(row)) & counted).tolist()}
    return found


def _find(correction: Correction, ids: dict[str, set[tuple[int, int]]], tables: Sequence[Table]) -> tuple[Table, int]:
    places = sorted(ids[correction.id]) if correction.id else []
    if len(places) != 1:
        example = f"{tables[places[0][0]].name}:{tables[places[0][0]].rows[places[0][1]]}" if places else "file:row"
        cause = f"{len(places) or 'no'} respondents have the id '{correction.id}'."
        raise InputError(correction.place, cause, f"Correct the id, or name the row as {example}.")
    return tables[places[0][0]], places[0][1]


def _field(correction: Correction, table: Table, plan: Plan) -> str:
    fields = [name for name in table.raw if name in plan.questions or name in DETAILS or name in DESIGN]
    numbers = {f"q{plan.questions[name].number}": name for name in table.answers if plan.questions[name].number}
    headers = {key(table.header(name)): name for name in fields if name in table.layout.matches.columns}
    name = (numbers | headers | {key(name): name for name in fields}).get(key(correction.field))
    if name is None:
        cause = f"{table.name} has no field '{correction.field}'."
        raise InputError(correction.place, cause, f"{suggest(correction.field, fields)} To drop a row, write drop.")
    return name


def _correct_answer(correction: Correction, table: Table, name: str, position: int, fits: bool, plan: Plan) -> None:
    scale, given = plan.questions[name].scale, plan.given(table.settings, name)

    def meaning(text: str) -> int | None:
        return given.get(key(text), given_meaning(scale, text)) if text else BLANK

    if not fits and meaning(correction.old) != table.answers[name][position]:
        raise _changed(correction, table.raw[name].iloc[position])
    new = meaning(correction.new)
    if correction.new in scale.by_code and correction.new not in given and not table.assumed[name].any():
        digits_in_file = any(cell.strip().isdigit() for cell in table.raw[name].cat.categories)
        new = None if digits_in_file else new  # in a file with codes of its own, a digit could mean either
    elif new is None:
        new = scale.by_code.get(correction.new)
    if new is None:
        mend = f"Write one of: {', '.join(scale.labels)}; or leave it empty."
        raise InputError(correction.place, f"'{correction.new}' is no clear answer to {name}.", mend)
    table.answers[name][position], table.assumed[name][position] = new, False


def _changed(correction: Correction, held: str) -> InputError:
    cause = f"{correction.field} of '{correction.id}' now holds '{shown(held)}', not '{correction.old}'."
    return InputError(correction.place, cause, "Check the answer again, then update or remove this correction.")
