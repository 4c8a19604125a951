"""Charts that a survey's report, a model's page and the papers' page share."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.contour import QuadContourSet
from matplotlib.lines import Line2D

from awarenet.arrays import Array
from awarenet.report.figures.style import (
    BLUE,
    DASHES,
    GREEN,
    GREY,
    INK,
    SERIES,
    VERMILION,
    drawing,
    name_rows,
    short_ticks,
    wrapped,
)
from awarenet.report.results import input_name
from awarenet.results.model_records import Cycle

_MOST_STATES = 12


def tornado(
    path: Path,
    names: Sequence[str],
    values: Sequence[float],
    label: str,
    intervals: pd.DataFrame | None = None,
) -> None:
    order = np.argsort(-np.abs(np.asarray(values, float)), kind="stable")
    sizes = np.asarray(values, float)[order]
    with drawing(path, 0.75 + 0.2 * len(names)) as figure:
        axes, rows = figure.subplots(), range(len(names))
        axes.barh(rows, sizes, 0.7, color=[VERMILION if size > 0 else BLUE for size in sizes])
        if intervals is not None:
            axes.hlines(rows, intervals["lower"].iloc[order], intervals["upper"].iloc[order], INK, linewidth=1)
            axes.set(xlim=(-1, 1), xticks=[-1, -0.5, 0, 0.5, 1])
        else:
            axes.locator_params(axis="x", nbins=6)
        name_rows(axes, [input_name(list(names)[i]) for i in order])
        axes.axvline(0, color=INK, linewidth=0.7)
        axes.set_xlabel(label)


def trajectories(
    path: Path, table: pd.DataFrame, meanings: Mapping[str, str], units: Mapping[str, str] | None = None
) -> None:
    """A panel for each state in `meanings`: the ODE over the SDE's median and band, from each start.

    `units` labels the axis of each state that is not a number of individuals.
    """
    states = list(meanings)[:_MOST_STATES]
    columns = min(len(states), 2)
    rows = math.ceil(len(states) / columns)
    with drawing(path, 0.9 + (1.6 if columns > 1 else 2.3) * rows) as figure:
        for i, state in enumerate(states):
            axes = figure.add_subplot(rows, columns, i + 1)
            for colour, (_, part) in zip(SERIES, table[table["state"] == state].groupby("start"), strict=False):
                axes.fill_between(part["day"], part["lower"], part["upper"], color=colour, alpha=0.15, linewidth=0)
                axes.plot(part["day"], part["median"], color=colour, linestyle=":", linewidth=1.3)
                axes.plot(part["day"], part["ode"], color=colour, linewidth=1.3)
            axes.set_title(wrapped(meanings[state] or state, 70 // columns))
            axes.set(ylim=(0, None), xlim=(0, table["day"].max()))
            if i >= len(states) - columns:
                axes.set_xlabel("Days")
            axes.set_ylabel((units or {}).get(state, "Number"))
            short_ticks(axes.yaxis)
            short_ticks(axes.xaxis)
        keys = [
            Line2D([], [], color=c, label=f"Start {i}") for c, i in zip(SERIES, table["start"].unique(), strict=False)
        ]
        keys += [Line2D([], [], color=GREY, label="ODE"), Line2D([], [], color=GREY, linestyle=":", label="SDE median")]
        figure.legend(handles=keys, loc="outside upper center", ncols=math.ceil(len(keys) / 2))


def bifurcation(
    path: Path, curve: pd.DataFrame, r0: float | None, endemic: Sequence[float], cycles: Sequence[Cycle]
) -> None:
    """`endemic` holds the prevalence of each endemic state at `r0`, and `cycles` are those at `r0`."""
    right = max(2.0, 1.35 * (r0 or 0))
    with drawing(path, 3.2) as figure:
        axes = figure.subplots()
        axes.plot([0, 1], [0, 0], color=BLUE, label="Stable", clip_on=False)
        axes.plot([1, right], [0, 0], color=VERMILION, linestyle="--", label="Unstable", clip_on=False)
        stable = curve["stable"].to_numpy(bool)
        for flag, colour, line in ((True, BLUE, "-"), (False, VERMILION, "--")):
            part = (stable == flag) | np.append(False, stable[:-1] == flag)[: len(stable)]
            axes.plot(curve["r0"], np.where(part, 100 * curve["prevalence"], np.nan), line, color=colour)
        if r0 is not None:
            axes.axvline(r0, color=GREY, linewidth=1, linestyle=":", label="These values")
            axes.plot([r0] * len(endemic), 100 * np.array(endemic), "o", color=INK, markersize=5)
            for i, cycle in enumerate(cycles):
                swing = [100 * cycle.lowest_prevalence, 100 * cycle.highest_prevalence]
                axes.plot([r0, r0], swing, "_-", color=GREEN, markersize=9, mew=2, zorder=1, label="" if i else "Cycle")
        in_view = curve["prevalence"][curve["r0"] <= right]
        seen = 100 * max([0, *in_view, *endemic, *(cycle.highest_prevalence for cycle in cycles)])
        axes.set(xlim=(0, right), ylim=(-0.04 * (seen or 1), 1.12 * (seen or 1)))
        axes.set(xlabel="R₀, as transmission is scaled", ylabel="People infected (%)")
        figure.legend(loc="outside upper center", ncols=4)


def lines_over_time(axes: Axes, days: Array, lines: Mapping[str, Array], label: str) -> None:
    for i, (name, line) in enumerate(lines.items()):
        axes.plot(days, line, DASHES[i % len(DASHES)], label=name)
    axes.set(xlabel="Days", ylabel=label, ylim=(0, None), xlim=(0, days[-1]))
    short_ticks(axes.yaxis)


def r0_contours(axes: Axes, x: Array, y: Array, r0: Array, levels: int = 10) -> QuadContourSet:
    """Shade R0, which has a row for each of `y`, and mark where it is 1. Returns the shading."""
    filled, lowest, highest = axes.contourf(x, y, r0, levels=levels, cmap="cividis_r"), np.nanmin(r0), np.nanmax(r0)
    crosses = lowest < 1 < highest
    if crosses:
        axes.contour(x, y, r0, [1], colors=[VERMILION], linewidths=2.5)
    note = "R₀ = 1" if crosses else f"R₀ is {'above' if highest > 1 else 'below'} 1 everywhere"
    axes.plot([], [], color=VERMILION if crosses else "none", linewidth=2.5, label=note)
    return filled


def mark_point(axes: Axes, x: float, y: float, label: str) -> None:
    axes.plot(x, y, "o", color="white", mec=INK, mew=1.5, markersize=9, label=label, clip_on=False)
