"""The plain MILP as a file, for an auditor's own solver."""

import tempfile
from pathlib import Path

from renewal.messages import InputError, Place
from renewal.planning.evaluation import Evaluation
from renewal.planning.formulation import Formulation
from renewal.planning.linearisation import Linearisation
from renewal.planning.results import Plan
from solver_models.problem import NO_SHORTFALL, Goal
from solver_models.solution import Solution


def check_model_name(path: Path) -> None:
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError.of("planning.model_suffix", Place(str(path)))


def plain_model_bytes(formulation: Formulation, plan: Plan, suffix: str) -> bytes:
    """Least objective, in money, with no more shortfall than the plan's: what its bound is a bound on."""
    from solver_models.milp import PlainModel  # Pyomo takes a second to load

    problem, linear = formulation.problem, Linearisation.of(formulation)
    if linear is not None:
        choice = formulation.choice_of(Evaluation.of_works(formulation.terms, plan.works).schedule)
        problem = linear.below(problem.allowed, linear.p0(choice))
    cap = Solution(shortfall=plan.shortfall).shortfall_cap if plan.shortfall >= NO_SHORTFALL else 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model{suffix.lower()}")
        PlainModel(problem, Goal(1, 0, cap)).write(path)
        return path.read_bytes()
