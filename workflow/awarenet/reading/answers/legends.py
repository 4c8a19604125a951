"""Find notes and labels anywhere in a survey that give its bare codes another meaning than the usual."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.questions import Questionnaire
from awarenet.reading.answers.cells import legend
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.table import Table

_MOST_CELLS_IN_A_NOTE = 8
_LAST_ROWS = 20


@dataclass(frozen=True)
class UnusualLegend:
    """Text that gives the codes of a scale other meanings than the usual ones."""

    where: str
    codes: dict[str, int]
    is_a_note: bool  # Otherwise it is the value labels of another file, which may not apply to this one.


def unusual_legends(
    sheets: Sequence[Sheet], tables: Sequence[Table], questionnaire: Questionnaire
) -> dict[Choices, UnusualLegend]:
    coded = {question.choices for question in questionnaire.questions.values() if question.choices.usual_codes}
    found: dict[Choices, UnusualLegend] = {}
    for where, text, is_a_note in dict.fromkeys(_notes(sheets, tables)):
        if not any(character.isdigit() for character in text):
            continue
        for choices in coded:
            codes = legend(choices, text)
            if any(choices.usual_codes.get(code, meaning) != meaning for code, meaning in codes.items()):
                found.setdefault(choices, UnusualLegend(where, codes, is_a_note))
    return found


def _notes(sheets: Sequence[Sheet], tables: Sequence[Table]) -> Iterator[tuple[str, str, bool]]:
    """Every text that could be a legend, with its place and whether it is a note."""
    header_rows = {t.name: t.layout.rows.first_data - 1 for t in tables if not t.layout.is_derived}
    header_rows |= {joined.file: 0 for table in tables for joined in table.layout.joined_tables}
    for sheet in sheets:
        yield from ((sheet.name, text, True) for text in _titles(sheet, header_rows.get(sheet.name)))
    for table in tables:
        yield from ((table.name, text, True) for text in _footnotes(table))
        if len(tables) > 1:
            for name in table.answers:
                labels = table.labels.get(name, {})
                yield table.name, "; ".join(f"{code} = {label}" for code, label in labels.items()), False


def _titles(sheet: Sheet, header_row: int | None) -> Iterator[str]:
    """The text of short rows above the header, or anywhere in a sheet that holds no table."""
    for row in sheet.top[:header_row]:
        filled = [cell.strip() for cell in row if cell.strip()]
        if len(filled) < _MOST_CELLS_IN_A_NOTE:
            yield from filled
            yield "=".join(filled[-2:])  # A code and its label may stand in two cells.


def _footnotes(table: Table) -> Iterator[str]:
    """The cells of the last rows, where those hold no answer or were set aside."""
    no_answers = np.all([answers[-_LAST_ROWS:] < 0 for answers in table.answers.values()], axis=0)
    is_footnote = no_answers | ~table.counted[-_LAST_ROWS:]
    for column in [*table.margin, *table.raw.values()]:
        yield from column.iloc[-_LAST_ROWS:][is_footnote]
