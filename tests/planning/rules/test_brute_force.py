import random

import pytest

import renewal
from tests.planning.rules.cases import RULES, Oracle, combined, tiny_project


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
    rules = combined(random.Random(seed).sample(list(RULES), 3 + seed % 5))
    assert_matches(tiny_project(tmp_path, seed, rules))
