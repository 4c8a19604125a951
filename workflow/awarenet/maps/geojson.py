"""Read the polygons of a GeoJSON file, with their properties."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import InputError

MOST_BYTES, MOST_FEATURES = 50_000_000, 10_000
_EXPORT_AGAIN = "Export the areas again as GeoJSON, for example from QGIS."
_MOST_NESTED = 5
Polygon = list[Array]  # The first ring is the outer one, and any others are holes. Each has a row for each point.


@dataclass(frozen=True)
class Feature:
    properties: dict[str, str]
    polygons: list[Polygon]


def read_geojson(file: Path) -> list[Feature]:
    """A feature without a polygon, such as a town or a road, is left out."""
    content = _parsed(file)
    if isinstance(content, dict) and content.get("type") == "Topology":
        raise InputError(file, "this is TopoJSON, and not GeoJSON.", _EXPORT_AGAIN)
    listed = [content] if isinstance(content, dict) and content.get("type") == "Feature" else None
    if isinstance(content, dict) and isinstance(content.get("features"), list):
        listed = content["features"]
    if listed is None:
        raise InputError(file, "this is JSON, but it has no list of features.", _EXPORT_AGAIN)
    if len(listed) > MOST_FEATURES:
        cause = f"the map has {len(listed):,} features, and the limit is {MOST_FEATURES:,}."
        raise InputError(file, cause, "Keep only the level of areas that the survey has.")
    features = [_feature(each, f"{file}, feature {number}") for number, each in enumerate(listed, 1)]
    if not (with_polygons := [feature for feature in features if feature.polygons]):
        raise InputError(
            file, "the map has no polygons.", "Use a file of the areas' boundaries, and not of points or lines."
        )
    return with_polygons


def _parsed(file: Path) -> object:
    try:
        size = file.stat().st_size
        if size > MOST_BYTES:
            cause = f"the map has {size / 1e6:,.0f} MB, and the limit is {MOST_BYTES / 1e6:.0f} MB."
            raise InputError(file, cause, "Simplify its boundaries, for example in QGIS, or keep only your areas.")
        content = file.read_bytes()
    except OSError as failure:
        hint = "Correct 'areas: map' in survey.yaml. The path starts from the survey's folder."
        raise InputError(file, f"the map cannot be read ({failure.strerror}).", hint) from None
    try:
        try:
            return json.loads(content)
        except UnicodeDecodeError:
            return json.loads(content.decode("cp1252", errors="replace"))
    except json.JSONDecodeError as error:
        place = f"{file}, line {error.lineno}, column {error.colno}"
        raise InputError(place, f"this is not valid GeoJSON ({error.msg}).", _EXPORT_AGAIN) from None
    except (RecursionError, ValueError):
        raise InputError(file, "this is not valid GeoJSON.", _EXPORT_AGAIN) from None


def _feature(entry: object, place: str) -> Feature:
    if not isinstance(entry, dict):
        raise InputError(place, "this is not a feature.", _EXPORT_AGAIN)
    given = entry["properties"] if isinstance(entry.get("properties"), dict) else {}
    values = {"id": entry.get("id")} | given
    properties = {name: _as_text(value) for name, value in values.items() if isinstance(value, str | int | float)}
    try:
        polygons = [[_ring(ring) for ring in rings] for rings in _polygons(entry.get("geometry"), 0) if rings]
    except (TypeError, ValueError, KeyError, OverflowError):
        cause = "its boundary is not a list of rings, each with three or more points of two numbers."
        raise InputError(place, cause, _EXPORT_AGAIN) from None
    return Feature({name: text for name, text in properties.items() if text}, polygons)


def _as_text(value: str | float) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return text.encode(errors="replace").decode().strip()


def _polygons(geometry: object, depth: int) -> Iterator[list[object]]:
    if not isinstance(geometry, dict) or depth > _MOST_NESTED:
        return
    match geometry.get("type"):
        case "Polygon":
            yield geometry["coordinates"]
        case "MultiPolygon":
            yield from geometry["coordinates"]
        case "GeometryCollection":
            for part in geometry["geometries"]:
                yield from _polygons(part, depth + 1)


def _ring(positions: object) -> Array:
    """Closed, and without any heights."""
    try:
        points = np.array(positions, float)
    except ValueError:  # Only some of the points have a height.
        points = np.array([position[:2] for position in positions], float)  # type: ignore[attr-defined]
    if points.ndim != 2 or points.shape[0] < 3 or points.shape[1] < 2 or not np.isfinite(points[:, :2]).all():
        raise ValueError("not a ring")
    points = points[:, :2]
    return points if (points[0] == points[-1]).all() else np.vstack([points, points[:1]])
