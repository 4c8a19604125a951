"""The five-point statements of M one by one, and the Hong paper's Table 5."""

from dataclasses import dataclass, replace

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.linearisation import Estimate, Figures, estimate
from awarenet.estimation.indicators.reliability import Reliability
from awarenet.estimation.indicators.scores import AWARENESS, score_family
from awarenet.estimation.indicators.tallies import counted_answers, tally_score
from awarenet.estimation.statistics import Statistics
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.questionnaire.questions import Question
from awarenet.reading.reader_config import EVERY_STATEMENT
from awarenet.reading.tallies.counts import JOINT_COUNTS
from awarenet.results.survey_tables import LikertFrequency, LikertItem


@dataclass(frozen=True)
class _Answers:
    """How many gave each of the five answers to one statement, and its mean score."""

    question: Question
    counts: Array
    weighted: Array
    mean: Estimate | None


def likert_tables(
    statistics: Statistics, reliability: Reliability | str | None = None
) -> tuple[list[LikertItem], list[LikertFrequency]]:
    """`reliability` is that of M, which says how each statement fits the rest."""
    survey = statistics.survey
    statements = [survey.asked[column] for column in survey.questionnaire.statements if column in survey.asked]
    if statistics.is_pooled:
        statements = [JOINT_COUNTS[EVERY_STATEMENT]]
    answers = [_answers_to(question, statistics) for question in statements]
    fit = reliability if isinstance(reliability, Reliability) else None
    return [_item(each, fit) for each in answers], _frequencies(answers)


def _answers_to(question: Question, statistics: Statistics) -> _Answers:
    survey, design = statistics.survey, statistics.design
    if survey.tally is not None:
        counts = counted_answers(survey, question)[1]
        per_person = len(survey.questionnaire.statements) if statistics.is_pooled else 1
        return _Answers(question, counts, counts, tally_score(survey, AWARENESS, [question], per_person))
    points = survey.answers(question.column) + 1  # A missing answer is 0.
    family = score_family(survey, replace(AWARENESS, questions=(question.column,)))
    mean = estimate(family.indicators["M"].estimator, family.columns, family.cells(design))
    return _Answers(question, np.bincount(points, minlength=6)[1:], np.bincount(points, design.weight, 6)[1:], mean)


def _item(answers: _Answers, reliability: Reliability | None) -> LikertItem:
    question = answers.question
    figures = answers.mean.figures() if answers.mean else Figures(n=0)
    figures["n"] = int(answers.counts.sum())
    shares = answers.weighted / (answers.weighted.sum() or np.nan)
    return LikertItem(
        item=question.name,
        wording=question.wording,
        reversed=question.reverse,
        **figures,
        strongly_disagree=shares[0],
        disagree=shares[1],
        neutral=shares[2],
        agree=shares[3],
        strongly_agree=shares[4],
        item_rest=reliability.item_rest.get(question.name) if reliability else None,
        alpha_without=reliability.alpha_without.get(question.name) if reliability else None,
    )


def _frequencies(statements: list[_Answers]) -> list[LikertFrequency]:
    """All statements together, by score. A reversed statement's answers count at their reversed scores."""
    counts, weighted = np.zeros(5, int), np.zeros(5)
    for answers in statements:
        direction = -1 if answers.question.reverse else 1
        counts = counts + answers.counts[::direction]
        weighted = weighted + answers.weighted[::direction]
    return [
        LikertFrequency(label, score, count, frequency, score * frequency)
        for score, (label, count, frequency) in enumerate(zip(AGREEMENT.labels, counts, weighted, strict=True), 1)
    ]
