"""The questions of `questions.csv`, and which figure shows each."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar

from awarenet.questionnaire.questions import Kind
from awarenet.report.results import SurveyResults
from awarenet.results.indicators import IndicatorEstimate
from awarenet.results.statistics import Spread
from awarenet.results.survey_tables import AnswerEstimate, LikertItem, Role

_MOST_ROWS = 32  # of one figure, which then fits a page
_MOST_BARS = 30  # of one question
_MOST_STACKED, _MOST_POINTS = 5, 11
_MOST_GROUPS = 12
_HISTOGRAMS = 6
_MOST_FIGURES = 30  # of one kind
_WHO_ANSWERED = re.compile(r" (who|that|and) (answered|have an answer)")

Item = TypeVar("Item")


@dataclass(frozen=True)
class LabelledEstimate:
    label: str
    estimate: float | None
    lower: float | None
    upper: float | None
    count: int | None = None
    right: bool = False


def labelled(label: str, estimate: IndicatorEstimate) -> LabelledEstimate:
    return LabelledEstimate(label, estimate.estimate, estimate.lower, estimate.upper)


@dataclass(frozen=True)
class Answered:
    name: str
    wording: str
    kind: Kind
    role: Role
    denominator: str | None  # None if nobody answered
    reversed: bool
    n: int
    mean: LabelledEstimate | None
    answers: list[LabelledEstimate]
    spread: Spread | None = None
    asked_if: str = ""

    @property
    def given(self) -> list[LabelledEstimate]:
        """The answers that somebody gave."""
        return [answer for answer in self.answers if answer.count]

    @property
    def among(self) -> str:
        """The number and the kind of those who answered, as in "360 households"."""
        return f"{self.n:,} {_WHO_ANSWERED.sub('', self.denominator or 'answers')}"

    @property
    def among_in_full(self) -> str:
        return f"{self.among}, asked only if {self.asked_if}" if self.asked_if else self.among

    @property
    def is_a_year(self) -> bool:
        """A year is written without a thousands separator."""
        return self.spread is not None and 1900 <= self.spread.lower_quartile <= self.spread.upper_quartile <= 2100

    @property
    def with_n(self) -> str:
        return with_n(self.wording, self.n)

    @property
    def is_group(self) -> bool:
        return self.role is Role.GROUP

    @property
    def has_right_answers(self) -> bool:
        return any(answer.right for answer in self.answers)


@dataclass(frozen=True)
class PlannedFigure:
    name: str
    kind: str
    questions: Sequence[Answered]

    @property
    def denominator(self) -> str:
        """Questions with different denominators share a figure only if each names its own there."""
        first = self.questions[0]
        return f"{first.denominator}, asked only if {first.asked_if}" if first.asked_if else first.denominator or ""

    @property
    def has_ticks(self) -> bool:
        return self.kind != "right" and any(question.has_right_answers for question in self.questions)


def questions_of(survey: SurveyResults) -> list[Answered]:
    """The groups come first. A question that nobody answered is left out."""
    by_question = groupby(survey.answers, lambda row: (row.question, row.role, row.kind))
    found = [_answered(list(rows), survey) for _, rows in by_question]
    return sorted((question for question in found if question.n), key=lambda question: not question.is_group)


def _answered(rows: list[AnswerEstimate], survey: SurveyResults) -> Answered:
    first = rows[0]
    shares = [
        LabelledEstimate(row.answer_as_asked, row.estimate, row.lower, row.upper, row.count, bool(row.right))
        for row in rows
    ]
    mean = None if first.answer else shares.pop(0)
    estimate = survey.indicators.get(first.indicator)
    denominator = estimate.denominator if estimate else None
    spread = None
    if first.median is not None and first.lower_quartile is not None and first.upper_quartile is not None:
        spread = Spread(first.sd, first.median, first.lower_quartile, first.upper_quartile)
    return Answered(
        name=first.question,
        wording=first.wording,
        kind=first.kind,
        role=first.role,
        denominator=denominator,
        reversed=first.reversed,
        n=first.n,
        mean=mean,
        answers=shares,
        spread=spread,
        asked_if=first.asked_if,
    )


def with_n(wording: str, n: int) -> str:
    return f"{wording} (n\u00a0=\u00a0{n:,})"


def numbered_wording(item: LikertItem) -> str:
    """A statement of the Hong paper's questionnaire starts with its number there, unless its header has one."""
    number = re.fullmatch(r"q(\d+)", item.item)
    return f"{number[1]}. {item.wording}" if number and not re.match(r"\w?\d", item.wording) else item.wording


def plan_figures(questions: Sequence[Answered], likert_items: Sequence[LikertItem]) -> list[PlannedFigure]:
    """Our fields and the statements of M are left out, because they have figures of their own."""
    statements = {item.item for item in likert_items}
    answered = [question for question in questions if question.name not in statements]
    asked = [question for question in answered if question.role is Role.QUESTION]
    groups = [question for question in answered if question.is_group]
    scales, stacked = _with_the_same_answers(asked)
    drawn_together = {question.name for alike in scales + stacked for question in alike}
    batches = {
        "groups": _as_bars(groups, _MOST_GROUPS, drawn_together),
        "right": _with_right_answers(asked),
        "stacked": _in_half_pages(stacked),
        "answers": _as_bars(asked, _MOST_BARS, drawn_together),
        "scales": _in_half_pages(scales),
        "numbers": batched([question for question in asked if question.kind is Kind.NUMBER], _HISTOGRAMS),
    }
    return [
        PlannedFigure(f"{kind}_{number}", kind, batch)
        for kind, of_kind in batches.items()
        for number, batch in enumerate(of_kind[:_MOST_FIGURES], 1)
    ]


def _with_the_same_answers(questions: Sequence[Answered]) -> tuple[list[list[Answered]], list[list[Answered]]]:
    """The sets of questions that can share a figure: scales, and single-choice questions with few answers."""
    by_answers = defaultdict(list)
    for question in questions:
        by_answers[
            question.kind, tuple(answer.label for answer in question.answers), question.denominator, question.asked_if
        ].append(question)
    scales, stacked = [], []
    for (kind, labels, *_), alike in by_answers.items():
        if kind is Kind.SCALE and len(labels) <= _MOST_POINTS:
            scales.append(alike)
        elif kind is Kind.ONE and len(labels) <= _MOST_STACKED and len(alike) > 2:
            stacked.append(alike)
    return scales, stacked


def _as_bars(questions: Sequence[Answered], most_answers: int, drawn: set[str]) -> list[Sequence[Answered]]:
    return _by_rows([each for each in questions if 0 < len(each.given) <= most_answers and each.name not in drawn])


def _with_right_answers(questions: Sequence[Answered]) -> list[Sequence[Answered]]:
    marked = [question for question in questions if question.has_right_answers]
    denominators = dict.fromkeys((question.denominator, question.asked_if) for question in marked)
    sets = (
        [question for question in marked if (question.denominator, question.asked_if) == each] for each in denominators
    )
    return _in_half_pages([alike for alike in sets if len(alike) > 1])


def _in_half_pages(sets: list[list[Answered]]) -> list[Sequence[Answered]]:
    """Each question's wording takes two rows."""
    return [batch for questions in sets for batch in batched(questions, _MOST_ROWS // 2)]


def batched(items: Sequence[Item], size: int) -> list[Sequence[Item]]:
    """Split the items into the fewest batches of at most this size, and make the batches about equal."""
    count = math.ceil(len(items) / size)
    return [items[i * len(items) // count : (i + 1) * len(items) // count] for i in range(count)]


def _by_rows(questions: Sequence[Answered]) -> list[Sequence[Answered]]:
    batches: list[list[Answered]] = []
    for question in questions:
        if not batches or sum(len(each.given) + 2 for each in [*batches[-1], question]) > _MOST_ROWS:
            batches.append([])
        batches[-1].append(question)
    return list(batches)
