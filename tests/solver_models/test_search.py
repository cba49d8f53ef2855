import numpy as np
import pytest

from solver_models.beam import repacked
from solver_models.problem import Goal
from solver_models.solution import NoPlanError
from tests.solver_models.problems import every_choice, least_value_by_scipy, random_problem, solved

SMALL = {
    "ample": {"money": 0.9},
    "tight": {"money": 0.45, "allowance": 0.6},
    "short": {"money": 0.3, "allowance": 0.3},
    "out of reach": {"money": 0.7, "allowance": 0.1},
    "sites": {"money": 0.8, "sites": 2},
    "penalties": {"penalties": True},
    "no money": {"money": 0},
}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("case", SMALL)
def test_the_optimum_is_that_of_brute_force_and_every_bound_on_the_way_is_true(case, seed):
    problem, reports = random_problem(seed, 7, **SMALL[case]), []
    shortfall, value = every_choice(problem)
    solution = solved(problem, report=reports.append)
    assert solution.proven(0)
    assert solution.shortfall == pytest.approx(shortfall.min(), abs=1e-8)
    assert solution.value == pytest.approx(value[shortfall <= shortfall.min() + 1e-9].min())
    for report in reports:
        assert problem.admits(report.choice)
        assert report.shortfall_bound <= shortfall.min() + 1e-8
        assert report.bound <= value[shortfall <= report.shortfall + 1e-10].min() + 1e-7


@pytest.mark.parametrize("seed", range(0, 10, 2))
def test_the_bound_never_passes_scipys_optimum_and_the_norm_is_met_whenever_it_can_be(seed):
    problem = random_problem(seed, 36, money=0.25, allowance=0.4 + 0.03 * seed)
    optimum, solution = least_value_by_scipy(problem), solved(problem, gap=0.02)
    assert (solution.shortfall < 1e-9) == (optimum is not None)
    if optimum is not None:
        assert solution.bound - 1e-6 <= optimum <= solution.value + 1e-6
        assert solution.gap <= 0.02


def test_the_same_problem_gives_the_same_choice():
    first, second = (solved(random_problem(1, 150, years=5), gap=0.002) for _ in range(2))
    assert first.proven(0.002)
    assert np.array_equal(first.choice, second.choice)


def test_a_quick_search_ends_with_a_choice_and_true_bounds():
    problem = random_problem(3, 7, **SMALL["short"])
    shortfall, value = every_choice(problem)
    solution = solved(problem, quick=True)
    assert problem.admits(solution.choice)
    assert 0 < solution.shortfall_bound <= shortfall.min() + 1e-9
    assert solution.bound <= value[shortfall <= solution.shortfall + 1e-10].min() + 1e-7


def test_works_that_must_be_done_and_cannot_be_paid_are_no_plan():
    problem = random_problem(0, 7, money=0.5)
    problem.allowed[:] = [False, True, True, True]
    with pytest.raises(NoPlanError):
        solved(problem)


@pytest.mark.parametrize("seed", range(4))
def test_a_beam_as_wide_as_the_choices_finds_the_optimum(seed):
    problem = random_problem(seed, 7, allowance=2)
    choice = repacked(problem, Goal(1, 0, 0), np.zeros(7, int), np.ones(3), temperature=1.0, width=4**7)
    assert problem.admits(choice)
    assert problem.value_of(choice) == pytest.approx(every_choice(problem)[1].min())
