import pytest

import renewal
from renewal.whatifs.budgets import frontier
from tests.planning.rules.cases import YEARS, Oracle, tiny_project
from tests.support import write_project
from tests.whatifs.kinds import AMPLE_S, EVERY_KIND, small


def norm(year=2029):
    return {"method": "series", "base_rate_per_km_year": 0.15, "from_year": year}


def holds(project):
    best = Oracle(project).best()
    return best is not None and best[0] < 1e-9


@pytest.mark.parametrize(
    ("seed", "rules"),
    [
        (0, {}),
        (1, {"carry_over": True, "inflation": 0.1}),
        (2, {"mobilisation": 200, "pots": [{"name": "grant", "zones": ["south"], "budget": 700}]}),
        (3, {"committed": [{"sections": ["d"], "year": 2027, "action": "relay"}]}),
    ],
)
def test_the_least_budget_and_the_earliest_year_match_brute_force(tmp_path, seed, rules):
    project = tiny_project(tmp_path, seed, rules, reliability=norm(), budget=1200)
    result = frontier(project, points=1, time_limit=AMPLE_S)
    assert result.least_budget <= 1.041 * result.least_budget_bound
    assert holds(tiny_project(tmp_path, seed, rules, reliability=norm(), budget=result.least_budget))
    assert not holds(
        tiny_project(tmp_path, seed, rules, reliability=norm(), budget=0.9999 * result.least_budget_bound)
    )
    held = [
        year
        for year in YEARS
        if holds(tiny_project(tmp_path, seed, rules, reliability=norm(year), budget=1200))
    ]
    assert result.earliest_year == result.earliest_year_bound == held[0]


def test_points_are_bounded_by_brute_force_and_improve_with_money(tmp_path):
    rules = {"committed": [{"sections": ["a"], "year": 2027}]}
    result = frontier(tiny_project(tmp_path, 0, rules, budget=10), budgets=[4000, 100, 1200, 2000])
    assert [point.budget for point in result.points] == [1200, 2000, 4000]
    assert "whatifs.points_without_plan" in [notice.code for notice in result.notices]
    for point in result.points:
        shortfall, objective = Oracle(tiny_project(tmp_path, 0, rules, budget=point.budget)).best()
        assert point.shortfall_bound - 1e-9 <= shortfall <= point.shortfall + 1e-9
        assert point.bound <= objective + 1e-6
    scores = [(round(point.shortfall, 9), point.objective) for point in result.points]
    assert scores == sorted(scores, reverse=True)


def test_a_frontier_out_of_time_still_has_works_and_agrees_with_itself(tmp_path):
    project = tiny_project(tmp_path, objective="damage", reliability=norm(), budget=5000)
    result = frontier(project, budgets=[500, 5000], time_limit=1e-6)
    poor, rich = result.points
    assert 0 < poor.spend < rich.spend
    assert (poor.norm_met, rich.norm_met) == (False, True)
    assert 500 < result.least_budget <= 5000
    assert result.earliest_year <= 2029


def test_a_norm_out_of_reach_has_no_least_budget(tmp_path):
    result = frontier(tiny_project(tmp_path, reliability=norm() | {"target": 0.999}), points=2)
    assert (result.least_budget, result.least_budget_bound, result.earliest_year) == (None, None, None)
    assert {"whatifs.no_budget_holds", "whatifs.no_year_holds"} <= {notice.code for notice in result.notices}


def test_a_norm_that_holds_already_needs_no_money(tmp_path):
    result = frontier(tiny_project(tmp_path, reliability=norm() | {"target": 0.01}), points=1)
    assert (result.least_budget, result.earliest_year, result.least_budget_works) == (0, 2027, [])


def test_without_nodes_or_a_budget_there_are_still_points(tmp_path):
    sections = [{"id": k, "length_m": 100, "diameter_mm": 100, "year_laid": 1970 + k} for k in range(30)]
    result = frontier(renewal.load(write_project(tmp_path, {"kind": "water"}, sections=sections)), points=3)
    assert result.least_budget is None
    assert result.points[0].damage > result.points[-1].damage


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_a_plan_at_the_least_budget_holds_the_norm(tmp_path, kind):
    slow = {"sections": [{"repair_h": 30}]}
    rich = renewal.plan(small(tmp_path, kind, edits=slow, budget=1e9, reliability={"target": 0.999}))
    target = (rich.years[-1].min_p + rich.without_works.years[-1].min_p) / 2
    project = small(tmp_path, kind, edits=slow, reliability={"target": target, "from_year": 2030})
    result = frontier(project, points=1, time_limit=AMPLE_S)
    assert renewal.plan(project, budget=result.least_budget).norm_met
    assert not renewal.plan(project, budget=0.999 * result.least_budget_bound).norm_met
