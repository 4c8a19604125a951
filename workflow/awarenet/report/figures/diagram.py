"""A model's flow diagram, drawn with Matplotlib alone."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch

from awarenet.report.figures import diagram_layout as placing
from awarenet.report.figures.style import BLUE, GREY, INK, VERMILION, WIDTH, drawing
from awarenet.report.symbols import as_mathtext, rate_as_mathtext
from awarenet.results.model_records import Flow, ModelDescription
from awarenet.tables import atomic_write

_PER_ROW = 6
_KEY_LINE, _KEY_INDENT = 0.19, 0.25  # inches
_MOST_KEY_LINES = 3  # of one rate
_FITS_A_LINE = 45  # characters of a rate
_BADGE = {"boxstyle": "circle,pad=0.18", "facecolor": "white", "edgecolor": GREY, "linewidth": 0.6}


@dataclass(frozen=True)
class _Layout:
    rows: tuple[tuple[str, tuple[str, ...]], ...]  # each row's title and states
    infected: tuple[str, ...]
    flows: tuple[Flow, ...]


_DRAWN: dict[_Layout, list[bytes]] = {}


def draw_flows(path: Path, model: ModelDescription) -> None:
    """The diagram is the same at every site, so one process draws it once."""
    layout = _layout_of(model)
    files = [path.with_suffix(".svg"), path.with_suffix(".png")]
    if layout not in _DRAWN:
        _draw(path, layout)
        _DRAWN[layout] = [file.read_bytes() for file in files]
        return
    for file, content in zip(files, _DRAWN[layout], strict=True):
        with atomic_write(file) as partial:
            partial.write_bytes(content)


def _layout_of(model: ModelDescription) -> _Layout:
    """People, mosquitoes and any other states each take a row, in the order of the model's file.

    A state that is declared over groups gets one box, and moves between its groups get no arrow.
    """

    def boxes(states: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(model.declared_as[state] for state in states))

    def box(state: str | None) -> str | None:
        return None if state is None else model.declared_as[state]

    people, mosquitoes = boxes(model.people), boxes(model.mosquitoes)
    others = tuple(state for state in boxes(model.states) if state not in people + mosquitoes)
    rows = []
    for title, states in (("People", people), ("Mosquitoes", mosquitoes), ("Other", others)):
        for first in range(0, len(states), _PER_ROW):
            rows.append((title if first == 0 else "", states[first : first + _PER_ROW]))
    rates: dict[Flow, dict[str, None]] = {}  # Flows between the same two boxes share an arrow.
    for flow in model.flows:
        ends = Flow(box(flow.origin), box(flow.to), flow.infection, "")
        if ends.origin != ends.to:
            rates.setdefault(ends, {})[flow.declared_rate] = None
    # Over groups, two rates may be those of different members, so their sum would be false.
    joiner = " + " if len(boxes(model.states)) == len(model.states) else ", "
    flows = tuple(replace(ends, declared_rate=joiner.join(each)) for ends, each in rates.items())
    return _Layout(tuple(rows), boxes(model.every_infected_state), flows)


def _draw(path: Path, layout: _Layout) -> None:
    boxes = placing.boxes_of(layout.rows)
    arrows = placing.arrows_of(layout.flows, boxes)
    labels = placing.labels_of(arrows, layout.rows, boxes)
    keyed = [(label, _key_lines(label.flow)) for label in labels if label.text is None]
    key_top = len(layout.rows) * placing.ROW_HEIGHT + 0.1
    height = key_top + _KEY_LINE * sum(len(lines) for _, lines in keyed)
    with drawing(path, height) as figure:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(-height, 0))
        axes.set_axis_off()
        for row, (title, _) in enumerate(layout.rows):
            axes.text(0.02, -row * placing.ROW_HEIGHT - 0.1, title, color=GREY, va="center")
        patches = {state: _draw_box(axes, box, state, state in layout.infected) for state, box in boxes.items()}
        for arrow in arrows:
            axes.add_patch(_arrow_patch(arrow, patches))
        for label in labels:
            if label.text:
                _write(axes, tuple(label.centre), label.text, colour=VERMILION if label.flow.infection else INK)
        y = -key_top
        for number, (label, lines) in enumerate(keyed, 1):
            for x_of_badge, y_of_badge in (label.centre, (0.12, y)):
                axes.text(
                    x_of_badge, y_of_badge, str(number), size=6.5, ha="center", va="center", bbox=_BADGE, zorder=5
                )
            for line in lines:
                _write(axes, (_KEY_INDENT, y), line, align="left")
                y -= _KEY_LINE


def _key_lines(flow: Flow) -> list[str]:
    origin, to = as_mathtext(flow.origin or ""), as_mathtext(flow.to or "")
    one_end = rf"\mathrm{{out\ of}}\ {origin}" if origin else rf"\mathrm{{into}}\ {to}"
    ends = rf"{origin}\rightarrow {to}" if origin and to else one_end
    lines, pieces = [rf"{ends}{{:}}\quad "], rate_as_mathtext(flow.declared_rate)
    if len(flow.declared_rate) <= _FITS_A_LINE:  # Measuring is slow.
        return ["".join(lines + pieces)]
    used = placing.size_of(ends, placing.RATE_SIZE)[0] + 0.2
    for piece in pieces:
        width = placing.size_of(piece, placing.RATE_SIZE)[0]
        if used + width > WIDTH - 3 * _KEY_INDENT:
            if len(lines) == _MOST_KEY_LINES:
                return [*lines[:-1], lines[-1] + r"\,\ldots"]
            lines, used = [*lines, ""], 0
        lines[-1], used = lines[-1] + piece, used + width
    return lines


def _write(axes: Axes, at: tuple[float, float], mathtext: str, colour: str = INK, align: str = "center") -> None:
    axes.text(*at, f"${mathtext}$", size=placing.RATE_SIZE, color=colour, ha=align, va="center", parse_math=True)


def _draw_box(axes: Axes, box: placing.Box, state: str, is_infected: bool) -> FancyBboxPatch:
    fill, edge = ("#FBE3D4", VERMILION) if is_infected else ("#DFEEF7", BLUE)
    (x, y), (width, height), style = box.centre, 2 * box.half, "round,pad=0,rounding_size=0.06"
    patch = FancyBboxPatch(
        (x - width / 2, y - height / 2), width, height, style, facecolor=fill, edgecolor=edge, zorder=2
    )
    axes.add_patch(patch)
    axes.text(x, y, f"${as_mathtext(state)}$", size=placing.NAME_SIZE, ha="center", va="center", parse_math=True)
    return patch


def _arrow_patch(arrow: placing.Arrow, boxes: dict[str, FancyBboxPatch]) -> FancyArrowPatch:
    flow = arrow.flow
    colour = INK if flow.origin and flow.to else "#999999"
    return FancyArrowPatch(
        tuple(arrow.start),
        tuple(arrow.end),
        arrowstyle="-|>",
        connectionstyle=f"arc3,rad={arrow.bend}",
        patchA=boxes.get(flow.origin or ""),
        patchB=boxes.get(flow.to or ""),
        color=VERMILION if flow.infection else colour,
        linewidth=1.8 if flow.infection else 1,
        mutation_scale=10,
    )
