"""Every indicator by site, zone, sex and age band."""

from collections.abc import Mapping
from dataclasses import asdict

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.design import Design
from awarenet.estimation.estimate import Indicator, estimate
from awarenet.reading.files.sheet import recode
from awarenet.text import number

SUPPRESSED_BELOW, MARKED_BELOW = 25, 50
AGE_BANDS = {"under 5": 5, "5–14": 15, "15–24": 25, "25–34": 35, "35–49": 50, "50 and over": np.inf}
COLUMNS = ["by", "group", "indicator", "n", "estimate", "se", "lower", "upper", "flag"]


def _age_band(age: str) -> str:
    years = number(age)
    return age if years is None else next(band for band, end in AGE_BANDS.items() if years < end)


def subgroups(
    people: pd.DataFrame, indicators: Mapping[str, Indicator], columns: Mapping[str, Array], design: Design
) -> pd.DataFrame:
    """Each group is a domain of the whole design. `flag` says why a figure is withheld or weak."""
    lines = []
    for by in ("site", "zone", "sex", "age"):
        if by not in people:
            continue
        groups = recode(people[by], _age_band) if by == "age" else people[by]
        members = pd.Series(np.arange(len(people))).groupby(groups.to_numpy(object)).indices
        bands = list(AGE_BANDS) if by == "age" else []
        for group in sorted(members.keys() - {""}, key=lambda g: (bands.index(g) if g in bands else 0, g)):
            rows = members[group]
            domain, part = design.subset(rows), {name: column[rows] for name, column in columns.items()}
            for name, indicator in indicators.items():
                n = int(np.count_nonzero(part[indicator.base]))
                found = estimate(indicator, part, domain) if n >= SUPPRESSED_BELOW else None
                flags = ["suppressed"] if n < SUPPRESSED_BELOW else ["small"] * (n < MARKED_BELOW)
                flags += ["one cluster"] * bool(found and found.ignores_clusters)
                line = {"by": by, "group": group, "indicator": name, "n": n, "flag": ", ".join(flags)}
                lines.append((asdict(found) if found else {}) | line)
    return pd.DataFrame(lines, columns=COLUMNS)
