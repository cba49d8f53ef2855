"""`renewal plan` and `renewal assess` as a user runs them."""

import csv
import json
import signal
import subprocess
import sys

import highspy
import pytest
from typer.testing import CliRunner

from api.cli import build_app
from benchmarks.city import write_city
from tests.planning.rules.cases import tiny_project
from tests.support import ROOT, shared_path


def run(*arguments):
    return CliRunner().invoke(build_app(), list(map(str, arguments)))


def planned(project, out, *flags):
    result = run("plan", project, "--out", out, *flags)
    assert result.exit_code == 0, result.output
    return json.loads((out / "plan.json").read_text(encoding="utf-8"))


def shared_tool(name, *arguments):
    command = [sys.executable, shared_path(f"tools/{name}.py"), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.fixture
def tiny(tmp_path):
    tiny_project(tmp_path / "tiny")
    return tmp_path / "tiny"


def test_a_city_holds_the_norm_within_the_gap_and_passes_an_independent_audit(tmp_path):
    shared_tool("make_city", tmp_path / "city", "--sections", 3000, "--seed", 4)
    plan = planned(tmp_path / "city", tmp_path / "out", "--time-limit", 600)
    assert (plan["status"], plan["norm_met"]) == ("optimal", True)
    assert plan["gap"] <= 0.005
    assert shared_tool("audit_plan", tmp_path / "city", tmp_path / "out/plan.json").returncode == 0


def test_a_main_that_costs_more_than_a_years_budget_is_named(tmp_path):
    shared_tool("make_city", tmp_path / "city", "--sections", 300)
    plan = planned(tmp_path / "city", tmp_path / "out", "--gap", 0.2, "--time-limit", 600)
    blocked = [row for row in plan["below_norm"] if row["reason"] == "section_exceeds_budget"]
    assert plan["norm_met"] is False
    assert any(blocked[0]["sections"][0] in warning for warning in plan["warnings"])
    assert shared_tool("audit_plan", tmp_path / "city", tmp_path / "out/plan.json").returncode == 0


@pytest.mark.parametrize("shape", ["one_source", "chain", "grid"])
@pytest.mark.parametrize("budget_share", [0, 0.03, 100])
def test_other_shapes_and_budgets_give_a_plan_within_budget(tmp_path, shape, budget_share):
    city = write_city(tmp_path / "city", 60, budget_share=budget_share, shape=shape)
    plan = planned(city, tmp_path / "out", "--gap", 0.5)
    assert bool(plan["works"]) == bool(budget_share)
    assert all(year["spend"] <= year["budget"] for year in plan["years"])
    assert plan["shortfall_bound"] <= plan["shortfall"] <= plan["without_works"]["shortfall"]


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
@pytest.mark.parametrize("budget", [1000, 4000])
def test_another_solver_finds_the_same_optimum_in_the_written_model(tiny, tmp_path, name, budget):
    plan = planned(tiny, tmp_path / "out", "--gap", 0, "--budget", budget, "--write-model", tmp_path / name)
    highs = highspy.Highs()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(tmp_path / name))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(plan["objective"])


@pytest.mark.parametrize(
    "flags", [("--write-model", "model.txt"), ("--budget", -1), ("--gap", 2), ("--time-limit", 0)]
)
def test_a_bad_flag_is_status_2_and_writes_nothing(tiny, tmp_path, flags):
    assert run("plan", tiny, "--out", tmp_path / "out", *flags).exit_code == 2
    assert not (tmp_path / "out").exists()


def test_a_missed_norm_is_a_result_unless_it_is_required(tiny, tmp_path):
    plan = planned(tiny, tmp_path / "out", "--budget", 0)
    assert plan["norm_met"] is False
    assert {row["reason"] for row in plan["below_norm"]} <= {"budget", "needs_reserve_link"}
    assert run("plan", tiny, "--out", tmp_path / "out", "--budget", 0, "--require-norm").exit_code == 3


def test_the_programme_lists_the_plans_works(tiny, tmp_path):
    plan = planned(tiny, tmp_path / "out", "--report")
    with (tmp_path / "out/programme.csv").open(encoding="utf-8-sig") as file:
        listed = [(row["section"], int(row["year"])) for row in csv.DictReader(file)]
    assert listed == [(work["section"], work["year"]) for work in plan["works"]] != []
    assert {"programme.xlsx", "report.html"} < {path.name for path in (tmp_path / "out").iterdir()}


def test_assess_writes_the_columns_that_programs_rely_on(tiny, tmp_path):
    assert run("assess", tiny, "--out", tmp_path).exit_code == 0
    with (tmp_path / "sections.csv").open(encoding="utf-8-sig") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: int(row["rank"]))
    assert {"failures_per_year", "damage_per_year", "energy_saving_kwh", "state_probability"} < set(rows[0])
    assert [round(float(row["risk_score"]), 6) for row in rows] == sorted(
        (round(float(row["risk_score"]), 6) for row in rows), reverse=True
    )
    assert 0 < json.loads((tmp_path / "assessment.json").read_text(encoding="utf-8"))["p0"] < 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send to another process")
def test_ctrl_c_keeps_the_best_plan_so_far(tmp_path):
    city = write_city(tmp_path / "city", 1000, budget_share=0.003)
    command = [sys.executable, "-m", "api.cli", "plan", city, "--out", tmp_path, "--time-limit", "600"]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL) as running:
        for _ in range(2):  # lines of progress
            running.stderr.readline()
        running.send_signal(signal.SIGINT)
        running.communicate()
    plan = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))
    assert (running.returncode, plan["status"]) == (0, "cancelled")
    assert plan["bound"] <= plan["objective"]
