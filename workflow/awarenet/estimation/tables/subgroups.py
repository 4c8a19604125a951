"""Every indicator in every group."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.estimation.design.families import Family, Topic
from awarenet.estimation.design.linearisation import estimate
from awarenet.estimation.design.sample_design import Design
from awarenet.estimation.indicators.groups import Grouping

SUPPRESSED_BELOW, MARKED_BELOW = 25, 50
COLUMNS = ["by", "group", "indicator", "n", "estimate", "se", "lower", "upper", "flag"]
_MOST_GROUPS_FOR_QUESTIONS = 50


def subgroups(groupings: Sequence[Grouping], families: Sequence[Family], design: Design) -> pd.DataFrame:
    """Each group is a domain of the whole design. `flag` says why a figure is withheld or weak."""
    lines = []
    for grouping in groupings:
        topics = {Topic.NETS, Topic.SCORE}
        topics |= {Topic.QUESTION} if len(grouping.labels) <= _MOST_GROUPS_FOR_QUESTIONS else set()
        wanted = [family for family in families if family.topic in topics and family.name != grouping.name]
        members = pd.Series(np.arange(len(grouping.positions))).groupby(grouping.positions).indices
        for position in sorted(position for position in members if position >= 0):
            rows, group = members[position], {"by": grouping.name, "group": grouping.labels[position]}
            domain = design.subset(rows)
            for family in wanted:
                cells = family.cells(domain, rows)
                for name, indicator in family.indicators.items():
                    n = int(cells.count @ (family.columns[indicator.base][cells.pattern] > 0))
                    found = estimate(indicator, family.columns, cells) if n >= SUPPRESSED_BELOW else None
                    flags = ["suppressed"] if n < SUPPRESSED_BELOW else ["small"] * (n < MARKED_BELOW)
                    flags += ["one cluster"] * bool(found and found.ignores_clusters)
                    line = {**group, "indicator": name, "n": n, "flag": ", ".join(flags)}
                    lines.append((vars(found) if found else {}) | line)
    return pd.DataFrame(lines, columns=COLUMNS)
