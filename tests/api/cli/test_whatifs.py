import json
import shutil
from datetime import date
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from api.cli import build_app
from tests.planning.rules.cases import tiny_project


def run(*arguments, status=0):
    result = CliRunner().invoke(build_app(), list(map(str, arguments)))
    assert result.exit_code == status, (result.output, result.exception)
    return result


def read(path):
    return json.loads(path.read_text("utf-8"))


@pytest.fixture
def work(tmp_path, monkeypatch):
    folder = tmp_path / "work"
    tiny_project(folder / "project")
    monkeypatch.chdir(folder)
    return folder


def test_compare_lays_scenario_files_over_the_project(work):
    (work / "без средств.toml").write_bytes("# вариант\r\nbudget = 0\r\n".encode("cp1251"))
    (work / "dear.toml").write_text("[[edits.sections]]\nprice_factor = 2\n")
    output = run(
        "compare", "project", "без средств.toml", "dear.toml", "--budget", 3000, "--language", "ru"
    ).stdout
    rows = {row["name"]: row for row in read(work / "out/compare.json")["strategies"]}
    assert [rows[name]["years"][0]["budget"] for name in ("worst_first", "без средств", "dear")] == [
        3000,
        0,
        3000,
    ]
    assert rows["без средств"]["objective"] == rows["run_to_failure"]["objective"]
    assert "Затраты" in output
    assert "run_to_failure,a,dropped" in (work / "out/differences.csv").read_text("utf-8")
    assert "missing.toml" in run("compare", "project", "missing.toml", status=2).stderr


def test_frontier_writes_its_points(work):
    output = run("frontier", "project", "--at", 500, "--at", 2000).stdout
    result = read(work / "out/frontier.json")
    assert [point["budget"] for point in result["points"]] == [500, 2000]
    assert f"{result['least_budget']:,.0f}" in output
    assert "points is 0" in run("frontier", "project", "--points", 0, status=2).stderr


def test_a_saved_plan_is_questioned_after_it_has_moved(work):
    run("plan", "project", "--budget", 3000)
    moved = shutil.copytree(work, work.parent / "moved")
    shutil.rmtree(work / "project")
    assert "In the plan" in run("explain", moved / "out", "a").stdout
    assert json.loads(run("explain", moved / "out", "a", "--json", "--quick").stdout)["section"] == "a"
    assert "--project" in run("explain", "out", "a", status=2).stderr
    assert "P90" in run("uncertainty", "out", "--project", moved / "project", "--runs", 30).stdout
    assert read(work / "out/uncertainty.json")["runs"] == 30
    assert "no plan here" in run("explain", "nowhere", status=2).stderr
    (work / "out/plan.json").write_text("{")
    assert "damaged" in run("explain", "out", status=2).stderr


def test_plans_follow_one_another(work):
    run("plan", "project", "--out", "2027")
    run("replan", "2027", "--out", "2028")
    assert "Works kept" in run("replan", "2028", "--out", "2029").stdout
    assert read(work / "2029/plan.json")["years"][0]["year"] == 2029
    run("explain", "2029", "a", "--quick")
    assert "overwrite" in run("replan", "2029", "--out", "2029", status=2).stderr


def test_a_plan_with_the_default_first_year_is_questioned_after_new_year(work, monkeypatch):
    def live_in(year):
        monkeypatch.setattr("renewal.inputs.scenario.date", SimpleNamespace(today=lambda: date(year, 1, 15)))

    scenario = work / "project/scenario.toml"
    lines = scenario.read_text().splitlines(keepends=True)
    scenario.write_text("".join(line for line in lines if not line.startswith("first_year")))
    live_in(2026)
    run("plan", "project", "--budget", 3000)
    live_in(2027)
    assert "In the plan" in run("explain", "out", "a", "--quick").stdout
    run("replan", "out", "--out", "next")
    assert [read(work / name / "plan.json")["years"][0]["year"] for name in ("out", "next")] == [2027, 2028]
