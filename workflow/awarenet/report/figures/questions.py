"""A figure for each kind of question."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import MaxNLocator, PercentFormatter

from awarenet.arrays import Array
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
    name_rows,
    short_ticks,
    wrapped,
)
from awarenet.report.numbers import percent
from awarenet.report.questions import Answered, LabelledEstimate, PlannedFigure, plan_figures, questions_of
from awarenet.report.results import SurveyResults
from awarenet.results.survey_tables import HISTOGRAMS

_LOW_TO_HIGH = LinearSegmentedColormap.from_list("low to high", [VERMILION, ORANGE, PALE, SKY, BLUE], 1001)
_UNORDERED = (SKY, ORANGE, PALE, PURPLE, GREEN)
_WORDING_WIDTH = 41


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
            means = [
                LabelledEstimate(q.wording, q.mean.estimate, q.mean.lower, q.mean.upper) for q in questions if q.mean
            ]
            share_bars(path, means, "Right answers", _WORDING_WIDTH)
        case "scales":
            labels = [answer.label for answer in questions[0].answers]
            diverging_bars(path, [question.wording for question in questions], labels, _shares(questions))
        case "stacked":
            _stacked_bars(path, questions)
        case "numbers":
            _histograms(path, questions, survey.frame(HISTOGRAMS))
        case "answers":
            _answer_bars(path, questions)


def _shares(questions: Sequence[Answered]) -> Array:
    return np.array([[answer.estimate for answer in question.answers] for question in questions], float)


def _bars(axes: Axes, rows: Sequence[float], shares: Sequence[LabelledEstimate]) -> None:
    values, lower, upper = np.array([(share.estimate, share.lower, share.upper) for share in shares], float).T
    axes.barh(rows, values, 0.66, color=[BLUE if share.right else SKY for share in shares])
    axes.hlines(rows, lower, upper, INK, linewidth=1.3)
    for row, value, end in zip(rows, values, upper, strict=True):
        axes.text(end + 0.015, row, percent(value), va="center", fontsize=8.5)
    axes.set_xlim(0, 1)
    axes.xaxis.set_major_formatter(PercentFormatter(1))


def share_bars(path: Path, shares: Sequence[LabelledEstimate], label: str, width: int = 22) -> None:
    with drawing(path, 0.7 + 0.38 * len(shares)) as figure:
        axes = figure.subplots()
        _bars(axes, range(len(shares)), shares)
        name_rows(axes, [wrapped(share.label, width) for share in shares])
        axes.tick_params(axis="y", labelsize=8.5)
        axes.set_xlabel(label)


def _answer_bars(path: Path, questions: Sequence[Answered]) -> None:
    """Each question's wording stands across the figure, above a bar for each of its answers."""
    titles, rows, labels, row = [], [], [], 0.0
    for question in questions:
        title = wrapped(f"{question.wording} ({question.n:,} answered)", 70)
        row += 0.3 + 0.75 * title.count("\n")
        titles.append((row + 0.35, title))
        for answer in question.answers:
            label = wrapped(f"✓ {answer.label}" if answer.right else answer.label, 34)
            extra = 0.25 * label.count("\n")
            rows.append(row + 1 + extra)
            labels.append(label)
            row += 1 + 2 * extra
        row += 1
    with drawing(path, 0.55 + 0.2 * row) as figure:
        axes = figure.subplots()
        _bars(axes, rows, [answer for question in questions for answer in question.answers])
        name_rows(axes, [])
        axes.set_yticks(rows, labels, fontsize=8.5)
        axes.set(ylim=(row - 0.3, -0.6), xlabel="Share of those who answered")
        for row, title in titles:
            backing = {"facecolor": "white", "linewidth": 0, "pad": 1}
            style: dict[str, Any] = {
                "fontweight": "bold",
                "fontsize": 8.5,
                "va": "bottom",
                "bbox": backing,
                "in_layout": False,
            }
            axes.annotate(title, (0.01, row), xycoords=("figure fraction", "data"), annotation_clip=False, **style)


def _side_by_side(
    path: Path,
    wordings: Sequence[str],
    labels: Sequence[str],
    shares: Array,
    lefts: Array,
    colours: Sequence[Any],
    ticks: Array | None = None,
) -> None:
    """With `ticks`, the bars start at zero, and those marked hold a tick."""
    short = [wrapped(label, 26, 1) for label in labels]
    columns = len(labels)
    if sum(map(len, short)) > 56:  # The legend would not fit on one line.
        fitting = round(78 / (max(map(len, short)) + 4))
        columns = min(columns, max(fitting, 1))
    with drawing(path, 0.85 + 0.2 * math.ceil(len(labels) / columns) + 0.38 * len(wordings)) as figure:
        axes, rows = figure.subplots(), range(len(wordings))
        bars = [axes.barh(rows, shares[:, i], 0.7, left=lefts[:, i], color=colour) for i, colour in enumerate(colours)]
        name_rows(axes, [wrapped(wording, _WORDING_WIDTH) for wording in wordings])
        axes.tick_params(axis="y", labelsize=8.5)
        if ticks is None:
            axes.axvline(0, color=INK, linewidth=0.7)
            axes.use_sticky_edges = False
        else:
            axes.set_xlim(0, 1)
            for row, i in np.argwhere(ticks):
                axes.text(lefts[row, i] + shares[row, i] / 2, row, "✓", ha="center", va="center")
        axes.xaxis.set_major_locator(MaxNLocator(5))
        axes.xaxis.set_major_formatter(lambda value, _: f"{abs(value):.0%}")
        axes.set_xlabel("Share of answers")
        spacing: dict[str, Any] = {"handlelength": 0.8, "columnspacing": 0.9, "handletextpad": 0.4}
        figure.legend([each[0] for each in bars], short, loc="outside upper center", ncols=columns, **spacing)


def diverging_bars(path: Path, wordings: Sequence[str], labels: Sequence[str], shares: Array) -> None:
    half, has_middle = divmod(len(labels), 2)
    below = shares[:, :half].sum(axis=1) + has_middle * shares[:, half] / 2
    lefts = np.cumsum(shares, axis=1) - shares - below[:, None]
    _side_by_side(path, wordings, labels, shares, lefts, list(_LOW_TO_HIGH(np.linspace(0, 1, len(labels)))))


def _stacked_bars(path: Path, questions: Sequence[Answered]) -> None:
    shares, labels = _shares(questions), [answer.label for answer in questions[0].answers]
    right = np.array([[answer.right for answer in question.answers] for question in questions])
    lefts = np.cumsum(shares, axis=1) - shares
    _side_by_side(path, [q.wording for q in questions], labels, shares, lefts, _UNORDERED[: len(labels)], right)


def _histograms(path: Path, questions: Sequence[Answered], table: pd.DataFrame) -> None:
    columns = min(len(questions), 2)
    rows = math.ceil(len(questions) / columns)
    with drawing(path, 0.2 + 1.9 * rows) as figure:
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
            axes.set_title(wrapped(question.wording, 68 // columns, 3), fontsize=8.5)
            axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
            axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
            short_ticks(axes.xaxis)
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=whole_steps, steps=[1, 2, 5, 10]))
