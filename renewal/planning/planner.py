"""From a project to a plan."""

from collections.abc import Callable
from dataclasses import replace
from importlib.metadata import version

from renewal.assets.model import build_model
from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S
from renewal.inputs.project import Project
from renewal.messages import InputError, Notice, Notices, Place
from renewal.planning.control import Control
from renewal.planning.evaluation import Evaluation
from renewal.planning.figures import figures_of, overdue_of, savings_of, works_of
from renewal.planning.formulation import Formulation
from renewal.planning.optimisation import optimise
from renewal.planning.reasons import below_norm_of, warn_of_unaffordable
from renewal.planning.results import Plan, Progress, Status
from renewal.planning.rules import build_terms
from solver_models import process
from solver_models.problem import relative_gap
from solver_models.solution import Solution

# Evaluating and writing a plan take about this long for each section, and the search leaves time for them.
_FINISHING_S_PER_SECTION = 2e-5


def plan(
    project: Project,
    *,
    budget: float | list[float] | None = None,
    gap: float = DEFAULT_GAP,
    time_limit: float = DEFAULT_TIME_LIMIT_S,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """The programme with the least shortfall, then the least objective, within the budget.

    The search ends at the relative `gap`, after `time_limit` seconds, or when `should_stop` returns true;
    each gives the best plan so far with its bounds. `budget` replaces the scenario's.
    """
    control = Control(gap, time_limit, on_progress, should_stop)
    process.warm_up()
    return plan_of(formulate(project if budget is None else with_budget(project, budget)), control)


def with_budget(project: Project, budget: float | list[float]) -> Project:
    amounts = budget if isinstance(budget, list) else [budget] * project.scenario.years
    if len(amounts) != project.scenario.years or not all(0 <= amount <= 1e18 for amount in amounts):
        raise InputError.of("planning.bad_budget", years=project.scenario.years)
    money = list(map(float, budget)) if isinstance(budget, list) else float(budget)
    return replace(project, scenario=project.scenario.model_copy(update={"budget": money}))


def check(project: Project) -> list[Notice]:
    """Every warning and assumption of the project's model and rules; raises `InputError` on errors."""
    return list(build_terms(build_model(project)).model.notices)


def formulate(project: Project) -> Formulation:
    if project.scenario.budget is None:
        raise InputError.of("planning.no_budget", Place("scenario.toml"))
    terms = build_terms(build_model(project))
    return Formulation(terms, terms.model.options())


def plan_of(formulation: Formulation, control: Control) -> Plan:
    finishing_s = _FINISHING_S_PER_SECTION * len(formulation.terms.section)
    search = replace(control, time_limit_s=max(control.time_limit_s - finishing_s, 1e-3))
    return describe(formulation, optimise(formulation, search), control)


def describe(formulation: Formulation, solution: Solution, control: Control) -> Plan:
    """Only the choice and the bounds come from the solver; every other figure is recomputed."""
    assert solution.choice is not None
    terms, model = formulation.terms, formulation.terms.model
    evaluation = Evaluation(terms, formulation.schedule_of(solution.choice))
    if evaluation.broken_limits:
        raise RuntimeError(f"The solver's plan breaks {evaluation.broken_limits}, so it is not returned.")
    untouched = Evaluation(terms, terms.no_works())
    notices = Notices(model.notices)
    below_norm = below_norm_of(evaluation, formulation, notices)
    warn_of_unaffordable(formulation, notices)
    overdue = overdue_of(evaluation)
    if overdue:
        notices.warn("planning.overdue", count=len({row.section for row in overdue}))
    if model.supply is not None and model.supply.downtime is not None:
        notices.assume("planning.p0_held")
    bound = min(solution.bound, evaluation.objective)
    return Plan(
        **dict(figures_of(evaluation)),
        product_version=version("renewal"),
        status=_status(solution, control),
        bound=bound,
        gap=relative_gap(evaluation.objective, bound),
        shortfall_bound=min(solution.shortfall_bound, evaluation.shortfall),
        savings=savings_of(evaluation, untouched),
        without_works=figures_of(untouched),
        works=works_of(evaluation, untouched),
        below_norm=below_norm,
        overdue=overdue,
        warnings=[notice.text() for notice in notices],
        notices=list(notices),
        scenario=model.scenario.model_dump(mode="json", exclude_none=True),
    )


def _status(solution: Solution, control: Control) -> Status:
    if solution.proven(control.gap):
        return "optimal"
    return "cancelled" if control.is_cancelled() else "time_limit"
