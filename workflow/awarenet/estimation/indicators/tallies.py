"""Questions and scores from a tally, which does not say who gave which answer."""

from collections.abc import Sequence

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.linearisation import Estimate, korn_graubard
from awarenet.questionnaire.questions import Kind, Question, Score, pack_numbers
from awarenet.reading.survey import Survey
from awarenet.reading.tallies.counts import RESPONDENTS
from awarenet.tables import without_apostrophes


def counted_answers(survey: Survey, question: Question) -> tuple[Array, Array]:
    """The answers that were given, and how many gave each."""
    assert survey.tally is not None
    lines = survey.tally[survey.tally["question"] == question.column]
    is_answer = lines["answer"].fillna("") != ""
    by_answer = lines[is_answer].groupby("answer")["count"].sum().rename(without_apostrophes)
    if question.kind is Kind.NUMBER:
        return pack_numbers(by_answer.index.astype(float).to_numpy()), by_answer.to_numpy()
    counts = by_answer.reindex(question.choices.names, fill_value=0).to_numpy(int)
    if question.kind is not Kind.SEVERAL:
        return np.arange(len(counts)), counts
    totals = survey.tally[(survey.tally["question"] == RESPONDENTS) & survey.tally["file"].isin(lines["file"])]
    answered = totals["count"].sum() - lines.loc[~is_answer, "count"].sum()
    # As if the same people chose as much as they could. The shares are right, and a score varies most.
    ends = np.unique([0, *counts, answered])
    answers = [sum(1 << i for i, count in enumerate(counts) if count >= end) for end in ends[1:]]
    return np.array(answers, np.int64), np.diff(ends)


def tally_score(survey: Survey, score: Score, questions: Sequence[Question], per_person: int) -> Estimate | None:
    """The widest case: as if each respondent gave one score to all the questions, and as few as possible spoke."""
    counted = [(question, *counted_answers(survey, question)) for question in questions]
    shares = np.concatenate([q.score(answers, q.column in score.also_reversed) for q, answers, _ in counted])
    counts, respondents = np.concatenate([counts for *_, counts in counted]), len(survey.people)
    if not counts.sum():
        return None
    share = counts @ shares / counts.sum()
    speakers = max(min(respondents, counts.sum() / per_person), 1)
    variance = counts @ (shares - share) ** 2 / counts.sum() / max(speakers - 1, 1)
    trials, df = share * (1 - share) / variance if variance > 1e-20 else speakers, max(int(speakers) - 1, 1)
    span = score.high - score.low
    lower, upper = score.low + span * korn_graubard(share, trials, df + 1, df)
    return Estimate(score.low + span * share, span * variance**0.5, lower, upper, respondents, df, np.nan, speakers)
