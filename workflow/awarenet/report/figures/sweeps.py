"""Figures that only a model's own page has: its elasticities, its curves and its contours of R0."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from awarenet.report.figures.charts import lines_over_time, mark_point, r0_contours, tornado
from awarenet.report.figures.model import parameter_labels
from awarenet.report.figures.style import drawing, wrapped
from awarenet.report.numbers import beside_one, known
from awarenet.report.results import ModelResults
from awarenet.results.model_tables import CONTOURS, CURVES, ELASTICITIES, PREVALENCE

_MOST_BARS, _MOST_PANELS = 30, 8


class Sweep(NamedTuple):
    """A figure over these parameters. `failed` counts its solutions, or its points, that have no result."""

    path: Path
    parameters: tuple[str, ...]
    failed: int
    is_drawn: bool = True
    has_one_start: bool = True


def draw_elasticities(model: ModelResults) -> None:
    table, labels = model.frame(ELASTICITIES).dropna(), parameter_labels(model)
    sizes = table["elasticity"].abs()
    if len(shown := table.loc[sizes[sizes > 1e-6].nlargest(_MOST_BARS).index]):
        names, label = [labels[name] for name in shown["parameter"]], "Change in R₀ (%) for a rise of 1%"
        tornado(model.figures / "elasticities", names, list(shown["elasticity"]), label)


def draw_curves(model: ModelResults) -> list[Sweep]:
    tables = model.frame(CURVES).groupby("parameter", sort=False)
    return [_curves(model, i, str(name), table) for i, (name, table) in enumerate(tables, 1)]


def draw_contours(model: ModelResults) -> list[Sweep]:
    tables = model.frame(CONTOURS).groupby(["x_parameter", "y_parameter"], sort=False)
    return [_contours(model, i, table) for i, (_, table) in enumerate(tables, 1)]


def _curves(model: ModelResults, number: int, name: str, table: pd.DataFrame) -> Sweep:
    """The prevalence and the infected states come first, and the others follow if there is room."""
    states = dict.fromkeys([*model.description.every_infected_state, *model.description.states])
    outputs, path = [PREVALENCE, *states][:_MOST_PANELS], model.figures / f"curves_{number}"
    r0, rows = table.groupby("value")["r0"].first(), math.ceil(len(outputs) / 2)
    names = {
        value: f"{value:.4g}" + (f" (R₀ {beside_one(r0[value])})" if known(r0[value]) else "") for value in r0.index
    }
    with drawing(path, 1 + 1.6 * rows) as figure:
        for i, output in enumerate(outputs):
            axes, is_prevalence = figure.add_subplot(rows, 2, i + 1), output == PREVALENCE
            sizes = table[table["output"] == output].pivot(index="day", columns="value", values="size")
            lines = {label: sizes[value].to_numpy() * (100 if is_prevalence else 1) for value, label in names.items()}
            lines_over_time(axes, sizes.index.to_numpy(), lines, "%" if is_prevalence else model.state_units[output])
            axes.set_title("Prevalence" if is_prevalence else wrapped(model.state_labels[output], 35))
        keys = axes.get_legend_handles_labels()
        figure.legend(*keys, loc="outside upper center", ncols=3, title=parameter_labels(model)[name])
    starts = table[(table["day"] == 0) & (table["output"] != PREVALENCE)].groupby("output")["size"]
    failed = table.loc[table["size"].isna(), "value"].nunique()
    return Sweep(path, (name,), failed, has_one_start=bool(starts.nunique().max() <= 1))


def _contours(model: ModelResults, number: int, table: pd.DataFrame) -> Sweep:
    x, y = table["x_parameter"].iloc[0], table["y_parameter"].iloc[0]
    path, known_r0, labels = model.figures / f"contours_{number}", table["r0"].dropna(), parameter_labels(model)
    if known_r0.empty or np.ptp(known_r0) <= 1e-9 * known_r0.max():
        return Sweep(path, (x, y), len(table) - len(known_r0), is_drawn=False)
    r0, point = table.pivot(index="y", columns="x", values="r0"), model.summary.parameters
    with drawing(path, 4) as figure:
        axes = figure.subplots()
        figure.colorbar(r0_contours(axes, r0.columns.to_numpy(), r0.index.to_numpy(), r0.to_numpy()), label="R₀")
        mark_point(axes, point[x] or 0, point[y] or 0, "These values")
        axes.set(xlabel=labels[x], ylabel=labels[y])
        figure.legend(loc="outside upper center", ncols=2)
    return Sweep(path, (x, y), len(table) - len(known_r0))
