"""Maps of the areas. Their colours run from light to dark, so they also work in grey and for colour-blind readers."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path as Shape

from awarenet.arrays import Array
from awarenet.report.areas import VERDICTS, measures_of
from awarenet.report.figures.style import BLUE, INK, ORANGE, WIDTH, drawing, ink_on, wrapped
from awarenet.report.results import SurveyResults
from awarenet.results.advice import Verdict
from awarenet.results.areas import AreaFlag, Outline, Ring

_MOST_NAMED, _MOST_CLASSES = 45, 7
_CLASS_WIDTHS = (5, 10, 20)  # in percentage points. Narrower classes would make much of chance differences.
_MAP_WIDTH, _TALLEST = WIDTH - 1.5, 5.2  # in inches. The legend takes the rest of the width.
VERDICT_COLOURS = {Verdict.NETS: BLUE, Verdict.CAMPAIGN: ORANGE, Verdict.UNCLEAR: "#D8D8D8"}


class _Class(NamedTuple):
    label: str
    colour: str
    hatch: str = ""


# A pattern of dots would take 250 kB of the SVG for each colour that it lies on.
_NO_DATA, _IMPRECISE = _Class("No data", "white", "/////"), _Class("Few clusters", "white", "+++")


def draw_maps(survey: SurveyResults) -> None:
    if not (survey.areas and survey.areas.map and survey.areas.map.outlines):
        return
    outlines = survey.areas.map.outlines
    on_the_map = {outline.area for outline in outlines}
    rows = [row for row in survey.by_area if row.area in on_the_map]
    imprecise = {row.area for row in rows if row.flag is AreaFlag.IMPRECISE}
    for measure in measures_of(survey):
        shares = {row.area: share for row in rows if (share := measure.of(row)) is not None}
        if shares and measure.figure:
            classes, by_area = _classes_of(shares)
            sampled = {row.area for row in rows if measure.of(row, "_lower") is not None}
            _draw(survey.figures / measure.figure, outlines, measure.title, classes, by_area, imprecise & sampled)
    verdicts = {verdict: _Class(VERDICTS[verdict], colour) for verdict, colour in VERDICT_COLOURS.items()}
    if by_area := {row.area: verdicts[row.verdict] for row in rows if row.verdict}:
        _draw(survey.figures / "map_verdict", outlines, "The better buy", list(verdicts.values()), by_area, imprecise)


def _classes_of(shares: Mapping[str, float]) -> tuple[list[_Class], dict[str, _Class]]:
    """Classes of equal width, in whole percentages. Each area is in that of its rounded figure in the table."""
    percentages = {area: round(100 * share) for area, share in shares.items()}
    lowest, highest = min(percentages.values()), max(percentages.values())
    step = next(step for step in _CLASS_WIDTHS if highest // step - lowest // step < _MOST_CLASSES)
    starts = [start for start in range(lowest // step * step, highest + 1, step) if start < 100] or [100 - step]
    ends = [start + step - 1 if start + step < 100 else 100 for start in starts]
    colours = matplotlib.colormaps["viridis_r"](np.linspace(0.03, 0.9, len(starts)) if len(starts) > 1 else [0.45])
    classes = [
        _Class(f"{start} to {end}%", to_hex(colour)) for start, end, colour in zip(starts, ends, colours, strict=True)
    ]
    return classes, {area: classes[np.searchsorted(ends, value)] for area, value in percentages.items()}


def _draw(
    path: Path,
    outlines: Sequence[Outline],
    title: str,
    classes: Sequence[_Class],
    by_area: Mapping[str, _Class],
    imprecise: set[str],
) -> None:
    # One path for all the areas that look alike keeps the file small, and is quick to draw.
    rings: dict[_Class, list[Ring]] = defaultdict(list)
    for outline in outlines:
        own = by_area.get(outline.area or "", _NO_DATA)
        is_marked = outline.area in imprecise and own is not _NO_DATA
        rings[own._replace(hatch=_IMPRECISE.hatch) if is_marked else own] += outline.rings
    corner = np.vstack([ring for outline in outlines for ring in outline.rings]).max(axis=0)
    width, height = np.maximum(corner, 0.02 * corner.max() or 1)
    keys = [*classes, *([_IMPRECISE] if any(each.hatch == _IMPRECISE.hatch for each in rings) else [])]
    keys += [_NO_DATA] if _NO_DATA in rings else []
    with drawing(path, np.clip(_MAP_WIDTH * height / width, 2.4, _TALLEST), is_flat=True) as figure:
        axes, line_width = figure.subplots(), min(3.5 / math.sqrt(len(outlines)), 0.7)
        for own, own_rings in rings.items():
            axes.add_artist(_filled(PathPatch(_compound(own_rings), linewidth=line_width, joinstyle="round"), own))
        axes.set(xlim=(-0.01 * width, 1.01 * width), ylim=(-0.01 * height, 1.01 * height), aspect="equal")
        axes.set_axis_off()
        _name_areas(axes, outlines)
        handles = [_filled(Patch(label=each.label, linewidth=0.5), each) for each in keys]
        figure.legend(handles=handles, loc="outside right center", title=wrapped(title, 17, 5), alignment="left")


def _filled(patch: Patch, own: _Class) -> Patch:
    hatch_colour = "#999999" if own == _NO_DATA else ink_on(own.colour)
    patch.set(facecolor=own.colour, edgecolor="#444444", hatch=own.hatch, hatchcolor=hatch_colour)
    return patch


def _compound(rings: Sequence[Ring]) -> Shape:
    return Shape.make_compound_path(*(Shape(ring, closed=True) for ring in rings))


def _name_areas(axes: Axes, outlines: Sequence[Outline]) -> None:
    named: dict[str, list[Outline]] = defaultdict(list)
    for outline in outlines:
        named[outline.area or outline.name].append(outline)
    if len(named) > _MOST_NAMED:
        return
    size = 8 if len(named) <= 12 else 5.5
    for name, own in named.items():
        x, y = _inner_point([np.array(ring) for outline in own for ring in outline.rings])
        backing = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.7}
        label = wrapped(name.rpartition(", ")[2], 12, 3)
        axes.text(x, y, label, size=size, color=INK, ha="center", va="center", bbox=backing, in_layout=False)


def _inner_point(rings: Sequence[Array]) -> tuple[float, float]:
    """The middle of the longest stretch of the area on a line through its largest ring. A centroid can lie outside."""
    largest = max(rings, key=lambda ring: np.prod(np.ptp(ring, axis=0)))
    y = (largest[:, 1].min() + largest[:, 1].max()) / 2 + 1e-6
    starts, ends = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    crosses = (starts[:, 1] > y) != (ends[:, 1] > y)
    (x0, y0), (x1, y1) = starts[crosses].T, ends[crosses].T
    stretches = np.sort(x0 + (y - y0) * (x1 - x0) / (y1 - y0)).reshape(-1, 2)
    return (stretches[np.ptp(stretches, axis=1).argmax()] if len(stretches) else largest[:, 0]).mean(), y
