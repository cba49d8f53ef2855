"""The frontier: damage and compliance against the budget."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np

from renewal.assets.model import build_model
from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S
from renewal.inputs.project import Project
from renewal.messages import InputError, Notices, listed
from renewal.planning.control import Control
from renewal.planning.evaluation import Evaluation
from renewal.planning.figures import figures_of, works_of
from renewal.planning.formulation import Formulation
from renewal.planning.rules import build_terms
from renewal.whatifs.results import Frontier, Point, told
from renewal.whatifs.steps import OnStep, ShouldStop, Steps
from renewal.whatifs.thresholds import LeastBudget, ample_budget, earliest_year, least_budget
from renewal.whatifs.variants import at_budget, attempt, part_of
from solver_models import process
from solver_models.arrays import Integers
from solver_models.problem import relative_gap
from solver_models.solution import Solution

_MOST_POINTS = 50
_SEARCHES_AT_ONCE = 2
# The least budget is sought to this many times the gap: 4 % by default.
_PRECISION_IN_GAPS = 8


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
    given = _given(base, project)
    steps = Steps(2 + (points if budgets is None else len(set(budgets))), on_progress)
    with ThreadPoolExecutor(_SEARCHES_AT_ONCE) as pool:
        least, year = _thresholds(base, given, part_of(control, 0.6), pool, steps, notices)
        amounts = _spread(base, project, least, points) if budgets is None else sorted(set(budgets))
        shares = [amounts[start::_SEARCHES_AT_ONCE] for start in range(_SEARCHES_AT_ONCE)]
        solved = pool.map(lambda share: _solve_points(base, share, least, control, steps), shares)
        solutions = {amount: solution for share in solved for amount, solution in share.items()}
    return Frontier(
        currency=project.scenario.currency,
        from_year=project.scenario.first_year + project.scenario.first_norm_offset,
        points=_points(base, solutions, notices),
        **_least_figures(base, least),
        earliest_year=year[0],
        earliest_year_bound=year[1],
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


def _given(base: Formulation, project: Project) -> Formulation | None:
    budget = project.scenario.budget
    return None if budget is None else at_budget(base, np.array(budget, float))


def _thresholds(
    base: Formulation,
    given: Formulation | None,
    control: Control,
    pool: ThreadPoolExecutor,
    steps: Steps,
    notices: Notices,
) -> tuple[LeastBudget | None, tuple[int | None, int | None]]:
    last_year = base.terms.model.scenario.plan_years[-1]
    has_norm = base.terms.model.supply is not None or base.options.overdue.any()
    years = pool.submit(earliest_year, given, control) if has_norm and given is not None else None
    least = least_budget(base, control, _PRECISION_IN_GAPS * control.gap) if has_norm else None
    steps.finish("least_budget")
    year, bound = (None, None) if years is None else years.result()
    steps.finish("earliest_year")
    if least is None:
        notices.warn("whatifs.no_norm")
    elif least.amount is None:
        notices.warn(
            "whatifs.no_budget_holds" if math.isinf(least.bound) else "whatifs.least_budget_not_found"
        )
    if has_norm and given is None:
        notices.warn("whatifs.no_given_budget")
    elif bound is not None and year is None:
        notices.warn("whatifs.no_year_holds" if bound > last_year else "whatifs.earliest_year_not_found")
    return least, (year, bound if bound is not None and bound <= last_year else None)


def _spread(base: Formulation, project: Project, least: LeastBudget | None, points: int) -> list[float]:
    given, needed = float(np.mean(project.scenario.budget or 0)), 0 if least is None else least.amount or 0
    top = 2 * given if 2 * given > needed else float(f"{1.25 * needed:.2g}")
    top = top or float(f"{ample_budget(base) / project.scenario.years:.2g}")
    return sorted({top * step / points for step in range(1, points + 1)})


def _solve_points(
    base: Formulation, amounts: list[float], least: LeastBudget | None, control: Control, steps: Steps
) -> dict[float, Solution]:
    """Each search starts from the plan of a lower budget, which it can always afford."""
    solutions: dict[float, Solution] = {}
    start: Integers | None = None
    for number, amount in enumerate(amounts):
        if least is not None and least.amount is not None and least.amount <= amount:
            start = start if number and amounts[number - 1] >= least.amount else least.choice
        if control.is_cancelled():
            break
        search = replace(part_of(control, 1 / (len(amounts) - number)), quick=True)
        solutions[amount] = attempt(at_budget(base, amount), search, start)
        start = solutions[amount].choice
        steps.finish(f"{amount:.10g}")
    return solutions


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


def _least_figures(base: Formulation, least: LeastBudget | None) -> dict[str, Any]:
    terms, works = base.terms, []
    if least is not None and least.choice is not None:
        works = works_of(
            Evaluation(terms, base.schedule_of(least.choice)), Evaluation(terms, terms.no_works())
        )
    return {
        "least_budget": None if least is None else least.amount,
        "least_budget_bound": None if least is None or math.isinf(least.bound) else least.bound,
        "least_budget_works": works,
    }
