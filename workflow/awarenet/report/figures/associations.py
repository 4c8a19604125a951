"""A forest plot of odds ratios."""

import numpy as np
from matplotlib.ticker import FixedLocator, NullLocator

from awarenet.report.figures.style import BLUE, INK, PALE, VERMILION, drawing, name_rows, wrapped
from awarenet.report.results import SurveyResults
from awarenet.results.survey_tables import ASSOCIATIONS

_MOST_ROWS = 45
_KINDS = (("odds_ratio", "Crude", BLUE, "o", -0.17), ("adjusted", "Adjusted", VERMILION, "s", 0.17))
_TICKS = np.array([0.001, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 10, 100, 1000])


def draw_odds_ratios(survey: SurveyResults) -> None:
    table = survey.frame(ASSOCIATIONS)
    has_interval = table["odds_ratio_lower"].notna().groupby(table["factor"]).transform("any")
    table = table[has_interval.astype(bool) & table["odds_ratio"].notna()].head(_MOST_ROWS)
    if not len(table):
        return
    rows = np.arange(len(table))
    with drawing(survey.figures / "associations", 1 + 0.26 * len(table)) as figure:
        axes = figure.subplots()
        is_reference = table["odds_ratio_lower"].isna().to_numpy()
        for kind, label, colour, marker, offset in _KINDS:
            axes.hlines(rows + offset, table[f"{kind}_lower"], table[f"{kind}_upper"], colour, linewidth=1.3)
            axes.plot(table[kind].mask(is_reference), rows + offset, marker, color=colour, markersize=4, label=label)
        axes.plot(
            np.ones(is_reference.sum()),
            rows[is_reference],
            "D",
            color=INK,
            mfc="white",
            markersize=4,
            label="Reference",
        )
        axes.axvline(1, color=INK, linewidth=0.7, zorder=1)
        for row in np.flatnonzero(table["factor"] != table["factor"].shift())[1:]:
            axes.axhline(row - 0.5, color=PALE, linewidth=0.8)
        factors = table["factor"].str.replace("_", " ").str.capitalize()
        name_rows(
            axes,
            [f"{wrapped(f, 16, 1)}: {wrapped(level, 22, 1)}" for f, level in zip(factors, table["level"], strict=True)],
        )
        axes.set_xscale("log")
        low, high = axes.get_xlim()
        axes.set_xlim(min(low, 0.45), max(high, 2.2))
        axes.xaxis.set_major_locator(
            FixedLocator(_TICKS.tolist() if high / low < 300 else (10.0 ** np.arange(-6, 7)).tolist())
        )
        axes.xaxis.set_minor_locator(NullLocator())
        axes.xaxis.set_major_formatter(lambda value, _: f"{value:g}")
        axes.set_xlabel("Odds ratio")
        figure.legend(loc="outside upper center", ncols=3)
