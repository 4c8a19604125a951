"""Decode the cells of a question that asks for a number."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.questions import Question, pack_numbers
from awarenet.questionnaire.vocabulary import BLANK, MISSING_CODE, NO_ANSWER, UNREADABLE
from awarenet.reading.answers.cells import ANY_OTHER
from awarenet.reading.answers.labelled_codes import labelled_codes, without_code
from awarenet.reading.answers.labels import numbers_or_text
from awarenet.reading.answers.schema import USUAL_CODES, invalid_values
from awarenet.reading.files.sheet import categorical
from awarenet.text import key, number, tidy

_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,][0-9]{3})+")
_SPACED = re.compile(r"[1-9][0-9]{0,2}( [0-9]{3})+([.,][0-9]+)?")
_BOTH_MARKS = re.compile(r"([1-9][0-9]{0,2}(?:([.,])[0-9]{3})+)(?!\2)[.,]([0-9]+)")
_FAR_ABOVE = 3


def parse_numbers(texts: list[str]) -> tuple[Array, Array]:
    """Return the distinct cells of a column as numbers or NaN, and which are ambiguous, as 1,049 is."""
    cells = pd.Series(texts, dtype=object)
    values = pd.to_numeric(cells, errors="coerce").astype(float)
    values[values.isna()] = np.array([_written_number(cell) for cell in cells[values.isna()]], float)
    marked = cells.str.contains("[.,]") & cells.str.contains(r"\d")
    if not marked.any() or not all(_GROUPED.fullmatch(cell.strip()) for cell in cells[marked]):
        return values.to_numpy(), np.zeros(len(cells), bool)
    # The marks separate thousands if a cell has two, if the other numbers are far larger, or if many end in 00.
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


class NumberColumn:
    """A number question's column, with each distinct cell parsed. `given` holds the user's meanings, by key."""

    def __init__(self, question: Question, raw: pd.Series, labels: Mapping[str, str], given: Mapping[str, int]) -> None:
        self.question, self.labels, self.given = question, labels, given
        self.cells, self.codes = raw.cat.categories.tolist(), raw.cat.codes.to_numpy()
        self.values, is_ambiguous = parse_numbers(_with_labelled_amounts(self.cells, labels))
        self.labelled_codes = self._labelled_codes()
        self.numbers = np.where(is_ambiguous, np.nan, self.values)
        self.explained = self._explained()

    def labelled(self) -> pd.Series:
        """Each row's number. Text that is not a number stays as it is, unless its meaning is known."""
        texts = [None if i in self.explained else cell for i, cell in enumerate(self.cells)]
        return numbers_or_text(self.numbers, texts, self.codes)

    def answers(self, failed: Array) -> Array:
        """The answer of each row, given the rows that failed the schema."""
        is_invalid = np.zeros(len(self.cells), bool)
        is_invalid[self.codes[failed]] = True
        is_valid = ~is_invalid & ~np.isnan(self.numbers)
        answers = np.where(is_valid, pack_numbers(self.numbers), BLANK)
        answers[is_invalid] = self.given.get(ANY_OTHER, UNREADABLE)
        answers[_are_missing_codes(self.values, is_valid, np.isfinite(self.question.limits[0]))] = MISSING_CODE
        answers[list(self.explained)] = list(self.explained.values())
        return answers[self.codes]

    def _labelled_codes(self) -> set[float]:
        worded = {code: label for code, label in self.labels.items() if number(without_code(label)) is None}
        values = self.values[np.isfinite(self.values)].tolist()
        return labelled_codes(worded, values, may_be_rating=not self.question.is_field) if worded else set()

    def _explained(self) -> dict[int, int]:
        """The meanings that the user, a value label or a word gives to cells. They hold whatever the schema says."""
        if self.labels or self.given:
            candidates = list(range(len(self.cells)))
        else:
            candidates = np.flatnonzero(np.isnan(self.values)).tolist()
        meanings = {i: self._meaning(self.cells[i], self.values[i]) for i in candidates}
        return {i: meaning for i, meaning in meanings.items() if meaning is not None}

    def _meaning(self, cell: str, value: float) -> int | None:
        label = self.labels.get(cell.strip())
        word = key(label or cell)
        if key(cell) in self.given or word in self.given:
            return self.given.get(key(cell), self.given.get(word))
        if (np.isnan(value) or (label and number(label) is None)) and word in NO_ANSWER:
            return NO_ANSWER[word]
        return MISSING_CODE if label and number(cell) in self.labelled_codes else None


def _with_labelled_amounts(cells: list[str], labels: Mapping[str, str]) -> list[str]:
    """Stata's `encode` turns typed numbers into the codes 1, 2 and so on, and keeps the numbers as their labels."""
    amounts = {code: text for code, label in labels.items() if number(text := without_code(label)) is not None}
    return [amounts.get(cell.strip(), cell) for cell in cells] if amounts else cells


def read_numbers(question: Question, cells: list[str], labels: Mapping[str, str], given: Mapping[str, int]) -> Array:
    """Decode and validate a few cells that belong to no table, such as a correction. An invalid one is UNREADABLE."""
    column = NumberColumn(question, pd.Series(categorical(cells)), labels, given)
    return column.answers(invalid_numbers(question, column.labelled()))


def invalid_numbers(question: Question, numbers: pd.Series) -> Array:
    """The positions of those that are not valid answers to the question."""
    return invalid_values({question.column: numbers}, {question.column: question}).rows(question.column)


def _are_missing_codes(values: Array, is_valid: Array, has_range: bool) -> Array:
    """A usual code such as 99 or -99 is no answer if it is invalid. Without a range, it must be far from the rest."""
    usual = np.isin(values, USUAL_CODES)
    if has_range:
        return usual & ~is_valid
    others = values[is_valid & ~usual]
    far_above = values > _FAR_ABOVE * others.max(initial=0) if len(others) else np.False_
    return usual & (far_above | ((values < 0) & (others.min(initial=0) >= 0)))
