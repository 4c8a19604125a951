"""Every indicator in every group."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from awarenet.estimation.design.families import Family
from awarenet.estimation.design.linearisation import Figures, estimate
from awarenet.estimation.design.sample_design import Cells
from awarenet.estimation.indicators.groups import Grouping
from awarenet.estimation.statistics import Statistics
from awarenet.results.indicators import Topic
from awarenet.results.survey_tables import (
    SUBGROUPS,
    SUPPRESSED_BELOW,
    SubgroupEstimate,
    group_flag,
)

_MOST_GROUPS_FOR_QUESTIONS = 50


def subgroup_table(statistics: Statistics) -> pd.DataFrame:
    return SUBGROUPS.frame(row for grouping in statistics.groupings for row in _by_group(grouping, statistics))


def _by_group(grouping: Grouping, statistics: Statistics) -> Iterator[SubgroupEstimate]:
    """Each group is estimated as a domain of the whole design."""
    topics = {Topic.NETS, Topic.SCORE}
    if len(grouping.labels) <= _MOST_GROUPS_FOR_QUESTIONS:
        topics.add(Topic.QUESTION)
    every_family = dict.fromkeys(statistics.families.values())
    families = [family for family in every_family if family.topic in topics and family.name != grouping.name]
    order = np.argsort(grouping.positions, kind="stable")
    positions, starts = np.unique(grouping.positions[order], return_index=True)
    for position, rows in zip(positions, np.split(order, starts[1:]), strict=True):
        if position < 0:
            continue
        domain = statistics.design.subset(rows)
        for family in families:
            yield from _in_group(grouping.name, grouping.labels[position], family, family.cells(domain, rows))


def _in_group(by: str, group: str, family: Family, cells: Cells) -> Iterator[SubgroupEstimate]:
    for name, indicator in family.indicators.items():
        n = int(cells.count @ (family.columns[indicator.estimator.base][cells.pattern] > 0))
        found = estimate(indicator.estimator, family.columns, cells) if n >= SUPPRESSED_BELOW else None
        flag = group_flag(n, bool(found and found.ignores_clusters))
        figures = found.figures() if found else Figures(n=n)
        yield SubgroupEstimate(by=by, group=group, indicator=name, **figures, flag=flag)
