import subprocess
from contextlib import suppress

import psutil
import pytest

from solver_models import process
from solver_models.solution import Effort, first_solution
from tests.solver_models.problems import random_problem, solved

ENDLESS = Effort(gap=0, seconds=600)


def hard_problem():
    return random_problem(0, 400, years=6, money=0.1, allowance=0.3)


def test_a_child_process_finds_what_this_one_does():
    problem = random_problem(2, 7)
    solution = process.solve(problem, ENDLESS, first_solution(problem), lambda _: None, lambda: False)
    assert solution.choice.tolist() == solved(problem).choice.tolist()


def test_stopping_keeps_the_best_choice_so_far():
    problem, reports = hard_problem(), []
    first = first_solution(problem)

    def has_gained():
        return any(report.shortfall < first.shortfall for report in reports)

    solution = process.solve(problem, ENDLESS, first, reports.append, has_gained)
    assert problem.admits(solution.choice)
    assert solution.shortfall_bound <= solution.shortfall < first.shortfall


def test_a_killed_solver_is_an_error_and_the_next_search_works(monkeypatch):
    def kill_solvers(_):
        for child in psutil.Process().children():
            with suppress(psutil.NoSuchProcess):
                if "solver_models.worker" in " ".join(child.cmdline()):
                    child.kill()

    process._stop_idle()
    # A dying process closes its pipes some time before the system says that it has ended.
    monkeypatch.setattr(subprocess.Popen, "poll", lambda _: None)
    problem = hard_problem()
    with pytest.raises(process.SolverCrashError):
        process.solve(problem, ENDLESS, first_solution(problem), kill_solvers, lambda: False)
    problem, effort = random_problem(2, 7), Effort(gap=0, seconds=60)
    assert process.solve(problem, effort, first_solution(problem), lambda _: None, lambda: False).proven(0)
