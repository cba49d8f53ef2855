import json

import numpy as np
import pandas as pd
import pytest

import renewal
from renewal.network.coordinates import earth_centred_m, from_wkt, to_wkt
from renewal.network.geometry import geometry_of
from renewal.network.layout import tree_layout
from tests.support import write_project

PIPE = {"length_m": 100, "diameter_mm": 200, "year_laid": 1990}


def drawn(folder, sections, sources=("S",), **tables):
    rows = [{"id": f"s{row}", **PIPE, **section} for row, section in enumerate(sections)]
    scenario = {"kind": "water", "sources": list(sources)} if sources else {"kind": "water"}
    return geometry_of(renewal.load(write_project(folder, scenario, sections=rows, **tables)))


def link(start, end, geometry=None):
    return {"from_node": start, "to_node": end} | ({} if geometry is None else {"geometry": geometry})


@pytest.mark.parametrize(
    ("text", "route"),
    [
        ("LINESTRING (1 2, 3.5 -4)", [[(1, 2), (3.5, -4)]]),
        ("SRID=4326;LineStringZ(1 2 9,3 4 9)", [[(1, 2), (3, 4)]]),
        ("MULTILINESTRING ((1 2, 3 4), (5 6, 7 8))", [[(1, 2), (3, 4)], [(5, 6), (7, 8)]]),
        ("LINESTRING (1,5 2, 3 4)", []),
        ("LINESTRING (nan 2, 3 4)", []),
        ("LINESTRING EMPTY", []),
        ("POINT (1 2)", []),
    ],
)
def test_wkt(text, route):
    assert from_wkt(text) == route
    assert from_wkt(to_wkt(route)) == route


def test_distances_match_the_length_of_a_degree():
    # On WGS 84 at 60°, a degree is 55,800 m along the parallel and 111,412 m along the meridian.
    here, east, north = earth_centred_m(np.array([[30, 60], [30.001, 60], [30, 60.001]]))
    assert np.linalg.norm([east - here, north - here], axis=1) == pytest.approx([55.800, 111.412], abs=1e-3)


def test_lines_come_from_geometry_then_from_nodes(tmp_path):
    nodes = [{"id": "S", "x": 60, "y": 55}, {"id": "B", "x": 60.002, "y": 55}]
    sections = [
        link("S", "A", "LINESTRING (60 55, 60 55.001, 60.001 55)"),
        link("A", "B", ""),
        link("B", "C", ""),
    ]
    geometry = drawn(tmp_path, sections, nodes=nodes)
    assert geometry.coordinates == "lon_lat"
    assert geometry.sections == [[[(60, 55), (60, 55.001), (60.001, 55)]], [[(60.001, 55), (60.002, 55)]], []]
    assert (geometry.sources, geometry.consumers) == ([(60, 55)], [None])


def test_a_line_drawn_backwards_still_places_its_nodes_and_a_sheet_is_not_degrees(tmp_path):
    geometry = drawn(
        tmp_path, [link("S", "A", "LINESTRING (0 0, 10 0)"), link("A", "B", "LINESTRING (20 5, 10 0)")]
    )
    assert geometry.coordinates == "plane"
    assert (geometry.sources, geometry.consumers) == ([(0, 0)], [(20, 5)])


def test_without_coordinates_a_schematic_grows_from_the_source(tmp_path):
    geometry = drawn(tmp_path, [link("A", "S"), link("A", "B"), link("A", "C")])
    assert geometry.coordinates == "schematic"
    source, (straight_on, turning) = np.array(geometry.sources[0]), geometry.consumers
    assert [(straight_on - source).tolist(), (turning - source).tolist()] == [[2, 0], [1, 1]]


def test_without_nodes_each_zone_is_a_square_of_its_own(tmp_path):
    geometry = drawn(tmp_path, [{"zone": "ab"[row % 2]} for row in range(18)], sources=())
    starts = np.array([route[0][0] for route in geometry.sections])
    assert len(np.unique(starts, axis=0)) == 18
    assert np.ptp(starts[::2], axis=0).tolist() == np.ptp(starts[1::2], axis=0).tolist() == [2, 2]


@pytest.mark.parametrize("seed", range(10))
def test_schematic_lines_of_trees_never_cross(seed):
    nodes = np.arange(4, 150)
    ends = np.column_stack([np.random.default_rng(seed).integers(nodes), nodes])
    points = tree_layout(150, ends, sources=np.array([0, 1]))
    start, stop = (points[ends] @ [1, 1j]).T
    sides = [((tip - start[:, None]) / (stop - start)[:, None]).imag for tip in (start, stop)]
    straddles = sides[0] * sides[1] < -1e-9
    assert not (straddles & straddles.T).any()
    assert len(np.unique(points, axis=0)) == 150


def test_features_are_strict_json_for_the_rows_asked(tmp_path):
    geometry = drawn(tmp_path, [link("S", "A", "LINESTRING (0 0, 500 0)"), link("A", "B", "")])
    frame = pd.DataFrame({"id": ["s0", "s1"], "rank": [2, 1], "risk": [np.inf, np.nan]})
    collection = json.loads(json.dumps(geometry.section_features(frame.sort_values("rank")), allow_nan=False))
    assert [(feature["properties"], feature["geometry"]) for feature in collection["features"]] == [
        ({"id": "s1", "rank": 1, "risk": None}, None),
        ({"id": "s0", "rank": 2, "risk": None}, {"type": "LineString", "coordinates": [[0, 0], [500, 0]]}),
    ]
