import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from solver_models.whole_works import with_whole_works
from tests.solver_models.problems import every_choice, random_problem, solved


def priced(problem, prices, budget):
    usage = sparse.csr_array(np.kron(np.array(prices)[:, None], np.eye(4, 3, -1)))
    return replace(problem, usage=usage, limit=np.full(3, budget))


def mostly_alike(seed, **case):
    random = np.random.default_rng(seed)
    prices = [0.7] * 5 + random.uniform(0.1, 1.2, 2).tolist()
    return priced(random_problem(seed, 7, **case), prices, random.uniform(0.8, 2))


@pytest.mark.parametrize("seed", range(8))
def test_the_further_limits_admit_the_same_choices(seed):
    problem = mostly_alike(seed, sites=2 * (seed % 2))
    rounded, origins = with_whole_works(problem)
    assert origins.toarray().tolist() == np.tile(np.eye(3), (2, 1)).tolist()
    choices = np.array(list(itertools.product(range(4), repeat=7)))
    use = rounded.usage.toarray()[4 * np.arange(7) + choices].sum(axis=1)
    within_old, within_new = np.hsplit(use <= rounded.limit, 2)
    assert within_new[within_old].all()
    assert not within_new.all()


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("case", [{}, {"allowance": 0.3, "penalties": True}, {"sites": 2}])
def test_the_optimum_is_that_of_brute_force(case, seed):
    problem = mostly_alike(seed, **case)
    shortfall, value = every_choice(problem)
    solution = solved(problem)
    least = value[shortfall <= shortfall.min() + 1e-9].min()
    assert (solution.shortfall, solution.value) == pytest.approx((shortfall.min(), least), abs=1e-8)
    assert solution.shortfall_bound <= shortfall.min() + 1e-8
    assert solution.bound <= least + 1e-7
    assert solution.value_prices.shape == solution.shortfall_prices.shape == problem.limit.shape


def test_money_for_half_a_work_more_does_not_loosen_the_first_bound():
    problem = priced(random_problem(0, 60, allowance=2), [1.0] * 60, 4.5)
    assert solved(problem, quick=True).gap < 1e-6


def test_a_budget_for_exactly_three_works_buys_three_despite_rounding():
    problem = priced(random_problem(0, 30, allowance=2), [0.1] * 30, 0.3)
    assert np.bincount(solved(problem).choice).tolist() == [21, 3, 3, 3]
