"""The questions of `questions.csv`, and which figure shows each."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from awarenet.report.results import Folder

_MOST_ROWS = 32  # of one figure, which then fits a page
_MOST_BARS = 30  # of one question
_MOST_STACKED, _MOST_POINTS = 5, 11
_MOST_GROUPS = 12
_HISTOGRAMS = 6
_MOST_FIGURES = 30


@dataclass(frozen=True)
class Share:
    label: str
    estimate: float | None
    lower: float | None
    upper: float | None
    count: int | None = None
    right: bool = False


@dataclass(frozen=True)
class Answered:
    name: str
    wording: str
    kind: str
    role: str
    among: str
    reversed: bool
    n: int
    mean: Share | None
    answers: list[Share]


@dataclass(frozen=True)
class PlannedFigure:
    name: str
    kind: str
    questions: Sequence[Answered]

    @property
    def has_ticks(self) -> bool:
        return self.kind != "right" and any(answer.right for question in self.questions for answer in question.answers)


def questions_of(survey: Folder) -> list[Answered]:
    """The groups first."""
    found = []
    for _, lines in groupby(survey.rows("questions"), lambda row: (row["question"], row["role"], row["kind"])):
        rows = list(lines)
        shares = [Share(r["answer"], r["estimate"], r["lower"], r["upper"], r["count"], bool(r["right"])) for r in rows]
        mean, first = None if shares[0].label else shares.pop(0), rows[0]
        about = (first[column] for column in ("question", "wording", "kind", "role", "among", "reversed", "n"))
        found.append(Answered(*about, mean, shares))  # type: ignore[call-arg]
    return sorted(found, key=lambda question: question.role != "group")


def plan_figures(survey: Folder) -> list[PlannedFigure]:
    """Our fields, and the statements of M, have figures of their own."""
    statements = set(survey.table("items")["item"])
    shown = [q for q in questions_of(survey) if q.n and q.role != "field" and q.name not in statements]
    asked = [question for question in shown if question.role == "question"]
    by_answers = defaultdict(list)
    for question in asked:
        by_answers[question.kind, tuple(answer.label for answer in question.answers)].append(question)
    scales = [alike for (kind, labels), alike in by_answers.items() if kind == "scale" and len(labels) <= _MOST_POINTS]
    stacked = [
        alike
        for (kind, labels), alike in by_answers.items()
        if kind == "one" and len(labels) <= _MOST_STACKED and len(alike) > 2
    ]
    drawn = {question.name for alike in scales + stacked for question in alike}
    with_bars = [q for q in shown if 0 < len(q.answers) <= _MOST_BARS and q.name not in drawn]
    marked = [question for question in asked if any(answer.right for answer in question.answers)]
    parts = {
        "groups": _by_rows(
            [question for question in with_bars if question.role == "group" and len(question.answers) <= _MOST_GROUPS]
        ),
        "right": _batched(marked, _MOST_ROWS // 2) if len(marked) > 1 else [],
        "stacked": [batch for alike in stacked for batch in _batched(alike, _MOST_ROWS // 2)],
        "answers": _by_rows([question for question in with_bars if question.role != "group"]),
        "scales": [batch for alike in scales for batch in _batched(alike, _MOST_ROWS // 2)],
        "numbers": _batched([question for question in asked if question.kind == "number"], _HISTOGRAMS),
    }
    return [
        PlannedFigure(f"{kind}_{i}", kind, batch)
        for kind, batches in parts.items()
        for i, batch in enumerate(batches[:_MOST_FIGURES], 1)
    ]


def _batched(questions: Sequence[Answered], size: int) -> list[Sequence[Answered]]:
    """In as few batches of at most this size as may be, and about equal ones."""
    count = math.ceil(len(questions) / size)
    return [questions[i * len(questions) // count : (i + 1) * len(questions) // count] for i in range(count)]


def _by_rows(questions: Sequence[Answered]) -> list[Sequence[Answered]]:
    batches: list[list[Answered]] = []
    for question in questions:
        if not batches or sum(len(each.answers) + 2 for each in [*batches[-1], question]) > _MOST_ROWS:
            batches.append([])
        batches[-1].append(question)
    return list(batches)
