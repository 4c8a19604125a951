"""Invent respondents, for the example survey, the tests and the benchmarks.

`python -m awarenet.examples.field FILE` writes the example's responses.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.arrays import stream
from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.choices import AGREEMENT

ITEMS = default_questionnaire().statements
WRONG_BELIEF = "q12"
# The paper's survey sites. Nothing else here is real.
SITES = {
    "Munga": "north",
    "Kwarhi": "north",
    "Mijili": "north",
    "Hong town": "south",
    "Kala'a": "south",
    "Pella": "south",
}
CLUSTERS_PER_SITE = 4
DISTRICTS = {
    "Munga": "Upper Hills",
    "Kwarhi": "Upper Hills",
    "Mijili": "Lakeside",
    "Hong town": "River Plain",
    "Kala'a": "River Plain",
    "Pella": "Market Town",
}


def invent(count: int, seed: int) -> pd.DataFrame:
    """Return valid answers, as text. Awareness differs between clusters, and aware people use nets more."""
    rng = stream(seed, "invented respondents")
    clusters = len(SITES) * CLUSTERS_PER_SITE
    cluster = np.arange(count) * clusters // count
    site = np.array(list(SITES))[cluster // CLUSTERS_PER_SITE]
    awareness = rng.normal(0, 0.3, clusters)[cluster] + rng.normal(0, 0.75, count)

    def happens(log_odds: float | np.ndarray) -> np.ndarray:
        return rng.logistic(size=count) < log_odds

    table = {
        "id": np.char.add("R", np.char.zfill(np.arange(1, count + 1).astype(str), 4)),
        "site": site,
        "zone": np.array(list(SITES.values()))[cluster // CLUSTERS_PER_SITE],
        "cluster": (cluster + 1).astype(str),
        "sex": np.where(happens(0.1), "female", "male"),
        "age": np.minimum(16 + rng.gamma(2, 10, count), 85).astype(int).astype(str),
    }
    for name, level in zip(ITEMS, rng.uniform(2.9, 4.0, len(ITEMS)), strict=True):
        leaning = 2.6 - 0.7 * awareness if name == WRONG_BELIEF else level + awareness
        score = np.clip(np.rint(leaning + rng.normal(0, 0.85, count)), 1, 5).astype(int)
        table[name] = np.where(rng.random(count) < 0.015, "", score.astype(str))
    owns = happens(0.8 + 0.8 * awareness)
    uses = owns & happens(2.2 + 0.6 * awareness)
    had = owns | happens(0.6)
    return pd.DataFrame(
        table
        | {
            "has_net": np.where(owns, "yes", "no"),
            "net_use": np.select(
                [uses & happens(0.2 + 0.5 * awareness), uses, owns], ["always", "sometimes", "never"], ""
            ),
            "started": np.select([uses & happens(-1.1), uses], ["under_a_year", "over_a_year"], ""),
            "had_net": np.where(had, "yes", "no"),
            "stop_reason": np.where(
                had & ~uses,
                rng.choice(["no_belief", "not_distributed", "other"], count, p=[0.2, 0.55, 0.25]),
                "",
            ),
            "test_result": np.where(happens(-0.9 - 0.6 * uses), "positive", "negative"),
        },
        dtype=object,
    )


def example() -> pd.DataFrame:
    """Return 400 respondents, with their answers in words, and the mistakes that the example's README lists."""
    table = invent(400, seed=2025)
    table.insert(1, "district", table["site"].map(DISTRICTS))
    table[ITEMS] = table[ITEMS].replace(dict(zip(AGREEMENT.names, AGREEMENT.labels, strict=True)))
    table.loc[11, "q3"] = "Agre"
    table.loc[57, "q9"] = "7"
    table.loc[120, "q5"] = "Don't know"
    table.loc[200, ["has_net", "net_use", "started"]] = ["no", "always", ""]
    table.loc[305, ITEMS] = "Agree"
    return pd.concat([table, table.loc[[42]]], ignore_index=True)


if __name__ == "__main__":
    example().to_csv(Path(sys.argv[1]), index=False, lineterminator="\n")
