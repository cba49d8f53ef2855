"""The frontier: damage and compliance against the budget."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from renewal.assets.model import build_model
from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S
from renewal.inputs.project import Project
from renewal.messages import InputError, Notices, listed
from renewal.planning.control import Control
from renewal.planning.evaluation import Evaluation
from renewal.planning.figures import figures_of
from renewal.planning.formulation import Formulation
from renewal.planning.rules import build_terms
from renewal.whatifs.least_budget import LeastBudget, ample_budget
from renewal.whatifs.results import Frontier, Point, told
from renewal.whatifs.steps import OnStep, ShouldStop, Steps
from renewal.whatifs.strategies import RulesOfThumb
from renewal.whatifs.thresholds import Thresholds
from renewal.whatifs.variants import at_budget, attempt, part_of
from solver_models import process
from solver_models.problem import relative_gap
from solver_models.solution import Solution

_MOST_POINTS = 50
_SEARCHES_AT_ONCE = 2
_THRESHOLDS_SHARE_OF_TIME = 0.6
# Budgets too small for the norm take by far the longest to search, and are there only to show the trend.
_GAP_BELOW_NORM = 0.1


def frontier(
    project: Project,
    *,
    budgets: Sequence[float] | None = None,
    points: int = 10,
    gap: float = DEFAULT_GAP,
    time_limit: float = DEFAULT_TIME_LIMIT_S,
    on_progress: OnStep = None,
    should_stop: ShouldStop = None,
) -> Frontier:
    """A quick plan at each flat budget, the least that holds the norm, and the earliest year it can be held.

    Without `budgets`, `points` are spread evenly up to twice the scenario's budget, or beyond the least.
    `time_limit` holds for the whole.
    """
    control = Control(gap, time_limit, should_stop=should_stop)
    _check(budgets, points)
    process.warm_up()
    terms = build_terms(build_model(_without_budget(project)))
    base, notices = Formulation(terms, terms.model.options()), Notices(terms.model.notices)
    steps = Steps(2 + (points if budgets is None else len(set(budgets))), on_progress)
    with ThreadPoolExecutor(_SEARCHES_AT_ONCE) as pool:
        thresholds = Thresholds(base, project.scenario.budget)
        thresholds.seek(part_of(control, _THRESHOLDS_SHARE_OF_TIME), pool, steps)
        least = thresholds.least
        amounts = _spread(base, project, least, points) if budgets is None else sorted(set(budgets))

        def solve(number: int) -> Solution | None:
            if control.is_cancelled():
                return None
            turn = part_of(control, 1 / math.ceil((len(amounts) - number) / _SEARCHES_AT_ONCE))
            solution = _solve_point(base, amounts[number], least, turn)
            steps.finish(f"{amounts[number]:.10g}")
            return solution

        solved = zip(amounts, pool.map(solve, range(len(amounts))), strict=True)
        solutions = {amount: solution for amount, solution in solved if solution is not None}
    for choice in (least.choice, *(solution.choice for solution in solutions.values())):
        thresholds.learn_from(choice)
    thresholds.warn(notices)
    if terms.model.supply is not None and terms.model.supply.downtime is not None:
        notices.assume("planning.p0_held")
    return Frontier(
        currency=project.scenario.currency,
        from_year=project.scenario.first_year + project.scenario.first_norm_offset,
        points=_points(base, solutions, notices),
        **thresholds.figures(),
        **told(notices),
    )


def _check(budgets: Sequence[float] | None, points: int) -> None:
    count = points if budgets is None else len(budgets)
    if not 1 <= count <= _MOST_POINTS:
        raise InputError.of("whatifs.out_of_range", name="points", value=count, least=1, most=_MOST_POINTS)
    for amount in budgets or ():
        if not 0 <= amount <= 1e18:
            raise InputError.of(
                "whatifs.out_of_range", name="budget", value=str(amount), least=0, most="1e18"
            )


def _without_budget(project: Project) -> Project:
    """Commitments that the scenario's budget cannot pay for are no error here: another budget may."""
    return replace(project, scenario=project.scenario.model_copy(update={"budget": None}))


def _spread(base: Formulation, project: Project, least: LeastBudget, points: int) -> list[float]:
    given, needed = float(np.mean(project.scenario.budget or 0)), least.amount or 0
    top = 2 * given if 2 * given > needed else float(f"{1.25 * needed:.2g}")
    top = top or float(f"{ample_budget(base) / project.scenario.years:.2g}")
    return sorted({top * step / points for step in range(1, points + 1)})


def _solve_point(base: Formulation, amount: float, least: LeastBudget, control: Control) -> Solution:
    """Where the time runs out, a rule of thumb may still do better than the search had."""
    formulation, gap = at_budget(base, amount), control.gap
    start = least.choice if least.amount is not None and least.amount <= amount else None
    if amount < least.bound < math.inf:
        gap = max(gap, _GAP_BELOW_NORM)
    solution = attempt(formulation, replace(control, gap=gap, quick=True), start)
    if solution.choice is None or control.seconds_left > 0:
        return solution
    choice = RulesOfThumb(formulation, solution.choice).choice("risk_per_cost")
    found = Evaluation(formulation.terms, formulation.schedule_of(choice))
    if found.broken_limits or not solution.is_beaten_by(found.shortfall, found.objective):
        return solution
    return replace(solution, choice=choice, value=found.objective, shortfall=found.shortfall)


def _points(base: Formulation, solutions: dict[float, Solution], notices: Notices) -> list[Point]:
    """More money never shows a worse plan: a better one from a lower budget takes its place."""
    points, best, missed = [], Solution(), []
    for amount, solution in sorted(solutions.items()):
        if solution.choice is not None and best.is_beaten_by(solution.shortfall, solution.value):
            best = solution
        if best.choice is None:
            missed.append(f"{amount:.10g}")
            continue
        evaluation = Evaluation(base.terms, base.schedule_of(best.choice))
        figures, bound = figures_of(evaluation), min(solution.bound, evaluation.objective)
        norm_years = evaluation.p[:, base.terms.model.scenario.first_norm_offset :]
        points.append(
            Point(
                **{key: value for key, value in figures if key in Point.model_fields},
                budget=amount,
                bound=bound,
                gap=relative_gap(figures.objective, bound),
                shortfall_bound=min(solution.shortfall_bound, figures.shortfall),
                min_p=norm_years.min() if norm_years.size else None,
            )
        )
    if missed:
        notices.warn("whatifs.points_without_plan", budgets=listed(missed))
    return points
