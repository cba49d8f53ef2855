import json

import pytest
from typer.testing import CliRunner

from api.cli import build_app
from tests.support import ROOT

DESIGN = ["design", "--alpha", "0.1", "--beta", "0.1", "--ratio", "3"]


def run(*arguments):
    return CliRunner().invoke(build_app(), ["test-plan", *map(str, arguments)])


@pytest.mark.parametrize("kind", ["fixed", "sequential", "combined"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_designed_plan_can_be_evaluated(tmp_path, kind, encoding):
    designed = run(*DESIGN, "--kind", kind, "--json").stdout
    (tmp_path / "plan.json").write_text(designed, encoding=encoding)
    evaluated = run("evaluate", tmp_path / "plan.json", "--at", 0.6, 1, 2, "--json")
    assert json.loads(evaluated.stdout) == json.loads(designed)["published"]


def test_repeated_at_keeps_its_order(tmp_path):
    (tmp_path / "plan.json").write_text('{"accept": [1], "reject": [0]}')
    result = run("evaluate", tmp_path / "plan.json", "--at", 2, "--at", 1, "--json")
    assert [point["t"] for point in json.loads(result.stdout)] == [2, 1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("{", "not valid JSON"),
        ("[1]", "two lists"),
        ('{"accept": [1, 2], "reject": [0, null]}', "reject[1] is not a number"),
        ('{"accept": [1, 2], "reject": [0, 3]}', "boundaries cross"),
        (None, "Cannot read"),
    ],
)
def test_a_bad_file_is_named(tmp_path, content, words):
    if content:
        (tmp_path / "plan.json").write_text(content)
    result = run("evaluate", tmp_path / "plan.json", "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "plan.json" in result.stderr
    assert words in result.stderr


def test_the_summary_speaks_russian():
    assert "Комбинированный план" in run(*DESIGN, "--language", "ru").stdout


@pytest.mark.parametrize(("rate", "verdict"), [(0.001, "Accept"), (1e-5, "Continue")])
def test_decide_on_the_example(rate, verdict):
    result = run("decide", ROOT / "data/track", "--laid-since", 2020, "--rate", rate)
    assert result.stdout.splitlines()[-1].startswith(verdict)
