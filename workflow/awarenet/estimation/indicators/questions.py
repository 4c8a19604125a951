"""Each question by itself: the share of each answer among those who answered, and its mean score or number."""

from dataclasses import replace

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Indicator, patterns_of
from awarenet.estimation.design.linearisation import mean_of
from awarenet.questionnaire.questions import Kind, Question, unpack_numbers
from awarenet.results.indicators import Base, Denominator, Meaning, Theme, Topic, Unit

ANSWERED, VALUE = "answered", "value"


def question_family(question: Question, answers: Array, counts: Array | None = None) -> Family:
    """`answers` has an entry for each respondent. For a tally it has one for each of `counts`."""
    pattern, examples = patterns_of(answers) if counts is None else (np.arange(0), np.arange(len(answers)))
    given = answers[examples]
    columns, indicators = {ANSWERED: given >= 0}, {}
    if question.kind is Kind.NUMBER:
        columns[VALUE] = np.nan_to_num(unpack_numbers(given))
        mean = replace(mean_of(VALUE, ANSWERED, *question.limits), is_proportion=False)
        indicators[question.name] = Indicator(_meaning(question, unit=Unit.NUMBER), mean)
    elif question.is_scored:
        columns[VALUE] = question.score(given, missing=0)
        indicators[question.name] = Indicator(_meaning(question), mean_of(VALUE, ANSWERED))
    for position, label in enumerate(question.choices.labels):
        name = f"{question.name}={label}"
        columns[name] = question.chose(given, [position])
        indicators[name] = Indicator(_meaning(question, position), mean_of(name, ANSWERED))
    return Family(Topic.QUESTION, indicators, columns, pattern, counts, question.name)


def _meaning(question: Question, position: int | None = None, unit: Unit = Unit.SHARE) -> Meaning:
    """The label is the same in every round of a questionnaire, and the title has this survey's own words."""
    label, title = question.listed_wording or question.wording, question.wording
    if position is not None:
        label += f" · {question.choices.labels[position]}"
        title += f" · {question.answers_as_asked[position]}"
    return Meaning(label, Denominator(Base.ROWS, who=ANSWERED), Theme.ANSWERS, unit, title, is_key=False)
