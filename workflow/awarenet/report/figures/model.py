"""Figures of a model at one site."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter

from awarenet.report.figures.charts import bifurcation, mark_point, r0_contours, tornado, trajectories
from awarenet.report.figures.diagram import draw_flows
from awarenet.report.figures.rows import Row, Rows
from awarenet.report.figures.style import (
    BLUE,
    DASHES,
    INK,
    PALE,
    SERIES,
    SKY,
    drawing,
    name_rows,
    wrapped,
)
from awarenet.report.results import ModelResults, input_name
from awarenet.report.sentences import MOST_LEVERS, lever_in_words
from awarenet.results.model_tables import (
    BANDS,
    BIFURCATION,
    R0_MAP,
    SCENARIO_BANDS,
    SENSITIVITY,
    SENSITIVITY_OVER_TIME,
    SOBOL,
    TRAJECTORIES,
    Lever,
)

_MOST_BARS, _MOST_LINES = 30, 6


def draw_transmission(model: ModelResults) -> None:
    folder, summary = model.figures, model.summary
    endemic = [state.prevalence or 0 for state in summary.endemic or []]
    draw_flows(folder / "flows", model.description)
    if len(curve := model.frame(BIFURCATION)):
        bifurcation(folder / "bifurcation", curve, summary.r0, endemic, summary.cycles or [])
    if len(paths := model.frame(TRAJECTORIES)):
        trajectories(folder / "trajectories", paths, model.state_labels, model.state_units)
    if len(bands := model.frame(BANDS).dropna(subset="estimate")):
        _infections_over_time(folder / "introduction", bands.assign(scenario=""))


def draw_sensitivity(model: ModelResults) -> None:
    folder, labels = model.figures, parameter_labels(model)
    if levers := model.levers[:MOST_LEVERS]:
        _levers(folder / "levers", levers, model)
    if len(ranked := model.frame(SENSITIVITY).dropna(subset="prcc").head(_MOST_BARS)):
        names = [labels.get(name, name) for name in ranked["parameter"]]
        tornado(folder / "tornado", names, list(ranked["prcc"]), "Partial rank correlation with R₀", ranked)
    if len(over_time := model.frame(SENSITIVITY_OVER_TIME).dropna(subset="prcc")):
        _over_time(folder / "sensitivity_over_time", over_time, labels)
    if len(indices := model.frame(SOBOL).dropna(subset="first").head(10)):
        _sobol(folder / "sobol", indices, labels, model.sensitivity_run.sobol_of_logarithm)


def draw_scenarios(model: ModelResults) -> None:
    if any(scenario.averted is not None for scenario in model.scenarios):
        _infections_over_time(model.figures / "scenarios", model.frame(SCENARIO_BANDS))
    grid = model.frame(R0_MAP)
    if len(grid) and np.ptp(grid["r0"].to_numpy()) > 0:
        _map(model.figures / "r0_map", grid, model.scenarios_run.today)


def parameter_labels(model: ModelResults) -> dict[str, str]:
    """Each parameter's meaning. Parameters that share a meaning, or have none, show their names too."""
    uses = Counter(model.meanings.values())
    return {
        name: wrapped(meaning if meaning and uses[meaning] == 1 else f"{name} {meaning}".strip(), 44, 1)
        for name, meaning in model.meanings.items()
    }


def _levers(path: Path, levers: Sequence[Lever], model: ModelResults) -> None:
    rows = Rows((Row(lever_in_words(lever, model.meanings)) for lever in levers), 44, fewest_lines=1.5)
    falls, lower, upper = np.array([(each.r0_fall, each.r0_fall_lower, each.r0_fall_upper) for each in levers], float).T
    with drawing(path, 0.6 + rows.inches) as figure:
        axes = figure.subplots()
        axes.barh(rows.centres, falls, 1.2, color=SKY)
        axes.hlines(rows.centres, lower, upper, INK, linewidth=1.2)
        rows.label(axes)
        axes.set_xlabel("Fall in R₀")
        axes.xaxis.set_major_formatter(lambda share, _: f"{100 * share:.3g}%")


def _infections_over_time(path: Path, bands: pd.DataFrame) -> None:
    parts = list(bands.groupby("scenario", sort=False))[: _MOST_LINES + 1]
    colours = (INK, *SERIES) if len(parts) > 1 else SERIES
    with drawing(path, 2.8 + 0.12 * len(parts)) as figure:
        axes = figure.subplots()
        for i, (name, part) in enumerate(parts):
            colour, years = colours[i], part["day"] / 365
            axes.plot(
                years,
                part["estimate"],
                DASHES[i % len(DASHES)],
                color=colour,
                label=wrapped(str(name), 34, 1),
            )
            if i in (0, len(parts) - 1):  # more bands than two would hide each other
                axes.fill_between(years, part["lower"], part["upper"], color=colour, alpha=0.14, linewidth=0)
        axes.set(xlabel="Years", ylabel="Infected per 1,000 people", xlim=(0, years.max()))
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
        axes.grid(axis="y")
        if len(parts) > 1:
            figure.legend(loc="outside upper center", ncols=2)


def _over_time(path: Path, table: pd.DataFrame, meanings: Mapping[str, str]) -> None:
    strongest = table["prcc"].abs().groupby(table["parameter"]).max().nlargest(_MOST_LINES).index
    with drawing(path, 3.2) as figure:
        axes = figure.subplots()
        for i, name in enumerate(strongest):
            part = table[table["parameter"] == name]
            axes.plot(part["day"], part["prcc"], DASHES[i % len(DASHES)], label=meanings.get(name, input_name(name)))
        axes.axhline(0, color=INK, linewidth=0.7)
        axes.set(
            xscale="log",
            ylim=(-1.03, 1.03),
            xlabel="Days since malaria arrived",
            ylabel="Correlation with people infected",
        )
        axes.xaxis.set_major_formatter("{x:,.0f}")
        figure.legend(loc="outside upper center", ncols=2)


def _sobol(path: Path, table: pd.DataFrame, meanings: Mapping[str, str], of_logarithm: bool) -> None:
    with drawing(path, 1 + 0.32 * len(table)) as figure:
        axes, rows = figure.subplots(), np.arange(len(table))
        for order, shift, colour, label in (
            ("first", -0.19, BLUE, "Alone"),
            ("total", 0.19, SKY, "With its interactions"),
        ):
            if table[order].isna().all():
                continue
            axes.barh(rows + shift, table[order], 0.36, color=colour, label=label)
            axes.hlines(rows + shift, table[f"{order}_lower"], table[f"{order}_upper"], INK, linewidth=1)
        name_rows(axes, [meanings.get(name, input_name(name)) for name in table["parameter"]])
        axes.set(xlim=(0, None), xlabel=f"Share of the variance of {'log R₀' if of_logarithm else 'R₀'}")
        axes.xaxis.set_major_formatter(PercentFormatter(1, 0))
        figure.legend(loc="outside upper center", ncols=2)


def _map(path: Path, grid: pd.DataFrame, today: Mapping[str, float]) -> None:
    r0 = grid.pivot(index="M", columns="b", values="r0")
    with drawing(path, 3.9) as figure:
        axes = figure.subplots()
        figure.colorbar(r0_contours(axes, r0.columns.to_numpy(), r0.index.to_numpy(), r0.to_numpy()), label="R₀")
        if len(trapped := grid[(grid["r0"] < 1) & (grid["persists"] == 1)]):
            axes.plot(trapped["b"], trapped["M"], ".", color=PALE, mec=INK, mew=0.3, label="Can persist below 1")
        mark_point(axes, today["b"], today["M"], "Today")
        axes.set(xlabel="Net use", ylabel="Awareness score", xlim=(0, 1), ylim=(1, 5))
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        figure.legend(loc="outside upper center", ncols=3, columnspacing=1)
