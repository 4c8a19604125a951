"""A figure for each kind of question."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import MaxNLocator, PercentFormatter
from matplotlib.typing import ColorType

from awarenet.arrays import Array
from awarenet.report.figures.rows import Row, Rows
from awarenet.report.figures.style import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    PALE,
    PURPLE,
    SKY,
    VERMILION,
    drawing,
    ink_on,
    short_ticks,
    wrapped,
)
from awarenet.report.numbers import percent
from awarenet.report.questions import Answered, LabelledEstimate, PlannedFigure, plan_figures, questions_of
from awarenet.report.results import SurveyResults
from awarenet.results.survey_tables import HISTOGRAMS

_LOW_TO_HIGH = LinearSegmentedColormap.from_list("low to high", [VERMILION, ORANGE, PALE, SKY, BLUE], 1001)
_UNORDERED = (SKY, ORANGE, PALE, PURPLE, GREEN)
_WORDING_WIDTH, _AXIS_WIDTH, _LEGEND_WIDTH, _CHARACTERS_ACROSS_BARS = 41, 48, 80, 42


def draw_characteristics(survey: SurveyResults) -> None:
    for planned in plan_figures(questions_of(survey), survey.likert_items):
        if planned.kind == "groups":
            _answer_bars(survey.figures / planned.name, planned.questions)


def draw_questions(survey: SurveyResults) -> None:
    for planned in plan_figures(questions_of(survey), survey.likert_items):
        _draw(survey.figures / planned.name, planned, survey)


def _draw(path: Path, planned: PlannedFigure, survey: SurveyResults) -> None:
    questions = planned.questions
    match planned.kind:
        case "right":
            means = [replace(question.mean, label=question.with_n) for question in questions if question.mean]
            share_bars(path, means, "Right answers", _WORDING_WIDTH)
        case "scales":
            labels = [answer.label for answer in questions[0].answers]
            diverging_bars(path, [question.with_n for question in questions], labels, _shares(questions))
        case "stacked":
            _stacked_bars(path, questions)
        case "numbers":
            _histograms(path, questions, survey.frame(HISTOGRAMS))
        case "answers":
            _answer_bars(path, questions)


def _shares(questions: Sequence[Answered]) -> Array:
    return np.array([[answer.estimate for answer in question.answers] for question in questions], float)


def _bars(path: Path, rows: Rows, shares: Sequence[LabelledEstimate], label: str) -> None:
    values, lower, upper = np.array([(share.estimate, share.lower, share.upper) for share in shares], float).T
    axis_label = wrapped(label, _AXIS_WIDTH, 4)
    with drawing(path, 0.55 + 0.15 * axis_label.count("\n") + rows.inches) as figure:
        axes = figure.subplots()
        axes.barh(rows.centres, values, 1.05, color=[BLUE if share.right else SKY for share in shares])
        axes.hlines(rows.centres, lower, upper, INK, linewidth=1.3)
        for row, value, end in zip(rows.centres, values, upper, strict=True):
            axes.text(end + 0.015, row, percent(value), va="center", fontsize=8.5)
        rows.label(axes)
        axes.set(xlim=(0, 1), xlabel=axis_label)
        axes.xaxis.set_major_formatter(PercentFormatter(1))


def share_bars(path: Path, shares: Sequence[LabelledEstimate], label: str, width: int = 30) -> None:
    _bars(path, Rows((Row(share.label) for share in shares), width, fewest_lines=1.5), shares, label)


def _answer_bars(path: Path, questions: Sequence[Answered]) -> None:
    rows = [
        Row(f"✓ {answer.label}" if answer.right else answer.label, f"{question.wording} ({question.among_in_full})")
        for question in questions
        for answer in question.given
    ]
    shares = [answer for question in questions for answer in question.given]
    _bars(path, Rows(rows, 34), shares, "Share of those who answered")


def _side_by_side(
    path: Path,
    wordings: Sequence[str],
    labels: Sequence[str],
    shares: Array,
    lefts: Array,
    colours: Sequence[ColorType],
    is_right: Array | None = None,
) -> None:
    """With `is_right`, the bars start at zero, and those marked hold a tick."""
    given = np.flatnonzero(shares.sum(axis=0) > 0).tolist()
    keys = [wrapped(labels[i], 36, 4) for i in given]
    widest = max(len(line) for key in keys for line in key.splitlines())
    columns = len(keys) if sum(len(key) + 4 for key in keys) < _LEGEND_WIDTH else max(_LEGEND_WIDTH // (widest + 4), 1)
    legend_lines = math.ceil(len(keys) / columns) * max(len(key.splitlines()) for key in keys)
    rows = Rows(map(Row, wordings), _WORDING_WIDTH, fewest_lines=2)
    with drawing(path, 0.7 + 0.19 * legend_lines + rows.inches) as figure:
        axes = figure.subplots()
        bars = [axes.barh(rows.centres, shares[:, i], 1.7, lefts[:, i], color=colours[i], zorder=2) for i in given]
        rows.label(axes)
        if is_right is None:
            axes.axvline(0, color=INK, linewidth=0.7, zorder=1)
            axes.use_sticky_edges = False
        else:
            axes.set_xlim(0, 1)
        _print_shares(axes, rows.centres, shares, lefts, colours, is_right)
        axes.xaxis.set_major_locator(MaxNLocator(5))
        axes.xaxis.set_major_formatter(lambda value, _: f"{abs(100 * value):.0f}")
        axes.set_xlabel("Share of those who answered (%)")
        spacing: dict[str, Any] = {"handlelength": 0.8, "columnspacing": 0.9, "handletextpad": 0.4}
        figure.legend([each[0] for each in bars], keys, loc="outside upper center", ncols=columns, **spacing)


def _print_shares(
    axes: Axes, centres: Array, shares: Array, lefts: Array, colours: Sequence[ColorType], is_right: Array | None
) -> None:
    """Each part of a bar holds its percentage, if there is room."""
    characters = shares / np.ptp([lefts, lefts + shares]) * _CHARACTERS_ACROSS_BARS
    for row, i in np.argwhere(shares > 0):
        tick = "✓" if is_right is not None and is_right[row, i] else ""
        text = f"{tick} {percent(shares[row, i]).removesuffix('%')}".strip()
        if text := text if len(text) <= characters[row, i] else tick:
            ink = ink_on(colours[i])
            middle = lefts[row, i] + shares[row, i] / 2
            axes.text(middle, centres[row], text, ha="center", va="center", fontsize=7.5, color=ink, in_layout=False)


def diverging_bars(path: Path, wordings: Sequence[str], labels: Sequence[str], shares: Array) -> None:
    half, has_middle = divmod(len(labels), 2)
    below = shares[:, :half].sum(axis=1) + has_middle * shares[:, half] / 2
    lefts = np.cumsum(shares, axis=1) - shares - below[:, None]
    _side_by_side(path, wordings, labels, shares, lefts, list(_LOW_TO_HIGH(np.linspace(0, 1, len(labels)))))


def _stacked_bars(path: Path, questions: Sequence[Answered]) -> None:
    shares, labels = _shares(questions), [answer.label for answer in questions[0].answers]
    right = np.array([[answer.right for answer in question.answers] for question in questions])
    lefts = np.cumsum(shares, axis=1) - shares
    _side_by_side(path, [q.with_n for q in questions], labels, shares, lefts, _UNORDERED[: len(labels)], right)


def _histograms(path: Path, questions: Sequence[Answered], table: pd.DataFrame) -> None:
    columns = min(len(questions), 2)
    rows = math.ceil(len(questions) / columns)
    titles = [wrapped(f"{question.wording} ({question.among_in_full})", 76 // columns, 12) for question in questions]
    title_lines = max(len(title.splitlines()) for title in titles)
    with drawing(path, 0.2 + (1.6 + 0.14 * title_lines) * rows) as figure:
        for i, question in enumerate(questions):
            axes, bars = figure.add_subplot(rows, columns, i + 1), table[table["question"] == question.name]
            widths = bars["end"] - bars["start"]
            whole_steps = bool((widths == 1).all())  # a bar for each whole number stands over it
            axes.bar(
                bars["start"],
                bars["share"],
                widths,
                align="center" if whole_steps else "edge",
                color=SKY,
                edgecolor="white",
            )
            if question.mean and question.mean.estimate is not None:
                axes.axvline(question.mean.estimate, color=VERMILION, linewidth=1.2, linestyle="--")
            axes.set_title(titles[i], fontsize=8.5)
            axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
            axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
            if not question.is_a_year:
                short_ticks(axes.xaxis)
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=whole_steps, steps=[1, 2, 5, 10]))
