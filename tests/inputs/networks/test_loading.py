"""Models read as projects."""

from pathlib import Path

import pytest

import renewal
from renewal.messages import InputError
from renewal.network import topology_of
from tests.support import write_project


def load(folder, name, kind, edit=("", ""), sections=None, tables=None, **scenario):
    write_project(
        folder,
        {"kind": kind, "tables": {"sections": {"file": name, **(sections or {})}}, **scenario},
        **(tables or {}),
    )
    text = Path(__file__).with_name(name).read_text(encoding="utf-8")
    (folder / name).write_text(text.replace(*edit), encoding="utf-8")
    return renewal.load(folder)


def cuts(project):
    ids, rows = project.sections.texts("id"), topology_of(project).cuts.tolil().rows
    return {
        name: set(ids[row]) for name, row in zip(project.tables["consumers"].texts("id"), rows, strict=True)
    }


def test_a_pump_connects_but_cuts_nobody_off(tmp_path):
    project = load(tmp_path, "sewer.inp", "gravity_sewer")
    assert cuts(project) == {"M1": {"C1", "C3", "C4"}, "M2": {"C2", "C3", "C4"}}


def test_tanks_and_closed_pipes_are_reserves_unless_left_out(tmp_path):
    assert cuts(load(tmp_path, "water.inp", "water")) == {"B": set(), "C": set(), "Old mill": {"4"}}
    strict = load(
        tmp_path, "water.inp", "water", sections={"keep": {"status": ["open", "cv"]}}, sources=["River"]
    )
    assert cuts(strict) == {"B": {"1"}, "C": {"1", "2"}, "Old mill": {"1", "2", "4"}}


def test_names_that_differ_only_in_case_stay_apart(tmp_path):
    assert cuts(load(tmp_path, "water.inp", "water", edit=('"Old mill"', "b")))["b"] == {"4"}


def test_years_are_joined_by_id(tmp_path):
    attributes = [{"id": f"C{number}", "year_laid": 1960 + number} for number in (4, 3, 2, 1)]
    project = load(tmp_path, "sewer.inp", "gravity_sewer", tables={"attributes": attributes})
    assert project.sections.numbers("year_laid").tolist() == [1961, 1962, 1963, 1964]


def test_a_bad_value_is_named_by_its_line_in_the_model(tmp_path):
    with pytest.raises(InputError, match=r"water\.inp, row 21"):
        load(tmp_path, "water.inp", "water", edit=("150.5", "-150.5"))


@pytest.mark.parametrize(("kind", "is_doubted"), [("water", True), ("gravity_sewer", False)])
def test_a_sewer_model_under_another_kind_is_pointed_out(tmp_path, kind, is_doubted):
    codes = [notice.code for notice in load(tmp_path, "sewer.inp", kind).notices]
    assert ("inputs.sewer_model" in codes) == is_doubted
