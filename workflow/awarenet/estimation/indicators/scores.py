"""M and the questionnaire's scores: each is the sum of its questions' scores over the number answered."""

from dataclasses import replace

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Indicator, patterns_of
from awarenet.estimation.design.linearisation import mean_of
from awarenet.questionnaire.questions import Score
from awarenet.reading.survey import Survey
from awarenet.results.indicators import OF_ANSWERS, Base, Denominator, Meaning, Theme, Topic, Unit

AWARENESS = Score("M", "Awareness score (M)", (), low=1, high=5)
REVERSED = "M_reversed"


def scores_of(survey: Survey) -> tuple[list[Score], list[Score]]:
    """Returns M with its reversed variant, and the other scores. Each has only the questions that the files have."""
    questionnaire, asked = survey.questionnaire, survey.asked
    variants = [replace(AWARENESS, questions=questionnaire.awareness)]
    to_compare = [
        q for column, q in asked.items() if column in questionnaire.awareness and q.compare_reversed and not q.reverse
    ]
    if to_compare:
        label = f"Awareness with statement {', '.join(str(q.number or f'“{q.wording}”') for q in to_compare)} reversed"
        variants.append(
            replace(variants[0], name=REVERSED, label=label, also_reversed=tuple(q.column for q in to_compare))
        )

    def as_asked(scores: list[Score]) -> list[Score]:
        found = (replace(score, questions=tuple(filter(asked.__contains__, score.questions))) for score in scores)
        return [score for score in found if score.questions]

    return as_asked(variants), as_asked(list(questionnaire.scores))


def score_indicator(score: Score) -> Indicator:
    unit = Unit.SHARE if (score.low, score.high) == (0, 1) else Unit.POINTS
    theme = Theme.AWARENESS if score.name in (AWARENESS.name, REVERSED) else Theme.SCORES
    denominator = Denominator(Base.ROWS, wording=OF_ANSWERS)
    title = score.label.removesuffix(" (M)").replace("_", " ")
    meaning = Meaning(score.label, denominator, theme, unit, title, is_key=score.name != REVERSED)
    return Indicator(meaning, mean_of("points", "answered", score.low, score.high))


def score_family(survey: Survey, score: Score) -> Family:
    total, answered = _totals(survey, score, shared=False)
    pattern, examples = patterns_of(total, answered)
    points = score.low * answered[examples] + (score.high - score.low) * total[examples]
    columns = {"points": points, "answered": answered[examples]}
    return Family(Topic.SCORE, {score.name: score_indicator(score)}, columns, pattern, name=score.name)


def _totals(survey: Survey, score: Score, shared: bool) -> tuple[Array, Array]:
    answers = {
        column: survey.people[column].to_numpy() if shared else survey.answers(column) for column in score.questions
    }
    return survey.questionnaire.total_score(answers, score.questions, score.also_reversed)


def score_of_each(survey: Survey, score: Score, shared: bool = False) -> Array:
    """Each respondent's score, on the score's range. With `shared`, members have the answers of their household."""
    total, answered = _totals(survey, score, shared)
    return (score.low * answered + (score.high - score.low) * total) / np.where(answered, answered, np.nan)


def question_scores(survey: Survey, score: Score, rows: slice = slice(None)) -> dict[str, Array]:
    """Each question's scores from 0 to 1, by its name. A question that the score reverses is reversed here too."""
    questions = [survey.questionnaire.questions[column] for column in score.questions]
    return {q.name: q.score(survey.answers(q.column)[rows], q.column in score.also_reversed) for q in questions}
