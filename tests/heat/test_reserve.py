"""What a ring is worth once its hydraulics are counted."""

import itertools
import math

import numpy as np
import pytest

import renewal
from renewal.assets.model import build_model
from renewal.heat.hydraulics.newton import Circuit
from renewal.heat.outage import outage
from tests.heat.networks import SEASON_H, YEAR, backed_up, codes, heat_project, house, mesh, pipe

PRICES = {"repair": 0, "environment_per_failure": 0, "unserved_per_gcal": 1}


def listed(*rows):
    return {"reserve_supply": [dict(zip(("section", "consumer", "q"), row, strict=True)) for row in rows]}


def test_a_thin_ring_lies_strictly_between_a_dead_end_and_a_full_reserve(tmp_path):
    dead_end, thin, wide = (
        renewal.assess(backed_up(tmp_path / str(mm), mm, prices=PRICES)) for mm in (0, 100, 600)
    )
    assert dead_end.consumers["p"][0] + 1e-3 < thin.consumers["p"][0] < wide.consumers["p"][0] - 1e-3
    assert wide.consumers["p"][0] == 1
    assert thin.consumers["availability"][0] < 1
    share = thin.consumers["reserve_share"][0]
    assert thin.sections["damage_per_year"][0] == pytest.approx(
        (1 - share) * dead_end.sections["damage_per_year"][0]
    )
    assert thin.consumers.loc[0, ["below_outage_norm", "reserve_section"]].tolist() == [True, "SA"]
    assert not wide.consumers["below_outage_norm"][0]
    assert "heat.below_outage_norm" in codes(thin) - codes(wide)


@pytest.mark.parametrize("hydraulics", [{}, {"head_m": 150}])
@pytest.mark.parametrize("seed", range(4))
def test_widening_a_tie_never_lowers_the_share_of_those_it_backs_up(tmp_path, seed, hydraulics):
    random = np.random.default_rng(seed)
    mains = [pipe(*ends, random.integers(100, 900), random.choice([200, 300])) for ends in ("SA", "AB", "BC")]
    consumers, tie_m = [house(node, random.uniform(0.5, 3)) for node in "ABC"], random.integers(100, 2000)
    shares = []
    for tie_mm in (40, 70, 100, 150, 250, 500):
        sections = [*mains, pipe("S", "C", tie_m, tie_mm)]
        project = heat_project(tmp_path / str(tie_mm), sections, consumers, hydraulics=hydraulics)
        found = {consumer.id: consumer.share for consumer in outage(project, "SA").consumers}
        shares.append([found.get(node, 1) for node in "ABC"])
    assert (np.diff(shares, axis=0) >= 0).all()
    assert max(shares[0]) < 0.5 < min(shares[-1])


def test_a_listed_share_replaces_the_calculation_and_shifts_the_critical_temperature(tmp_path):
    assessment = renewal.assess(backed_up(tmp_path, 600, tables=listed(("SA", "A", 0.4))))
    critical_c = (12 - 20 * math.exp(-45 / 40)) / (1 - math.exp(-45 / 40)) - 0.4 * 50
    hours = 100 + 200 + 400 + 600 + 800 * (critical_c + 15) / 5
    assert assessment.consumers["p"][0] == pytest.approx(math.exp(-assessment.p0 * 0.05 * hours / 8760))
    assert "heat.reserve_partly_listed" in codes(assessment)


def test_a_share_equal_to_the_norm_meets_it(tmp_path):
    project = backed_up(tmp_path, 600, tables=listed(("SA", "A", 0.3)), heat={"outage_share": 0.3})
    assert not renewal.assess(project).consumers["below_outage_norm"][0]


def test_a_listed_share_cannot_invent_a_ring(tmp_path):
    claimed = renewal.assess(backed_up(tmp_path / "claimed", 0, tables=listed(("SA", "A", 0.9))))
    assert claimed.consumers["p"][0] == renewal.assess(backed_up(tmp_path / "plain", 0)).consumers["p"][0]
    assert "heat.reserve_without_ring" in codes(claimed)


@pytest.mark.parametrize(
    ("rows", "where"),
    [
        ([("SA", "A", 0.4), ("SA", "A", 0.5)], "row 3"),
        ([("SA", "A", 80)], "row 2"),
        ([("SA", "A", 0.4), ("XY", "A", 0.4)], "row 3"),
        ([("SA", "nobody", 0.4)], "row 2"),
    ],
)
def test_a_faulty_list_of_shares_is_refused_at_its_row(tmp_path, rows, where):
    with pytest.raises(renewal.InputError, match=f"reserve_supply.csv, {where}"):
        renewal.assess(backed_up(tmp_path, 100, tables=listed(*rows)))


def test_a_list_of_shares_under_another_method_is_not_ignored_silently(tmp_path):
    project = backed_up(tmp_path, 100, method="path", tables=listed(("SA", "A", 0.4)))
    assert "heat.reserve_needs_state" in codes(renewal.assess(project))


@pytest.mark.parametrize(("load", "hydraulics"), [("", {}), (10, {"enabled": False})])
def test_without_hydraulics_a_ring_is_a_full_reserve_and_the_user_is_told(tmp_path, load, hydraulics):
    sections = [pipe("S", "A"), pipe("A", "S", 500, 40)]
    assessment = renewal.assess(heat_project(tmp_path, sections, [house("A", load)], hydraulics=hydraulics))
    assert assessment.consumers["p"][0] == 1
    assert "heat.full_reserve" in codes(assessment)


def test_one_case_that_does_not_converge_is_named_and_cuts_off_those_it_serves(tmp_path, monkeypatch):
    solve = Circuit.solve
    monkeypatch.setattr(
        Circuit, "solve", lambda *given, closed=None: None if closed == 1 else solve(*given, closed=closed)
    )
    sections = [pipe("S", "A"), pipe("A", "B"), pipe("B", "S", 2000, 200), pipe("B", "C")]
    project = heat_project(tmp_path, sections, [house(node, 2) for node in "ABC"])
    result = outage(project, "AB")
    assert result.basis == "no_reserve"
    assert {consumer.id: consumer.share for consumer in result.consumers} == {"B": 0, "C": 0}
    named = [n.values["sections"] for n in renewal.assess(project).notices if n.code == "heat.not_converged"]
    assert named == ["AB"]


def test_with_no_design_flows_a_ring_is_worth_no_more_than_a_dead_end(tmp_path):
    unsolved = renewal.assess(backed_up(tmp_path / "ring", 600, hydraulics={"max_iterations": 1}))
    assert {"heat.design_unsolved", "heat.not_converged"} <= codes(unsolved)
    assert unsolved.consumers["p"][0] < renewal.assess(backed_up(tmp_path / "end", 0)).consumers["p"][0]


@pytest.mark.parametrize("seed", range(10))
def test_pipes_of_wildly_mixed_sizes_converge(tmp_path, seed):
    random, sources = np.random.default_rng(seed), ["S", "T", "U"][: 1 + seed % 3]
    sections, consumers = mesh(seed, sources=sources)
    for row in sections:
        row.update(diameter_mm=random.choice([25, 50, 100, 300, 1400]), length_m=10 ** random.uniform(0, 3.5))
    for row in consumers:
        row["load_gcal_h"] *= random.choice([0, 0.01, 1])
    assessment = renewal.assess(heat_project(tmp_path, sections, consumers, sources=sources))
    assert not codes(assessment) & {"heat.not_converged", "heat.design_unsolved"}
    assert assessment.consumers["reserve_share"].between(0, 1).all()


def test_a_ring_that_feeds_nobody_and_a_main_between_sources_harm_nobody(tmp_path):
    sections = [pipe(*ends) for ends in ("SA", "AB", "BS", "ST")]
    assessment = renewal.assess(heat_project(tmp_path, sections, [house("T")], sources=["S", "T"]))
    assert assessment.consumers["p"][0] == 1
    assert not codes(assessment) & {"heat.not_converged", "heat.design_unsolved"}


@pytest.mark.parametrize(("head_m", "words"), [(0.1, "Raise head_m"), ({"X": 50}, "no source: X")])
def test_heads_that_cannot_be_right_are_refused(tmp_path, head_m, words):
    with pytest.raises(renewal.InputError, match=words):
        renewal.assess(backed_up(tmp_path, 100, hydraulics={"head_m": head_m}))


def test_doubtful_heads_are_reported(tmp_path):
    sections = [pipe("S", "A", 500, 80), pipe("A", "T", 500, 80)]
    starved = heat_project(tmp_path / "a", sections, [house("A")], sources=["S", "T"])
    assert {"heat.default_heads", "heat.high_head"} <= codes(renewal.assess(starved))
    heads = {"head_m": {"S": 90, "T": 20}}
    unequal = heat_project(tmp_path / "b", sections, [house("A", 0.1)], sources=["S", "T"], hydraulics=heads)
    assert "heat.reverse_flow" in codes(renewal.assess(unequal))


def test_the_plan_on_a_thin_ring_is_the_cheapest_that_brute_force_finds(tmp_path):
    sizes = {"SA": (900, 300), "AB": (700, 250), "BC": (600, 200), "CS": (800, 100)}
    sections = [pipe(*ends, *size, year_laid=YEAR - 34, repair_h=45) for ends, size in sizes.items()]
    project = heat_project(
        tmp_path,
        sections,
        [house(node, 4) for node in "ABC"],
        years=1,
        budget=1e9,
        objective="least_spend",
        reliability={"target": 0.85},
        actions=[{"name": "relay", "cost_per_m": 1000}],
    )
    model, costs = build_model(project), []
    assert len(np.unique(model.supply.exposure[:, [1]].toarray())) == 3
    for chosen in map(np.array, itertools.product([0, 1], repeat=4)):
        failures = model.simulate(np.arange(4), chosen[:, None]).failures[:, :1]
        if (np.exp(-model.supply.hazard(failures)) >= 0.85).all():
            costs.append(model.length_m @ chosen * 1000)
    plan = renewal.plan(project, gap=0)
    assert plan.norm_met
    assert 0 < min(costs) < max(costs)
    assert plan.objective == pytest.approx(min(costs))


def test_the_first_category_suffers_any_loss_of_supply_all_season(tmp_path):
    sections = [pipe("S", "A"), pipe("A", "S", 500, 250)]
    assessment = renewal.assess(heat_project(tmp_path, sections, [house("A", category=1)]))
    assert 0.87 < assessment.consumers["reserve_share"][0] < 0.99
    assert assessment.consumers["below_outage_norm"][0]
    assert assessment.consumers["p"][0] == pytest.approx(math.exp(-assessment.p0 * 0.1 * SEASON_H / 8760))
