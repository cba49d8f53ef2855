"""`renewal init` and `renewal check`."""

import json

import openpyxl
import pytest
from typer.testing import CliRunner

from api.cli import build_app
from renewal.examples import examples
from renewal.kinds import KINDS
from tests.inputs.registers import CLEAN, write


def run(*arguments):
    return CliRunner().invoke(build_app(), list(map(str, arguments)))


def test_every_kind_has_an_example():
    assert {example.kind for example in examples()} == set(KINDS)
    assert {example.name for example in examples()} >= {"oysky", "metlino", "town", *KINDS} - {"heat"}


@pytest.mark.parametrize("name", [example.name for example in examples()])
def test_an_example_passes_the_check(tmp_path, name):
    assert run("init", tmp_path / "new", "--example", name).exit_code == 0
    result = run("check", tmp_path / "new")
    assert (result.exit_code, "No errors" in result.stdout) == (0, True)


@pytest.mark.parametrize(("kind", "language"), [*((kind, "en") for kind in KINDS), ("heat", "ru")])
def test_a_blank_workbook_passes_once_a_section_is_entered(tmp_path, kind, language):
    assert run("init", tmp_path, "--blank", kind, "--language", language).exit_code == 0
    assert "has no rows" in run("check", tmp_path).stderr
    book = openpyxl.load_workbook(tmp_path / "network.xlsx")
    row = {
        "id": "007",
        "from_node": "S",
        "to_node": "A",
        "length_m": 900,
        "diameter_mm": 150,
        "year_laid": 1986,
    }
    row |= {"tonnage_mt": 200, "annual_tonnage_mt": 40}
    book["sections"].append([row.get(cell.value) for cell in book["sections"][1]])
    book.save(tmp_path / "network.xlsx")
    result = run("check", tmp_path, "--json")
    assert result.exit_code == 0
    codes = {notice["code"] for notice in json.loads(result.stdout)["notices"]}
    assert {code for code in codes if code.startswith("inputs.")} == {
        "inputs.sources_guessed",
        "inputs.consumers_guessed",
    }


def test_init_never_overwrites_a_users_file(tmp_path):
    assert [run("init", tmp_path, "--example", "metlino").exit_code for _ in range(2)] == [0, 0]
    (tmp_path / "sections.csv").write_text("mine")
    result = run("init", tmp_path, "--example", "metlino")
    assert (result.exit_code, "sections.csv" in result.stderr) == (2, True)
    assert (tmp_path / "sections.csv").read_text() == "mine"


@pytest.mark.parametrize(
    "flags", [[], ["--example", "../tests"], ["--blank", "gas"], ["--blank", "heat", "--example", "town"]]
)
def test_init_lists_the_choices(tmp_path, flags):
    result = run("init", tmp_path, *flags)
    assert (result.exit_code, "gravity_sewer" in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_check_names_file_row_and_column_in_either_language(tmp_path):
    write(tmp_path, sections=CLEAN.replace(",90,", ",[red]far,"))
    result = run("check", tmp_path)
    assert result.exit_code == 2
    assert "sections.csv, row 3, column “length_m”: “[red]far” is not a number" in result.stderr
    result = run("check", tmp_path, "--json", "--language", "ru")
    (error,) = [notice for notice in json.loads(result.stdout)["notices"] if notice["level"] == "error"]
    assert (result.exit_code, error["row"], "строка 3" in error["text"]) == (2, 3, True)


def test_check_goes_on_to_the_model(tmp_path):
    result = run("check", write(tmp_path, sections=f"{CLEAN}4,B,S2,9,50,1986\n5,S2,A,9,50,1986\n"))
    assert "Confirm this ring" in result.stdout
    assert "no `budget`" in result.stdout
