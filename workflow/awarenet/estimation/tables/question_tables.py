"""Tables with a row for each answer of each question and group."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from awarenet.estimation.as_asked import asked_only_if
from awarenet.estimation.design.linearisation import Figures
from awarenet.estimation.design.spread import spread_of
from awarenet.estimation.indicators.questions import ANSWERED, VALUE
from awarenet.estimation.statistics import Described, Statistics
from awarenet.questionnaire.questions import Kind
from awarenet.reading.survey import IS_MEMBER
from awarenet.results.indicators import Topic
from awarenet.results.statistics import Spread
from awarenet.results.survey_tables import AnswerEstimate, HistogramBar, Level, Role

_MOST_BARS = 20


def answer_estimates(statistics: Statistics) -> list[AnswerEstimate]:
    return [row for described in statistics.described for row in _rows_of(described, statistics)]


def _rows_of(described: Described, statistics: Statistics) -> Iterator[AnswerEstimate]:
    question, family, cells = described.question, described.family, described.cells
    role, level = _role(described, statistics), _level(described, statistics)
    asked_if = asked_only_if(question, statistics.survey)

    def row(indicator: str) -> AnswerEstimate:
        found = statistics.estimates.get(indicator)
        return AnswerEstimate(
            question=question.name,
            wording=question.wording,
            kind=question.kind,
            role=role,
            among=level,
            reversed=question.reverse,
            indicator=indicator,
            asked_if=asked_if,
            **(found.figures() if found else Figures(n=0)),
        )

    names = list(family.indicators)
    if VALUE in family.columns:
        mean, spread = row(names.pop(0)), _spread(described)
        yield replace(mean, **vars(spread)) if spread else mean
    for position, (name, answer) in enumerate(zip(names, question.choices.labels, strict=True)):
        chose_it = family.columns[family.indicators[name].estimator.uses[0]][cells.pattern]
        is_right = position in question.right if question.right else None
        count, as_asked = int(cells.count @ chose_it), question.answers_as_asked[position]
        yield replace(row(name), answer=answer, answer_as_asked=as_asked, right=is_right, count=count)


def _spread(described: Described) -> Spread | None:
    if described.question.kind is not Kind.NUMBER:
        return None
    columns, cells = described.family.columns, described.cells
    answered = columns[ANSWERED][cells.pattern]
    return spread_of(columns[VALUE][cells.pattern][answered], cells.weight[answered], int(cells.count[answered].sum()))


def _role(described: Described, statistics: Statistics) -> Role:
    question = described.question
    if described.family.topic is Topic.GROUP or question.column in statistics.survey.questionnaire.groups:
        return Role.GROUP
    return Role.FIELD if question.is_field else Role.QUESTION


def _level(described: Described, statistics: Statistics) -> Level:
    if described.family.owners is not None:
        return Level.NETS
    if IS_MEMBER not in statistics.survey.people:
        return Level.RESPONDENTS
    levels = statistics.denominators.levels(described.family, ANSWERED)
    return Level.MEMBERS if Level.MEMBERS in levels else Level.HOUSEHOLDS


def histogram_bars(statistics: Statistics) -> list[HistogramBar]:
    numbers = (described for described in statistics.described if described.question.kind is Kind.NUMBER)
    return [bar for described in numbers for bar in _bars_of(described)]


def _bars_of(described: Described) -> Iterator[HistogramBar]:
    columns, cells = described.family.columns, described.cells
    answered = columns[ANSWERED][cells.pattern]
    values, weight = columns[VALUE][cells.pattern][answered], cells.weight[answered]
    if not len(values):
        return
    width = _bar_width(values)
    bars = np.floor(values / width + 1e-9).astype(np.int64)
    shares = np.bincount(bars - bars.min(), weight) / weight.sum()
    for bar, share in enumerate(shares, bars.min()):
        yield HistogramBar(described.question.name, bar * width, bar * width + width, share)


def _bar_width(values: np.ndarray) -> float:
    """1, 2 or 5 times a power of ten, and no less than 1 for whole numbers."""
    least = max(np.ptp(values) / _MOST_BARS, np.abs(values).max() * 1e-9) or 1
    power = 10.0 ** np.floor(np.log10(least))
    width = next(step * power for step in (1, 2, 5, 10) if step * power >= least)
    return float(max(width, 1) if (values == np.floor(values)).all() else width)
