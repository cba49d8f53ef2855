import random

import pytest

import renewal
from tests.planning.rules.cases import Oracle, tiny_project

RULES = {
    "committed": {"committed": [{"sections": ["d"], "action": "lining", "year": 2029}]},
    "committed_any_year": {"committed": [{"sections": ["c"], "action": "lining"}]},
    "due": {"due": [{"zones": ["south"], "year": 2027}]},
    "forbidden": {"forbidden": [{"sections": ["a"]}, {"actions": ["relay"], "years": [2027]}]},
    "windows": {"windows": [{"streets": ["Elm"], "years": [2029]}]},
    "pots": {"pots": [{"name": "grant", "actions": ["lining"], "budget": [1500, 0, 300]}]},
    "zone_pot": {"pots": [{"name": "elm", "streets": ["Elm"], "budget": 450}]},
    "caps": {"caps": [{"zones": ["south"], "budget": 500}, {"actions": ["relay"], "total": 900}]},
    "cap_on_length": {"caps": [{"zones": ["north"], "km_per_year": [0.05, 0.1, 0.3]}]},
    "kilometres": {"max_km_per_year": 0.12},
    "carry_over": {"carry_over": True},
    "inflation": {"inflation": 0.4},
    "prices": {"prices": [{"sections": ["a"], "cost": 300}, {"action": "lining", "cost_per_m": 2}]},
    "pieces": {"max_piece_m": 100},
    "together": {"together": [["a", "c"], ["c", "d"]]},
    "mobilisation": {"mobilisation": 300},
}


def assert_matches(project):
    """Returns the best score, None where brute force and the planner agree that there is no plan."""
    oracle = Oracle(project)
    best = oracle.best()
    if best is None:
        with pytest.raises(renewal.InputError, match=r"rules\.(committed|due)"):
            renewal.plan(project, gap=0)
        return None
    plan = renewal.plan(project, gap=0)
    assert oracle.keeps(plan)
    assert (plan.shortfall, plan.objective) == pytest.approx(best, rel=1e-6, abs=1e-9)
    assert plan.bound <= best[1] * (1 + 1e-9)
    return best


@pytest.mark.parametrize("name", RULES)
def test_each_rule_matches_brute_force_and_changes_some_plan(tmp_path, name):
    for seed in range(12):
        best = assert_matches(tiny_project(tmp_path, seed, RULES[name]))
        free = renewal.plan(tiny_project(tmp_path, seed), gap=0)
        if best is not None and best != pytest.approx((free.shortfall, free.objective)):
            return
    pytest.fail("the rule never mattered")


@pytest.mark.parametrize("seed", range(24))
def test_combined_rules_match_brute_force(tmp_path, seed):
    rules = {}
    for name in random.Random(seed).sample(list(RULES), 3 + seed % 5):
        for key, value in RULES[name].items():
            rules[key] = rules.get(key, []) + value if isinstance(value, list) else value
    assert_matches(tiny_project(tmp_path, seed, rules))
