"""Predicted against observed effects of nets."""

from pathlib import Path

import pandas as pd

from awarenet.report.figures.style import BLUE, GREY, VERMILION, drawing

_PANELS = {
    "trials": ("Five trials: prevalence", "Observed"),
    "minte_prevalence": ("MINTe: prevalence", "MINTe"),
    "minte_cases": ("MINTe: cases", "MINTe"),
}
_MODELS = (("programme", BLUE, "o"), ("hong", VERMILION, "^"))


def draw_evidence(path: Path, predictions: pd.DataFrame) -> None:
    with drawing(path, 2.8) as figure:
        panels = figure.subplots(1, len(_PANELS), sharey=True)
        for axes, (against, (title, source)) in zip(panels, _PANELS.items(), strict=True):
            axes.axline((1, 1), slope=1, color=GREY, linewidth=0.8, label="Perfect agreement")
            for model, colour, marker in _MODELS:
                rows = predictions[(predictions["model"] == model) & (predictions["against"] == against)]
                axes.plot(
                    rows["observed"], rows["predicted"], marker, color=colour, markersize=5, alpha=0.85, label=model
                )
            axes.set(title=title, xlabel=f"{source} ratio", xlim=(0.25, 1.02), ylim=(0.25, 1.02), aspect="equal")
        panels[0].set_ylabel("Predicted ratio")
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
