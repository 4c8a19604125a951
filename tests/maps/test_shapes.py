"""A GeoJSON file is read, projected and simplified without distortion."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path

from awarenet import InputError
from awarenet.maps import geojson
from awarenet.maps.geojson import read_geojson
from awarenet.maps.outlines import MOST_POINTS, SIZE, simplified_rings
from invented_maps import feature, square, write_map


@pytest.fixture(scope="module")
def rings_of(tmp_path_factory):
    file = tmp_path_factory.mktemp("map") / "map.geojson"
    return lambda *features: simplified_rings(read_geojson(write_map(file, list(features))))


def signed_area(ring):
    x, y = np.array(ring).T
    return (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


@given(st.floats(-179, 179), st.floats(-70, 70))
def test_a_square_degree_is_narrower_by_the_cosine_of_its_latitude(rings_of, longitude, latitude):
    ((ring,),) = rings_of(feature([square(longitude, latitude, 0.1)]))
    width, height = np.ptp(ring, axis=0)
    assert width / height == pytest.approx(np.cos(np.radians(latitude + 0.05)), rel=0.005)


def test_areas_keep_their_ratio_on_the_globe(rings_of):
    (south,), (north,) = rings_of(feature([square(10, 0)]), feature([square(10, 30)]))
    on_the_globe = (np.sin(np.radians(31)) - np.sin(np.radians(30))) / np.sin(np.radians(1))
    assert signed_area(north) / signed_area(south) == pytest.approx(on_the_globe, rel=0.005)


def test_islands_on_both_sides_of_the_date_line_stay_together(rings_of):
    (west,), (east,) = rings_of(feature([square(179)]), feature([square(-180)]))
    assert np.array(west)[:, 0].max() == pytest.approx(np.array(east)[:, 0].min(), abs=1)


@pytest.mark.parametrize("direction", [1, -1])
def test_a_hole_runs_against_its_polygon_whichever_way_the_file_has_them(rings_of, direction):
    parts = [[square(0, 0, 4)[::direction], square(1, 1, 2)[::direction]], [square(5)[::direction]]]
    (rings,) = rings_of(feature(parts, "MultiPolygon"))
    areas = np.array([signed_area(ring) for ring in rings])
    assert areas / areas[2] == pytest.approx([16, -4, 1], rel=0.01)


def test_detailed_boundaries_are_simplified_and_stay_close(rings_of):
    rng, angles = np.random.default_rng(1), np.linspace(0, 2 * np.pi, 3000)
    circles = []
    for i in range(36):
        radius = 4000 + rng.normal(0, 60, len(angles))
        centre = 500_000 + 10_000 * np.array(divmod(i, 6))  # in metres, which are not projected again
        circles.append(centre + radius[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]))
    drawn = rings_of(*(feature([circle.round().tolist()]) for circle in circles))
    assert MOST_POINTS / 2 < sum(len(ring) for (ring,) in drawn) <= MOST_POINTS
    scale = SIZE / np.ptp(np.vstack(circles), axis=0).max()
    assert [signed_area(ring) for (ring,) in drawn] == pytest.approx([np.pi * (4000 * scale) ** 2] * 36, rel=0.02)


def test_a_tiny_area_is_still_a_shape_but_a_speck_of_an_island_is_not(rings_of):
    mainland, town = rings_of(
        feature([[square(0, 0, 10)], [square(11, 0, 0.001)]], "MultiPolygon"), feature([square(12, 5, 0.005)])
    )
    assert len(mainland) == 1
    assert Path(town[0]).contains_point(np.mean(town[0][:-1], axis=0))


def test_heights_open_rings_and_features_without_polygons_are_accepted(tmp_path):
    open_ring = [[0, 0, 120], [1, 0], [1, 1, 80]]
    features = [feature([open_ring], name="A"), feature([3, 4], "Point"), {"type": "Feature", "geometry": None}]
    (found,) = read_geojson(write_map(tmp_path / "map.geojson", features))
    assert (found.properties, found.polygons[0][0].tolist()) == ({"name": "A"}, [[0, 0], [1, 0], [1, 1], [0, 0]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"features": [\n{"type"', "map.geojson, line 2, column 8: this is not valid GeoJSON"),
        ('{"type": "Topology"}', "TopoJSON"),
        ("[1, 2]", "no list of features"),
        ("[" * 100_000, "not valid GeoJSON"),
        ([feature([3, 4], "Point")], "no polygons"),
        ([feature([square(0)]), feature([[[0, 0], [1, 1]]])], "feature 2: its boundary"),
        ([feature([[[0, 0], [1, "east"], [1, 1]]])], "feature 1: its boundary"),
        ([feature([[[0, 0], [1, None], [1, 1]]])], "feature 1: its boundary"),
        ([{}] * 10_001, "10,001 features, and the limit is 10,000"),
        (None, "Correct 'areas: map'"),
    ],
    ids=range(10),
)
def test_a_broken_map_is_a_clear_error(tmp_path, content, message):
    file = tmp_path / "map.geojson"
    if isinstance(content, str):
        file.write_text(content)
    elif content:
        write_map(file, content)
    with pytest.raises(InputError, match=message):
        read_geojson(file)


def test_an_oversized_map_is_refused_before_it_is_read(tmp_path):
    with (tmp_path / "map.geojson").open("wb") as file:
        file.truncate(geojson.MOST_BYTES + 10**6)
    with pytest.raises(InputError, match="the map has 51 MB, and the limit is 50 MB"):
        read_geojson(tmp_path / "map.geojson")
