"""P, availability and damage against arithmetic done by hand, and against enumeration."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest

import renewal
from tests.heat.networks import CLIMATE, SEASON_H, YEAR, codes, heat_project, house, pipe

SEASON = SEASON_H / 8760


def one_main(folder, method, repair_h=15, consumer=None, **settings):
    """0.2 failures a year."""
    sections = [pipe("S", "A", 2000, repair_h=repair_h)]
    return renewal.assess(heat_project(folder, sections, [house("A", **consumer or {})], method, **settings))


def exposed_h(assessment):
    hazard = -math.log(assessment.consumers["p"][0])
    return hazard / (assessment.p0 if assessment.summary["method"] == "state" else 1) / 0.2 * 8760


def path_hours(repair_h, beta_h=40, limit_c=12):
    cooling = {t: beta_h * math.log((20 - t) / (limit_c - t)) for t in CLIMATE}
    return sum(hours * max(0, 1 - cooling[t] / repair_h) for t, hours in CLIMATE.items())


def test_series_counts_the_whole_season(tmp_path):
    assert exposed_h(one_main(tmp_path, "series")) == pytest.approx(SEASON_H)


@pytest.mark.parametrize(("beta_h", "limit_c"), [(40, 12), (70, 12), (20, 8)])
def test_path_counts_the_part_of_a_repair_after_the_rooms_are_cold(tmp_path, beta_h, limit_c):
    assessment = one_main(tmp_path, "path", consumer={"beta_h": beta_h, "min_indoor_c": limit_c})
    assert exposed_h(assessment) == pytest.approx(path_hours(15, beta_h, limit_c))


def test_state_counts_the_hours_colder_than_the_critical_temperature(tmp_path):
    repair_h = 40 * math.log((20 + 12.5) / (12 + 12.5))
    assert exposed_h(one_main(tmp_path, "state", repair_h)) == pytest.approx(100 + 200 + 400 + 600 + 800 / 2)


@pytest.mark.parametrize("method", ["path", "state"])
def test_a_quick_repair_harms_only_the_first_category(tmp_path, method):
    assert exposed_h(one_main(tmp_path / "2", method, 2)) == 0
    assert exposed_h(one_main(tmp_path / "1", method, 2, {"category": 1})) == pytest.approx(SEASON_H)


@pytest.mark.parametrize(("method", "hours"), [("path", SEASON_H * (1 - 54 / 60)), ("state", SEASON_H)])
def test_an_outage_past_54_hours_fails_even_a_building_that_stays_warm(tmp_path, method, hours):
    assert exposed_h(one_main(tmp_path, method, 60, {"beta_h": 900})) == pytest.approx(hours)


def test_without_a_climate_table_the_hours_follow_the_formula(tmp_path):
    repair_h, climate = 40 * math.log(30 / 22), {"design_c": -30, "mean_c": -4, "season_h": 5000}
    assessment = one_main(tmp_path, "state", repair_h, climate=climate, tables={"climate": None})
    assert exposed_h(assessment) == pytest.approx(50 + 4950 * (20 / 38) ** (26 / 12))
    assert "heat.climate_formula" in codes(assessment)


@pytest.mark.parametrize("method", ["series", "path", "state"])
def test_states_availability_and_losses_of_a_fork(tmp_path, method):
    sections = [
        pipe("S", "T", 1000, repair_h=30),
        pipe("T", "A", 2000, repair_h=20),
        pipe("B", "T", 500, repair_h=10),
    ]
    prices = {"repair": 1000, "environment_per_failure": 100, "unserved_per_gcal": 2}
    project = heat_project(tmp_path, sections, [house("A", 3), house("B", 1)], method, prices=prices)
    assessment = renewal.assess(project)
    failures, repair_h = np.array([0.1, 0.2, 0.05]), np.array([30, 20, 10])
    p0 = 1 / (1 + failures @ repair_h / 8760)
    states = failures * repair_h / 8760 * p0
    consumers = assessment.consumers
    assert assessment.p0 == pytest.approx(p0)
    np.testing.assert_allclose(assessment.sections["state_probability"], states)
    np.testing.assert_allclose(consumers["availability"], [p0 + states[2], p0 + states[1]], rtol=1e-12)
    damage = failures * (1100 + 2 * np.array([4, 3, 1]) * repair_h * SEASON)
    np.testing.assert_allclose(assessment.sections["damage_per_year"], damage)
    mean_c = sum(t * hours for t, hours in CLIMATE.items()) / SEASON_H
    undelivered = np.array([3, 1]) * (20 - mean_c) / 50 * SEASON_H * (1 - consumers["p"])
    np.testing.assert_allclose(consumers["heat_not_delivered_gcal"], undelivered)
    np.testing.assert_allclose(consumers["p_overall"], consumers["p"] * 0.97 * 0.99)
    np.testing.assert_allclose(consumers["between_failures_h"], [8760 / 0.3, 8760 / 0.15])
    np.testing.assert_allclose(consumers["repair_h"], [7 / 0.3, 3.5 / 0.15])


@pytest.mark.parametrize("method", ["series", "path"])
@pytest.mark.parametrize("seed", range(8))
def test_rings_and_several_sources_equal_the_enumeration_of_all_states(tmp_path, method, seed):
    random = np.random.default_rng(seed)
    nodes, sources = list("STABCD"), ["S", "T"][: 1 + seed % 2]
    pairs = [(nodes[random.integers(at)], nodes[at]) for at in range(1, 6)]
    pairs += [tuple(random.choice(nodes, 2, replace=False)) for _ in range(3)]
    sections = [
        pipe(*pair, random.integers(1000, 9000), id=f"s{at}", repair_h=random.integers(8, 40))
        for at, pair in enumerate(pairs)
    ]
    consumers = [house(node, beta_h=random.choice([40, 60])) for node in "ABCD"]
    found = renewal.assess(heat_project(tmp_path, sections, consumers, method, sources=sources)).consumers[
        "p"
    ]
    for consumer, p in zip(consumers, found, strict=True):
        hours = [
            SEASON_H if method == "series" else path_hours(s["repair_h"], consumer["beta_h"])
            for s in sections
        ]
        holds = np.exp(-np.array([row["length_m"] for row in sections]) * 1e-4 * hours / 8760)
        assert p == pytest.approx(fed_probability(pairs, holds, sources, consumer["node"]), rel=1e-9)


def fed_probability(pairs, holds, sources, node):
    total = 0
    for state in itertools.product([True, False], repeat=len(pairs)):
        graph = nx.Graph([(node, node), *itertools.compress(pairs, state)])
        if nx.node_connected_component(graph, node) & set(sources):
            total += np.where(state, holds, 1 - holds).prod()
    return total


def test_the_age_law_and_its_cap(tmp_path):
    ages = {0: 0.1**-0.2, 3: 0.3**-0.2, 4: 1, 17: 1, 25: 1.98, 35: 10.5, 50: 10.5}
    sections = [pipe("S", f"A{age}", year_laid=YEAR - age) for age in ages]
    assessment = renewal.assess(heat_project(tmp_path, sections, None))
    np.testing.assert_allclose(
        assessment.sections["failure_rate_per_km_year"] / 0.1, list(ages.values()), rtol=5e-3
    )
    assert [n.values["count"] for n in assessment.notices if n.code == "heat.age_capped"] == [1]


def test_a_given_rate_is_that_of_the_first_year_and_ages_only_with_a_known_year(tmp_path):
    sections = [
        pipe("S", "A", failure_rate_per_km_year=2),
        pipe("S", "B", failure_rate_per_km_year=2, year_laid=""),
    ]
    later = renewal.assess(heat_project(tmp_path, sections, None), YEAR + 15)
    np.testing.assert_allclose(later.sections["failure_rate_per_km_year"], [2 * 1.98, 2], rtol=5e-3)


def test_the_base_rate_comes_from_the_log_at_ages_3_to_17(tmp_path):
    sections = [pipe("S", "A", 2000, year_laid=2015), pipe("A", "B", 1000, year_laid=1980)]
    log = [{"section": name, "date": f"{year}-06-15"} for name in ("SA", "AB") for year in (2021, 2024, 2027)]
    project = heat_project(
        tmp_path,
        sections,
        None,
        tables={"failures": log},
        history={"first_year": 2020, "last_year": 2029},
        reliability={"base_rate_per_km_year": None},
    )
    assessment = renewal.assess(project)
    assert assessment.sections["failure_rate_per_km_year"][0] == pytest.approx(3 / (2 * 10))
    assert {"heat.rate_from_log", "heat.few_failures"} <= codes(assessment)


def test_repair_constants_may_differ_by_laying(tmp_path):
    sections = [pipe("S", "A", 3000, laying="overhead"), pipe("S", "B", 3000, laying="duct")]
    project = heat_project(tmp_path, sections, None, heat={"repair_by_laying": {"Надземная": {"a": 2}}})
    expected = np.array([2, 2.913]) * (1 + (20.89 - 1.88) * 0.3**1.2)
    np.testing.assert_allclose(renewal.assess(project).sections["repair_h"], expected)


def test_valves_far_apart_are_doubted_and_then_refused(tmp_path):
    far = heat_project(tmp_path / "far", [pipe("S", "A", valve_spacing_m=6000)], None)
    assert "heat.valves_far" in codes(renewal.assess(far))
    with pytest.raises(renewal.InputError, match=r"row 2.*valve_spacing_m"):
        renewal.assess(heat_project(tmp_path / "absurd", [pipe("S", "A", valve_spacing_m=12000)], None))


def test_a_system_that_is_seldom_whole_is_flagged_under_state(tmp_path):
    sections = [pipe("S", "A", 1000, repair_h=50, failure_rate_per_km_year=30)]
    assert "heat.low_p0" in codes(renewal.assess(heat_project(tmp_path, sections, None)))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"climate": {"design_c": -2, "mean_c": -10}}, "design_c"),
        ({"heat": {"indoor_c": 11}}, "min_indoor_c"),
        ({"hydraulics": {"supply_c": 70}}, "return_c"),
        ({"actions": [{"name": "x", "cost_per_m": 1, "technique": "magic"}]}, "liner"),
    ],
)
def test_settings_that_contradict_physics_are_named(tmp_path, settings, words):
    with pytest.raises(renewal.InputError, match=words):
        one_main(tmp_path, "state", **settings)
