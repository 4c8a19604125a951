"""How often the 95% intervals hold the truth, over simulated clustered surveys."""

import numpy as np
import pandas as pd
from scipy.special import expit

from awarenet.estimation.statistics import Statistics
from awarenet.questionnaire.building import default_questionnaire
from awarenet.reading.survey import Survey
from awarenet.results.import_summary import ImportSummary
from awarenet.results.indicators import PARAMETERS

CLUSTERS, PER_CLUSTER = 30, 20
ITEMS = default_questionnaire().statements


def _people(rng: np.random.Generator, clusters: int, size: int) -> tuple[pd.DataFrame, dict[str, float]]:
    """Two strata that differ, clusters that differ, and unequal weights. Also the values before any gaps."""
    cluster = np.repeat(np.arange(clusters), size)
    count, stratum = len(cluster), cluster % 2
    level = 0.4 * stratum + rng.normal(0, 0.4, clusters)[cluster] + rng.normal(0, 0.8, count)
    weight = rng.uniform(0.5, 1.5, count) * (1 + stratum)
    owns, uses, always, recent, had = (
        rng.random(count) < expit(a + c * level) for a, c in ((0.5, 1), (2, 0.5), (0, 0.5), (-1, 0.3), (0.7, 0))
    )
    uses &= owns
    scores = np.clip(np.rint(3.2 + level + rng.normal(0, 0.9, (len(ITEMS), count))), 1, 5)
    parts = {
        "b": uses * np.where(always, 1, 0.5),
        "M": scores.mean(axis=0),
        "omega_u": (uses & recent) / 365,
        "omega_a": np.where(uses, ~always / 2, had | owns) / 365,
    }
    answers = dict(zip(ITEMS, scores - 1, strict=True)) | {
        "has_net": ~owns,
        "net_use": np.select([uses & always, uses, owns], [0, 1, 2], -1),
        "started": np.where(uses, recent, -1),
        "had_net": ~(had | owns),
    }
    with_gaps = {name: np.where(rng.random(count) < 0.03, -1, cells).astype(np.int8) for name, cells in answers.items()}
    table = pd.DataFrame(with_gaps | {"weight": weight, "stratum": stratum.astype(str), "cluster": cluster})
    return table, {name: float(np.average(part, weights=weight)) for name, part in parts.items()}


def coverage(surveys: int, seed: int = 1) -> dict[str, float]:
    rng = np.random.default_rng(seed)
    truth = _people(rng, 1_000_000, 1)[1]
    strata = pd.DataFrame({"stratum": ["0", "1"], "units": CLUSTERS // 2})
    hits = dict.fromkeys(PARAMETERS, 0)
    for _ in range(surveys):
        people = _people(rng, CLUSTERS, PER_CLUSTER)[0]
        survey = Survey(default_questionnaire(), people, strata, pd.DataFrame(), ImportSummary(list(people)))
        found = Statistics(survey, parameters_only=True).estimates
        for name in PARAMETERS:
            hits[name] += found[name].lower <= truth[name] <= found[name].upper
    return {name: count / surveys for name, count in hits.items()}
