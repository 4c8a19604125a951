"""Surveys and areas, ranked."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.ticker import PercentFormatter

from awarenet.report.figures.style import BLUE, VERMILION, drawing, name_rows, wrapped
from awarenet.report.questions import LabelledEstimate

_MOST_NAMED = 60


def draw_ranking(path: Path, use: Sequence[LabelledEstimate], access: Sequence[LabelledEstimate | None]) -> None:
    order = np.argsort([share.estimate or 0 for share in use], kind="stable")
    with drawing(path, 0.9 + 0.21 * min(len(use), _MOST_NAMED)) as figure:
        axes, size = figure.subplots(), 4.5 if len(use) <= _MOST_NAMED else 2
        series = ((use, "Net use", BLUE, "o", -0.16), (access, "Access, or owning a net", VERMILION, "s", 0.16))
        for shares, label, colour, marker, offset in series:
            if ranked := [
                (row + offset, s.estimate, s.lower, s.upper) for row, i in enumerate(order) if (s := shares[i])
            ]:
                rows, estimates, lower, upper = np.array(ranked, float).T
                axes.hlines(rows, lower, upper, colour, linewidth=1.1)
                axes.plot(estimates, rows, marker, color=colour, markersize=size, label=label, clip_on=False)
        name_rows(axes, [wrapped(use[i].label, 36, 1) for i in order])
        if len(use) > _MOST_NAMED:
            axes.set_yticks([])
        axes.set(xlim=(0, 1), xlabel="Share of people")
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        figure.legend(loc="outside upper center", ncols=2)
