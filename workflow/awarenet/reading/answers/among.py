"""Apply a question's `among` to one table, and record what could be applied."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.file import Condition
from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import BLANK, TICKS
from awarenet.reading.answers.labelled_codes import says_no_answer, split_numbered, without_code
from awarenet.reading.roles import AMONG
from awarenet.text import key, number

_FLAGS = {word: YES_NO.names[i] == "yes" for word, i in YES_NO.by_word.items()} | TICKS


@dataclass(frozen=True)
class AppliedAmong:
    """What became of one question's `among` in one table. The mappings are keyed by the headers under `among`.

    Attributes:
        used: The condition that was applied, which may be a substitute. A header without an entry was not applied.
        unread: The rows whose answer was left out because their cell of the condition's column cannot be read.
        outside: The rows that do not meet the condition, and so were not to be asked.
    """

    used: dict[str, Condition] = field(default_factory=dict)
    unread: dict[str, Array] = field(default_factory=dict)
    outside: dict[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class _FilterColumn:
    condition: Condition
    values: Array
    is_known: Array  # The value is a number, and has no label such as "missing".
    is_unread: Array


def apply_among(
    question: Question,
    answers: Array,
    raw: Mapping[str, pd.Series],
    labels: Mapping[str, Mapping[str, str]],
    labels_first: bool,
) -> tuple[Array, AppliedAmong]:
    """Blank the rows outside a question's denominator, such as children who are not 6 to 59 months old."""
    applied, has_answer = AppliedAmong(), answers != BLANK
    for header, conditions in question.among.items():
        present = [(each, AMONG + each.header) for each in conditions if AMONG + each.header in raw]
        columns = [_read(each, raw[role], labels[role], labels_first) for each, role in present]
        filled = [column for column in columns if column.is_known.any()]
        if not filled:
            continue
        column = next((each for each in filled if each.is_known[has_answer].any()), filled[0])
        low, high = column.condition.range
        is_inside = (low <= column.values) & (column.values <= high)
        answers, applied.outside[header] = np.where(is_inside, answers, BLANK), ~is_inside & ~column.is_unread
        applied.used[header], applied.unread[header] = column.condition, column.is_unread & has_answer
    return answers.astype(question.dtype, copy=False), applied


def _read(condition: Condition, column: pd.Series, labels: Mapping[str, str], labels_first: bool) -> _FilterColumn:
    cells, codes = [cell.strip() for cell in column.cat.categories.tolist()], column.cat.codes.to_numpy()
    pairs = [split_numbered(cell) or (cell, without_code(labels.get(cell, ""))) for cell in cells]

    def value(code: str, label: str) -> float | None:
        by_label = _FLAGS.get(key(label or code)) if condition.is_flag else None
        found = number(code)
        return by_label if by_label is not None and (found is None or labels_first) else found

    values = np.array([value(*pair) for pair in pairs], float)
    is_no_answer = np.array(
        [says_no_answer(label or code) and key(label or code) not in _FLAGS for code, label in pairs], bool
    )
    is_known, is_unread = np.isfinite(values) & ~is_no_answer, np.isnan(values) & ~is_no_answer
    return _FilterColumn(condition, values[codes], is_known[codes], is_unread[codes])
