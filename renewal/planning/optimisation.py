"""The best choice under the exact hazards."""

from renewal.messages import InputError
from renewal.planning.control import Control
from renewal.planning.formulation import Formulation
from renewal.planning.linearisation import Linearisation
from renewal.planning.nonlinear import NonlinearSearch
from renewal.planning.rules.conflicts import contradiction
from solver_models import process
from solver_models.arrays import Integers
from solver_models.solution import NoPlanError, Solution, first_solution


def optimise(formulation: Formulation, control: Control, start: Integers | None = None) -> Solution:
    """The solution always has a choice. `start` is a choice to improve on, used if it keeps the terms."""
    problem, linear = formulation.problem, Linearisation.of(formulation)
    try:
        if linear is None:
            known = first_solution(problem, start)
            control.report(known)
            solution = process.solve(problem, control.effort(), known, control.report, control.is_cancelled)
        else:
            solution = NonlinearSearch(linear, control, start).run()
    except NoPlanError:
        raise contradiction(formulation.terms, formulation.options) from None
    if solution.choice is None:
        raise InputError.of("planning.no_plan_in_time")
    return solution
