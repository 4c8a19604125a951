"""Figures of the answers."""

import re
from pathlib import Path

import pandas as pd
from matplotlib.ticker import MaxNLocator

from awarenet.report.figures.associations import draw_odds_ratios
from awarenet.report.figures.questions import diverging_bars, draw_questions, share_bars
from awarenet.report.figures.style import BLUE, INK, ORANGE, PALE, VERMILION, drawing, name_rows, wrapped
from awarenet.report.numbers import percent
from awarenet.report.questions import Share
from awarenet.report.results import Folder

_ANSWERS = ["strongly_disagree", "disagree", "neutral", "agree", "strongly_agree"]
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
    "subgroup_households": {
        "household_ownership": ("Households\nwith a net (%)", 100),
        "access": ("People with\naccess (%)", 100),
        "use_to_access": ("Use over\naccess", 1),
    },
}
_MOST_GROUPS = 30
_MOST_ITEMS = 40
_MOST_PANELS = 4


def draw_survey(results: Path) -> None:
    survey, folder = Folder(results), results / "figures"
    folder.mkdir(exist_ok=True)
    indicators = survey.table("indicators").set_index("indicator")
    if len(items := survey.table("items").dropna(subset="estimate").head(_MOST_ITEMS)):
        numbers = [f"{name[1:]}. " if re.fullmatch(r"q\d+", name) else "" for name in items["item"]]
        labels = [answer.replace("_", " ").capitalize() for answer in _ANSWERS]
        diverging_bars(folder / "likert", list(numbers + items["wording"]), labels, items[_ANSWERS].to_numpy())
    nets = indicators[indicators["topic"] == "nets"]
    for name, keys, whose in (("nets", _NETS, "Share of people"), ("reasons", _REASONS, "Share of those who stopped")):
        rows = nets.reindex(keys).dropna(subset="estimate")[["label", "estimate", "lower", "upper"]]
        if len(rows) and not (name == "nets" and "access" in nets.index):  # the cascade then shows use
            share_bars(folder / name, [Share(*row) for row in rows.itertuples(index=False)], whose)
    if "access" in nets.index and (use := next((name for name in ("household_use", "b") if name in nets.index), None)):
        steps = {"access": "With access to a net", use: "Slept under a net"}
        shares = [Share(label, *nets.loc[name, ["estimate", "lower", "upper"]]) for name, label in steps.items()]
        share_bars(folder / "cascade", [Share("Everyone", 1, 1, 1), *shares], "Share of people who stayed last night")
    if "b" in nets.index:
        having = nets["estimate"].get("access", nets["estimate"].get("ownership"))
        _gap(folder / "gap", nets["estimate"]["b"], having)
    draw_questions(survey, folder)
    draw_odds_ratios(folder / "associations", survey.table("associations"))
    groups = survey.table("subgroups").dropna(subset="estimate")
    groups = groups[groups["indicator"].map(indicators["topic"]) != "question"]
    groups = groups[groups.groupby("by")["group"].transform("nunique") <= _MOST_GROUPS]
    for name, panels in (_FOREST | {"subgroup_scores": _score_panels(indicators)}).items():
        if shown := {key: panel for key, panel in panels.items() if (groups["indicator"] == key).any()}:
            _forest(folder / name, groups[groups["indicator"].isin(shown)], shown, indicators["estimate"])


def _gap(path: Path, use: float, having: float | None) -> None:
    """Everyone as one bar, split by whether they use a net and by why not."""
    parts = [("Sleep under a net", use, BLUE), ("Do not", 1 - use, PALE)]
    if having is not None:
        unused = max(having - use, 0)
        parts[1:] = [("Have one, but do not use it", unused, ORANGE), ("Have none to use", 1 - use - unused, PALE)]
    with drawing(path, 0.85) as figure:
        axes, left = figure.subplots(), 0.0
        for label, share, colour in parts:
            axes.barh(0, share, 1, left, color=colour, edgecolor="white", label=f"{label}: {percent(share)}")
            if share > 0.06:
                ink = "white" if colour == BLUE else INK
                axes.text(
                    left + share / 2, 0, percent(share), color=ink, ha="center", va="center", size=13, weight="bold"
                )
            left += share
        axes.set(xlim=(0, 1), ylim=(-0.5, 0.5))
        axes.set_axis_off()
        figure.legend(loc="outside lower center", ncols=3, handlelength=1, columnspacing=1.2, handletextpad=0.5)


def _score_panels(indicators: pd.DataFrame) -> dict[str, tuple[str, int]]:
    scores = indicators[indicators["topic"] == "score"].drop(["M", "M_reversed"], errors="ignore").head(_MOST_PANELS)
    return {
        name: (wrapped(f"{label} (%)", 14, 3), 100) if unit == "share" else (wrapped(label, 14, 3), 1)
        for name, label, unit in zip(scores.index, scores["label"], scores["unit"], strict=True)
    }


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
            name_rows(
                axes,
                [
                    f"{wrapped(by.replace('_', ' ').capitalize(), 16, 1)}: {wrapped(group, 20, 1)}"
                    for by, group in order
                ],
            )
            axes.xaxis.set_major_locator(MaxNLocator(3))
            axes.set_xlabel(label)
