"""Find a key to the codes, or other notes, that were typed below a table."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.text import number

_HEADING = re.compile(
    r"\W*(keys?|legends?|l[eé]gende|legenda|cl[eé]|chave|codes?|coding|scoring|notes?|n\.?b)\b\W*(:.*)?", re.IGNORECASE
)
_MOST_ROWS, _ROWS_COMPARED, _LEAST_ABOVE = 25, 500, 5


def footer_rows(columns: Sequence[pd.Series], has_answer: Array | None = None) -> Array:
    """Mark the rows of the footer. The columns are indexed by the rows' numbers, and may leave out blank rows.

    A footer is narrower than the table. It starts with a heading such as Key, or else it follows a blank row and
    mostly holds texts that do not belong in their columns. In that case, no row of it may have a valid answer.
    """
    is_footer = np.zeros(len(columns[0]), bool)
    # One column of the sheet may have several roles.
    last = dict.fromkeys(tuple(map(str.strip, column.iloc[-_ROWS_COMPARED:].tolist())) for column in columns)
    cells = np.array(list(last), object).T
    places = np.flatnonzero((cells != "").any(axis=1))
    cells, numbers = cells[places], columns[0].index[-_ROWS_COMPARED:].to_numpy()[places]
    answered = (is_footer if has_answer is None else has_answer)[-_ROWS_COMPARED:][places]
    for start in range(max(len(cells) - _MOST_ROWS, _LEAST_ABOVE), len(cells)):
        rows, table, follows_a_gap = cells[start:], cells[:start], numbers[start] > numbers[start - 1] + 1
        may_be_notes = follows_a_gap and not answered[start:].any()
        if _has_heading(rows, table, follows_a_gap) or (may_be_notes and _are_notes(rows, table)):
            is_footer[-_ROWS_COMPARED:][places[start:]] = True
            break
    return is_footer


def _widths(rows: Array) -> Array:
    return np.asarray((rows != "").sum(axis=1))


def _has_heading(rows: Array, table: Array, follows_a_gap: bool) -> bool:
    first = next(i for i, cell in enumerate(rows[0]) if cell)
    if not _HEADING.fullmatch(rows[0, first]) or rows[0, first] in table[:, first]:
        return False
    widths, usual = _widths(rows), np.median(_widths(table))
    return bool(widths.max() < max(usual, 3) if follows_a_gap else widths[0] == 1 and widths.max() < usual)


def _are_notes(rows: Array, table: Array) -> bool:
    if _widths(rows).max() > np.median(_widths(table)) / 2:
        return False
    strange = np.array([_are_strange(rows[:, i], table[:, i]) for i in range(rows.shape[1])]).sum(axis=0)
    return bool(strange[0] and strange.sum() > _widths(rows).sum() / 2)


def _are_strange(cells: Array, above: Array) -> list[bool]:
    """Which cells are new texts in a column of numbers or of listed answers. In a column of names, none is."""
    given = [cell for cell in above if cell]
    known = set(given)
    is_free_text = sum(number(cell) is None for cell in known) > len(given) / 2 or not given
    return [bool(cell) and not is_free_text and cell not in known and number(cell) is None for cell in cells]
