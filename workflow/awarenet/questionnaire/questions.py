"""A questionnaire as the rest of the library sees it: questions, skip rules, scores and groups."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.file import QuestionnaireFile
from awarenet.questionnaire.vocabulary import BLANK, UNREADABLE
from awarenet.yamlfile import Document

MOST_TICKS = 62  # the bits of a whole number, which is how the answers to a `several` question are held


class Kind(StrEnum):
    ONE = "one"
    SEVERAL = "several"
    SCALE = "scale"
    NUMBER = "number"


def pack_numbers(values: Array | float) -> Array:
    """A number's bits without the last, which leaves the sign free to mark a missing answer."""
    return ((np.asarray(values, np.float64) + 0.0).view(np.uint64) >> np.uint64(1)).astype(np.int64)


def unpack_numbers(answers: Array | int) -> Array:
    values = (np.maximum(answers, 0).astype(np.uint64) << np.uint64(1)).view(np.float64)
    return np.where(answers >= 0, values, np.nan)


@dataclass(frozen=True)
class SkipRule:
    """The question is asked only of those who gave one of these answers to `gate`, or only of the others."""

    filter_question: str
    positions: tuple[int, ...]
    asks: bool


@dataclass(frozen=True, eq=False)
class Question:
    """Every answer is held as one whole number, so that all kinds are compared, counted and checked alike.

    It is the position of the choice, or for `several` a bit for each choice, or for `number` the packed number.
    Negative numbers say why there is no answer.
    """

    name: str
    column: str  # its key in every table: the name, unless a field of ours has that
    kind: Kind
    wording: str
    choices: Choices
    is_field: bool = False
    right: tuple[int, ...] = ()
    reverse: bool = False
    compare_reversed: bool = False
    limits: tuple[float, float] = (-np.inf, np.inf)
    skip_rules: tuple[SkipRule, ...] = ()
    optional: bool = False
    hint: str = ""
    # How its column is found.
    headers: tuple[str, ...] = ()
    number: int | None = None
    other_wordings: tuple[str, ...] = ()
    other_names: tuple[str, ...] = ()
    subject: tuple[str, ...] = ()
    only_if_named: bool = False
    of_member: bool = False
    counted_cells: tuple[str, ...] = ()  # it is the number of its numbered columns that hold one of these
    among: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # only rows with these columns in range

    @property
    def is_statement(self) -> bool:
        return self.kind is Kind.SCALE and self.choices.is_agreement

    @property
    def is_scored(self) -> bool:
        return self.kind is Kind.SCALE or bool(self.right)

    @property
    def is_found_loosely(self) -> bool:
        """By its number, or by wording that is nearly its own. Other questions need their header exactly."""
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
        return {Kind.SEVERAL: 2**count - 1, Kind.NUMBER: np.iinfo(np.int64).max}.get(self.kind, count - 1)

    def blanks(self, count: int) -> Array:
        return np.full(count, BLANK, self.dtype)

    def chose(self, answers: Array, positions: Sequence[int]) -> Array:
        """Who chose any of these."""
        if self.kind is Kind.SEVERAL:
            return (answers >= 0) & (answers & sum(1 << position for position in positions) != 0)
        return np.logical_or.reduce([answers == position for position in positions])

    def score(self, answers: Array, reverse: bool = False, missing: float = np.nan) -> Array:
        """From 0 to 1. `reverse` turns round a scale that is not reversed already."""
        if self.kind is Kind.SEVERAL:
            found = np.mean([self.chose(answers, [position]) for position in self.right], axis=0)
            return np.where(answers >= 0, found, missing)
        positions = np.arange(len(self.choices.labels))
        if self.kind is Kind.SCALE:
            worth = (positions[::-1] if self.reverse or reverse else positions) / positions[-1]
        else:
            worth = np.isin(positions, self.right)
        return np.append(worth, [missing] * -UNREADABLE).take(answers)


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
    """Questions are keyed, and referred to, by their `column`."""

    file: QuestionnaireFile  # what it was built from, which is stored with the processed answers
    document: Document  # the lines of that file, for errors
    questions: Mapping[str, Question]
    scores: tuple[Score, ...] = ()
    awareness: tuple[str, ...] = ()  # the questions that make M
    groups: tuple[str, ...] = ()
    # The headers of attributes and of the design, and the meanings of an attribute's cells.
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    recodes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    bands: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by score, where each starts, from 0 to 1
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

    def skipped(self, answers: Mapping[str, Array], asked_anyway: Mapping[str, Array]) -> dict[str, Array]:
        """Who should have skipped each question. An answer that was itself out of turn decides nothing."""
        skips: dict[str, Array] = {}
        for column, question in self.questions.items():
            for rule in question.skip_rules:
                if column not in answers or rule.filter_question not in answers:
                    continue
                given, filter_skipped = (
                    np.asarray(answers[rule.filter_question]),
                    skips.get(rule.filter_question, np.False_),
                )
                chose = self.questions[rule.filter_question].chose(given, rule.positions) & ~filter_skipped
                closed = ~chose & ((given >= 0) | filter_skipped) if rule.asks else chose
                skips[column] = skips.get(column, np.False_) | (closed & ~asked_anyway.get(column, np.False_))
        return skips
