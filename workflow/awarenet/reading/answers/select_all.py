"""Decode a select-all question from a column of answers, from a column for each answer, or from both."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.choices import YES_NO, Choices
from awarenet.questionnaire.vocabulary import BLANK, DECLINED, NO_ANSWER, TICKS, UNREADABLE, is_other
from awarenet.reading.answers.cells import ANY_OTHER, word_meaning
from awarenet.reading.answers.labels import NONE_TICKED
from awarenet.text import is_error, key, number, spelling, tidy

_SEPARATORS = ";|,/+&\n┋、；؛،，"
_PIECE = re.compile(f"[^{_SEPARATORS}]+")
_WORD = re.compile(r"\S+")
_TOKEN = re.compile(rf"[^\s{_SEPARATORS}]+")
_LEAST_SPACED_LISTS = 3
_MOST_PARTS = 40  # The most words or pieces that one answer can span.
_NO_RESPONSE = "?"  # A MICS file has this in the columns of a question that was asked and not answered.
JOINING_WORDS = frozenset({"and", "et"})
Span = tuple[int, int]


@dataclass(frozen=True)
class Cells:
    """A column's cells, with the file's labels for its codes."""

    column: pd.Series
    labels: Mapping[str, str]
    header: str = ""

    def each(self, read: Callable[[list[str]], list[int]]) -> Array:
        """Read each row's cell by its value label. If the label is not recognised, read it by its code."""
        codes = self.column.cat.categories.tolist()
        found = np.array(read([self.labels.get(code.strip(), code) for code in codes]), np.int64)
        if self.labels:
            found = np.where(found == UNREADABLE, read(codes), found)
        return found[self.column.cat.codes.to_numpy()]


def tick_state(cell: str) -> bool | None:
    """Whether a box is ticked, if the cell says so in a usual way."""
    meaning = YES_NO.by_word.get(key(cell))
    return TICKS.get(key(cell)) if meaning is None else YES_NO.names[meaning] == "yes"


def holds_only_its_letter(header: str, cells: Iterable[str]) -> bool:
    """Whether no cell holds an answer but the letter with which the header ends, as in a MICS file."""
    ending = re.search(r"(?<=\w)[A-Za-z]$", header.strip())
    return ending is not None and _letters(cells) <= {ending[0].lower()}


def are_boxes_of_letters(boxes: Sequence[tuple[str, Iterable[str]]]) -> bool:
    """Whether most boxes, given by header and cells, hold their own letter. N is then a tick, and does not mean no."""
    used = [(header, letters) for header, cells in boxes if (letters := _letters(cells))]
    own = [letters for header, letters in used if holds_only_its_letter(header, letters)]
    return len(own) > len(used) / 2 and any(letters - {"y", "n"} for letters in own)


def _letters(cells: Iterable[str]) -> set[str]:
    return set(map(spelling, cells)) - {"", _NO_RESPONSE}


class ListReader:
    """Splits cells at any usual separator. Answers are matched whole, so they may hold separators themselves."""

    def __init__(self, choices: Choices, given: Mapping[str, int], strict: bool = False) -> None:
        """With `strict`, a cell is not recognised unless every part of it is."""
        self.choices, self.given, self.strict = choices, given, strict

    def read(self, cells: Sequence[str]) -> list[int]:
        """The answer in each of a column's distinct cells."""
        # Where spaces separate answers, an unknown word is one more answer. Elsewhere it belongs to a typed one.
        spaced = sum(self._is_list(cell, _WORD) for cell in cells)
        marked = sum(self._is_list(cell, _PIECE) for cell in cells)
        is_mixed = spaced >= max(_LEAST_SPACED_LISTS, marked / 5)  # Each team may have typed in its own way.
        return [self._answer(cell, spaced > marked or (is_mixed and not self._is_marked(cell))) for cell in cells]

    def is_filter(self, cells: Cells) -> bool:
        """Whether a column holds yes and no instead of lists, as a question before the boxes does."""
        said = [cells.labels.get(code.strip(), code) for code in cells.column.cat.categories.tolist()]
        answers = [text for text in said if key(text) not in NO_ANSWER]
        return bool(answers) and all(tick_state(text) is not None and self._meaning(text) is None for text in answers)

    def _is_marked(self, cell: str) -> bool:
        """Whether the cell has a separator that is not part of an answer."""
        return any(re.search(f"[{_SEPARATORS}]", word) for word in self._cover(cell, _WORD)[1]) or "," in cell

    def _meaning(self, text: str) -> int | None:
        found = self.given.get(key(text), self.choices.written.get(spelling(text)))
        if found is None:
            found = self.choices.find(text)
        return NO_ANSWER.get(key(text)) if found is None else found

    def _is_list(self, cell: str, parts: re.Pattern[str]) -> bool:
        found, rest = self._cover(cell, parts)
        return len(found) > 1 and not rest and (parts is _PIECE or not re.search(f"[{_SEPARATORS}]", cell))

    def _cover(self, text: str, parts: re.Pattern[str]) -> tuple[list[int], list[str]]:
        """Return the fewest answers that cover most of the text, and the parts that are left."""
        spans: list[Span] = [found.span() for found in parts.finditer(text) if found[0].strip()]
        best: list[tuple[list[int], list[str]]] = [([], [])]
        for end, (last_start, last_end) in enumerate(spans, 1):
            options = [(best[-1][0], [*best[-1][1], text[last_start:last_end]])]
            for start in range(max(end - _MOST_PARTS, 0), end):
                if (meaning := self._whole_answer(text[spans[start][0] : last_end], end - start)) is not None:
                    options.append(([*best[start][0], meaning], best[start][1]))
            best.append(min(options, key=lambda option: (len(option[1]), len(option[0]))))
        return best[-1]

    def _whole_answer(self, text: str, parts: int) -> int | None:
        if parts > 1 and spelling(text) not in self.choices.by_label and re.fullmatch(r"[\d\W]+", text):
            return None  # "1,2" is two codes, and not a decimal number.
        return self._meaning(text)

    def _answer(self, cell: str, spaced: bool) -> int:
        if tidy(cell) == NONE_TICKED:
            return 0
        found, pieces = self._split(cell, spaced)
        unknown = []
        for piece in pieces:
            if (meanings := self._meanings_in(piece, spaced)) is None:
                unknown.append(piece)
            else:
                found += meanings
        otherwise = self._meaning_of_unknown(cell, unknown)
        if unknown and self.strict:
            return UNREADABLE
        if otherwise is not None:
            found.append(otherwise)
        if positions := {meaning for meaning in found if meaning >= 0}:
            return sum(1 << position for position in positions)
        return UNREADABLE if unknown and otherwise is None else min(found, default=BLANK)

    def _split(self, cell: str, spaced: bool) -> tuple[list[int], list[str]]:
        """Return the meanings found in a cell, and the pieces that are left."""
        found, pieces = self._cover(cell, _WORD if spaced else _PIECE)
        if pieces and self._is_letter_codes(cell):
            found, pieces = self._cover(" ".join(cell), _WORD)
        if not pieces:
            return found, []
        whole = self._whole_answer(cell, 2)
        if whole is None and (mixed := self._split_at_everything(cell)):
            return mixed, []
        if whole is None and not found:
            whole = word_meaning(self.choices, cell)
        return (found, pieces) if whole is None else ([whole], [])

    def _split_at_everything(self, text: str) -> list[int]:
        """Read a list that mixes spaces, signs and "and". Return nothing unless all its other words are answers."""
        found, rest = self._cover(text, _TOKEN)
        return found if len(found) > 1 and JOINING_WORDS.issuperset(map(spelling, rest)) else []

    def _is_letter_codes(self, cell: str) -> bool:
        """DHS files have a capital letter for each answer, with nothing between them."""
        return cell.isupper() and cell.isalpha() and None not in map(self._meaning, cell)

    def _meanings_in(self, piece: str, spaced: bool) -> list[int] | None:
        """Split a piece at the other kind of separator, or else read it as one phrase. Return None if both fail."""
        found, rest = self._cover(piece, _PIECE if spaced else _WORD)
        if not rest:
            return found
        if mixed := self._split_at_everything(piece):
            return mixed
        phrase = word_meaning(self.choices, piece)
        return None if phrase is None else [phrase]

    def _meaning_of_unknown(self, cell: str, unknown: list[str]) -> int | None:
        if not unknown:
            return None
        # Nobody types a bare number as an answer of their own. It is a code that the questionnaire does not explain.
        is_typed = not is_error(cell) and any(map(str.isalpha, "".join(unknown)))
        return self.given.get(ANY_OTHER, self.choices.unlisted if is_typed else None)

    def has_typed_answers(self, cells: Cells) -> bool:
        known_only = ListReader(self.choices, self.given, strict=True)
        is_typed = (cells.each(known_only.read) == UNREADABLE) & (cells.each(self.read) >= 0)
        return ANY_OTHER not in self.given and bool(is_typed.any())

    def read_ticks(self, cells: Sequence[str], position: int) -> list[int]:
        """For each distinct cell of one answer's column: the bit of what was ticked, 0 for unticked, or a status."""
        return [self._tick(cell, position) for cell in cells]

    def read_letters(self, cells: Cells, position: int) -> Array:
        """Read a box that holds its own letter. Any other letter stands for the answer that has it as its code."""
        own = {"": BLANK, _NO_RESPONSE: DECLINED, cells.header.strip()[-1:].lower(): 1 << position}

        def read(cell: str) -> int:
            if spelling(cell) in own:
                return own[spelling(cell)]
            meaning = self._meaning(cell)
            if meaning is None:
                return UNREADABLE
            return meaning if meaning < 0 else 1 << meaning

        return Cells(cells.column, {}).each(lambda codes: list(map(read, codes)))

    def _tick(self, cell: str, position: int) -> int:
        if (state := tick_state(cell)) is not None and spelling(cell) != spelling(self.choices.labels[position]):
            return int(state) << position
        meaning = self._meaning(cell)
        if meaning is None:
            typed_under_other = is_other(self.choices.labels[position]) and number(cell) is None and not is_error(cell)
            return 1 << position if typed_under_other else UNREADABLE
        if meaning < 0:
            return meaning
        return 1 << meaning if meaning == position or number(cell) is None else UNREADABLE


@dataclass(frozen=True)
class SelectAll:
    answers: Array
    disagreeing: int = 0  # The number of rows whose list of answers differs from their ticks.
    none_ticked: int = 0


def read_select_all(
    reader: ListReader, lists: Sequence[Cells], ticks: Sequence[tuple[Cells, int]], zeros_are_blank: bool
) -> SelectAll:
    """Where a row has ticks, they decide the answers that have a column. The lists supply the others."""
    from_lists = [cells.each(reader.read) for cells in lists]
    if are_boxes_of_letters([(cells.header, cells.column.cat.categories) for cells, _ in ticks]):
        from_ticks = [reader.read_letters(cells, position) for cells, position in ticks]
    else:
        from_ticks = [cells.each(partial(reader.read_ticks, position=position)) for cells, position in ticks]
    if not from_ticks:
        return SelectAll(_merged(from_lists))
    ticked = np.where(np.any([part == UNREADABLE for part in from_ticks], axis=0), UNREADABLE, _merged(from_ticks))
    listed = _merged(from_lists) if from_lists else np.full(len(ticked), BLANK)
    with_column = sum({1 << position for _, position in ticks})
    both = (ticked >= 0) & (listed >= 0)
    answers = np.where(both, ticked | (listed & ~with_column), np.where(listed >= 0, listed, ticked))
    answers = np.where(answers == BLANK, listed, answers)
    # If other rows use the list, a row with an empty list and no tick did not answer the question.
    unanswered = (answers == 0) & (zeros_are_blank | ((listed == BLANK) & (listed > 0).any()))
    disagreeing = both & ((listed ^ ticked) & with_column != 0)
    answers = np.where(unanswered, BLANK, answers)
    return SelectAll(answers, int(disagreeing.sum()), int((answers == 0).sum()))


def _merged(parts: Sequence[Array]) -> Array:
    """Combine what the columns chose. Where none chose anything, the most serious kind of non-answer is kept."""
    answered = np.any([part >= 0 for part in parts], axis=0)
    chosen = np.bitwise_or.reduce([np.maximum(part, 0) for part in parts])
    declined = (chosen == 0) & np.any([part == DECLINED for part in parts], axis=0)
    return np.where(answered & ~declined, chosen, np.min(parts, axis=0))
