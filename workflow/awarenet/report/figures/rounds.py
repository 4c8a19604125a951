"""Figures of the change between two rounds."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from awarenet.arrays import Array, Ranged
from awarenet.report.figures.rows import Row, Rows
from awarenet.report.figures.style import BLUE, GREY, INK, drawing, wrapped
from awarenet.report.rounds.changes import Change
from awarenet.results.indicators import Unit


def draw_before_and_after(path: Path, changes: Sequence[Change]) -> None:
    """Each share in both rounds, and beside it the change."""
    rows = Rows((Row(change.title) for change in changes), 28, fewest_lines=2)
    with drawing(path, 1 + rows.inches) as figure:
        levels, differences = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
        rounds = (
            ("Before", [change.before for change in changes], GREY, "s", -0.4),
            ("After", [change.after for change in changes], BLUE, "o", 0.4),
        )
        for label, found, colour, marker, offset in rounds:
            estimates, lower, upper = np.array([(each.estimate, each.lower, each.upper) for each in found], float).T
            levels.hlines(rows.centres + offset, lower, upper, colour, linewidth=1.3)
            levels.plot(estimates, rows.centres + offset, marker, c=colour, markersize=4.5, label=label, clip_on=False)
        levels.set(xlim=(0, 1), xlabel="Share or score")
        levels.xaxis.set_major_formatter(PercentFormatter(1))
        found_changes = [change.comparison for change in changes]
        ranges = [Ranged(each.difference, each.lower, each.upper) for each in found_changes]
        _differences(differences, rows.centres, ranges, Unit.SHARE, "Change")
        rows.label(levels, differences)
        figure.legend(loc="outside upper center", ncols=2)


def draw_differences(path: Path, labels: Sequence[Row], ranges: Sequence[Ranged], unit: Unit, what: str) -> None:
    rows = Rows(labels, 34, fewest_lines=1.2)
    with drawing(path, 0.75 + rows.inches) as figure:
        axes = figure.subplots()
        _differences(axes, rows.centres, ranges, unit, what, width=50)
        rows.label(axes)


def _differences(axes: Axes, centres: Array, ranges: Sequence[Ranged], unit: Unit, what: str, width: int = 22) -> None:
    factor, in_units = (100, " (percentage points)") if unit is Unit.SHARE else (1, "")
    differences, lower, upper = factor * np.array(ranges, float).T
    axes.axvline(0, color=INK, linewidth=0.7)
    axes.hlines(centres, lower, upper, BLUE, linewidth=1.3)
    axes.plot(differences, centres, "D", color=BLUE, markersize=4)
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.set_xlabel(wrapped(what + in_units, width, 4))
