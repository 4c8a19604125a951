"""A questionnaire as the rest of the library sees it: questions, skip rules, scores and groups."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.file import Condition, QuestionnaireFile
from awarenet.questionnaire.vocabulary import BLANK, UNREADABLE
from awarenet.yamlfile import Document

# An answer to a select-all (`several`) question is stored in a 64-bit integer, with one bit for each choice.
MOST_TICKS = 62


class Kind(StrEnum):
    ONE = "one"
    SEVERAL = "several"
    SCALE = "scale"
    NUMBER = "number"


def pack_numbers(values: Array | float) -> Array:
    """Store floats as non-negative integers by dropping their last bit. Negative integers then mark missing answers."""
    return ((np.asarray(values, np.float64) + 0.0).view(np.uint64) >> np.uint64(1)).astype(np.int64)


def unpack_numbers(answers: Array | int) -> Array:
    """Undo `pack_numbers`. A missing answer becomes NaN."""
    values = (np.maximum(answers, 0).astype(np.uint64) << np.uint64(1)).view(np.float64)
    return np.where(answers >= 0, values, np.nan)


@dataclass(frozen=True)
class SkipRule:
    """One rule of skip logic, about the people who gave one of the answers at `positions` to the filter question.

    If `asks` is true, only those people are asked the question. If it is false, they skip it.
    """

    filter_question: str
    positions: tuple[int, ...]
    asks: bool


@dataclass(frozen=True, eq=False)
class Question:
    """One question, with its choices, its scoring and the ways to find its column.

    Every answer is stored as one integer, so that all kinds of question are compared, counted and checked alike.
    The integer is the position of the choice. For `several` it has a bit for each choice, and for `number` it comes
    from `pack_numbers`. A negative integer says why the answer is missing.
    """

    name: str
    column: str  # This is its key in every table. It differs from the name only if awarenet reserves that name.
    kind: Kind
    wording: str
    choices: Choices
    is_field: bool = False  # A field is a question of `fields.yaml`, which the estimators know by name.
    right: tuple[int, ...] = ()
    reverse: bool = False
    compare_reversed: bool = False
    limits: tuple[float, float] = (-np.inf, np.inf)
    skip_rules: tuple[SkipRule, ...] = ()
    optional: bool = False
    hint: str = ""
    # `estimation/as_asked.py` puts the survey's own words into `wording`, and fills in these two.
    listed_wording: str = ""  # The questionnaire's wording, which is the same in every round.
    own_answers: tuple[str, ...] = ()
    # The remaining attributes say how the question's column is found and read.
    headers: tuple[str, ...] = ()
    number: int | None = None
    other_wordings: tuple[str, ...] = ()
    other_names: tuple[str, ...] = ()
    subject: tuple[str, ...] = ()
    only_if_named: bool = False
    of_list: bool = False
    # If this is set, the answer is a count: how many of the question's numbered columns hold one of these values.
    counted_cells: tuple[str, ...] = ()
    uncounted_cells: tuple[str, ...] = ()  # If these are listed, a value in neither list is invalid.
    # The question applies only to rows that meet each header's condition, or else the first substitute after it that
    # a table can apply.
    among: Mapping[str, tuple[Condition, ...]] = field(default_factory=dict)

    @property
    def answers_as_asked(self) -> tuple[str, ...]:
        return self.own_answers or self.choices.labels

    @property
    def is_statement(self) -> bool:
        return self.kind is Kind.SCALE and self.choices.is_agreement

    @property
    def is_scored(self) -> bool:
        return self.kind is Kind.SCALE or bool(self.right)

    @property
    def is_found_loosely(self) -> bool:
        """Whether its column may be found by number or by similar wording. Other questions need their exact header."""
        return not self.headers and not self.only_if_named and (self.is_field or self.number is not None)

    @property
    def numbered_wording(self) -> str:
        return f"{self.number}. {self.wording}" if self.number else self.wording

    @property
    def dtype(self) -> type[np.signedinteger]:
        return np.int8 if self.highest_answer < 120 else np.int64

    @property
    def highest_answer(self) -> int:
        count = len(self.choices.labels)
        if self.kind is Kind.NUMBER:
            return np.iinfo(np.int64).max
        return 2**count - 1 if self.kind is Kind.SEVERAL else count - 1

    def blanks(self, count: int) -> Array:
        return np.full(count, BLANK, self.dtype)

    def chose(self, answers: Array, positions: Sequence[int]) -> Array:
        """Return a mask of the respondents who chose any of the choices at these positions."""
        if self.kind is Kind.SEVERAL:
            return (answers >= 0) & (answers & sum(1 << position for position in positions) != 0)
        return np.logical_or.reduce([answers == position for position in positions])

    def score(self, answers: Array, reverse: bool = False, missing: float = np.nan) -> Array:
        """Score each answer from 0 to 1. With `reverse`, a scale is reverse-scored even if its question is not."""
        if self.kind is Kind.SEVERAL:
            found = np.mean([self.chose(answers, [position]) for position in self.right], axis=0)
            return np.where(answers >= 0, found, missing)
        positions = np.arange(len(self.choices.labels))
        if self.kind is Kind.SCALE:
            worth = (positions[::-1] if self.reverse or reverse else positions) / positions[-1]
        else:
            worth = np.isin(positions, self.right)
        # The negative codes of missing answers index the array from its end.
        return np.append(worth, np.full(abs(UNREADABLE), missing)).take(answers)


@dataclass(frozen=True)
class Score:
    name: str
    label: str
    questions: tuple[str, ...]
    low: float = 0.0
    high: float = 1.0
    also_reversed: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Questionnaire:
    """A checked questionnaire. Its questions are keyed by their `column`, and its other parts refer to them by it."""

    file: QuestionnaireFile  # It was built from this file, which is stored with the processed answers.
    document: Document  # This has the file's line numbers, for error messages.
    questions: Mapping[str, Question]
    scores: tuple[Score, ...] = ()
    awareness: tuple[str, ...] = ()  # These questions make up the awareness score M.
    groups: tuple[str, ...] = ()
    # `columns` gives the headers of attributes and design variables, and `recodes` the meanings of attributes' cells.
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    recodes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # For each score, this gives where each band starts, on a scale from 0 to 1.
    bands: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    shipped: bool = False

    @cached_property
    def statements(self) -> list[str]:
        """The five-point statements among the questions that make M."""
        return [column for column in self.awareness if self.questions[column].is_statement]

    @cached_property
    def scored(self) -> set[str]:
        """The questions that count towards M or a score."""
        return {*self.awareness, *(column for score in self.scores for column in score.questions)}

    @cached_property
    def by_name(self) -> dict[str, Question]:
        return {question.name: question for question in self.questions.values()}

    def total_score(
        self, answers: Mapping[str, Array], columns: Sequence[str], also_reversed: Sequence[str] = ()
    ) -> tuple[Array, Array]:
        """Each respondent's sum of scores over these questions, and how many of them they answered."""
        count = len(answers[columns[0]])
        total, answered = np.zeros(count), np.zeros(count, np.int16)
        for column in columns:
            given = np.asarray(answers[column])
            total += self.questions[column].score(given, column in also_reversed, missing=0)
            answered += given >= 0
        return total, answered
