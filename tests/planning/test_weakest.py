import pytest

import renewal
from renewal.assets.model import build_model
from renewal.planning.weakest import supply_path
from tests.support import write_project


@pytest.mark.parametrize("method", ["path", "series", "state"])
def test_the_parts_make_up_each_consumers_p_behind_a_ring(tmp_path, method):
    links = {"main": "SA", "near": "AB", "far 1": "AC", "far 2": "CB", "house": "BD", "other": "AE"}
    sections = [
        {"id": name, "from_node": a, "to_node": b, "length_m": 900, "diameter_mm": 400, "year_laid": 1995}
        for name, (a, b) in links.items()
    ]
    project = write_project(
        tmp_path,
        {"kind": "heat", "sources": ["S"], "first_year": 2027, "reliability": {"method": method}},
        sections=sections,
        consumers=[{"id": node, "node": node, "load_gcal_h": 1} for node in "DE"],
        climate=[{"temperature_c": -30, "hours": 1000}, {"temperature_c": -5, "hours": 4000}],
    )
    model = build_model(renewal.load(project))
    condition = model.condition(2027)
    behind_ring, beside = (supply_path(model, row, 2027, condition.supply_failures) for row in range(2))
    assert [behind_ring.p, beside.p] == pytest.approx(condition.consumers["p"].tolist(), abs=1e-12)
    assert (behind_ring.path, behind_ring.distance_m) == (["main", "near", "house"], 2700)
    assert {part.section for part in behind_ring.weakest[:2]} == {"main", "house"}
    assert {part.section for part in beside.weakest} == {"main", "other"}
    assert sum(part.share for part in behind_ring.weakest) == pytest.approx(1)
