import json
import math

import pytest

import renewal
from renewal.messages import InputError
from renewal.network import topology_of
from renewal.network.geometry import geometry_of
from tests.support import write_project


def feature(kind, coordinates, **properties):
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def line(*points, **properties):
    return feature("LineString", points, **{"Диаметр": 200, "Год прокладки": 1980, **properties})


def load(folder, features, sources=("N1",), crs=None, **settings):
    table = {"file": "mains.geojson", **settings}
    write_project(folder, {"kind": "water", "sources": list(sources), "tables": {"sections": table}})
    document = {"type": "FeatureCollection", "crs": {"properties": {"name": crs}}, "features": features}
    text = features if isinstance(features, str) else json.dumps(document)
    (folder / "mains.geojson").write_text(text, encoding="utf-8")
    return renewal.load(folder)


def ends(project):
    return list(zip(project.sections.texts("from_node"), project.sections.texts("to_node"), strict=True))


def said(project, name):
    return [notice.values for notice in project.notices if notice.code == f"network_files.{name}"]


def test_ends_within_the_tolerance_are_one_node_and_properties_are_columns(tmp_path):
    # At 60° a step of 0.000005° to the east is 0.28 m.
    lines = [line((30, 60), (30.001, 60), id="a"), line((30.001005, 60, 12), (30.001005, 60.001, 12), id="b")]
    project = load(tmp_path, lines)
    assert ends(project) == [("N1", "N2"), ("N2", "N3")]
    assert project.sections.texts("id").tolist() == ["a", "b"]
    assert project.sections.numbers("year_laid").tolist() == [1980, 1980]
    assert project.sections.numbers("length_m") == pytest.approx([55.8, 111.41], abs=0.01)
    assert topology_of(project).cuts.toarray().tolist() == [[1, 1]]
    assert geometry_of(project).coordinates == "lon_lat"


def test_a_stated_length_wins_over_the_drawn_one(tmp_path):
    project = load(
        tmp_path, [line((0, 0), (30, 40), length=55), line((30, 40), (30, 50), (35, 50), length=None)]
    )
    assert project.sections.numbers("length_m").tolist() == [55, 15]
    assert said(project, "plane_metres") == [{}]


def test_web_mercator_metres_are_not_taken_for_true_ones(tmp_path):
    north = 6_378_137 * math.log(math.tan(math.radians(75)))
    project = load(tmp_path, [line((1000, north), (1200, north))], crs="urn:ogc:def:crs:EPSG::3857")
    assert project.sections.numbers("length_m") == pytest.approx([100], rel=0.005)


def test_a_near_miss_is_reported_and_a_wider_tolerance_closes_it(tmp_path):
    lines = [line((0, 0), (500, 0)), line((501.5, 0), (900, 0))]
    (miss,) = said(load(tmp_path, lines), "near_miss")
    assert ({miss["feature"], miss["other"]}, miss["gap_m"], miss["snap_m"]) == ({1, 2}, 1.5, 0.5)
    project = load(tmp_path, lines, snap_m=2)
    assert ends(project) == [("N1", "N2"), ("N2", "N3")]
    assert said(project, "near_miss") == []


def test_an_end_on_the_middle_of_a_line_is_reported_and_a_short_stub_is_not(tmp_path):
    lines = [line((0, 0), (500, 0)), line((200, 0), (200, 300)), line((500, 0), (500, 1))]
    project = load(tmp_path, lines)
    assert [(miss["feature"], miss["other"]) for miss in said(project, "ends_in_mid_line")] == [(2, 1)]
    assert said(project, "near_miss") == []


def test_stated_nodes_win_over_the_drawing(tmp_path):
    lines = [line((0, 0), (500, 0), start="S", end="A"), line((501, 0), (900, 0), start="A", end="B")]
    project = load(tmp_path, lines, sources=["S"])
    assert ends(project) == [("S", "A"), ("A", "B")]
    assert said(project, "near_miss") == []


def test_the_parts_of_a_line_may_come_in_any_order(tmp_path):
    shuffled = feature("MultiLineString", [[(600, 0), (500, 0)], [(600, 0), (700, 0)]])
    gapped = feature("MultiLineString", [[(700, 0), (800, 0)], [(850, 0), (900, 0)]])
    project = load(tmp_path, [line((0, 0), (500, 0)), shuffled, gapped])
    assert project.sections.numbers("length_m").tolist() == [500, 200, 150]
    assert topology_of(project).cuts.toarray().tolist() == [[1, 1, 1]]
    assert said(project, "parted_lines") == [{"count": 1, "features": "3"}]


def test_points_name_nodes_but_never_two_alike(tmp_path):
    points = [
        feature("Point", (x, 0.1), name=name) for x, name in ((0, "Водозабор"), (500, "ВК"), (900, "вк"))
    ]
    area = feature("Polygon", [[(0, 0), (1, 0), (1, 1), (0, 0)]])
    project = load(tmp_path, [*points, area, line((0, 0), (500, 0)), line((500, 0), (900, 0))], ["Водозабор"])
    assert ends(project) == [("Водозабор", "ВК"), ("ВК", "N1")]
    assert said(project, "not_lines") == [{"count": 1, "features": "4"}]


@pytest.mark.parametrize(
    ("features", "settings", "code"),
    [
        ('{"type": "FeatureCollection",\n"features": [}', {}, "bad_json"),
        ("[" * 100_000, {}, "no_lines"),
        ([feature("Point", (1, 2))], {}, "no_lines"),
        ([line((0, 0), (9, 9)), line((0, 0))], {}, "broken_lines"),
        ([line((0, 0), (math.nan, 9))], {}, "broken_lines"),
        ([line((0, 0), (9, 9)), {"type": "Feature", "geometry": None}], {}, "broken_lines"),
        ([line((x, 0), (x + 5, 0)) for x in range(0, 1000, 5)], {"snap_m": 500}, "snap_too_wide"),
    ],
    ids=range(7),
)
def test_unusable_files_are_refused(tmp_path, features, settings, code):
    with pytest.raises(InputError) as caught:
        load(tmp_path, features, **settings)
    errors = [(notice.code, notice.file) for notice in caught.value.notices if notice.level == "error"]
    assert errors == [(f"network_files.{code}", "mains.geojson")]


def test_the_length_that_a_gis_measured_in_degrees_is_not_used(tmp_path):
    project = load(tmp_path, [line((0, 0), (0.003, 0), Shape_Length=0.003)])
    assert project.sections.numbers("length_m") == pytest.approx([6_378_137 * math.radians(0.003)], rel=1e-5)


@pytest.mark.parametrize(("stated", "ratios"), [(1640, [3.28]), (520, [])])
def test_stated_lengths_are_compared_with_the_drawing(tmp_path, stated, ratios):
    notices = load(tmp_path, [line((0, 0), (500, 0), length=stated)]).notices
    assert [each.values["ratio"] for each in notices if each.code == "inputs.unlike_drawing"] == ratios
