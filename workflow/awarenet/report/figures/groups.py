"""Forest plots of the key indicators in each group."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from awarenet.arrays import Array
from awarenet.report.figures.rows import Row, Rows
from awarenet.report.figures.style import BLUE, VERMILION, drawing, wrapped
from awarenet.report.groups import GroupRow, Panels, panels_of
from awarenet.report.results import SurveyResults
from awarenet.results.indicators import IndicatorEstimate, Unit

# What an estimate is multiplied by on its axis, and the unit that it then has.
_AXIS_UNITS = {Unit.SHARE: (100, " (%)"), Unit.PER_DAY: (1000, " (per 1,000 a day)")}
_CHARACTERS_ACROSS = 60


def draw_groups(survey: SurveyResults) -> None:
    for panels in panels_of(survey):
        if drawn := panels.rows_drawn:
            _forest(survey.figures / panels.name, panels, drawn)


def _forest(path: Path, panels: Panels, groups: Sequence[GroupRow]) -> None:
    count, rows = len(panels.indicators), Rows((Row(group.label, group.heading) for group in groups), 26)
    with drawing(path, 1 + rows.inches) as figure:
        row_of_axes = figure.subplots(1, count, sharey=True, squeeze=False)[0]
        for axes, indicator in zip(row_of_axes, panels.indicators, strict=True):
            _panel(axes, indicator, groups, rows.centres, label_width=_CHARACTERS_ACROSS // count)
        rows.label(*row_of_axes)


def _panel(
    axes: Axes, overall: IndicatorEstimate, groups: Sequence[GroupRow], centres: Array, label_width: int
) -> None:
    factor, unit = _AXIS_UNITS.get(overall.unit, (1, ""))
    found = {i: estimate for i, group in enumerate(groups) if (estimate := group.estimates.get(overall.indicator))}
    ends = np.array([(each.estimate, each.lower, each.upper) for each in found.values()], float).reshape(-1, 3)
    estimates, lower, upper = factor * ends.T
    fill = ["white" if each.is_small else BLUE for each in found.values()]
    axes.axvline(factor * overall.estimate, color=VERMILION, linewidth=1, linestyle="--")
    axes.hlines(centres[list(found)], lower, upper, BLUE, linewidth=1.3)
    axes.scatter(estimates, centres[list(found)], 24, fill, edgecolors=BLUE, zorder=2.5)
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.set_xlabel(wrapped(overall.title + unit, label_width, lines=6), fontsize=8.5)
