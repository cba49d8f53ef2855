import itertools

import numpy as np
import pytest

from renewal.planning.control import Control
from renewal.planning.planner import formulate
from renewal.whatifs.holding import squeeze_of
from tests.planning.rules.cases import tiny_project

NORM = {"method": "series", "base_rate_per_km_year": 0.3, "from_year": 2029}


def cuts(folder, seed, rules):
    """The most that brute force can cut from the budget, and the bounds before and after the MILPs."""
    formulation = formulate(tiny_project(folder, seed, rules, reliability=NORM, budget=4000))
    problem = formulation.problem
    choices = map(np.array, itertools.product(*map(np.flatnonzero, problem.allowed)))
    holding = [choice for choice in choices if problem.shortfall_of(choice) == 0]
    most = max(1 - (problem.use(choice) / problem.limit).max() for choice in holding)
    squeeze = squeeze_of(formulation, problem.limit, Control())
    relaxed = squeeze.most_cut
    squeeze.settle()
    return most, squeeze.most_cut, relaxed


@pytest.mark.parametrize("rules", [{}, {"carry_over": True, "inflation": 0.1}])
def test_the_bound_holds_and_whole_works_tighten_it(tmp_path, rules):
    most, settled, relaxed = np.array([cuts(tmp_path, seed, rules) for seed in range(4)]).T
    assert (most <= settled + 1e-9).all()
    assert (settled < relaxed - 0.005).any()
