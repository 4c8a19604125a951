"""Each question by itself: the share of each answer among those who answered, and its mean score or number."""

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Topic, patterns_of
from awarenet.estimation.design.linearisation import Unit, mean_of
from awarenet.questionnaire.questions import Kind, Question, unpack_numbers

ANSWERED, VALUE = "answered", "value"


def question_family(question: Question, answers: Array, counts: Array | None = None) -> Family:
    """`answers` has one for each respondent, or with `counts` one for each count."""
    pattern, examples = patterns_of(answers) if counts is None else (np.arange(0), np.arange(len(answers)))
    given = answers[examples]
    columns, indicators = {ANSWERED: given >= 0}, {}
    if question.kind is Kind.NUMBER:
        columns[VALUE] = np.nan_to_num(unpack_numbers(given))
        indicators[question.name] = mean_of(VALUE, question.wording, ANSWERED, *question.limits, Unit.NUMBER)
    elif question.is_scored:
        columns[VALUE] = question.score(given, missing=0)
        indicators[question.name] = mean_of(VALUE, question.wording, ANSWERED)
    for position, label in enumerate(question.choices.labels):
        name = f"{question.name}={label}"
        columns[name] = question.chose(given, [position])
        indicators[name] = mean_of(name, f"{question.wording} · {label}", ANSWERED)
    return Family(Topic.QUESTION, indicators, columns, pattern, counts, question.name)
