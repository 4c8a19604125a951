"""A model's flow diagram, drawn with Matplotlib alone."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text

from awarenet.report.figures.style import BLUE, GREY, INK, VERMILION, WIDTH, drawing
from awarenet.report.symbols import parts_of
from awarenet.results.model_records import Flow, ModelDescription
from awarenet.tables import atomic_write

_PER_ROW = 6
_BOX = {"boxstyle": "round,pad=0.45", "linewidth": 1.2}


def _as_maths(name: str) -> str:
    letter, below = parts_of(name)
    return f"${letter}_{{{below}}}$" if below else f"${letter}$"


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
    flows = dict.fromkeys(Flow(box(flow.origin), box(flow.to), flow.infection, "") for flow in model.flows)
    return _Layout(tuple(rows), boxes(model.infected_states), tuple(flow for flow in flows if flow.origin != flow.to))


def _draw(path: Path, layout: _Layout) -> None:
    with drawing(path, 1.55 * len(layout.rows) + 0.3) as figure:
        axes = figure.subplots()
        axes.set(xlim=(0, WIDTH), ylim=(0.5 - len(layout.rows), 0.5))
        axes.set_axis_off()
        boxes = {}
        for row, (title, states) in enumerate(layout.rows):
            axes.text(0, 0.42 - row, title, color=GREY, va="top")
            for i, state in enumerate(states):
                x = 0.15 + (WIDTH - 0.3) * (i + 0.5) / len(states)
                boxes[state] = _draw_box(axes, x, -row, state, state in layout.infected)
        for flow in layout.flows:
            has_return = any(other.origin == flow.to and other.to == flow.origin for other in layout.flows)
            axes.add_patch(_arrow(flow, boxes, has_return))


def _draw_box(axes: Axes, x: float, y: float, state: str, is_infected: bool) -> Text:
    fill, edge = ("#FBE3D4", VERMILION) if is_infected else ("#DFEEF7", BLUE)
    box = _BOX | {"facecolor": fill, "edgecolor": edge}
    return axes.text(x, y, _as_maths(state), bbox=box, ha="center", va="center", fontsize=11, parse_math=True)


def _arrow(flow: Flow, boxes: dict[str, Text], has_return: bool) -> FancyArrowPatch:
    bend, colour = 0.0, "#999999"
    if flow.origin and flow.to:
        start, end, colour = boxes[flow.origin].get_position(), boxes[flow.to].get_position(), INK
        distance = abs(list(boxes).index(flow.to) - list(boxes).index(flow.origin))
        if distance > 1 or has_return:  # A straight arrow would cross a box, or lie on the arrow that returns.
            bend = -0.5 / distance**0.6
    elif flow.origin:
        start = boxes[flow.origin].get_position()
        end = start[0] + 0.42, start[1] - 0.27
    else:
        end = boxes[str(flow.to)].get_position()
        start = end[0] - 0.45, end[1] + 0.27
    return FancyArrowPatch(
        start,
        end,
        arrowstyle="-|>",
        connectionstyle=f"arc3,rad={bend}",
        patchA=boxes[flow.origin].get_bbox_patch() if flow.origin else None,
        patchB=boxes[flow.to].get_bbox_patch() if flow.to else None,
        color=VERMILION if flow.infection else colour,
        linewidth=2 if flow.infection else 1,
        mutation_scale=11,
        zorder=4,  # after the boxes, whose size is known only once they are drawn
        in_layout=False,
    )
