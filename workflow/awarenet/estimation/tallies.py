"""Mean scores from a tally, which does not say who gave which answer."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.estimation.estimate import Estimate, korn_graubard
from awarenet.estimation.nets import score_sets
from awarenet.questionnaire.questions import LIKERT
from awarenet.reading.survey import Survey

SCORES = np.arange(1, 6)


def likert_counts(survey: Survey, also_reverse: Sequence[str] = (), as_scored: bool = True) -> pd.DataFrame:
    """A row for each statement, or one called `likert` for pooled counts, and a column for each score."""
    assert survey.tally is not None
    lines = survey.tally[survey.tally["question"].isin(["likert", *survey.items])]
    table = lines.pivot_table("count", "question", "answer", "sum").reindex(columns=LIKERT.names).fillna(0)
    table = table.reindex([name for name in ["likert", *survey.items] if name in table.index])
    for name in {*survey.about["reversed"], *also_reverse} & set(table.index) if as_scored else ():
        table.loc[name] = table.loc[name].to_numpy()[::-1]
    return table


def mean_score(counts: pd.DataFrame, respondents: int, items: int) -> Estimate | None:
    """The widest case: as if each respondent gave one score to all the statements, and as few as possible spoke."""
    pooled = counts.sum().to_numpy()
    if not pooled.sum():
        return None
    mean = pooled @ SCORES / pooled.sum()
    speakers = max(min(respondents, pooled.sum() / items), 1)
    variance = pooled @ (SCORES - mean) ** 2 / pooled.sum() / max(speakers - 1, 1)
    share, df = (mean - 1) / 4, max(int(speakers) - 1, 1)
    trials = 16 * share * (1 - share) / variance if variance else speakers
    lower, upper = 1 + 4 * korn_graubard(share, trials, df + 1, df)
    return Estimate(mean, variance**0.5, lower, upper, respondents, df, np.nan, speakers)


def tally_scores(survey: Survey) -> dict[str, Estimate | None]:
    respondents, counts = len(survey.people), likert_counts(survey)
    if "likert" in counts.index:
        return {"M": mean_score(counts, respondents, len(survey.about["all_items"]))}
    return {
        name: mean_score(likert_counts(survey, reverse).reindex(items), respondents, len(items))
        for name, (_, items, reverse) in score_sets(survey).items()
    }
