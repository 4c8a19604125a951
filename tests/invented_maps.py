"""Invented maps, in which each area is a square."""

import json


def square(x, y=0, size=1):
    return [[x, y], [x + size, y], [x + size, y + size], [x, y + size], [x, y]]


def feature(rings, kind="Polygon", **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": rings}}


def write_map(file, features):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    return file


def row_of_squares(file, properties):
    """Each entry is the properties of one square, or only its name."""
    named = [each if isinstance(each, dict) else {"name": each} for each in properties]
    return write_map(file, [feature([square(i)], **each) for i, each in enumerate(named)])
