import importlib
import random
import subprocess
import sys

import pytest

import renewal
from renewal.planning.control import Control
from renewal.planning.planner import formulate, plan_of
from renewal.whatifs.comparison import compare, strategies_beside
from tests.planning.rules.cases import RULES, Oracle, combined, tiny_project
from tests.support import shared_path
from tests.whatifs.kinds import EVERY_KIND, small


def by_name(comparison):
    return {row.name: row for row in comparison.strategies}


def works(row):
    return [(work.section, work.action, work.year) for work in row.works]


def test_each_rule_of_thumb_goes_down_its_own_list(tmp_path):
    columns = {
        "a": {"length_m": 100, "year_laid": 1970, "failure_rate_per_km_year": 1},
        "b": {"length_m": 300, "year_laid": 1960, "failure_rate_per_km_year": 9},  # fits only when lined
        "c": {"length_m": 100, "year_laid": 1980, "failure_rate_per_km_year": 5},
        "d": {"length_m": 150, "year_laid": 1975, "failure_rate_per_km_year": 3},
    }
    rows = by_name(
        compare(tiny_project(tmp_path, 0, None, columns, budget=[1800, 1500, 0], objective="damage"))
    )
    assert works(rows["run_to_failure"]) == []
    assert works(rows["oldest_first"]) == [("a", "relay", 2027), ("d", "relay", 2028)]
    assert works(rows["worst_first"]) == [("c", "relay", 2027), ("d", "relay", 2028)]
    assert works(rows["risk_per_cost"]) == [
        ("b", "lining", 2027),
        ("c", "lining", 2028),
        ("d", "lining", 2028),
    ]
    assert {row.change for row in rows["run_to_failure"].differences} == {"dropped"}
    assert rows["optimised"].differences == []


@pytest.mark.parametrize("seed", range(12))
def test_rules_of_thumb_keep_the_rules_and_never_beat_the_optimum(tmp_path, seed):
    # The due works of the first year fit few of the other rules.
    names = random.Random(seed).sample([name for name in RULES if name != "due"], 4) if seed else ["due"]
    project = tiny_project(tmp_path, seed, combined(names), budget=2500)
    oracle = Oracle(project)
    optimised, *others = compare(project, gap=0).strategies
    for row in others:
        assert oracle.keeps(row)
        assert (round(row.shortfall, 9), row.objective + 1e-6) >= (
            round(optimised.shortfall, 9),
            optimised.objective,
        )


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_every_kind_is_compared(tmp_path, kind):
    project = small(tmp_path, kind, rules={"mobilisation": 1e5, "together": [["s4", "s5"]]})
    rows = by_name(compare(project))
    assert ("passport" in rows) == (kind not in ("heat", "track"))
    for name in rows.keys() - {"run_to_failure"}:
        assert rows[name].failures < rows["run_to_failure"].failures
        assert all(year.spend <= year.budget for year in rows[name].years)
        years = [[work.year for work in rows[name].works if work.section == one] for one in ("s4", "s5")]
        assert years[0] == years[1]


def test_worst_first_is_the_independent_baselines(tmp_path, monkeypatch):
    tools = shared_path("tools")
    subprocess.run([sys.executable, tools / "make_city.py", tmp_path, "--sections", "300"], check=True)
    monkeypatch.syspath_prepend(tools)
    baselines = importlib.import_module("baselines")
    city = baselines.RadialHeat(tmp_path)
    city.rate = city.rate.round(9)  # or rounding noise would order the sections of equal rate
    expected = city.evaluate(baselines.worst_first(city)[0])
    project = renewal.load(tmp_path)
    unsearched = plan_of(formulate(project), Control(should_stop=lambda: True))
    row = by_name(strategies_beside(project, unsearched))["worst_first"]
    assert (row.objective, row.shortfall) == pytest.approx((expected["objective"], expected["shortfall"]))


def test_scenarios_are_planned_in_turn_until_a_stop(tmp_path):
    project, seen = tiny_project(tmp_path), []
    scenarios = {"poor": tiny_project(tmp_path, budget=0, discount_rate=0.02), "late": project}
    result = compare(
        project,
        scenarios,
        strategies=["passport"],
        on_progress=lambda step: seen.append(step.name),
        should_stop=lambda: "poor" in seen,
    )
    assert [(row.name, row.type) for row in result.strategies] == [
        ("optimised", "strategy"),
        ("poor", "scenario"),
    ]
    assert result.strategies[1].spend == 0
    codes = [notice.code for notice in result.notices if notice.code.startswith("whatifs.")]
    assert codes == ["whatifs.strategy_does_not_apply", "whatifs.other_yardstick", "whatifs.scenario_skipped"]


def test_a_scenarios_error_carries_its_name(tmp_path):
    wrong = tiny_project(tmp_path, rules={"forbidden": [{"sections": ["x"]}]})
    with pytest.raises(renewal.InputError, match=r"^\[wrong\] scenario.toml: rules.forbidden"):
        compare(tiny_project(tmp_path), {"wrong": wrong})
    with pytest.raises(renewal.InputError, match="no strategy “best”"):
        compare(wrong, strategies=["best"])
