"""A forest plot of odds ratios."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.ticker import FixedLocator, NullLocator

from awarenet.report.associations import explained_outcomes
from awarenet.report.figures.rows import Row, Rows
from awarenet.report.figures.style import BLUE, INK, VERMILION, drawing
from awarenet.report.results import SurveyResults
from awarenet.results.survey_tables import ASSOCIATIONS

_MOST_ROWS = 45
_KINDS = (("odds_ratio", "Crude", BLUE, "o", -0.32), ("adjusted", "Adjusted", VERMILION, "s", 0.32))
_TICKS = np.array([0.001, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 10, 100, 1000])


def draw_odds_ratios(survey: SurveyResults) -> None:
    for explained in explained_outcomes(survey):
        factors = explained.factors
        drawn = [(factor, row) for factor in factors for row in factor.rows if row.odds_ratio is not None][:_MOST_ROWS]
        if drawn:
            rows = Rows((Row(factor.level_of(row), factor.label) for factor, row in drawn), 30, fewest_lines=1.3)
            _forest(survey.figures / explained.figure, rows, ASSOCIATIONS.frame(row for _, row in drawn))


def _forest(path: Path, rows: Rows, table: pd.DataFrame) -> None:
    with drawing(path, 0.9 + rows.inches) as figure:
        axes = figure.subplots()
        is_reference = table["odds_ratio_lower"].isna().to_numpy()
        for kind, label, colour, marker, offset in _KINDS:
            at = rows.centres + offset
            axes.hlines(at, table[f"{kind}_lower"], table[f"{kind}_upper"], colour, linewidth=1.3)
            axes.plot(table[kind].mask(is_reference), at, marker, color=colour, markersize=4, label=label)
        if len(references := rows.centres[is_reference]):
            axes.plot(np.ones_like(references), references, "D", c=INK, mfc="white", markersize=4, label="Reference")
        axes.axvline(1, color=INK, linewidth=0.7, zorder=1)
        rows.label(axes)
        axes.set_xscale("log")
        low, high = axes.get_xlim()
        axes.set_xlim(min(low, 0.45), max(high, 2.2))
        axes.xaxis.set_major_locator(
            FixedLocator(_TICKS.tolist() if high / low < 300 else (10.0 ** np.arange(-6, 7)).tolist())
        )
        axes.xaxis.set_minor_locator(NullLocator())
        axes.xaxis.set_major_formatter(lambda value, _: f"{value:g}")
        axes.set_xlabel("Odds ratio (logarithmic scale)")
        figure.legend(loc="outside upper center", ncols=3)
