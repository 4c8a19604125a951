"""The statements one by one, and the paper's Table 5."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from awarenet.estimation.design import Design
from awarenet.estimation.estimate import estimate
from awarenet.estimation.nets import mean_of, scored
from awarenet.estimation.tallies import SCORES, likert_counts, mean_score
from awarenet.questionnaire.questions import LIKERT
from awarenet.reading.survey import Survey

SHARES = [label.lower().replace(" ", "_") for label in LIKERT.labels]


def likert_tables(survey: Survey, design: Design) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Shares are of the answers as given. Means and Table 5 are of the scores, after any reversing."""
    if survey.tally is not None:
        counts = weighted = likert_counts(survey)
        per_person = {name: len(survey.about["all_items"]) if name == "likert" else 1 for name in counts.index}
        means = {name: mean_score(counts.loc[[name]], len(survey.people), k) for name, k in per_person.items()}
    else:
        scores = scored(survey)
        counts, weighted = (
            pd.DataFrame([np.bincount(s, weight, 6)[1:] for s in scores.values()], list(scores), LIKERT.names)
            for weight in (None, design.weight)
        )
        item = mean_of("score", "", 1, 5)
        means = {name: estimate(item, {"score": s, "score_known": s > 0}, design) for name, s in scores.items()}
    lines = []
    for name, mean in means.items():
        flipped = name in survey.about["reversed"]
        shares = weighted.loc[name].to_numpy()[:: -1 if flipped else 1] / (weighted.loc[name].sum() or np.nan)
        wording = survey.about["items"].get(name, "All statements, pooled")
        line = {"item": name, "wording": wording, "reversed": flipped, "n": int(counts.loc[name].sum())}
        lines.append((asdict(mean) if mean else {}) | line | dict(zip(SHARES, shares, strict=True)))
    items = pd.DataFrame(
        lines, columns=["item", "wording", "reversed", "n", "estimate", "se", "lower", "upper", *SHARES]
    )
    frequency = weighted.sum().to_numpy(float)
    table5 = pd.DataFrame(
        {
            "answer": LIKERT.labels,
            "score": SCORES,
            "count": counts.sum().to_numpy(int),
            "frequency": frequency,
            "score_times_frequency": SCORES * frequency,
        }
    )
    return items, table5
