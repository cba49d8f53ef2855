import json

import pytest
from typer.testing import CliRunner

from api.cli import build_app
from tests.support import ROOT


def run(*arguments):
    return CliRunner().invoke(
        build_app(), ["track", str(ROOT / "data/track"), "--section", "km 131", *arguments]
    )


def test_json_holds_the_answers():
    limits = ["rails=817.1", "fastenings=790,87", "mud=793.32", "geometry=798.096"]
    report = json.loads(run("--json", "--count", "rails=7", *(f"--reached={pair}" for pair in limits)).stdout)
    assert report["due_tonnage_mt"] == pytest.approx(791.5, abs=0.05)
    assert report["elements"][0]["asked_count_per_km"] == 7
    assert sum(state["probability"] for state in report["states"]) == pytest.approx(1)


@pytest.mark.parametrize(
    ("language", "words"), [("en", "due at 791.3 Mt"), ("ru", "при тоннаже 791,3 млн т")]
)
def test_the_summary_ends_with_the_due_point(language, words):
    assert words in run("--language", language).stdout.splitlines()[-1]


def test_a_count_without_a_number_is_explained():
    result = run("--count", "rails")
    assert result.exit_code == 2
    assert "rails=7" in result.stderr
