import json
import math

import pytest
from typer.testing import CliRunner

import renewal
from api.cli import build_app
from renewal.heat.links import rank_reserve_links
from tests.heat.networks import SEASON_H, codes, heat_project, house, pipe

# Even at the base rate, 5 km of slowly mended main leave A far below the norm.
SECTIONS = [pipe("S", "A", 5000, 400, repair_h=45), pipe("S", "B", 100, 400), pipe("S", "C", 100)]
CONSUMERS = [house("A"), house("B", 1), house("C", 1)]


def link(name, start, end, diameter_mm, cost):
    return {
        "id": name,
        "from_node": start,
        "to_node": end,
        "length_m": 900,
        "diameter_mm": diameter_mm,
        "cost": cost,
    }


def with_links(folder, *links, tables=None, **settings):
    return heat_project(
        folder, SECTIONS, CONSUMERS, tables={"candidates": links, **(tables or {})}, years=2, **settings
    )


def test_links_are_ranked_by_shortfall_removed_for_their_cost(tmp_path):
    links = [
        link("idle", "B", "C", 300, 1e6),
        link("dear", "B", "A", 300, 90e6),
        link("thin", "B", "A", 100, 30e6),
        link("SA", "B", "A", 300, 40e6),
    ]
    result = rank_reserve_links(with_links(tmp_path, *links))
    assert result.out_of_reach == ["A"]
    p0 = 1 / (1 + (0.5 * 45 + 0.01 * (23 + 17)) / 8760)
    assert result.unavoidable_shortfall == pytest.approx(
        2 * 10 * (p0 * 0.5 * SEASON_H / 8760 + math.log(0.9)), rel=1e-4
    )
    assert [(row.rank, row.id) for row in result.links] == [(1, "SA"), (2, "dear"), (3, "thin"), (4, "idle")]
    best, _, thin, idle = result.links
    assert best.removed_per_million == pytest.approx(result.unavoidable_shortfall / 40)
    assert (best.consumers_lifted, thin.consumers_lifted) == (["A"], [])
    assert idle.shortfall_removed == 0 < thin.shortfall_removed < best.shortfall_removed


def test_the_plan_agrees_on_who_needs_a_link_and_on_what_it_does(tmp_path):
    project = with_links(tmp_path / "before", link("thin", "B", "A", 100, 1e6), budget=0)
    result, plan = rank_reserve_links(project), renewal.plan(project)
    assert {(row.consumer, row.reason) for row in plan.below_norm} == {("A", "needs_reserve_link")}
    built = [*SECTIONS, pipe("B", "A", 900, 100, year_laid=project.scenario.first_year)]
    after = renewal.plan(heat_project(tmp_path / "after", built, CONSUMERS, years=2, budget=0))
    assert result.links[0].shortfall_removed_without_works == pytest.approx(
        plan.shortfall - after.shortfall, rel=1e-3
    )


def test_a_listed_share_of_zero_on_a_dead_end_does_not_hide_a_link(tmp_path):
    tables = {"reserve_supply": [{"section": "SA", "consumer": "A", "q": 0}]}
    result = rank_reserve_links(with_links(tmp_path, link("wide", "B", "A", 300, 1e6), tables=tables))
    assert result.links[0].consumers_lifted == ["A"]


def test_assumptions_about_a_link_are_reported(tmp_path):
    actions = [{"name": "relay", "cost_per_m": 1000}]
    result = rank_reserve_links(
        with_links(tmp_path, link("", "B", "A", 70, ""), method="path", actions=actions)
    )
    assert result.links[0].cost == 900_000
    assert {"heat.link_cost", "heat.links_fully_backed"} <= codes(result)


@pytest.mark.parametrize(
    ("links", "words"),
    [
        ([], "Add a table candidates"),
        ([link("x", "A", "A", 100, 1)], "candidates.csv, row 2"),
        ([link("x", "A", "nowhere", 100, 1)], "candidates.csv, row 2"),
    ],
)
def test_faulty_candidates_are_refused(tmp_path, links, words):
    with pytest.raises(renewal.InputError, match=words):
        rank_reserve_links(with_links(tmp_path, *links))


def test_the_command(tmp_path):
    with_links(tmp_path, link("tie", "B", "A", 300, 1e6))
    text, data = (
        CliRunner().invoke(build_app(), ["reserve-links", str(tmp_path), *flag]) for flag in ([], ["--json"])
    )
    assert "no renewal brings to the norm: 1" in text.stdout
    assert json.loads(data.stdout)["links"][0]["consumers_lifted"] == ["A"]
