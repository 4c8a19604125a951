"""Answers as labels, which is how the schema and responses.csv see them. The estimators hold whole numbers instead."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.questions import Kind, Question, pack_numbers, unpack_numbers
from awarenet.questionnaire.vocabulary import BLANK

NONE_TICKED = "(none)"  # A select-all answer that chose nothing.
_SEPARATOR = "; "


def from_distinct(values: Sequence[object] | Array, codes: Array) -> pd.Series:
    """A categorical column in which row `i` holds `values[codes[i]]`. None, or a code of -1, is a missing cell."""
    positions, categories = pd.factorize(np.array([*values, None], object))
    positions = positions.astype(np.min_scalar_type(-len(positions)))
    return pd.Series(pd.Categorical.from_codes(positions[codes], pd.Index(categories, dtype=object), validate=False))


def by_category(cells: pd.Series, function: Callable[[Any], object], missing: float) -> Array:
    """Apply a function once to each distinct value, and return its result for each row. `missing` sets the type."""
    results = np.array([*map(function, cells.cat.categories.tolist()), missing], type(missing))
    return results[cells.cat.codes.to_numpy()]


def as_labels(question: Question, answers: Array) -> pd.Series:
    """A column of labels, of lists of labels, or of numbers. Whatever is not an answer is missing."""
    if question.kind is Kind.NUMBER:
        return pd.Series(unpack_numbers(answers))
    if question.kind is Kind.SEVERAL:
        codes, patterns = pd.factorize(answers)
        return from_distinct([as_list(question.choices, answer) or None for answer in patterns.tolist()], codes)
    names, is_ordered = pd.Index(question.choices.names), question.kind is Kind.SCALE
    return pd.Series(pd.Categorical.from_codes(np.maximum(answers, BLANK), names, is_ordered, validate=False))


def from_labels(question: Question, cells: pd.Series) -> Array:
    """The reverse of `as_labels`, for a categorical column that has passed the schema."""
    if question.kind is Kind.NUMBER:
        numbers = by_category(cells, float, np.nan)
        return np.where(np.isnan(numbers), BLANK, pack_numbers(numbers))
    positions = {name: position for position, name in enumerate(question.choices.names)}

    def answer(text: str) -> int:
        if question.kind is Kind.SEVERAL:
            return sum({1 << positions[part] for part in split_list(question.choices, text) if part in positions})
        return positions.get(text, BLANK)

    return by_category(cells, answer, BLANK).astype(question.dtype)


def as_list(choices: Choices, answer: int) -> str:
    """The text of a select-all answer, which is empty if there is no answer."""
    if answer <= 0:
        return NONE_TICKED if answer == 0 else ""
    return _SEPARATOR.join(name for position, name in enumerate(choices.names) if answer >> position & 1)


def split_list(choices: Choices, text: str) -> list[str]:
    """The parts of a select-all answer. A label that contains the separator stays in one piece."""
    if text == NONE_TICKED:
        return []
    pieces = text.split(_SEPARATOR)
    if _SEPARATOR not in "".join(choices.names):
        return pieces
    # For each number of leading pieces, this holds the fewest labels that spell them.
    shortest: dict[int, list[str]] = {0: []}
    for end in range(1, len(pieces) + 1):
        last_parts = {start: _SEPARATOR.join(pieces[start:end]) for start in shortest}
        if ways := [[*shortest[start], part] for start, part in last_parts.items() if part in choices.names]:
            shortest[end] = min(ways, key=len)
    return shortest.get(len(pieces), pieces)


def with_unrecognised(question: Question, labels: pd.Series, rows: Array, raw: pd.Series) -> pd.Series:
    """Put the text of the file's own cells into these rows of a column of labels."""

    def own_text(cell: str) -> str:
        # A code that the file labels otherwise, such as a 2, must not pass for the answer that is written as 2.
        parts = split_list(question.choices, cell) if question.kind is Kind.SEVERAL else [cell]
        return f"{cell} (not recognised)" if set(parts) <= set(question.choices.names) else cell

    known = labels.cat.categories.tolist()
    cell_codes, cells = pd.factorize(raw.iloc[rows])
    codes = labels.cat.codes.to_numpy().astype(np.int32)
    codes[rows] = len(known) + cell_codes
    return from_distinct([*known, *map(own_text, cells)], codes)


def numbers_or_text(numbers: Array, texts: Sequence[str | None], codes: Array) -> pd.Series:
    """A column from a number and a text for each distinct cell. The text is used where the number is NaN."""
    unparsed = [i for i in np.flatnonzero(np.isnan(numbers)).tolist() if texts[i] is not None]
    if not unparsed:
        return pd.Series(numbers[codes])
    values = numbers.astype(object)
    values[unparsed] = [texts[i] for i in unparsed]
    return from_distinct(values, codes)
