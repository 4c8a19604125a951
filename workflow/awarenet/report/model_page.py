"""The figures and the page of a model that has no survey."""

from pathlib import Path

from awarenet.report import sentences
from awarenet.report.figures.control import draw_control
from awarenet.report.figures.model import draw_sensitivity, draw_transmission
from awarenet.report.figures.sweeps import draw_contours, draw_curves, draw_elasticities
from awarenet.report.html import write_page
from awarenet.report.results import ModelResults


def write_model_page(folder: Path, days: float, paths: int, seed: int) -> list[str]:
    """Draw from the tables in the folder. Returns the warnings that the page shows."""
    model = ModelResults(folder, figures=folder)
    for draw in (draw_transmission, draw_sensitivity, draw_elasticities, draw_control):
        draw(model)
    figures = {"curves": draw_curves(model), "contours": draw_contours(model)}
    content = {"models": [model], "sentences": sentences, "days": days, "paths": paths, "seed": seed}
    write_page(folder / "report.html", "model.html", title=model.description.title, **figures, **content)
    return model.warnings
