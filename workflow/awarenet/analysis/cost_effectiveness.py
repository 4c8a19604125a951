"""Rank strategies by their incremental cost-effectiveness ratio (ICER), after removing those that are dominated."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from awarenet.results.control import Dominance, Strategy


class _Point(NamedTuple):
    cost: float
    averted: float
    name: str


def ranked(strategies: Sequence[Strategy]) -> list[Strategy]:
    """Return the strategies by rising cost, and last those that have no result or are already marked as dominated."""
    rows = {row.strategy: row for row in strategies}
    points = [
        _Point(row.cost, row.infections_averted, row.strategy)
        for row in strategies
        if row.cost is not None and row.infections_averted is not None and not row.dominated
    ]
    points.sort(key=lambda point: (point.cost, -point.averted))
    frontier: list[_Point] = []
    for point in points:
        if frontier and point.averted <= frontier[-1].averted:
            rows[point.name] = replace(rows[point.name], dominated=True, dominance=Dominance.STRONG)
            continue
        while len(frontier) > 1 and _icer(*frontier[-2:]) > _icer(frontier[-1], point):
            passed = frontier.pop().name
            rows[passed] = replace(rows[passed], dominated=True, dominance=Dominance.EXTENDED)
        frontier.append(point)
        rows[point.name] = replace(rows[point.name], dominated=False)
    for cheaper, point in pairwise(frontier):
        rows[point.name] = replace(rows[point.name], icer=_icer(cheaper, point), compared_with=cheaper.name)
    return [rows.pop(point.name) for point in points] + list(rows.values())


def _icer(cheaper: _Point, point: _Point) -> float:
    return (point.cost - cheaper.cost) / (point.averted - cheaper.averted)
