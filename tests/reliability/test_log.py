from dataclasses import replace

import numpy as np
import pytest

from renewal.messages import InputError, Notices
from renewal.reliability.log import failure_log
from tests.reliability.logs import codes, drawn_log, entries, project_of, register

TWO = register(0, 2, length_m=[1000.0, 500.0], year_laid=[1980.0, 2015.0])


def read(project):
    notices = Notices()
    return failure_log(project, notices), codes(notices)


def test_whatever_is_left_out_is_reported_by_row():
    log, said = read(
        project_of(
            TWO,
            entries(
                ("s0", "2005-01-01"),
                ("s0", "2004-12-31"),
                ("s0", "2025-01-01"),
                ("gone", "2010-05-05"),
                ("s1", "2014-12-31"),
                ("s1", None),
                ("s1", "2024-12-31"),
                ("s1", "2016-03-04"),
                ("s1", "2016-03-04"),
                ("s0", "2011-06-07"),
            ),
        )
    )
    assert log.counts().tolist() == [2, 3]
    assert log.years_observed().tolist() == [20, 9.5]
    assert {code.split(".")[1]: values["rows"] for code, values in said.items()} == {
        "outside_years": "3, 4",
        "unmatched": "5",
        "older_than_section": "6",
        "undated": "7",
        "repeated": "10",
    }


def test_the_year_of_laying_can_be_left_out_with_its_failures():
    log = read(project_of(TWO, entries(("s1", "2015-02-03"), ("s1", "2016-01-01"))))[0].after_laying()
    assert (log.counts().tolist(), log.years_observed().tolist()) == ([0, 1], [20, 9])


def test_a_guessed_year_discredits_no_failure():
    project = project_of(TWO, entries(("s1", "2010-02-03")))
    guessed = replace(project.sections, filled={"year_laid": np.array([False, True])})
    assert len(read(replace(project, tables={**project.tables, "sections": guessed}))[0]) == 1


def test_a_stray_early_entry_does_not_stretch_the_log():
    sections = register(1, 300)
    failures = drawn_log(1, sections, lambda year: 0.5)
    failures.loc[0, "date"] = np.datetime64("2000-03-03")
    log, said = read(project_of(sections, failures, history={}))
    assert (log.first_year, log.last_year) == (2005, 2024)
    assert "failures.years_inferred" in said
    assert "failures.last_year_partial" not in said
    cut_short = project_of(sections, failures[failures["date"] < "2024-05-01"], history={})
    assert "failures.last_year_partial" in read(cut_short)[1]


def test_a_log_of_other_ids_does_not_make_the_network_look_perfect():
    log, said = read(project_of(TWO, entries(("Mill Street", "2010-02-03"))))
    assert log is None
    assert "failures.none_matched" in said


def test_reversed_years_are_refused():
    with pytest.raises(InputError, match="is after last_year"):
        read(project_of(TWO, entries(), history={"first_year": 2020, "last_year": 2010}))
