"""A model's flow diagram, drawn with Matplotlib alone."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from matplotlib.patches import FancyArrowPatch

from awarenet.report.figures.style import BLUE, GREY, INK, VERMILION, WIDTH, drawing
from awarenet.report.symbols import parts_of
from awarenet.tables import atomic_write

_DRAWN: dict[str, list[bytes]] = {}
_PER_ROW = 6
_BOX = {"boxstyle": "round,pad=0.45", "linewidth": 1.2}


def _as_maths(name: str) -> str:
    letter, below = parts_of(name)
    return f"${letter}_{{{below}}}$" if below else f"${letter}$"


def _without_groups(about: Mapping[str, Any]) -> dict[str, Any]:
    """A state that is declared over groups gets one box, and moves between its groups get no arrow."""
    declared = {None: None} | about["declared_as"]
    lists = ("states", "people", "mosquitoes", "infected_states")
    flows = [flow | {end: declared[flow[end]] for end in ("from", "to")} for flow in about["flows"]]
    merged = {key: list(dict.fromkeys(declared[state] for state in about[key])) for key in lists}
    return merged | {"flows": [flow for flow in flows if flow["from"] != flow["to"]]}


def draw_flows(path: Path, about: Mapping[str, Any]) -> None:
    """The diagram is the same at every place, so one process draws it once."""
    layout = _without_groups(about)
    files = [path.with_suffix(".svg"), path.with_suffix(".png")]
    if (key := json.dumps(layout)) not in _DRAWN:
        _draw(path, layout)
        _DRAWN[key] = [file.read_bytes() for file in files]
        return
    for file, content in zip(files, _DRAWN[key], strict=True):
        with atomic_write(file) as partial:
            partial.write_bytes(content)


def _draw(path: Path, about: Mapping[str, Any]) -> None:
    """People, mosquitoes and any other states each take a row, in the order of the model's file."""
    others = [state for state in about["states"] if state not in about["people"] + about["mosquitoes"]]
    groups = {"People": about["people"], "Mosquitoes": about["mosquitoes"], "Other": others}
    rows = [
        (name * (i == 0), states[i : i + _PER_ROW])
        for name, states in groups.items()
        for i in range(0, len(states), _PER_ROW)
    ]
    with drawing(path, 1.55 * len(rows) + 0.3) as figure:
        axes = figure.subplots()
        axes.set(xlim=(0, WIDTH), ylim=(0.5 - len(rows), 0.5))
        axes.set_axis_off()
        places: dict[str, tuple[float, float]] = {}
        boxes = {}
        for row, (title, states) in enumerate(rows):
            axes.text(0, 0.42 - row, title, color=GREY, va="top")
            for i, state in enumerate(states):
                places[state] = (0.15 + (WIDTH - 0.3) * (i + 0.5) / len(states), -row)
                infected = state in about["infected_states"]
                colours = {
                    "facecolor": "#FBE3D4" if infected else "#DFEEF7",
                    "edgecolor": VERMILION if infected else BLUE,
                }
                centred: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 11, "parse_math": True}
                boxes[state] = axes.text(*places[state], _as_maths(state), bbox=_BOX | colours, **centred)
        order = list(places)
        for origin, to, infection in dict.fromkeys((f["from"], f["to"], f["infection"]) for f in about["flows"]):
            if origin and to:
                ends, far = (places[origin], places[to]), abs(order.index(to) - order.index(origin))
                returns = any(f["from"] == to and f["to"] == origin for f in about["flows"])
                bend = -0.5 / far**0.6 if far > 1 or returns else 0
            else:
                x, y = places[origin or to]
                ends, bend = ((x, y), (x + 0.42, y - 0.27)) if origin else ((x - 0.45, y + 0.27), (x, y)), 0
            arrow = FancyArrowPatch(
                *ends,
                arrowstyle="-|>",
                connectionstyle=f"arc3,rad={bend}",
                patchA=boxes[origin].get_bbox_patch() if origin else None,
                patchB=boxes[to].get_bbox_patch() if to else None,
                color=VERMILION if infection else INK if origin and to else "#999999",
                linewidth=2 if infection else 1,
                mutation_scale=11,
                zorder=4,  # after the boxes, whose size is known only once they are drawn
                in_layout=False,
            )
            axes.add_patch(arrow)
