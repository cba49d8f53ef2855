"""The scenario file and its messages."""

import pytest

from renewal import InputError, load
from renewal.inputs.scenario_file import read_toml, validate_scenario
from renewal.messages import Notices
from tests.inputs.registers import CLEAN, write


def complaints(text):
    with pytest.raises(InputError) as caught:
        validate_scenario(read_toml(text.encode(), "scenario.toml", Notices()))
    assert all(notice.text("ru") for notice in caught.value.notices)
    return [notice.text() for notice in caught.value.notices]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("budjet = 1", "`budjet`. Did you mean `budget`?"),
        ("[reliabilty]", "Did you mean `reliability`?"),
        ("[reliability]\ntraget = 0.9", "`reliability.traget`. Did you mean `target`?"),
        (
            '[[actions]]\nname = "a"\ncost_per_m = 1\nrate_facter = 1',
            "`actions[1].rate_facter`. Did you mean `rate_factor`?",
        ),
        ("[tables.section]", "Did you mean `sections`?"),
        ('[tables.sections]\nfiel = "a"', "Did you mean `file`?"),
        ('[tables.sections]\ncolumns = { lenght_m = "a" }', "Did you mean `length_m`?"),
        ("[prices]\nbudget = 1", "Move `budget` to the top"),
        ("age_cap = 30", "belongs under [reliability]"),
        ("[climate]\nzzz = 1", "design_c, mean_c"),
        ('[[actions]]\nname = "a"', "`actions[1].cost_per_m` is missing"),
        ("discount_rate = 8", "`discount_rate` is 8, and must be < 1"),
        ("budget = -1", "`budget` is -1, and must be ≥ 0"),
        ("budget = nan", "`budget` is"),
        ('budget = "80 mln"', "must be a number"),
        ("years = 2\nbudget = [1, -1]", "`budget[2]` is -1"),
        ("[prices]\nrepair = { 50 = -1 }", "`prices.repair.50` is -1"),
        ("budget = [1, 2]", "lists 2 figures, and `years` is 10"),
        ("years = 2.5", "whole number"),
        ('sources = "A"', "must be a list"),
        ('objective = "cost"', "'life_cycle_cost'"),
        ("appraisal_years = 5", "at least `years`"),
        ("first_year = 2027\n[reliability]\nfrom_year = 2037", "last year, 2036"),
        ('[tables.sections]\nunits = { length_m = "kg" }', "m, km"),
        ("years = 1\ndiscount_rate = 0,08", "row 3: This is not valid TOML"),
    ],
)
def test_one_fault_gets_one_message_with_its_remedy(line, expected):
    (message,) = complaints(f'kind = "heat"\n{line}\n')
    assert expected in message


def test_faults_are_reported_together():
    assert len(complaints("yaers = 5\ndiscount_rate = 8\n")) == 3


def test_an_unknown_kind_lists_the_known():
    assert "gravity_sewer" in complaints('kind = "gas"')[0]


def test_a_long_plan_stretches_the_default_appraisal():
    assert validate_scenario({"kind": "heat", "years": 40}).appraisal_years == 40


def test_overrides_merge_tables_replace_curves_and_clear_keys(tmp_path):
    given = {"years": 5, "prices": {"repair": {"50": 1, "400": 9}, "electricity_per_kwh": 7}}
    scenario = load(
        write(tmp_path, given, sections=CLEAN), {"years": None, "prices": {"repair": {"100": 2}}}
    ).scenario
    assert (scenario.years, scenario.prices.repair, scenario.prices.electricity_per_kwh) == (10, {100: 2}, 7)


def test_another_scenario_file_reads_the_same_tables(tmp_path):
    (write(tmp_path, sections=CLEAN) / "lean.toml").write_text('kind = "water"')
    assert load(tmp_path / "lean.toml").scenario.kind == "water"


def test_a_missing_project_or_scenario_says_what_to_do(tmp_path):
    with pytest.raises(InputError, match="renewal init"):
        load(tmp_path / "absent")
    (tmp_path / "sections.csv").write_text(CLEAN)
    with pytest.raises(InputError, match='kind = "heat"'):
        load(tmp_path)
    assert len(load(tmp_path, {"kind": "heat"}).sections) == 3


def test_a_first_year_taken_from_the_calendar_is_reported(tmp_path):
    def said(project):
        return [notice for notice in project.notices if notice.code == "inputs.default_first_year"]

    folder = write(tmp_path, sections=CLEAN)
    assert not said(load(folder))
    project = load(folder, {"first_year": None})
    (notice,) = said(project)
    assert notice.level == "assumption"
    assert str(project.scenario.first_year) in notice.text()
