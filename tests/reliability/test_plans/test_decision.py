import pytest

import renewal
from renewal.reliability.test_plans import decide_test_plan, design_test_plan
from tests.support import write_project

PLAN = design_test_plan(0.1, 0.1, 3, "fixed")  # accept at 3.116, reject at the sixth failure
HISTORY = {"first_year": 2015, "last_year": 2024}
MAINS = [
    {
        "id": "old",
        "length_m": 1000,
        "diameter_mm": 200,
        "year_laid": 1970,
        "material": "steel",
        "zone": "North",
    },
    {"id": "a", "length_m": 2000, "diameter_mm": 200, "year_laid": 2020, "material": "PE", "zone": "North"},
    {"id": "b", "length_m": 4000, "diameter_mm": 200, "year_laid": 2022, "material": "PE", "zone": "South"},
]
LOG = [{"section": "old", "date": f"{year}-01-01"} for year in range(2016, 2024)] + [
    {"section": "a", "date": "2018-05-01"},  # the pipe that "a" replaced
    {"section": "a", "date": "2022-01-01"},
]


def mains(folder, **settings):
    scenario = {"kind": "water", "first_year": 2025, "history": HISTORY, **settings}
    return renewal.load(write_project(folder, scenario, sections=MAINS, failures=LOG))


def test_relaid_sections_go_on_being_tested(tmp_path):
    decision = decide_test_plan(mains(tmp_path), PLAN, 0.1, laid_since=2020)
    assert (decision.verdict, decision.sections, decision.failures) == ("continue", 2, 1)
    assert decision.operating_time == pytest.approx(2 * 4.5 + 4 * 2.5)
    assert decision.failure_times == pytest.approx([2 * 1.5 * 0.1])
    assert decision.time_needed == pytest.approx(31.16 - 19, abs=0.01)
    assert decision.years_needed == pytest.approx(decision.time_needed / 6)


def test_a_looser_requirement_is_accepted(tmp_path):
    decision = decide_test_plan(mains(tmp_path), PLAN, 0.3, materials=["polyethylene"])
    assert (decision.verdict, decision.decided_year, decision.time_needed) == ("accept", 2023, None)
    assert decision.decided_time == pytest.approx(3.116 / 0.3, abs=0.01)


def test_the_sixth_failure_rejects(tmp_path):
    decision = decide_test_plan(mains(tmp_path), PLAN, 0.1, zones=["north"], materials=["Steel"])
    assert (decision.verdict, decision.decided_failures, decision.failures) == ("reject", 6, 8)
    assert (decision.decided_time, decision.decided_year) == (pytest.approx(6), 2021)


def test_a_finished_work_starts_a_new_life(tmp_path):
    project = mains(tmp_path, done=[{"section": "old", "action": "relay", "year": 2023}])
    decision = decide_test_plan(project, PLAN, 0.1, laid_since=2023)
    assert (decision.sections, decision.failures, decision.operating_time) == (1, 1, 1.5)
    assert "test_plans.failed_in_year_laid" in [notice.code for notice in decision.notices]


def test_track_is_tested_in_tonnage(tmp_path):
    sections = [
        {"id": "young", "length_m": 500, "tonnage_mt": 140, "annual_tonnage_mt": 40},
        {"id": "worn", "length_m": 1000, "tonnage_mt": 700, "annual_tonnage_mt": 40},
    ]
    scenario = {"kind": "track", "first_year": 2025, "history": HISTORY}
    log = [{"section": "young", "date": "2016-06-01"}, {"section": "worn", "date": "2023-06-01"}]
    project = renewal.load(write_project(tmp_path, scenario, sections=sections, failures=log))
    decision = decide_test_plan(project, PLAN, 0.001, laid_since=2020)
    assert (decision.unit, decision.failures, decision.operating_time) == ("km_mt", 0, 0.5 * 140)


def test_track_with_no_known_traffic_is_left_out_with_its_failures(tmp_path):
    sections = [
        {"id": "known", "length_m": 1000, "tonnage_mt": 700, "annual_tonnage_mt": 40},
        {"id": "unknown", "length_m": 1000, "tonnage_mt": 700},
    ]
    scenario = {"kind": "track", "first_year": 2025, "history": HISTORY}
    log = [{"section": "unknown", "date": "2023-06-01"}]
    project = renewal.load(write_project(tmp_path, scenario, sections=sections, failures=log))
    decision = decide_test_plan(project, PLAN, 0.001)
    assert (decision.sections, decision.failures, decision.operating_time) == (1, 0, 400)
    assert decision.notices[-1].code == "test_plans.left_out"


@pytest.mark.parametrize(
    ("rate", "group", "code"),
    [
        (0, {}, "bad_rate"),
        (0.1, {"laid_since": 2030}, "empty_group"),
        (0.1, {"sections": ["a", "z"]}, "unknown_value"),
    ],
)
def test_bad_requests_are_explained(tmp_path, rate, group, code):
    with pytest.raises(renewal.InputError) as error:
        decide_test_plan(mains(tmp_path), PLAN, rate, **group)
    assert error.value.notices[-1].code == f"test_plans.{code}"
