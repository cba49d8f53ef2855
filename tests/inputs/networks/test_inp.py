import math
from pathlib import Path

import pytest

from renewal.inputs.networks import read_network_file
from renewal.inputs.scenario.tables import TableSettings
from renewal.messages import InputError, Notices

WATER = Path(__file__).with_name("water.inp").read_text(encoding="utf-8")
SEWER = Path(__file__).with_name("sewer.inp").read_text(encoding="utf-8")


def read(text):
    notices = Notices()
    network = read_network_file(text, "model.inp", TableSettings(), notices)
    return network, {
        notice.code.removeprefix("network_files."): notice.values.get("names") for notice in notices
    }


def column(network, table, name):
    return network.tables[table].set_index("id")[name].to_dict()


def test_an_epanet_model():
    network, assumed = read(WATER)
    assert column(network, "sections", "length_m") == {
        "1": 100,
        "2": 150.5,
        "3": 200,
        "4": 80,
        "5": 40,
        "6": 25,
    }
    assert column(network, "sections", "to_node")["4"] == "Old mill"
    assert network.rows["sections"].tolist() == [20, 21, 22, 23, 24, 25]
    assert network.sources == ("River", "Tower")
    assert column(network, "connectors", "from_node") == {"P1": "River"}
    assert assumed == {"connectors": "P1", "tanks": "Tower", "closed_pipes": "3", "check_valves": "4"}


def test_demand_is_the_mean_over_its_pattern_and_listed_demands_replace_the_junction_s():
    litres_a_second = {"B": 2 * 2, "C": 1 + 0.25 * 2, "Old mill": 0.5}
    expected = {name: flow * 86.4 for name, flow in litres_a_second.items()}
    assert column(read(WATER)[0], "consumers", "demand_m3_day") == pytest.approx(expected)


def test_a_line_runs_through_its_vertices_and_needs_both_ends():
    geometry = column(read(WATER)[0], "sections", "geometry")
    assert geometry["3"] == "LINESTRING (100.0 150.0, 0.0 150.0, 0.0 0.0)"
    assert geometry["5"] == ""


@pytest.mark.parametrize(
    ("units", "litres_a_second", "metric"),
    [
        ("CFS", 28.3168, False),
        ("gpm", 0.0630902, False),
        ("MGD", 43.8126, False),
        ("IMGD", 52.6168, False),
        ("AFD", 14.2764, False),
        ("LPM", 1 / 60, True),
        ("MLD", 11.5741, True),
        ("CMS", 1000, True),
        ("CMH", 1 / 3.6, True),
        ("CMD", 1 / 86.4, True),
    ],
)
def test_epanet_units(units, litres_a_second, metric):
    network, _ = read(WATER.replace("LPS", units))
    assert column(network, "sections", "length_m")["1"] == (100 if metric else 30.48)
    assert column(network, "sections", "diameter_mm")["1"] == (200 if metric else 5080)
    demand = column(network, "consumers", "demand_m3_day")["Old mill"]
    assert demand == pytest.approx(0.5 * litres_a_second * 86.4, rel=1e-5)


def test_missing_units_are_the_program_s_default_and_said_so():
    network, assumed = read(WATER.replace("Units", ";"))
    assert column(network, "sections", "length_m")["1"] == 30.48
    assert "default_units" in assumed


def test_a_swmm_model():
    network, assumed = read(SEWER)
    assert column(network, "sections", "to_node") == {"C1": "M3", "C2": "M3", "C3": "Well", "C4": "Works"}
    diameters = {"C1": 200, "C2": 1000 * math.sqrt(2 / math.pi), "C3": math.nan, "C4": 150}
    assert column(network, "sections", "diameter_mm") == pytest.approx(diameters, nan_ok=True)
    demands = {"M1": 86.4, "M2": math.nan}
    assert column(network, "consumers", "demand_m3_day") == pytest.approx(demands, nan_ok=True)
    assert network.sources == ("Works",)
    assert assumed == {"connectors": "P1", "not_round": "C2, C3", "barrels": "C2"}


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_line_ends_tabs_and_small_headings_change_nothing(line_end):
    text = "\ufeff" + WATER.replace("\n", line_end).replace("  ", "\t").replace("[PIPES]", " [Pipes] ;mains")
    assert read(text)[0].tables["sections"].equals(read(WATER)[0].tables["sections"])


@pytest.mark.parametrize(
    ("old", "new", "code", "line"),
    [
        ("150.5", "150,5", "not_a_number", 21),
        ("150.5", "nan", "not_a_number", 21),
        ("150.5   150       120", "150.5", "missing_field", 21),
        (" 5   Tower", " 5   Towre", "undefined", 24),
        (" 6   Well", " 1   Well", "defined_twice", 25),
        ("LPS", "LITRES", "unknown_units", 39),
        ("[PIPES]", "[TUBES]", "no_pipes", None),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, code, line):
    with pytest.raises(InputError) as caught:
        read(WATER.replace(old, new))
    errors = [(notice.code, notice.file, notice.row) for notice in caught.value.notices]
    assert errors == [(f"network_files.{code}", "model.inp", line)]


def test_faults_are_reported_together():
    with pytest.raises(InputError) as caught:
        read(SEWER.replace("60.5", "long").replace("C3  M3", "C3  M9"))
    assert [notice.row for notice in caught.value.notices] == [25, 26]
