from itertools import product

import numpy as np
import pytest
from scipy import stats

import renewal
from renewal.assets.model import build_model
from tests.support import ROOT
from tests.track.lines import FIRST_YEAR, codes, kilometre, line

WEAK_GROUND = [{"element": "geometry", "law": "weibull", "shape": 3, "scale": 200}]
REPAIR, TAMPING = 1, 2


def offered(table, section=0):
    return {tuple(row) for row in table.schedule[section][table.allowed[section]].tolist()}


def assessed(folder, sections, settings=None, year=None):
    return renewal.assess(line(folder, sections, settings), year).sections


def test_due_years_follow_from_the_traffic(tmp_path):
    sections = [
        kilometre("now", 782.9),
        kilometre("later", 600),
        kilometre("past", 840),
        kilometre("idle", 600, 0),
    ]
    table = assessed(tmp_path, sections)
    assert table["due_year"][:3].tolist() == [2027, 2031, 2025]
    assert table["due_year"].isna().tolist() == [False, False, False, True]
    assert table["overdue_mt"].tolist() == pytest.approx([0, 0, 840 - table["due_tonnage_mt"][2], 0])


@pytest.mark.parametrize(
    ("columns", "repair", "tamping"),
    [
        ({"tonnage_mt": 690, "track_class": 1}, "not_met", "not_met"),
        ({"tonnage_mt": 710, "track_class": 2}, "met", "not_met"),
        ({"tonnage_mt": 705, "track_class": 2, "annual_tonnage_mt": 2}, "not_met", "not_met"),
        ({"tonnage_mt": 705, "annual_tonnage_mt": 2, "bad_sleepers_pct": 18}, "met", "not_met"),
        ({"tonnage_mt": 140, "track_class": 2}, "not_met", "met"),  # 29 faults a km
        ({"tonnage_mt": 140, "track_class": 3}, "manager_decides", "not_met"),
        ({"tonnage_mt": 140, "ballast_fouling_pct": 31}, "not_met", "not_met"),
        ({"tonnage_mt": 200, "track_class": 4, "bad_sleepers_pct": 20}, "manager_decides", "met"),
        ({"tonnage_mt": 200, "track_class": 5}, "manager_decides", "manager_decides"),
    ],
)
def test_class_criteria(tmp_path, columns, repair, tamping):
    row = renewal.assess(line(tmp_path, [kilometre("a", 0) | columns], laws=WEAK_GROUND)).sections.iloc[0]
    assert (row["capital_repair_criteria"], row["tamping_criteria"]) == (repair, tamping)


def test_a_due_tonnage_that_geometry_alone_sets_is_flagged_and_can_be_left_to_tamping(tmp_path):
    laws = [*WEAK_GROUND, {"element": "rails", "law": "normal", "mean": 1000, "sd": 222}]
    early = renewal.assess(line(tmp_path, [kilometre("a", 100)], laws=laws))
    assert early.sections["due_tonnage_mt"][0] == pytest.approx(stats.weibull_min.ppf(0.25, 3, scale=200))
    assert "early_due" in codes(early.notices)
    settings = {"track": {"geometry": {"weight": 0}}}
    tamped = renewal.assess(line(tmp_path, [kilometre("a", 100)], settings, laws=laws))
    assert tamped.sections["due_tonnage_mt"][0] == pytest.approx(stats.norm.ppf(7 / 80, 1000, 222))
    assert "early_due" not in codes(tamped.notices)


def test_a_law_that_no_repair_can_satisfy_is_flagged(tmp_path):
    laws = [{"section": "a", "element": "rails", "law": "normal", "mean": 1000, "sd": 200, "offset": 0.1}]
    notices = renewal.assess(line(tmp_path, [kilometre("a", 100), kilometre("b", 100)], laws=laws)).notices
    assert notices[codes(notices).index("always_overdue")].values["sections"] == "a"


def test_a_stations_p_comes_from_rail_failures_on_its_route(tmp_path):
    sections = [
        kilometre("a", 780, from_node="A", to_node="B"),
        kilometre("b", 700, from_node="B", to_node="C"),
    ]
    stations = [{"id": "B", "node": "B"}, {"id": "C", "node": "C"}]
    assessment = renewal.assess(line(tmp_path, sections, {"sources": ["A"]}, consumers=stations))
    failures = assessment.sections["failures_per_year"].cumsum()
    assert assessment.consumers["p"].tolist() == pytest.approx(np.exp(-failures * 9 * np.exp(-8)).tolist())


def test_a_given_rate_holds_until_capital_repair(tmp_path):
    model = build_model(line(tmp_path, [kilometre("a", 100, failure_rate_per_km_year=0.5)], {"years": 3}))
    failures = model.simulate(np.array([0]), np.array([[TAMPING, 0, REPAIR]])).failures[0]
    assert failures[:3] == pytest.approx([0.5, 0.5, 0], abs=0.001)


def test_finished_works_set_the_clocks_back(tmp_path):
    done = [
        {"section": "repaired", "action": "capital_repair", "year": 2025},
        {"section": "tamped", "action": "tamping", "year": 2026},
        {"section": "halves", "action": "capital_repair", "year": 2026, "share": 0.5},
        {"section": "halves", "action": "capital_repair", "year": 2024, "share": 0.5},
        {"section": "half", "action": "capital_repair", "year": 2026, "share": 0.5},
    ]
    project = line(
        tmp_path, [kilometre(name, 810) for name in ("repaired", "tamped", "halves", "half")], {"done": done}
    )
    assessment = renewal.assess(project)
    assert assessment.sections["tonnage_mt"].tolist() == [80, 810, 120, 810]
    assert (assessment.sections["geometry_per_km"] > 25).tolist() == [False, False, False, True]
    assert "partly_done" in codes(assessment.notices)
    first_works = {works[0] for works in offered(build_model(project).options(), 1)}
    assert first_works == {0, REPAIR}


def test_tonnage_is_carried_on_from_the_year_of_the_record(tmp_path):
    table = assessed(tmp_path, [kilometre("a", 500)], {"track": {"tonnage_year": 2025}}, FIRST_YEAR + 1)
    assert table["tonnage_mt"][0] == 620


def test_empty_tonnages_are_filled_and_reported(tmp_path):
    assessment = renewal.assess(line(tmp_path, [kilometre("a", 500), kilometre("b", "", "")]))
    assert assessment.sections["tonnage_mt"].tolist() == [500, 500]
    assert codes(assessment.notices).count("filled") == 2


def test_prices_in_roubles_are_not_used_for_another_currency(tmp_path):
    settings = {"currency": "EUR", "prices": {"repair": 1000}}
    row = assessed(tmp_path, [kilometre("a", 800)], settings).iloc[0]
    assert row["damage_per_year"] == pytest.approx(1000 * row["failures_per_year"])


@pytest.mark.parametrize(
    ("settings", "columns", "code"),
    [
        ({"actions": [{"name": "grind", "cost_per_m": 1}]}, {}, "unknown_technique"),
        ({"actions": [{"name": "tamping", "cost_per_m": {"100": 1}}]}, {}, "no_diameter"),
        ({"prices": {"repair": {"100": 1}}}, {}, "no_diameter"),
        ({}, {"tonnage_since_tamping_mt": 600}, "tamped_before_laid"),
    ],
)
def test_bad_input_is_explained(tmp_path, settings, columns, code):
    with pytest.raises(renewal.InputError) as error:
        assessed(tmp_path, [kilometre("a", 500, **columns)], settings)
    assert code in codes(error.value.notices)


@pytest.mark.parametrize("years", [1, 10, 30])
def test_the_option_table_agrees_with_simulation(years):
    actions = [
        {"name": "new", "technique": "capital_repair", "cost_per_m": 30_000, "rate_factor": 0.8},
        {"name": "used", "technique": "capital_repair", "cost_per_m": 20_000, "age_after": 5},
        {"name": "tamping", "cost_per_m": 1000},
    ]
    settings = {"years": years, "actions": actions, "reliability": {"from_year": FIRST_YEAR}}
    model = build_model(renewal.load(ROOT / "data/track", settings))
    table = model.options()
    section, option = np.argwhere(table.allowed)[::7].T
    outcome = model.simulate(section, table.schedule[section, option])
    np.testing.assert_allclose(table.loss[section, option], outcome.loss @ model.discount)
    np.testing.assert_allclose(table.supply_failures[section, option], outcome.supply_failures[:, :years])
    np.testing.assert_allclose(table.overdue[section, option], outcome.overdue[:, :years].sum(axis=1))
    assert not table.schedule[:, 0].any()


@pytest.mark.parametrize(("years", "sections"), [(6, 300), (10, 21)])
def test_a_short_plan_or_line_is_offered_every_sequence(tmp_path, years, sections):
    project = line(tmp_path, [kilometre(f"s{n}", 700, 140) for n in range(sections)], {"years": years})
    every = np.array(list(product(range(3), repeat=years)))
    spaced = every[~(every[:, 1:] * every[:, :-1]).any(axis=1)]
    assert offered(build_model(project).options()) == set(map(tuple, spaced.tolist()))


@pytest.mark.parametrize(("years", "most"), [(10, 150), (30, 220)])
def test_a_long_plan_can_do_any_work_in_any_year_and_meet_every_due_year(tmp_path, years, most):
    settings = {"years": years, "track": {"max_sequences": 150}}
    project = line(tmp_path, [kilometre("a", 700, 110), kilometre("b", 50, 40)], settings, laws=WEAK_GROUND)
    table = build_model(project).options()
    assert table.allowed.shape[1] <= most
    for section in range(2):
        schedules = np.array(sorted(offered(table, section)))
        assert (schedules == REPAIR).any(axis=0).all()
        assert (schedules == TAMPING).any(axis=0).all()
        assert not (schedules[:, 1:] * schedules[:, :-1]).any()
        assert table.overdue[section][table.allowed[section]].min() == 0
        assert (schedules == TAMPING).sum(axis=1).max() >= 3


def test_young_track_can_be_kept_from_capital_repair(tmp_path):
    settings = {"years": 5, "track": {"least_repair_tonnage_mt": 700}}
    sequences = offered(build_model(line(tmp_path, [kilometre("a", 600)], settings)).options())
    assert {year for works in sequences for year, work in enumerate(works) if work == REPAIR} == {2, 3, 4}
    assert max(works.count(REPAIR) for works in sequences) == 1
