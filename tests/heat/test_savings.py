"""Pumping energy and heat that a work saves."""

import math

import pytest

import renewal
from tests.heat.epanet import DENSITY_KG_M3, TwoPipes
from tests.heat.networks import SEASON_H, YEAR, heat_project, house, pipe

RELAY = {"name": "relay", "cost_per_m": 1000}
OLD = pipe("S", "A", 500, 200, year_laid=YEAR - 30, roughness_mm=2)


def figures(folder, section=OLD, action=RELAY, load=10, **settings):
    project = heat_project(folder, [section], [house("A", load)], "path", actions=[action], **settings)
    return renewal.assess(project).sections.iloc[0]


@pytest.mark.parametrize(
    ("technique", "after"),
    [("open_cut", {"roughness_mm": 0.5}), ("liner", {"roughness_mm": 0.02, "diameter_mm": 192})],
)
def test_pumping_saved_is_the_head_that_epanet_no_longer_loses(tmp_path, technique, after):
    old, new = (TwoPipes(tmp_path, [row], [house("A")], {"S": 80}) for row in (OLD, OLD | after))
    watts = DENSITY_KG_M3 * 9.81 * old.demand_l_s[0] / 1000 * (new.design_head_m[0] - old.design_head_m[0])
    found = figures(tmp_path / "project", action=RELAY | {"technique": technique})
    assert found["energy_saving_kwh"] == pytest.approx(watts / 1000 * SEASON_H / 0.7, rel=0.01)


def test_the_flow_in_the_register_comes_first_then_a_stated_saving_then_the_design_flow(tmp_path):
    stated, by_design = RELAY | {"energy_kwh_per_m": 3}, figures(tmp_path / "a")["energy_saving_kwh"]
    assert figures(tmp_path / "b", action=stated)["energy_saving_kwh"] == 1500
    assert (
        figures(tmp_path / "c", action=stated, hydraulics={"enabled": True})["energy_saving_kwh"] == by_design
    )
    doubled = OLD | {"flow_l_s": 2 * 10e6 / 60 / 3.6 / DENSITY_KG_M3}
    assert figures(tmp_path / "d", doubled, stated)["energy_saving_kwh"] == pytest.approx(
        8 * by_design, rel=0.02
    )
    assert figures(tmp_path / "e", load="")["energy_saving_kwh"] == 0


def test_new_insulation_saves_heat_and_a_liner_does_not(tmp_path):
    heat = {"loss_w_per_m": 60, "loss_growth_per_year": 0.02}
    saved_gcal = 60 * 500 * 0.02 * 30 * SEASON_H / 1.163e6
    assert figures(tmp_path / "a", heat=heat)["heat_saving_gcal"] == pytest.approx(saved_gcal)
    assert figures(tmp_path / "b", action=RELAY | {"technique": "liner"}, heat=heat)["heat_saving_gcal"] == 0

    prices = dict.fromkeys(
        ("repair", "environment_per_failure", "unserved_per_gcal", "electricity_per_kwh"), 0
    )
    settings = {"heat": heat, "prices": prices | {"heat_per_gcal": 1000}, "budget": 1e6, "years": 1}
    plan = renewal.plan(
        heat_project(tmp_path / "c", [OLD], [house("A")], "path", actions=[RELAY], **settings)
    )
    assert plan.objective == pytest.approx(-1000 * saved_gcal * math.fsum(1.08**-year for year in range(30)))
