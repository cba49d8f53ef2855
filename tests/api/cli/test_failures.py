import json

import pytest
from typer.testing import CliRunner

from api.cli import build_app
from tests.support import ROOT, write_project


def run(command, example, *arguments):
    return CliRunner().invoke(build_app(), ["failures", command, str(ROOT / "data" / example), *arguments])


def test_json_counts_every_entry_of_the_log():
    entries = (ROOT / "data/water/failures.csv").read_text("utf-8").splitlines()[1:]
    assert json.loads(run("fit", "water", "--json").stdout)["overall"]["failures"] == len(entries)
    result = json.loads(run("backtest", "water", "--cut", "2025", "--json").stdout)
    assert result["failures"] == sum(",2026-" in entry for entry in entries)


@pytest.mark.parametrize(
    ("command", "example", "language", "words"),
    [
        ("fit", "water", "en", "Erlang-2 law: not rejected"),
        ("fit", "gravity_sewer", "ru", "Объём наблюдений достаточен"),
        ("fit", "water", "ru", "чугун"),
        ("fit", "town", "en", "takes this as λ0"),
        ("fit", "track", "en", "In 2017–2026"),
        ("backtest", "town", "en", "Oldest first"),
        ("backtest", "pressure_sewer", "ru", "Подбор по 2012–2021"),
    ],
)
def test_summaries(command, example, language, words):
    assert words in run(command, example, "--language", language).stdout


def test_a_short_observation_is_not_shown_as_none(tmp_path):
    sections = [{"id": "a", "length_m": 300, "diameter_mm": 150, "year_laid": 1980}]
    failures = [{"section": "a", "date": "2023-02-14"}]
    write_project(tmp_path, {"kind": "water", "first_year": 2027}, sections=sections, failures=failures)
    assert "km·years 0.30, rate 3.333" in run("fit", tmp_path).stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("fit", "metlino"), "Add a table"),
        (("backtest", "water", "--cut", "2030"), "2012–2026"),
        (("backtest", "track"), "needs pipes"),
    ],
)
def test_bad_input_ends_with_status_2(arguments, words):
    result = run(*arguments)
    assert result.exit_code == 2
    assert words in result.stderr
