"""A question whose answer is how many of its numbered columns hold a certain value, such as a treated net."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.questions import Question, unpack_numbers
from awarenet.questionnaire.vocabulary import BLANK, DECLINED, NO_ANSWER, UNREADABLE
from awarenet.reading.answers.cells import ANY_OTHER
from awarenet.reading.answers.labelled_codes import split_numbered, without_code
from awarenet.reading.files.sheet import categorical, without_unused
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.text import is_error, key, number, words

_FOR_THE_SCHEMA = {UNREADABLE: "not a count", DECLINED: "no answer"}


@dataclass(frozen=True)
class Counted:
    """Each column has an entry for each row.

    Attributes:
        totals: The count as text. If a cell's meaning is not known, it is a text that the schema rejects.
        cells: The count, or else the first cell whose meaning is not known.
        has_unknown_labels: Whether such a cell has a value label.
        passed_over: The values that were not counted only because the questionnaire does not list them.
    """

    totals: pd.Series
    cells: pd.Series
    has_unknown_labels: bool
    passed_over: list[str]


class CountedCells:
    """What each cell adds to the count. `given` holds the meanings in survey.yaml, by key."""

    def __init__(self, question: Question, given: Mapping[str, int], labels: Sequence[Mapping[str, str]]) -> None:
        self._listed = dict.fromkeys(map(key, question.uncounted_cells or ["0"]), 0)
        self._listed |= dict.fromkeys(map(key, question.counted_cells), 1)
        self._answers = {YES_NO.by_word[word]: adds for word, adds in self._listed.items() if word in YES_NO.by_word}
        self._given = {cell: int(unpack_numbers(m)) if m >= 0 else DECLINED for cell, m in given.items() if cell}
        self.is_strict = bool(question.uncounted_cells)
        # If one column's labels run against the listed codes, a bare code in another could follow either.
        self._are_codes_listed = not self.is_strict or all(
            bool(self._listed.get(key(code))) == bool(adds)
            for each in labels
            for code, label in each.items()
            if (adds := self._of_words(without_code(label))) is not None
        )

    def adds(self, cell: str, label: str) -> int | None:
        """1 or 0, or else DECLINED if survey.yaml makes the row's count missing. None means that it is not known."""
        code, label = split_numbered(cell) or (key(cell), without_code(label))
        if (stated := next((text for text in map(key, (cell, label, code)) if text in self._given), None)) is not None:
            return self._given[stated]
        if label and key(label) != code:
            found = self._of_words(label)
            # A user's own list of codes holds, unless the list has a yes or a no that the label can be compared with.
            if not self.is_strict and (found is None or not (found or self._answers)):
                found = self._listed.get(key(cell), self._listed.get(code, found))
        elif number(cell) is not None and not self._are_codes_listed:
            found = None
        else:
            found = None if is_error(cell) else self._of_words(cell)
        return self._given.get(ANY_OTHER) if found is None else found

    def _of_words(self, text: str) -> int | None:
        """As in the DHS Program's definition, "don't know" and a missing value add nothing."""
        if (word := key(text)) in self._listed:
            return self._listed[word]
        if word in YES_NO.by_word:
            return self._answers.get(YES_NO.by_word[word], 0 if self._answers else None)
        first, *rest = words(text) or [""]
        says_no = (
            YES_NO.by_word.get(first) == YES_NO.names.index("no") and "".join(rest).removeprefix("or") in NO_ANSWER
        )
        return 0 if word in NO_ANSWER or says_no else None


def _named(cell: str, labels: Mapping[str, str]) -> str:
    return labels.get(cell, cell if number(cell) is None else key(cell))


def is_counted(question: Question, layout: Layout) -> bool:
    """A column that survey.yaml names for such a question holds the count itself."""
    return bool(question.counted_cells) and layout.matches.how[question.column] != BY_SETTINGS


def count_columns(
    question: Question, columns: Sequence[pd.Series], labels: Sequence[Mapping[str, str]], given: Mapping[str, int]
) -> Counted:
    """Each column has labels of its own, because Stata numbers the values of each one separately."""
    reader, index = CountedCells(question, given, labels), columns[0].index
    total, status = np.zeros(len(index), int), np.zeros(len(index), int)
    unknown_cells: Array = np.full(len(index), "", object)
    was_asked, has_unknown_labels, passed_over = False, False, set[str]()
    for column, own in zip(map(without_unused, columns), labels, strict=True):
        cells, codes = [cell.strip() for cell in column.cat.categories.tolist()], column.cat.codes.to_numpy()
        meanings = [reader.adds(cell, own.get(cell, "")) for cell in cells]
        unknown = [cell for cell, meaning in zip(cells, meanings, strict=True) if meaning is None]
        if reader.is_strict:
            has_unknown_labels |= any(cell in own or split_numbered(cell) for cell in unknown)
        else:
            passed_over.update(own.get(cell, cell) for cell in unknown)
        otherwise = UNREADABLE if reader.is_strict else 0
        adds = np.array([otherwise if meaning is None else meaning for meaning in meanings], int)[codes]
        is_first = (adds == UNREADABLE) & (status != UNREADABLE)
        unknown_cells[is_first] = np.array([_named(cell, own) for cell in cells], object)[codes[is_first]]
        total, status = total + np.maximum(adds, 0), np.minimum(status, adds)
        was_asked |= any(NO_ANSWER.get(key(cell)) != BLANK for cell in cells)

    found, values = pd.factorize(np.where(status < 0, status, total))
    totals = np.array([_FOR_THE_SCHEMA.get(value, str(value) if was_asked else "") for value in values], object)[found]
    shown = np.where(status == UNREADABLE, unknown_cells, totals)
    as_columns = (pd.Series(categorical(texts), index) for texts in (totals, shown))
    return Counted(next(as_columns), next(as_columns), has_unknown_labels, sorted(passed_over))
