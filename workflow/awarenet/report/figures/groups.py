"""Forest plots of the key indicators in each group."""

from collections import Counter
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from awarenet.report.figures.style import BLUE, PALE, VERMILION, drawing, name_rows, wrapped
from awarenet.report.groups import MOST_GROUPS_DRAWN, GroupRow, Panels, panels_of
from awarenet.report.results import SurveyResults
from awarenet.report.symbols import without_symbols
from awarenet.results.indicators import IndicatorEstimate, Unit

# What an estimate is multiplied by on its axis, and the unit that it then has.
_AXIS_UNITS = {Unit.SHARE: (100, " (%)"), Unit.PER_DAY: (100 * 365, " (% a year)")}
_CHARACTERS_ACROSS = 56


def draw_groups(survey: SurveyResults) -> None:
    for panels in panels_of(survey):
        rows = [row for row in panels.rows if row.has_estimate]
        sizes = Counter(row.by for row in rows)
        if drawn := [row for row in rows if sizes[row.by] <= MOST_GROUPS_DRAWN]:
            _forest(survey.figures / panels.name, panels, drawn)


def _forest(path: Path, panels: Panels, rows: list[GroupRow]) -> None:
    count = len(panels.indicators)
    with drawing(path, 1.1 + 0.23 * len(rows)) as figure:
        row_of_axes = figure.subplots(1, count, sharey=True, squeeze=False)[0]
        for axes, indicator in zip(row_of_axes, panels.indicators, strict=True):
            _panel(axes, indicator, rows, label_width=_CHARACTERS_ACROSS // count)


def _panel(axes: Axes, overall: IndicatorEstimate, rows: list[GroupRow], label_width: int) -> None:
    factor, unit = _AXIS_UNITS.get(overall.unit, (1, ""))
    in_groups = {
        i: row.estimates[overall.indicator] for i, row in enumerate(rows) if overall.indicator in row.estimates
    }
    ends = np.array([(each.estimate, each.lower, each.upper) for each in in_groups.values()], float).reshape(-1, 3)
    estimates, lower, upper = factor * ends.T
    fill = ["white" if each.is_small else BLUE for each in in_groups.values()]
    axes.axvline(factor * overall.estimate, color=VERMILION, linewidth=1, linestyle="--")
    axes.hlines(list(in_groups), lower, upper, BLUE, linewidth=1.3)
    axes.scatter(estimates, list(in_groups), 24, fill, edgecolors=BLUE, zorder=3)
    for i in range(1, len(rows)):
        if rows[i].by != rows[i - 1].by:
            axes.axhline(i - 0.5, color=PALE, linewidth=0.8)
    name_rows(axes, [f"{wrapped(row.name, 16, 1)}: {wrapped(row.group, 20, 1)}" for row in rows])
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.set_xlabel(wrapped(without_symbols(overall.title) + unit, label_width, lines=5), fontsize=8.5)
