"""The search."""

import time
from collections.abc import Callable
from dataclasses import replace

from solver_models.milp import Goal, PlainModel
from solver_models.problem import Problem
from solver_models.solution import Effort, NoPlanError, Solution


def search(problem: Problem, effort: Effort, known: Solution, report: Callable[[Solution], None]) -> Solution:
    deadline = time.monotonic() + effort.seconds - 0.3
    if not known.shortfall_proven(effort.gap):
        result = PlainModel(problem, Goal(0, 1000)).solve(
            known.choice, (deadline - time.monotonic()) / 2, effort.gap
        )
        if result.bound == float("inf"):
            raise NoPlanError
        if result.choice is not None:
            known = replace(
                known.with_choice(problem, result.choice), shortfall_bound=max(0, result.bound / 1000)
            )
            report(known)
    result = PlainModel(problem, Goal(1e-4, 0, known.shortfall_cap)).solve(
        known.choice, deadline - time.monotonic(), effort.gap
    )
    if result.choice is not None:
        known = replace(known.with_choice(problem, result.choice), bound=max(known.bound, result.bound * 1e4))
    return known
