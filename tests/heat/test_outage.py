import json
import math

import pytest
from typer.testing import CliRunner

import renewal
from api.cli import build_app
from renewal.heat.outage import outage
from tests.heat.networks import backed_up, heat_project, house, pipe
from tests.support import ROOT, write_project

FORK = [pipe("S", "T", repair_h=10), pipe("T", "A"), pipe("S", "C")]
TOWN = str(ROOT / "data" / "town")


def test_a_dead_end_cuts_off_those_behind_it(tmp_path):
    project = heat_project(tmp_path, FORK, [house("T", 1, beta_h=80), house("A", 4), house("C")])
    result = outage(project, "ST", outdoor_c=-17.5)
    first, second = result.consumers
    assert (result.basis, first.id, second.id, result.consumers_too_cold) == ("dead_end", "A", "T", 1)
    assert (first.hours_to_limit, second.hours_to_limit) == pytest.approx((9.60, 19.20), abs=0.005)
    assert first.indoor_after_repair_c == pytest.approx(-17.5 + 37.5 * math.exp(-10 / 40))
    assert result.lost_gcal == pytest.approx(5 * 37.5 / 50 * 10)


def test_heat_that_still_arrives_slows_the_cooling_or_stops_it(tmp_path):
    project = backed_up(
        tmp_path, 100, tables={"reserve_supply": [{"section": "SA", "consumer": "A", "q": 0.5}]}
    )
    (at_design,), (mild,) = outage(project, "SA").consumers, outage(project, "SA", outdoor_c=0).consumers
    assert at_design.hours_to_limit == pytest.approx(40 * math.log(25 / 17))
    assert at_design.lost_gcal_h == 5
    assert (mild.hours_to_limit, mild.lost_gcal_h, mild.indoor_after_repair_c) == (None, 0, 20)


def test_an_outage_agrees_with_the_assessment_whatever_the_method(tmp_path):
    share = renewal.assess(backed_up(tmp_path / "state", 100)).consumers["reserve_share"][0]
    assert outage(backed_up(tmp_path / "path", 100, method="path"), "SA").consumers[0].share == share


def test_without_loads_the_heat_lost_is_unknown_and_not_zero(tmp_path):
    result = outage(heat_project(tmp_path, FORK, None), "ST")
    assert (result.lost_gcal_h, result.consumers[0].lost_gcal_h, result.consumers_affected) == (None, None, 1)


@pytest.mark.parametrize(("kind", "words"), [("heat", "from_node"), ("water", "heat networks only")])
def test_an_outage_needs_a_heat_network_with_nodes(tmp_path, kind, words):
    sections = [{"id": "a", "length_m": 100, "diameter_mm": 100, "year_laid": 2000}]
    with pytest.raises(renewal.InputError, match=words):
        outage(renewal.load(write_project(tmp_path, {"kind": kind}, sections=sections)), "a")


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["S4"], 0, "The bottleneck is"),
        (["S1", "--language", "ru"], 0, "Недоотпуск тепла"),
        (["S4444"], 2, "such as “S444”"),
        (["S4", "--outdoor", "nan"], 2, "outdoor temperature must be"),
    ],
)
def test_the_command(arguments, status, words):
    result = CliRunner().invoke(build_app(), ["outage", TOWN, *arguments])
    assert result.exit_code == status
    assert words in result.output


def test_the_command_prints_json():
    result = CliRunner().invoke(build_app(), ["outage", TOWN, "S4", "--outdoor", "-20", "--json"])
    assert json.loads(result.stdout) == outage(renewal.load(TOWN), "S4", outdoor_c=-20).model_dump()
