"""Add and remove lines of `corrections.csv`, keeping the layout in which a spreadsheet last saved it."""

import csv
import io
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from awarenet.errors import InputError
from awarenet.paths import CORRECTIONS_FILE
from awarenet.reading.respondents.corrections import read_corrections
from awarenet.tables import as_text_cell, write_text
from awarenet.text import key
from awarenet.webapp.documents import text_of

_BYTE_ORDER_MARK = "\ufeff"  # a spreadsheet needs it to recognise UTF-8


@dataclass(frozen=True)
class Line:
    id: str
    field: str
    old: str
    new: str
    reason: str


_HEADERS = [each.name for each in fields(Line)]


class CorrectionsFile:
    def __init__(self, survey: Path) -> None:
        self.survey = survey
        self.path = next((p for p in survey.iterdir() if p.name.lower() == CORRECTIONS_FILE), survey / CORRECTIONS_FILE)
        text = text_of(self.path)
        if text.lower().lstrip('"').startswith("sep="):
            text = text.partition("\n")[2]
        self.separator = max(",;\t|", key=text.partition("\n")[0].count)
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter=self.separator))
        self.rows = rows if text.strip() else [_HEADERS]

    def add(self, lines: Sequence[Line]) -> None:
        headers = list(map(key, self.rows[0]))
        if not set(_HEADERS) <= set(headers):
            raise InputError(self.path.name, "it lacks one of its columns.", f"Start it with: {','.join(_HEADERS)}")
        self.rows += [[as_text_cell(asdict(line).get(header, "")) for header in headers] for line in lines]
        self._write()

    def take_back(self, shown: str) -> None:
        """Remove a correction. `shown` is its `repr`, which holds its row number and all its cells."""
        correction = next((each for each in read_corrections(self.survey) if repr(each) == shown), None)
        if correction is None:
            raise InputError(self.path.name, "it was changed meanwhile, so nothing was taken back.", "Choose again.")
        del self.rows[int(correction.place.rpartition(" ")[2]) - 1]
        self._write()

    def _write(self) -> None:
        buffer = io.StringIO()
        csv.writer(buffer, delimiter=self.separator, lineterminator="\n").writerows(self.rows)
        text = buffer.getvalue()
        write_text(self.path.resolve(), text if text.isascii() else _BYTE_ORDER_MARK + text)
