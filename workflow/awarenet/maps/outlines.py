"""Project a map's polygons and simplify them, so that a report can hold five maps."""

from collections.abc import Sequence

import numpy as np

from awarenet.arrays import Array
from awarenet.maps.geojson import Feature
from awarenet.results.areas import Ring

SIZE = 2000  # The longer side of the map runs from 0 to this, which is about its width in pixels at 300 dpi.
MOST_POINTS = 20_000
_FINEST, _COARSEST = 0.7, 40.0  # the tolerance of a simplified boundary, in those units


def simplified_rings(features: Sequence[Feature]) -> list[list[Ring]]:
    """The rings of each feature. An outer ring runs anticlockwise and a hole clockwise, whatever the file does."""
    listed = [
        (i, position > 0, ring)
        for i, feature in enumerate(features)
        for polygon in feature.polygons
        for position, ring in enumerate(polygon)
    ]
    owner, is_hole = (np.array([each[column] for each in listed]) for column in (0, 1))
    points = _scaled(_projected(np.vstack([ring for *_, ring in listed])))
    sizes = np.array([len(ring) for *_, ring in listed])
    starts = np.cumsum(sizes) - sizes
    areas = np.array([_signed_area(points[start : start + size]) for start, size in zip(starts, sizes, strict=True)])
    largest = np.zeros(len(features))
    np.maximum.at(largest, owner, np.abs(areas))
    importance = _importance(points, starts, sizes)

    tolerance = _FINEST
    while True:
        # An island or a hole that would be a speck is dropped, but never the main part of an area.
        is_drawn = (np.abs(areas) > (2 * tolerance) ** 2) | (np.abs(areas) == largest[owner])
        is_kept = (importance > tolerance) & np.repeat(is_drawn, sizes)
        if is_kept.sum() <= MOST_POINTS or tolerance > _COARSEST:
            break
        tolerance *= 1.2
    rings: list[list[Ring]] = [[] for _ in features]
    for i in np.flatnonzero(is_drawn):
        own = slice(starts[i], starts[i] + sizes[i])
        ring = np.round(points[own][is_kept[own]], 1)
        rings[owner[i]].append([(x, y) for x, y in ring[:: -1 if (areas[i] < 0) != is_hole[i] else 1].tolist()])
    return rings


def _projected(points: Array) -> Array:
    """Lambert's azimuthal equal-area projection, centred on the map. Other coordinates than degrees are kept."""
    if np.abs(points[:, 0]).max() > 360 or np.abs(points[:, 1]).max() > 90.001:
        return points
    longitude, latitude = np.radians(points.T)
    # Measured from the mean direction, longitudes have no jump at the 180th meridian.
    east = np.angle(np.exp(1j * longitude) / np.exp(1j * np.angle(np.exp(1j * longitude).mean())))
    east, centre = east - (east.min() + east.max()) / 2, (latitude.min() + latitude.max()) / 2
    nearness = np.sin(centre) * np.sin(latitude) + np.cos(centre) * np.cos(latitude) * np.cos(east)
    x = np.cos(latitude) * np.sin(east)
    y = np.cos(centre) * np.sin(latitude) - np.sin(centre) * np.cos(latitude) * np.cos(east)
    return np.column_stack([x, y]) * np.sqrt(2 / np.maximum(1 + nearness, 1e-9))[:, None]


def _scaled(points: Array) -> Array:
    return np.asarray((points - points.min(axis=0)) * SIZE / (np.ptp(points, axis=0).max() or 1))


def _signed_area(ring: Array) -> float:
    """It is positive if the ring runs anticlockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def _importance(points: Array, starts: Array, sizes: Array) -> Array:
    """The greatest tolerance at which Douglas and Peucker's method keeps each point, for all the rings at once.

    Each round splits every stretch between two kept points at its farthest point. The first two rounds are always
    kept, so that the smallest area is still a shape.
    """
    importance = np.zeros(len(points))
    importance[starts] = importance[starts + sizes - 1] = np.inf
    waiting, rounds = np.flatnonzero(importance == 0), 0
    while len(waiting):
        kept = np.flatnonzero(importance)
        stretch = np.searchsorted(kept, waiting)
        before, after = kept[stretch - 1], kept[stretch]
        distance = _distance_to_segment(points[waiting], points[before], points[after])
        firsts = np.flatnonzero(np.diff(stretch, prepend=-1))
        farthest = np.repeat(np.maximum.reduceat(distance, firsts), np.diff(firsts, append=len(waiting)))
        is_split = farthest > (_FINEST if rounds >= 2 else 0)
        candidates = np.flatnonzero(is_split & (distance == farthest))
        chosen = candidates[np.diff(stretch[candidates], prepend=-1) > 0]
        of_ends = np.minimum(importance[before[chosen]], importance[after[chosen]])
        importance[waiting[chosen]] = np.minimum(distance[chosen], of_ends) if rounds >= 2 else np.inf
        is_split[chosen] = False
        waiting, rounds = waiting[is_split], rounds + 1
    return importance


def _distance_to_segment(points: Array, starts: Array, ends: Array) -> Array:
    along, offset = ends - starts, points - starts
    share = (offset * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300)
    return np.asarray(np.hypot(*(offset - np.clip(share, 0, 1)[:, None] * along).T))
