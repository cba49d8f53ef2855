"""The optimised plan beside rules of thumb and other scenarios, all scored by the one evaluator."""

from collections.abc import Iterator, Mapping, Sequence

from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S
from renewal.inputs.project import Project
from renewal.messages import InputError, Notice, Notices, listed
from renewal.planning.control import Control
from renewal.planning.evaluation import Evaluation
from renewal.planning.figures import figures_of, works_of
from renewal.planning.formulation import Formulation
from renewal.planning.planner import formulate, plan_of
from renewal.planning.results import Figures, Plan
from renewal.planning.terms import Terms
from renewal.whatifs.results import Comparison, Strategy, told
from renewal.whatifs.saved import Programme, differences
from renewal.whatifs.steps import OnStep, ShouldStop, Steps
from renewal.whatifs.strategies import STRATEGIES, RulesOfThumb
from solver_models import process

# Objectives can be set side by side only if these settings agree.
_YARDSTICK = ("kind", "currency", "objective", "first_year", "years", "appraisal_years", "discount_rate")


def compare(
    project: Project,
    scenarios: Mapping[str, Project] | None = None,
    *,
    strategies: Sequence[str] | None = None,
    gap: float = DEFAULT_GAP,
    time_limit: float = DEFAULT_TIME_LIMIT_S,
    on_progress: OnStep = None,
    should_stop: ShouldStop = None,
) -> Comparison:
    """`optimised`, then the `strategies` (by default all that apply), then each scenario's best plan.

    `time_limit` holds for each plan that is optimised.
    """
    scenarios, names = scenarios or {}, _checked(strategies, scenarios or {})
    control = Control(gap, time_limit, should_stop=should_stop)
    process.warm_up()
    formulation, steps = formulate(project), Steps(1 + len(names) + len(scenarios), on_progress)
    plan = plan_of(formulation, control)
    rows, notices = [_planned("optimised", plan, plan, formulation.terms)], Notices(plan.notices)
    steps.finish("optimised")
    for name, row in _rules_of_thumb(formulation, plan, names):
        if row is not None:
            rows.append(row)
        elif strategies is not None:
            notices.warn("whatifs.strategy_does_not_apply", name=name)
        steps.finish(name)
    for name, other in scenarios.items():
        if control.is_cancelled():
            notices.warn("whatifs.scenario_skipped", name=name)
            continue
        own, terms = _plan_scenario(name, other, Control(gap, time_limit, should_stop=should_stop))
        rows.append(_planned(name, own, plan, terms))
        notices.extend(_named(name, notice) for notice in own.notices if notice not in plan.notices)
        unlike = [key for key in _YARDSTICK if own.scenario[key] != plan.scenario[key]]
        if unlike:
            notices.warn("whatifs.other_yardstick", name=name, keys=listed(unlike))
        steps.finish(name)
    return Comparison(currency=project.scenario.currency, strategies=rows, **told(notices))


def strategies_beside(project: Project, plan: Plan) -> Comparison:
    """The rules of thumb beside a finished plan, with no search."""
    formulation = Programme.of(project, plan).formulation
    rows = [row for _, row in _rules_of_thumb(formulation, plan, STRATEGIES[1:]) if row is not None]
    first = _planned("optimised", plan, plan, formulation.terms)
    return Comparison(currency=project.scenario.currency, strategies=[first, *rows], **told([]))


def _checked(strategies: Sequence[str] | None, scenarios: Mapping[str, Project]) -> list[str]:
    for name in strategies or ():
        if name not in STRATEGIES:
            raise InputError.of("whatifs.unknown_strategy", name=name, known=listed(STRATEGIES))
    for name in scenarios:
        if name in STRATEGIES:
            raise InputError.of("whatifs.name_taken", name=name)
    return [name for name in STRATEGIES[1:] if strategies is None or name in strategies]


def _rules_of_thumb(
    formulation: Formulation, plan: Plan, names: Sequence[str]
) -> Iterator[tuple[str, Strategy | None]]:
    terms = formulation.terms
    rules = RulesOfThumb(formulation, formulation.choice_of(Evaluation.of_works(terms, plan.works).schedule))
    untouched = Evaluation(terms, terms.no_works())
    for name in names:
        if not rules.applies(name):
            yield name, None
            continue
        evaluation = Evaluation(terms, formulation.schedule_of(rules.choice(name)))
        works = works_of(evaluation, untouched)
        row = {
            "works": works,
            "differences": differences(plan.works, works),
            "links_cost": _links_cost(terms),
        }
        yield name, Strategy(name=name, type="strategy", **dict(figures_of(evaluation)), **row)


def _plan_scenario(name: str, project: Project, control: Control) -> tuple[Plan, Terms]:
    try:
        formulation = formulate(project)
        return plan_of(formulation, control), formulation.terms
    except InputError as error:
        raise named_error(name, error) from None


def named_error(name: str, error: InputError) -> InputError:
    """The errors of one scenario among several, each marked with its name."""
    return InputError(_named(name, notice) for notice in error.notices if notice.level == "error")


def _named(name: str, notice: Notice) -> Notice:
    return notice.model_copy(update={"file": f"[{name}] {notice.file or ''}".strip()})


def _planned(name: str, plan: Plan, optimised: Plan, terms: Terms) -> Strategy:
    return Strategy(
        **{key: getattr(plan, key) for key in (*Figures.model_fields, "status", "bound", "gap", "works")},
        name=name,
        type="strategy" if plan is optimised else "scenario",
        links_cost=_links_cost(terms),
        differences=differences(optimised.works, plan.works),
    )


def _links_cost(terms: Terms) -> float:
    """The links are the last sections of the register."""
    links, price = terms.model.scenario.edits.links, terms.model.price[:, 0]
    defaults = price[len(price) - len(links) :]
    return float(
        sum(
            default if link.cost is None else link.cost for link, default in zip(links, defaults, strict=True)
        )
    )
