import pytest

import renewal
from renewal.messages import InputError, Notices
from renewal.network import report_rings, topology_of
from tests.network.graphs import grid_ends
from tests.support import write_project


def project_of(folder, links, sources, consumer):
    pipe = {"length_m": 100, "diameter_mm": 200, "year_laid": 1990}
    sections = [
        {"id": row, "from_node": one, "to_node": other, **pipe} for row, (one, other) in enumerate(links)
    ]
    scenario, consumers = {"kind": "heat", "sources": sources}, [{"id": "school", "node": consumer}]
    return renewal.load(write_project(folder, scenario, sections=sections, consumers=consumers))


def rings_of(project):
    notices = Notices()
    report_rings(topology_of(project), project.sections, notices)
    return list(notices)


def test_each_ring_is_listed_by_its_nodes(tmp_path):
    notices = rings_of(project_of(tmp_path, ["SA", "AB", "BC", "CA", "SD", "DE", "ET"], ["S", "T"], "B"))
    assert [(notice.code, notice.values["nodes"]) for notice in notices] == [
        ("network.ring", "A – B – C – A"),
        ("network.ring_between_sources", "S – D – E – T"),
    ]


def test_a_tree_has_nothing_to_confirm(tmp_path):
    assert rings_of(project_of(tmp_path, ["SA", "AB", "AC"], ["S"], "B")) == []


def test_a_mesh_is_counted_rather_than_listed(tmp_path):
    *shown, summary = rings_of(project_of(tmp_path, grid_ends(20, 20), ["0"], "399"))
    assert summary.values == {"rings": 19 * 19, "shown": len(shown), "sections": 760}


def test_a_consumer_that_no_source_reaches_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"consumers\.csv.*school"):
        topology_of(project_of(tmp_path, ["SA", "BC"], ["S"], "C"))
