"""The labelled rows of a chart. A row grows to hold its whole label, since a wording cut short can lose its "not"."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from awarenet.report.figures.style import name_rows, wrapped

_FONT_SIZE = 8.5
_INCHES_A_LINE = 0.14
_HEADING_WIDTH = 80
_MOST_LINES = 12
_GAP = 0.5  # between two rows, in lines


@dataclass(frozen=True)
class Row:
    """A heading stands across the figure wherever it differs from that of the row above."""

    label: str
    heading: str = ""


class Rows:
    """The y axis counts lines of text, from the top down.

    Attributes:
        centres: Where each row's mark belongs.
        inches: The height that the rows need.
    """

    def __init__(self, rows: Iterable[Row], width: int, fewest_lines: float = 1) -> None:
        self._labels: list[str] = []
        self._headings: list[tuple[float, str]] = []
        centres, bottom, last_heading = [], 0.0, ""
        for row in rows:
            if row.heading != last_heading:
                heading, last_heading = wrapped(row.heading, _HEADING_WIDTH, _MOST_LINES), row.heading
                bottom += _lines(heading) + _GAP
                self._headings.append((bottom, heading))
            label = wrapped(row.label, width, _MOST_LINES)
            height = max(_lines(label), fewest_lines) + _GAP
            self._labels.append(label)
            centres.append(bottom + height / 2)
            bottom += height
        self.centres, self._bottom, self.inches = np.array(centres), bottom, bottom * _INCHES_A_LINE

    def label(self, first: Axes, *others: Axes) -> None:
        """`others` are further panels, which share the y axis of the first."""
        for axes in (first, *others):
            name_rows(axes, [])
        first.set_yticks(self.centres, self._labels, fontsize=_FONT_SIZE)
        first.set_ylim(self._bottom + _GAP / 2, 0)
        for bottom, heading in self._headings:
            # The last panel is drawn last, so a heading that belongs to it lies over all of them.
            (first, *others)[-1].annotate(
                heading,
                (0.01, bottom),
                xycoords=("figure fraction", "data"),
                annotation_clip=False,
                fontweight="bold",
                fontsize=_FONT_SIZE,
                va="bottom",
                bbox={"facecolor": "white", "linewidth": 0, "pad": 1},
                in_layout=False,
            )


def _lines(text: str) -> int:
    return text.count("\n") + 1
