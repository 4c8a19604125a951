"""Figures of the answers."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator, PercentFormatter

from awarenet.report.figures.style import BLUE, INK, ORANGE, PALE, SKY, VERMILION, drawing, name_rows, wrapped
from awarenet.report.results import Folder

_ANSWERS = {
    "strongly_disagree": VERMILION,
    "disagree": ORANGE,
    "neutral": PALE,
    "agree": SKY,
    "strongly_agree": BLUE,
}
_NETS = ("ownership", "any_use", "always", "sometimes", "unused")
_REASONS = ("no_belief", "not_distributed", "other")
_FOREST = {
    "subgroups": {
        "b": ("Net use (%)", 100),
        "M": ("Awareness\n(1 to 5)", 1),
        "ownership": ("Owns a net (%)", 100),
    },
    "subgroup_rates": {
        "omega_u": ("Taking up nets\n(% a year)", 36500),
        "omega_a": ("Giving up nets\n(% a year)", 36500),
        "prevalence": ("Tested\npositive (%)", 100),
    },
}
_MOST_GROUPS = 30
_MOST_ITEMS = 40


def draw_survey(results: Path) -> None:
    survey, folder = Folder(results), results / "figures"
    folder.mkdir(exist_ok=True)
    indicators = survey.table("indicators").set_index("indicator")
    if len(items := survey.table("items").dropna(subset="estimate")):
        _likert(folder / "likert", items.head(_MOST_ITEMS))
    for name, keys, whose in (
        ("nets", _NETS, "Share of people"),
        ("reasons", _REASONS, "Share of those who stopped"),
    ):
        if len(shares := indicators.reindex(keys).dropna(subset="estimate")):
            _shares(folder / name, shares, whose)
    groups = survey.table("subgroups").dropna(subset="estimate")
    groups = groups[groups.groupby("by")["group"].transform("nunique") <= _MOST_GROUPS]
    for name, panels in _FOREST.items():
        if shown := {key: panel for key, panel in panels.items() if (groups["indicator"] == key).any()}:
            _forest(folder / name, groups[groups["indicator"].isin(shown)], shown, indicators["estimate"])


def _likert(path: Path, items: pd.DataFrame) -> None:
    shares = items[list(_ANSWERS)].to_numpy()
    lefts = np.cumsum(shares, axis=1) - shares - (shares[:, :2].sum(axis=1) + shares[:, 2] / 2)[:, None]
    with drawing(path, 1.25 + 0.38 * len(items)) as figure:
        axes = figure.subplots()
        for i, (answer, colour) in enumerate(_ANSWERS.items()):
            label = answer.replace("_", " ").capitalize()
            axes.barh(range(len(items)), shares[:, i], 0.7, left=lefts[:, i], color=colour, label=label)
        numbers = [f"{name[1:]}. " if name.startswith("q") else "" for name in items["item"]]
        name_rows(axes, [wrapped(n + text, 41) for n, text in zip(numbers, items["wording"], strict=True)])
        axes.tick_params(axis="y", labelsize=8.5)
        axes.axvline(0, color=INK, linewidth=0.7)
        axes.use_sticky_edges = False
        axes.xaxis.set_major_locator(MaxNLocator(5))
        axes.xaxis.set_major_formatter(lambda value, _: f"{abs(value):.0%}")
        axes.set_xlabel("Share of answers")
        figure.legend(loc="outside upper center", ncols=5, handlelength=0.8, columnspacing=0.9, handletextpad=0.4)


def _shares(path: Path, table: pd.DataFrame, whose: str) -> None:
    with drawing(path, 0.7 + 0.38 * len(table)) as figure:
        axes, rows = figure.subplots(), range(len(table))
        axes.barh(rows, table["estimate"], 0.62, color=SKY)
        axes.hlines(rows, table["lower"], table["upper"], INK, linewidth=1.3)
        for row, (share, upper) in enumerate(zip(table["estimate"], table["upper"], strict=True)):
            axes.text(upper + 0.015, row, f"{share:.0%}", va="center")
        name_rows(axes, [wrapped(label, 22) for label in table["label"]])
        axes.set(xlim=(0, 1), xlabel=whose)
        axes.xaxis.set_major_formatter(PercentFormatter(1))


def _forest(path: Path, groups: pd.DataFrame, panels: dict[str, tuple[str, int]], overall: pd.Series) -> None:
    order = list(dict.fromkeys(zip(groups["by"], groups["group"], strict=True)))
    with drawing(path, 0.9 + 0.23 * len(order)) as figure:
        row_of_axes = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
        for axes, (key, (label, factor)) in zip(row_of_axes, panels.items(), strict=True):
            part = groups[groups["indicator"] == key]
            rows = [order.index(pair) for pair in zip(part["by"], part["group"], strict=True)]
            fill = ["white" if "small" in str(flag) else BLUE for flag in part["flag"]]
            axes.axvline(overall[key] * factor, color=VERMILION, linewidth=1, linestyle="--")
            axes.hlines(rows, part["lower"] * factor, part["upper"] * factor, BLUE, linewidth=1.3)
            axes.scatter(part["estimate"] * factor, rows, 24, fill, edgecolors=BLUE, zorder=3)
            for row in range(1, len(order)):
                if order[row][0] != order[row - 1][0]:
                    axes.axhline(row - 0.5, color=PALE, linewidth=0.8)
            name_rows(axes, [wrapped(f"{by.capitalize()}: {group}", 22, 1) for by, group in order])
            axes.xaxis.set_major_locator(MaxNLocator(3))
            axes.set_xlabel(label)
