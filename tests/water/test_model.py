import math

import numpy as np
import pytest
from scipy import stats

import renewal
from renewal.assets.model import build_model
from renewal.messages import InputError
from tests.reliability.logs import codes
from tests.support import ROOT
from tests.water.pipes import assessed, load

RATE = "failure_rate_per_km_year"
PRICES = {"repair": 1000, "environment_per_failure": 200, "water_per_m3": 3, "environment_per_m3": 5}
MONEY = {"prices": PRICES, "water": {"burst_m3": 10, "hidden_leak_m3": 40}}
WALL = {"design_wall_mm": 8, "measured_wall_mm": 4.5, "wall_measured_year": 2025}


def test_damage_is_repairs_and_losses(tmp_path):
    sections = assessed(tmp_path, [{RATE: 2}, {RATE: 2, "hidden_leak_m3_day": 4}], **MONEY)
    lost_m3 = np.array([2 * (10 + 40), 2 * 10 + 365 * 4])
    assert sections["damage_lost_water"].tolist() == pytest.approx(3 * lost_m3)
    assert sections["damage_per_year"].tolist() == pytest.approx(2 * 1000 + 2 * 200 + (3 + 5) * lost_m3)


def test_each_saving_of_a_programme_is_reported(tmp_path):
    action = {"name": "open_cut", "cost_per_m": 1, "rate_factor": 0, "energy_kwh_per_m": 2}
    project = load(tmp_path, [{RATE: 2}], years=1, appraisal_years=1, budget=1000, actions=[action], **MONEY)
    expected = {"repairs": 2000, "environment": 400 + 500, "lost_water": 300, "energy": 2000 * 7}
    assert renewal.plan(project).savings == pytest.approx(expected)


def energy_by_action(folder, row, kind="water"):
    section = assessed(folder, [row], kind).iloc[0]
    return [section[f"energy_saving_kwh_{name}"] for name in ("open_cut", "polymer_pipe", "cement_lining")]


@pytest.mark.parametrize("flow_l_s", [60, 200])
def test_energy_follows_shevelevs_slopes(flow_l_s, tmp_path):
    def slope(law, bore_m):
        return law(flow_l_s / 1000 / (math.pi * bore_m**2 / 4), bore_m)

    def old(v, d):
        return (0.00107 if v >= 1.2 else 0.000912 * (1 + 0.867 / v) ** 0.3) * v**2 / d**1.3

    def plastic(v, d):
        return 0.000685 * v**1.774 / d**1.226

    def cement(v, d):
        return 0.01574 / 19.62 * (1 + 3.51 / v) ** 0.19 * v**2 / d**1.19

    after = [slope(plastic, 0.3), slope(plastic, 0.3 * 15 / 17), slope(cement, 0.288)]
    expected = [flow_l_s * (slope(old, 0.3) - new) * 1000 * 8760 / (102 * 0.75) for new in after]
    assert energy_by_action(tmp_path, {"diameter_mm": 300, "flow_l_s": flow_l_s}) == pytest.approx(expected)


def test_energy_without_a_flow_follows_the_table(tmp_path):
    assert energy_by_action(tmp_path, {"diameter_mm": 400}) == pytest.approx([20_690, 20_690, 27_560])


def test_a_liner_in_a_smooth_pipe_costs_energy(tmp_path):
    open_cut, liner, cement = energy_by_action(tmp_path, {"material": "pvc", "flow_l_s": 30})
    assert liner < open_cut == 0
    assert np.isnan(cement)  # not offered for plastic


def test_gravity_sewers_save_no_energy(tmp_path):
    assert assessed(tmp_path, [{"flow_l_s": 30}], "gravity_sewer")["energy_saving_kwh"].tolist() == [0]


def test_residual_life(tmp_path):
    rows = [
        WALL | {"required_wall_mm": 4},  # 0.1 mm a year
        WALL | {"pressure_m": 100, "diameter_mm": 1000},  # needs 0.981 × 1000 / 280 mm
        WALL | {"required_wall_mm": 5},
        WALL,
        WALL | {"required_wall_mm": 4, "material": "cast_iron"},
        WALL | {"required_wall_mm": 4, "design_wall_mm": 4.2},
    ]
    assessment = renewal.assess(load(tmp_path, rows))
    lives = assessment.sections["residual_life_years"].tolist()
    assert lives == pytest.approx([3, (4.5 - 981 / 280) * 10 - 2, 0, np.nan, np.nan, np.nan], nan_ok=True)
    assert assessment.sections["due_year"][:3].tolist() == [2030, 2034, 2025]
    said = codes(assessment.notices)
    faults = ("incomplete", "not_steel", "thicker")
    assert [said[f"water.wall_{fault}"]["sections"] for fault in faults] == ["s3", "s4", "s5"]


def test_the_end_of_life_is_a_due_year(tmp_path):
    project = load(tmp_path, [WALL | {"required_wall_mm": 4}, {}], objective="least_spend", years=6)
    assert [(work.section, work.year) for work in renewal.plan(project, budget=2e7).works] == [("s0", 2030)]
    assert [late.year for late in renewal.plan(project, budget=1.0).overdue] == [2030, 2031, 2032]


@pytest.mark.parametrize("kind", ["water", "pressure_sewer", "gravity_sewer"])
def test_consumers_depend_on_the_sections_that_cut_them_off(kind, tmp_path):
    links = [("S", "A", 0.5, 30), ("A", "B", 9, ""), ("A", "B", 9, ""), ("B", "C", 0.2, "")]
    rows = [dict(zip(("from_node", "to_node", RATE, "repair_h"), link, strict=True)) for link in links]
    consumers = [{"id": "b", "node": "B"}, {"id": "c", "node": "C", "allowed_outage_h": 6}]
    found = renewal.assess(load(tmp_path, rows, kind, {"consumers": consumers}, sources=["S"])).consumers

    def outlasts(allowed_h, mean_h):
        return stats.erlang.sf(allowed_h, 2, scale=mean_h / 2)

    hazards = [0.5 * outlasts(24, 30), 0.5 * outlasts(6, 30) + 0.2 * outlasts(6, 15)]
    assert found["p"].tolist() == pytest.approx(np.exp(-np.array(hazards)))
    assert found["availability"][0] == pytest.approx(8760 / (8760 + 0.5 * 30))


def test_a_given_rate_holds_in_the_first_year_and_ages_only_with_a_known_year(tmp_path):
    model = build_model(load(tmp_path, [{RATE: 1}, {RATE: 1, "year_laid": ""}]))
    failures = model.untouched(np.array([2027, 2037])).failures
    assert failures.ravel() == pytest.approx([1, math.exp(0.2), 1, 1])


def test_without_a_log_or_years_the_assumptions_are_stated(tmp_path):
    assessment = renewal.assess(load(tmp_path, [{"year_laid": ""}]))
    assert assessment.sections[RATE][0] == pytest.approx(0.4 * math.exp(0.02 * 20))
    assert {"water.default_rates", "water.no_years", "water.default_repair"} <= set(codes(assessment.notices))


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ({"actions": [{"name": "a", "cost_per_m": 1, "technique": "glue"}]}, "open_cut, polymer_pipe"),
        ({"water": {"new_material": "wood"}}, "wood"),
    ],
)
def test_unknown_names_are_refused(scenario, words, tmp_path):
    with pytest.raises(InputError, match=words):
        assessed(tmp_path, [{}], **scenario)


@pytest.mark.parametrize("kind", ["water", "pressure_sewer", "gravity_sewer"])
def test_the_examples_need_works_to_meet_the_norm(kind):
    project = renewal.load(ROOT / "data" / kind)
    plan = renewal.plan(project, gap=0.25)
    assert plan.norm_met
    assert not plan.without_works.norm_met
    assert all(year.spend <= year.budget for year in plan.years)
    assert [notice for notice in plan.notices if notice.level == "warning"] == []


def test_a_log_with_no_entries_lowers_the_rates_and_warns(tmp_path):
    (tmp_path / "failures.csv").write_text("section,date\n")
    assessment = renewal.assess(load(tmp_path, [{}] * 5, history={"first_year": 2017, "last_year": 2026}))
    assert assessment.sections[RATE].between(0.001, 0.1).all()
    assert "water.few_failures" in codes(assessment.notices)
