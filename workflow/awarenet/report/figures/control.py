"""Figures of a model's optimal controls. A strategy that did not converge is in none of them."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from awarenet.report.figures.charts import lines_over_time
from awarenet.report.figures.model import parameter_labels
from awarenet.report.figures.style import BLUE, DASHES, GREY, INK, SERIES, drawing, short_ticks, wrapped
from awarenet.report.results import ModelResults
from awarenet.results.control import CONTROL_CURVES, NO_CONTROL, ControlRange, Strategy


def draw_control(model: ModelResults) -> None:
    if not (model.control_run and model.best_strategy):
        return
    curves, controls = model.frame(CONTROL_CURVES), model.control_run.controls
    _best(model, curves, model.best_strategy.strategy, controls)
    shown = model.distinct_strategies
    if len(controls) > 1:
        names = [row.strategy for row in shown if row.strategy != NO_CONTROL]
        _every_strategy(model.figures / "control_strategies", curves, names, controls)
        _plane(model.figures / "cost_effectiveness", shown)


def _curve(curves: pd.DataFrame, strategy: str, control: str) -> pd.DataFrame:
    return curves[(curves["strategy"] == strategy) & (curves["control"] == control)]


def _best(model: ModelResults, curves: pd.DataFrame, strategy: str, controls: Sequence[ControlRange]) -> None:
    used, labels = [each for each in controls if each.name in strategy.split("+")], parameter_labels(model)
    rows = math.ceil((len(used) + 1) / 2)
    with drawing(model.figures / "control", 0.2 + 2 * rows) as figure:
        for i, control in enumerate(used):
            axes, curve = figure.add_subplot(rows, 2, i + 1), _curve(curves, strategy, control.name)
            axes.plot(curve["day"], curve["value"], color=SERIES[controls.index(control)])
            margin = 0.04 * (control.highest - control.lowest)
            axes.set(xlabel="Days", ylabel=control.name, xlim=(0, curve["day"].max()))
            axes.set(ylim=(control.lowest - margin, control.highest + margin), title=wrapped(labels[control.name], 36))
        axes = figure.add_subplot(rows, 2, len(used) + 1)
        names = {strategy: strategy, "No control": NO_CONTROL}
        lines = {
            label: 100 * _curve(curves, name, used[0].name)["prevalence"].to_numpy() for label, name in names.items()
        }
        axes.set_prop_cycle(color=[INK, GREY])
        lines_over_time(axes, curve["day"].to_numpy(), lines, "Prevalence (%)")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0, columnspacing=1)


def _every_strategy(path: Path, curves: pd.DataFrame, strategies: list[str], controls: Sequence[ControlRange]) -> None:
    keys: dict[str, Line2D] = {}
    columns = min(len(strategies), 3)
    rows = math.ceil(len(strategies) / columns)
    with drawing(path, 0.8 + 1.35 * rows) as figure:
        for i, strategy in enumerate(strategies):
            axes = figure.add_subplot(rows, columns, i + 1)
            for colour, dashes, control in zip(SERIES, DASHES, controls, strict=False):
                if control.name not in strategy.split("+"):
                    continue
                curve = _curve(curves, strategy, control.name)
                effort = (curve["value"] - control.lowest) / (control.highest - control.lowest)
                [keys[control.name]] = axes.plot(curve["day"], effort, dashes, color=colour, linewidth=1.4)
            axes.set(ylim=(-0.04, 1.04), yticks=[0, 0.5, 1], xlim=(0, curves["day"].max()))
            axes.set_title(wrapped(strategy.replace("+", " + "), 24))
            axes.yaxis.set_major_formatter(PercentFormatter(1))
            short_ticks(axes.xaxis, 3)
        figure.supxlabel("Days", size="medium")
        figure.supylabel("Share of the control's range", size="medium")
        figure.legend(list(keys.values()), list(keys), loc="outside upper center", ncols=len(keys))


def _plane(path: Path, strategies: Sequence[Strategy]) -> None:
    """Each point has its strategy's number in the legend, as their names would overlap."""
    with drawing(path, 3.6) as figure:
        axes = figure.subplots()
        frontier = np.array([(row.infections_averted, row.cost) for row in strategies if not row.dominated], float)
        axes.plot(frontier[:, 0], frontier[:, 1], color=BLUE, linewidth=1.2)
        for number, row in enumerate(strategies, 1):
            point, fill = (row.infections_averted or 0, row.cost or 0), "white" if row.dominated else BLUE
            label = f"{number}: {wrapped(row.strategy, 26, 1)}"
            axes.plot(*point, "o", color=fill, mec=GREY if row.dominated else BLUE, markersize=12, label=label)
            axes.text(*point, str(number), color=INK if row.dominated else "white", size=7, ha="center", va="center")
        axes.set(xlabel="Infections averted", ylabel="Cost, by the weights given")
        axes.margins(0.06)
        short_ticks(axes.xaxis, 5)
        short_ticks(axes.yaxis, 5)
        figure.legend(loc="outside right upper", markerscale=0.6, labelspacing=0.35, fontsize=8)
