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
    where: str
    codes: dict[str, int]
    is_a_note: bool  # and not the labels of another file, which say nothing certain of this one


def unusual_legends(
    sheets: Sequence[Sheet], tables: Sequence[Table], questionnaire: Questionnaire
) -> dict[Choices, UnusualLegend]:
    coded = {question.choices for question in questionnaire.questions.values() if question.choices.usual_codes}
    found: dict[Choices, UnusualLegend] = {}
    for where, text, is_a_note in dict.fromkeys(_notes(sheets, tables)):
        for choices in coded if any(c.isdigit() for c in text) else ():
            codes = legend(choices, text)
            if any(choices.usual_codes.get(code, meaning) != meaning for code, meaning in codes.items()):
                found.setdefault(choices, UnusualLegend(where, codes, is_a_note))
    return found


def _notes(sheets: Sequence[Sheet], tables: Sequence[Table]) -> Iterator[tuple[str, str, bool]]:
    """Titles, sheets that hold no table, the margin under a table, and the labels of other files' questions."""
    bodies = {id(table.layout.sheet): table.layout.rows.first_data - 1 for table in tables}
    for sheet in sheets:
        for row in sheet.top[: bodies.get(id(sheet))]:
            filled = [cell.strip() for cell in row if cell.strip()]
            if len(filled) < _MOST_CELLS_IN_A_NOTE:
                yield from ((sheet.name, text, True) for text in [*filled, "=".join(filled[-2:])])
    for table in tables:
        no_answers = np.all([answers[-_LAST_ROWS:] < 0 for answers in table.answers.values()], axis=0)
        no_answers = no_answers | ~table.counted[-_LAST_ROWS:]
        for column in [*table.margin, *table.raw.values()]:
            yield from ((table.name, cell, True) for cell in column.iloc[-_LAST_ROWS:][no_answers])
        for name in table.answers if len(tables) > 1 else ():
            yield (
                table.name,
                "; ".join(f"{code} = {label}" for code, label in table.labels.get(name, {}).items()),
                False,
            )
