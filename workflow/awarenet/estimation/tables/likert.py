"""The five-point statements of M one by one, and the Hong paper's Table 5."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from awarenet.estimation.design.linearisation import estimate
from awarenet.estimation.indicators.scores import AWARENESS, score_family
from awarenet.estimation.indicators.tallies import counted_answers, tally_score
from awarenet.estimation.statistics import Statistics
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.reading.reader_config import EVERY_STATEMENT
from awarenet.reading.tallies.counts import JOINT_COUNTS

SHARES = [label.lower().replace(" ", "_") for label in AGREEMENT.labels]
_POINTS = np.arange(1, 6)


def likert_tables(statistics: Statistics) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Shares are of the answers as given. Means and Table 5 are of the scores, after any reversing."""
    survey, design = statistics.survey, statistics.design
    listed = survey.questionnaire.statements
    statements = [survey.asked[column] for column in listed if column in survey.asked]
    lines, count, frequency = [], np.zeros(5, int), np.zeros(5)
    for question in [JOINT_COUNTS[EVERY_STATEMENT]] if statistics.is_pooled else statements:
        if survey.tally is None:
            answers = survey.answers(question.column)
            counts, weighted = (np.bincount(answers + 1, weight, 6)[1:] for weight in (None, design.weight))
            family = score_family(survey, replace(AWARENESS, questions=(question.column,)))
            mean = estimate(family.indicators["M"], family.columns, family.cells(design))
        else:
            counts = weighted = counted_answers(survey, question)[1]
            mean = tally_score(survey, AWARENESS, [question], len(listed) if statistics.is_pooled else 1)
        line = {"item": question.name, "wording": question.wording, "reversed": question.reverse, "n": counts.sum()}
        shares = dict(zip(SHARES, weighted / (weighted.sum() or np.nan), strict=True))
        lines.append((asdict(mean) if mean else {}) | line | shares)
        as_scored = slice(None, None, -1 if question.reverse else 1)
        count, frequency = count + counts[as_scored], frequency + weighted[as_scored]
    columns = ["item", "wording", "reversed", "n", "estimate", "se", "lower", "upper", *SHARES]
    table5 = {"answer": AGREEMENT.labels, "score": _POINTS, "count": count, "frequency": frequency}
    return pd.DataFrame(lines, columns=columns), pd.DataFrame(table5 | {"score_times_frequency": _POINTS * frequency})
