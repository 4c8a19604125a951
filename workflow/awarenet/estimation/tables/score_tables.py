"""Each score's reliability and description, and each respondent's scores."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from awarenet.estimation.design.spread import spread_of
from awarenet.estimation.indicators.reliability import Reliability, reliability
from awarenet.estimation.indicators.scores import REVERSED, question_scores, score_of_each
from awarenet.estimation.statistics import Statistics
from awarenet.questionnaire.questions import Score
from awarenet.results.checked_csv import write_checked
from awarenet.results.indicators import Topic
from awarenet.results.json_file import NotAvailable
from awarenet.results.statistics import Alpha, AwarenessAlpha, NoAwarenessAlpha, ScoreDescription, Spread
from awarenet.results.survey_tables import SCORES_FILE, ItemReliability, scores_schema

Reliabilities = Mapping[str, Reliability | str]  # By score. A sentence says why there is no alpha.


def reliabilities(statistics: Statistics) -> Reliabilities:
    if statistics.survey.tally is not None:
        return dict.fromkeys(["M", *statistics.scores], "Counts cannot give alpha, which needs each person's answers.")
    return {name: reliability(question_scores(statistics.survey, score)) for name, score in statistics.scores.items()}


def item_reliabilities(alphas: Reliabilities) -> list[ItemReliability]:
    return [
        ItemReliability(
            score=name,
            question=question,
            item_rest=found.item_rest[question],
            alpha_without=found.alpha_without[question],
            alpha=found.alpha,
            lower=found.lower,
            upper=found.upper,
            n=found.n,
        )
        for name, found in alphas.items()
        if isinstance(found, Reliability)
        for question in found.item_rest
    ]


def awareness_alpha(alphas: Reliabilities) -> AwarenessAlpha | NoAwarenessAlpha:
    found, when_reversed = alphas.get("M", "Alpha needs at least two questions."), alphas.get(REVERSED)
    alpha_reversed = when_reversed.alpha if isinstance(when_reversed, Reliability) else None
    if isinstance(found, str):
        return NoAwarenessAlpha(found, alpha_reversed)
    return AwarenessAlpha(found.alpha, found.lower, found.upper, found.n, found.against, alpha_reversed)


def describe_scores(statistics: Statistics, alphas: Reliabilities) -> dict[str, ScoreDescription]:
    descriptions = {}
    for name, score in statistics.scores.items():
        questions = [statistics.survey.questionnaire.questions[column] for column in score.questions]
        descriptions[name] = ScoreDescription(
            range=(score.low, score.high),
            questions=[question.name for question in questions],
            only_statements=all(question.is_statement for question in questions),
            scoring=[(q.listed_wording, q.choices.labels, q.right, q.reverse) for q in questions],
            reliability=_alpha(alphas[name]),
            spread=_spread(statistics, score),
            bands=dict(statistics.survey.questionnaire.bands.get(name.removesuffix(f" ({Topic.SCORE})"), {})),
        )
    return descriptions


def _spread(statistics: Statistics, score: Score) -> Spread | None:
    if statistics.survey.tally is not None:
        return None
    scores = score_of_each(statistics.survey, score)
    has_score = np.isfinite(scores)
    return spread_of(scores[has_score], statistics.design.weight[has_score], int(has_score.sum()))


def _alpha(found: Reliability | str) -> Alpha | NotAvailable:
    if isinstance(found, str):
        return NotAvailable(found)
    return Alpha(found.alpha, found.lower, found.upper, found.n, found.against)


def write_respondent_scores(statistics: Statistics, folder: Path) -> None:
    """A tally has no respondents, so its table has no rows."""
    survey = statistics.survey
    table = survey.people[[name for name in ("id", "file", "row") if name in survey.people]].copy()
    ranges = {}
    if survey.tally is not None:
        table = table.iloc[:0]
    else:
        for name, score in statistics.scores.items():
            column = f"{name} ({Topic.SCORE})" if name in table else name
            table[column], ranges[column] = score_of_each(survey, score), (score.low, score.high)
    write_checked(folder / SCORES_FILE, table, scores_schema(ranges))
