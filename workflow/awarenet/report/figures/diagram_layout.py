"""Where the boxes, arrows and rates of a flow diagram go. Lengths are in inches, with y falling from 0 at the top."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from awarenet.arrays import Array
from awarenet.report.figures.style import WIDTH
from awarenet.report.symbols import as_mathtext, rate_as_mathtext
from awarenet.results.model_records import Flow

ROW_HEIGHT = 1.85
NAME_SIZE, RATE_SIZE = 11, 8  # points
_BOX_PADDING, _BADGE_RADIUS = 0.08, 0.085
_STUB = np.array([0.25, -0.45])  # the arrow of a death; that of a birth comes from the opposite side
_LONGEST_STUB = 0.72
_ALL_ALONG = np.linspace(0, 1, 80)
_ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74)
_GAP, _CLEARANCE = 0.025, 0.06  # from a rate to its own arrow, and to any other
_LONGEST_ON_AN_ARROW = 14  # pieces of a rate
Rows = Sequence[tuple[str, Sequence[str]]]  # each row's title and states


class Box(NamedTuple):
    centre: Array
    half: Array  # of its width and height

    def touches(self, centres: Array, halves: Array | float) -> bool:
        return bool((np.abs(centres - self.centre) < self.half + halves).all(axis=-1).any())


@dataclass(frozen=True)
class Arrow:
    """`bend` is that of Matplotlib's arc3: the control point's distance from the chord, as a share of its length."""

    flow: Flow
    start: Array
    end: Array
    bend: float = 0.0

    def at(self, along: Array | float) -> Array:
        share, (across, up) = np.asarray(along)[..., None], self.end - self.start
        control = (self.start + self.end) / 2 + self.bend * np.array([up, -across])
        return np.asarray((1 - share) ** 2 * self.start + 2 * share * (1 - share) * control + share**2 * self.end)


class Label(NamedTuple):
    """`text` is None for a rate that has no room. It then gets a number on its arrow, and is listed below."""

    flow: Flow
    centre: Array
    text: str | None


@cache
def size_of(mathtext: str, points: float) -> tuple[float, float]:
    width, height, _ = text_to_path.get_text_width_height_descent(f"${mathtext}$", FontProperties(size=points), True)
    return width / 72, max(height, points) / 72


def boxes_of(rows: Rows) -> dict[str, Box]:
    return {
        state: Box(
            np.array([0.1 + (WIDTH - 0.2) * (i + 0.5) / len(states), -(row + 0.51) * ROW_HEIGHT]),
            np.array(size_of(as_mathtext(state), NAME_SIZE)) / 2 + _BOX_PADDING,
        )
        for row, (_, states) in enumerate(rows)
        for i, state in enumerate(states)
    }


def arrows_of(flows: Sequence[Flow], boxes: Mapping[str, Box]) -> list[Arrow]:
    arcs: dict[Flow, Arrow] = {}
    for flow in flows:
        if not (flow.origin and flow.to):
            continue
        start, end = boxes[flow.origin].centre, boxes[flow.to].centre
        passed = abs(list(boxes).index(flow.to) - list(boxes).index(flow.origin)) - 1
        has_return = any((other.origin, other.to) == (flow.to, flow.origin) for other in flows)
        alongside = sum((other.origin, other.to) == (flow.origin, flow.to) for other in arcs)
        # A straight arrow would cross a box, or lie on another arrow.
        in_a_row = 0.22 + 0.09 * min(passed, 4) if passed else 0.13 * has_return
        height = in_a_row if start[1] == end[1] else 0.45
        arcs[flow] = Arrow(flow, start, end, -2 * (height + 0.2 * alongside) / float(np.linalg.norm(end - start)))
    return [arcs.get(flow) or _stub(flow, boxes, list(arcs.values())) for flow in flows]


def _stub(flow: Flow, boxes: Mapping[str, Box], arcs: Sequence[Arrow]) -> Arrow:
    """The arrow of a birth or a death reaches past the arcs on its side of the row."""
    centre, side = boxes[flow.origin or str(flow.to)].centre, 1 if flow.origin else -1
    offsets = np.vstack(
        [[0, 0], *(arc.at(_ALL_ALONG) - centre for arc in arcs if arc.start[1] == arc.end[1] == centre[1])]
    )
    is_near = np.abs(offsets[:, 0] - side * _STUB[0]) < 0.3
    depth = np.clip((-side * offsets[is_near, 1]).max(initial=0) + 0.14, -_STUB[1], _LONGEST_STUB)
    tip = centre + side * np.array([_STUB[0], -depth])
    return Arrow(flow, centre, tip) if flow.origin else Arrow(flow, tip, centre)


def labels_of(arrows: Sequence[Arrow], rows: Rows, boxes: Mapping[str, Box]) -> list[Label]:
    """Put each rate beside its arrow where it touches nothing. The shortest go first."""
    titles = [Box(np.array([0.4, -row * ROW_HEIGHT - 0.1]), np.array([0.4, 0.08])) for row in range(len(rows))]
    taken, labels = [*boxes.values(), *titles], {}
    lines = np.array([arrow.at(_ALL_ALONG) for arrow in arrows])
    corner = np.array([WIDTH, -len(rows) * ROW_HEIGHT])

    def is_free(box: Box) -> bool:
        is_inside = (np.abs(box.centre - corner / 2) + box.half <= np.abs(corner) / 2).all()
        return bool(is_inside and not box.touches(*map(np.array, zip(*taken, strict=True))))

    for i in sorted(range(len(arrows)), key=lambda i: len(arrows[i].flow.declared_rate)):
        arrow, others, pieces = arrows[i], np.delete(lines, i, axis=0), rate_as_mathtext(arrows[i].flow.declared_rate)
        text = "".join(pieces)
        beside = _places_beside(arrow, text) if len(pieces) <= _LONGEST_ON_AN_ARROW else iter(())
        fitting = (box for box in beside if is_free(box) and _belongs_to(box, lines, i))
        if box := next(fitting, None):
            labels[i] = Label(arrow.flow, box.centre, text)
        else:
            shares = _ALONG if arrow.flow.origin and arrow.flow.to else (1.15 if arrow.flow.origin else -0.15,)
            badges = [Box(arrow.at(along), np.full(2, _BADGE_RADIUS)) for along in shares]
            box = min(badges, key=lambda badge: (not is_free(badge), badge.touches(others, 0)))
            labels[i] = Label(arrow.flow, box.centre, None)
        taken.append(box)
    return [labels[i] for i in sorted(labels)]


def _belongs_to(label: Box, lines: Array, own: int) -> bool:
    """Whether the label is clear of every arrow, and plainly nearest to its own."""
    distances = np.linalg.norm(lines - label.centre, axis=2).min(axis=1)
    is_clear = not label.touches(np.delete(lines, own, axis=0), _CLEARANCE) and not label.touches(lines[own], 0)
    return is_clear and distances.argmin() == own and distances[own] < 0.3


def _places_beside(arrow: Arrow, text: str) -> Iterator[Box]:
    half = np.array(size_of(text, RATE_SIZE)) / 2
    if not (arrow.flow.origin and arrow.flow.to):
        tip, outward = (arrow.end, -1) if arrow.flow.origin else (arrow.start, 1)
        for shift in (0, -0.8, 0.8):
            yield Box(tip + np.array([shift * half[0], outward * (half[1] + _GAP)]), half)
        return
    for along in _ALONG:
        across, up = arrow.at(along + 0.01) - arrow.at(along)
        left = np.array([-up, across]) / np.hypot(across, up)
        for gap in (_GAP, 3 * _GAP):
            for normal in (left, -left):
                yield Box(arrow.at(along) + normal * (np.abs(normal) @ half + gap), half)
