"""Read the cells of a question that asks for a number."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.questions import Question, pack_numbers
from awarenet.questionnaire.vocabulary import MISSING_CODE, NO_ANSWER, UNREADABLE
from awarenet.reading.answers.cells import ANY_OTHER
from awarenet.text import key, number, tidy

_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,][0-9]{3})+")
_SPACED = re.compile(r"[1-9][0-9]{0,2}( [0-9]{3})+([.,][0-9]+)?")
_BOTH_MARKS = re.compile(r"([1-9][0-9]{0,2}(?:([.,])[0-9]{3})+)(?!\2)[.,]([0-9]+)")
USUAL_CODES = [float(code) for code, status in NO_ANSWER.items() if status == MISSING_CODE]
_FAR_ABOVE = 3


def parse_numbers(texts: list[str]) -> tuple[Array, Array]:
    """The distinct cells of one column as numbers or NaN, and which could be either 1,049 or 1.049."""
    cells = pd.Series(texts, dtype=object)
    values = pd.to_numeric(cells, errors="coerce").astype(float)
    values[values.isna()] = np.array([_written_number(cell) for cell in cells[values.isna()]], float)
    marked = cells.str.contains("[.,]") & cells.str.contains(r"\d")
    if not marked.any() or not all(_GROUPED.fullmatch(cell.strip()) for cell in cells[marked]):
        return values.to_numpy(), np.zeros(len(cells), bool)
    # It is a thousand and more if some cell has two marks, or if the other numbers are in their hundreds.
    commas = cells.str.contains(",") & marked
    are_round = commas.any() and cells[commas].str.strip().str.endswith("00").mean() >= 0.5
    if values[marked].isna().any() or values[~marked].median() > 20 * values[marked].median() or are_round:
        values[marked] = cells[marked].str.replace("[.,]", "", regex=True).astype(float)
        commas[:] = False
    return values.to_numpy(), commas.to_numpy()


def _written_number(cell: str) -> float | None:
    cell = tidy(cell)
    if both := _BOTH_MARKS.fullmatch(cell):
        return float(f"{both[1].replace(both[2], '')}.{both[3]}")
    return number(cell.replace(" ", "") if _SPACED.fullmatch(cell) else cell)


def read_numbers(question: Question, cells: list[str], labels: Mapping[str, str], given: Mapping[str, int]) -> Array:
    """An answer for each of a column's distinct cells."""
    values, ambiguous = parse_numbers(cells)
    low, high = question.limits
    allowed = np.isfinite(values) & (low <= values) & (values <= high) & ~ambiguous
    if question.is_field:
        allowed &= values == np.floor(values)  # they count people, nets or whole years
        allowed &= ~np.isin(values, USUAL_CODES)  # one household of 88 would outweigh twenty others
    answers = np.where(allowed, pack_numbers(values), given.get(ANY_OTHER, UNREADABLE))
    answers[_are_codes(values, allowed, np.isfinite(low))] = MISSING_CODE
    for i, cell in enumerate(cells):
        label = labels.get(cell.strip())
        if label and values[i] in USUAL_CODES and number(label) is None:
            answers[i] = MISSING_CODE  # whatever its label says, as in "88: does not remember"
        if label or given or np.isnan(values[i]):
            worded = NO_ANSWER.get(key(label or cell), answers[i]) if label or np.isnan(values[i]) else answers[i]
            answers[i] = given.get(key(cell), given.get(key(label or cell), worded))
    return answers


def _are_codes(values: Array, allowed: Array, has_range: bool) -> Array:
    """99 or -99 is no answer if it is outside the question's range, or without one far from all other answers."""
    usual = np.isin(values, USUAL_CODES)
    if has_range:
        return usual & ~allowed
    others = values[allowed & ~usual]
    far_above = values > _FAR_ABOVE * others.max(initial=0) if len(others) else np.False_
    return usual & (far_above | ((values < 0) & (others.min(initial=0) >= 0)))
