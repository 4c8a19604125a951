"""Redraw a paper's figures. Each kind of figure that a claims file can name has one function here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.analysis.dynamics import ode_and_sde
from awarenet.arrays import Array
from awarenet.model.definition.expressions import parse
from awarenet.papers.claims_file import Figure, FigureKind
from awarenet.papers.paper import Paper
from awarenet.report.figures.charts import lines_over_time, r0_contours, tornado, trajectories
from awarenet.report.figures.style import GREY, drawing

_PAPERS_SAMPLES = 1000
_SHARES = np.linspace(0, 1, 41)


@dataclass(frozen=True)
class SavedFigure:
    """A figure on disk. `path` has no suffix, because the figure is saved in several formats."""

    path: Path
    title: str
    caption: str


def draw(folder: Path, paper: Paper, figure: Figure) -> SavedFigure:
    title = f"Figure {figure.number}" if figure.number.isdigit() else figure.number
    path = folder / f"{paper.name}-{title.lower().replace(' ', '-')}"
    _KINDS[figure.kind](path, paper, figure)
    return SavedFigure(path, title, figure.caption)


@cache
def _paths(paper: Paper) -> pd.DataFrame:
    days = np.linspace(0, paper.contents.days, 74)
    return ode_and_sde(paper.model, {}, paper.model.spec.starts, days, 400, paper.seed)


def _state(path: Path, paper: Paper, figure: Figure) -> None:
    """Draw the ODE and the SDE of `state`, from each of the model's initial states."""
    trajectories(path, _paths(paper), {figure.state: paper.model.spec.states[figure.state]})


def _prcc(path: Path, paper: Paper, figure: Figure) -> None:
    """Draw the partial rank correlations with R0 over the printed ranges."""
    table = paper.prcc(_PAPERS_SAMPLES)
    tornado(path, list(table.index), list(table["prcc"]), "Partial rank correlation with R0", table)


def _elasticities(path: Path, paper: Paper, figure: Figure) -> None:
    """Draw the elasticity of the expression `of` to each of `parameters`."""
    values = [paper.elasticity(figure.of, name, paper.at(figure.at)) for name in figure.parameters]
    tornado(path, figure.parameters, values, "Elasticity (% change for a 1% rise)")


def _sweep(path: Path, paper: Paper, figure: Figure) -> None:
    """Draw R0 against each of `parameters`, from 0 to 1."""
    with drawing(path, 2.4) as canvas:
        panels = canvas.subplots(1, len(figure.parameters), sharey=True)
        for axes, name in zip(panels, figure.parameters, strict=True):
            axes.plot(_SHARES, paper.model.r0(paper.at(figure.at) | {name: _SHARES}))
            axes.axhline(1, color=GREY, linewidth=1, linestyle=":")
            axes.set_xlabel(f"{paper.model.spec.parameters[name].meaning} ({name})")
        panels[0].set_ylabel("R0")


def _contours(path: Path, paper: Paper, figure: Figure) -> None:
    """Draw contours of R0 over each pair of parameters in `groups`, from 0 to 1."""
    grids = [paper.model.r0_grid({y: _SHARES, x: _SHARES}, paper.at(figure.at)) for x, y in figure.groups]
    with drawing(path, 2.9) as canvas:
        panels = canvas.subplots(1, len(grids))
        for axes, grid, (x, y) in zip(panels, grids, figure.groups, strict=True):
            filled = r0_contours(axes, _SHARES, _SHARES, grid, levels=6)
            canvas.colorbar(filled, location="top", ticks=[min(filled.levels), max(filled.levels)], label="R0")
            axes.set(xlabel=x, ylabel=y, xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])


def _solved(paper: Paper, parameters: dict[str, float | Array], show: dict[str, str]) -> tuple[Array, dict[str, Array]]:
    """Solve the ODE. Return the days, and each expression in `show` as (sets, days)."""
    model, days = paper.model, np.linspace(0, paper.contents.days, 101)
    solution = model.solve(days, paper.contents.start, parameters)
    states, values = solution.reshape(-1, len(model.states)).T, np.repeat(model.values(parameters), len(days), axis=1)
    shown = model.system.kernel(parse(text, model.system.names, paper.name) for text in show.values())(states, values)
    return days, dict(zip(show, shown.reshape(-1, *solution.shape[:2]), strict=True))


def _runs(path: Path, paper: Paper, figure: Figure) -> None:
    """Draw `show` over time, with a row for each of `groups`, whose parameters all take each of `levels` in turn."""
    with drawing(path, 0.6 + 2 * len(figure.groups)) as canvas:
        panels = canvas.subplots(len(figure.groups), len(figure.show), squeeze=False)
        for row, group in zip(panels, figure.groups, strict=True):
            varied = dict.fromkeys(group, np.array(figure.levels))
            days, shown = _solved(paper, paper.at(figure.at) | varied, figure.show)
            for axes, (label, runs) in zip(row, shown.items(), strict=True):
                by_level = {f"{level:g}": run for level, run in zip(figure.levels, runs, strict=True)}
                lines_over_time(axes, days, by_level, label)
            row[0].set_title(f"Varying {', '.join(group)}")
        canvas.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=len(figure.levels))


def _together(path: Path, paper: Paper, figure: Figure) -> None:
    """Draw all of `show` over time in one panel."""
    days, shown = _solved(paper, dict(paper.at(figure.at)), figure.show)
    with drawing(path, 2.6) as canvas:
        lines_over_time(canvas.subplots(), days, {label: runs[0] for label, runs in shown.items()}, "Number")
        canvas.legend(loc="outside upper center", ncols=len(shown))


_KINDS: dict[FigureKind, Callable[[Path, Paper, Figure], None]] = {
    "state": _state,
    "prcc": _prcc,
    "elasticities": _elasticities,
    "sweep": _sweep,
    "contours": _contours,
    "runs": _runs,
    "together": _together,
}
