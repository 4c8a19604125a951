"""Tables with a row for each answer of each question and group."""

import numpy as np
import pandas as pd

from awarenet.estimation.design.families import Topic
from awarenet.estimation.indicators.questions import ANSWERED, VALUE
from awarenet.estimation.statistics import Described, Statistics
from awarenet.questionnaire.questions import Kind
from awarenet.reading.survey import IS_MEMBER

_ESTIMATE = ["n", "estimate", "se", "lower", "upper"]
_ABOUT = ["question", "wording", "kind", "role", "among", "reversed", "indicator", "answer", "right", "count"]
_MOST_BARS = 20


def _role(described: Described, statistics: Statistics) -> str:
    question = described.question
    if described.family.topic is Topic.GROUP or question.column in statistics.survey.questionnaire.groups:
        return "group"
    return "field" if question.is_field else "question"


def _among(described: Described, statistics: Statistics) -> str:
    """Whose answers they are."""
    people = statistics.survey.people
    if IS_MEMBER not in people:
        return "respondents"
    return "members" if people[IS_MEMBER].to_numpy()[described.family.of_each(ANSWERED)].any() else "households"


def question_table(statistics: Statistics) -> pd.DataFrame:
    """The row without an answer holds the mean. `count` is unweighted, and `n` is those who answered."""
    lines = []
    for described in statistics.described:
        question, family, cells = described.question, described.family, described.cells
        about = {"question": question.name, "wording": question.wording, "kind": question.kind.value, "n": 0}
        about["among"] = _among(described, statistics)
        about |= {"role": _role(described, statistics), "reversed": question.reverse}
        positions = [None] * (VALUE in family.columns) + list(range(len(question.choices.labels)))
        for position, (name, indicator) in zip(positions, family.indicators.items(), strict=True):
            found = statistics.estimates.get(name)
            line = about | (vars(found) if found else {}) | {"indicator": name}
            if position is not None:
                line["answer"] = question.choices.labels[position]
                line["right"] = position in question.right if question.right else None
                line["count"] = cells.count @ family.columns[indicator.uses[0]][cells.pattern]
            lines.append(line)
    return pd.DataFrame(lines, columns=[*_ABOUT, *_ESTIMATE]).astype({"count": "Int64"})


def histogram_table(statistics: Statistics) -> pd.DataFrame:
    """The weighted share of each number's answers from `start` up to, but not including, `end`."""
    lines = []
    for described in (each for each in statistics.described if each.question.kind is Kind.NUMBER):
        columns, cells = described.family.columns, described.cells
        answered = columns[ANSWERED][cells.pattern]
        values, weight = columns[VALUE][cells.pattern][answered], cells.weight[answered]
        if len(values):
            width = _bar_width(values)
            bars = np.floor(values / width + 1e-9).astype(np.int64)
            shares = np.bincount(bars - bars.min(), weight) / weight.sum()
            starts = (bars.min() + np.arange(len(shares))) * width
            lines += [(described.question.name, *bar) for bar in zip(starts, starts + width, shares, strict=True)]
    return pd.DataFrame(lines, columns=["question", "start", "end", "share"])


def _bar_width(values: np.ndarray) -> float:
    """1, 2 or 5 times a power of ten, and no less than 1 for whole numbers."""
    least = max(np.ptp(values) / _MOST_BARS, np.abs(values).max() * 1e-9) or 1
    power = 10.0 ** np.floor(np.log10(least))
    width = next(step * power for step in (1, 2, 5, 10) if step * power >= least)
    return float(max(width, 1) if (values == np.floor(values)).all() else width)
