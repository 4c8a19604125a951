"""Figures of a model at one place."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter

from awarenet.report.figures.charts import bifurcation, tornado, trajectories
from awarenet.report.figures.diagram import draw_flows
from awarenet.report.figures.style import (
    BLUE,
    DASHES,
    INK,
    PALE,
    SERIES,
    SKY,
    VERMILION,
    drawing,
    name_rows,
    wrapped,
)
from awarenet.report.results import Folder, input_name

_MOST_BARS, _MOST_LINES = 30, 6


def draw_model(results: Path) -> None:
    model, folder = Folder(results), results / "figures"
    about, meanings = model.data("model"), _meanings(model)
    draw_structure(folder, about, model.data("summary"), model.table("bifurcation"))
    if len(paths := model.table("trajectories")):
        trajectories(folder / "trajectories", paths, about["states"])
    if len(bands := model.table("bands").dropna(subset="estimate")):
        _infections_over_time(folder / "introduction", bands.assign(scenario=""))
    if len(ranked := model.table("sensitivity").dropna(subset="prcc").head(_MOST_BARS)):
        tornado(
            folder / "tornado",
            [meanings.get(name, name) for name in ranked["parameter"]],
            list(ranked["prcc"]),
            "Partial rank correlation with R₀",
            ranked,
        )
    if len(over_time := model.table("sensitivity_over_time").dropna(subset="prcc")):
        _over_time(folder / "sensitivity_over_time", over_time, meanings)
    if len(indices := model.table("sobol").dropna(subset="first").head(10)):
        _sobol(folder / "sobol", indices, meanings, model.data("sensitivity")["sobol_of_logarithm"])
    if model.table("scenarios")["averted"].notna().any():
        _infections_over_time(folder / "scenarios", model.table("scenario_bands"))
    if len(grid := model.table("r0_map")) and np.ptp(grid["r0"]) > 0:
        _map(folder / "r0_map", grid, model.data("scenarios")["today"])


def _meanings(model: Folder) -> dict[str, str]:
    """Two parameters may share a meaning, and then need their names too."""
    table = model.table("parameters")
    is_own = (table["meaning"] != "") & ~table["meaning"].duplicated(keep=False)
    labels = table["meaning"].where(is_own, (table["parameter"] + " " + table["meaning"]).str.strip())
    return {name: wrapped(label, 44, 1) for name, label in zip(table["parameter"], labels, strict=True)}


def draw_structure(folder: Path, about: Mapping[str, Any], summary: Mapping[str, Any], curve: pd.DataFrame) -> None:
    draw_flows(folder / "flows", about)
    if len(curve):
        bifurcation(
            folder / "bifurcation", curve, summary["r0"], [each["prevalence"] for each in summary["endemic"] or []]
        )


def _infections_over_time(path: Path, bands: pd.DataFrame) -> None:
    parts = list(bands.groupby("scenario", sort=False))[: _MOST_LINES + 1]
    with drawing(path, 2.8 + 0.12 * len(parts)) as figure:
        axes = figure.subplots()
        for i, (name, part) in enumerate(parts):
            colour, years = ((INK, *SERIES) if len(parts) > 1 else SERIES)[i], part["day"] / 365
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
    r0, lasting = (grid.pivot(index="M", columns="b", values=name) for name in ("r0", "persists"))
    with drawing(path, 3.9) as figure:
        axes = figure.subplots()
        filled = axes.contourf(r0.columns, r0.index, r0, levels=10, cmap="cividis_r")
        figure.colorbar(filled, label="R₀")
        crosses = r0.min(axis=None) < 1 < r0.max(axis=None)
        if crosses:
            axes.contour(r0.columns, r0.index, r0, [1], colors=[VERMILION], linewidths=2.5)
        note = "R₀ = 1" if crosses else f"R₀ is {'above' if r0.max(axis=None) > 1 else 'below'} 1 everywhere"
        axes.plot([], [], color=VERMILION if crosses else "none", linewidth=2.5, label=note)
        if len(trapped := grid[(grid["r0"] < 1) & (lasting.to_numpy().ravel() == 1)]):
            axes.plot(trapped["b"], trapped["M"], ".", color=PALE, mec=INK, mew=0.3, label="Can persist below 1")
        axes.plot(
            today["b"],
            today["M"],
            "o",
            color="white",
            mec=INK,
            mew=1.5,
            markersize=9,
            label="Today",
            clip_on=False,
        )
        axes.set(xlabel="Net use", ylabel="Awareness score", xlim=(0, 1), ylim=(1, 5))
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        figure.legend(loc="outside upper center", ncols=3, columnspacing=1)
