"""Why a section has its action and year, or none; and what more money would be worth."""

from dataclasses import replace

import numpy as np

from renewal.defaults import DEFAULT_GAP
from renewal.inputs.project import Project
from renewal.inputs.selection import nearest
from renewal.messages import InputError, Notices
from renewal.planning.control import Control
from renewal.planning.results import Plan
from renewal.whatifs.forcing import Forcing
from renewal.whatifs.results import Explanation, Forced, Worth, told
from renewal.whatifs.saved import Programme
from renewal.whatifs.section_case import SectionCase
from renewal.whatifs.steps import OnStep, ShouldStop, Steps
from renewal.whatifs.variants import attempt, budget_rows, part_of
from renewal.whatifs.wording import reasons_of
from solver_models.arrays import Floats
from solver_models.solution import Solution

_MILLION = 1e6


def explain(
    project: Project,
    plan: Plan,
    section: str | None = None,
    *,
    action: str | None = None,
    year: int | None = None,
    solve: bool = True,
    gap: float = DEFAULT_GAP,
    time_limit: float = 20.0,
    on_progress: OnStep = None,
    should_stop: ShouldStop = None,
) -> Explanation:
    """The case for a section's works in a finished plan; without a section, only the worth of money.

    The choices forced are leaving the section alone and its best other work, or else `action` and `year`.
    Without `solve` there is no search, so nothing is forced and the worth of money is left out.
    """
    control, steps = Control(gap, time_limit, should_stop=should_stop), Steps(2, on_progress)
    programme = Programme.of(project, plan)
    case = None if section is None else SectionCase(programme, _position(programme, section))
    asked = None if case is None or (action is None and year is None) else case.option_with(action, year)
    notices, worth, forced = Notices(), [], []
    if solve:
        pricing = replace(part_of(control, 1 if case is None else 0.4), quick=True)
        priced = attempt(programme.formulation, pricing)
        if pricing.is_over and not priced.value_prices.any():
            notices.warn("whatifs.worth_not_found")
        else:
            worth = _worth(programme, priced, notices)
        steps.finish("worth_of_million")
        forced = (
            [] if case is None else _forced(case, _prices(programme, priced.value_prices), asked, control)
        )
        steps.finish("forced")
    works = [work for work in plan.works if work.section == section]
    reasons = [] if case is None else reasons_of(case, works, forced)
    return Explanation(
        currency=project.scenario.currency,
        section=section,
        reasons=reasons,
        text=[reason.text() for reason in reasons],
        works=works,
        alternatives=[] if case is None else case.alternatives(),
        needed_by=[] if case is None else case.needs,
        forced=forced,
        worth_of_million=worth,
        **told(notices),
    )


def _position(programme: Programme, section: str) -> int:
    index = programme.formulation.terms.model.section_index
    if section not in index:
        raise InputError.of("whatifs.unknown_section", section=section, near=nearest(section, index))
    return index[section]


def _prices(programme: Programme, given: Floats) -> Floats:
    return given if len(given) else np.zeros(len(programme.formulation.problem.limit))


def _worth(programme: Programme, solution: Solution, notices: Notices) -> list[Worth]:
    """From the prices of the general budget's rows in the relaxation."""
    rows = budget_rows(programme.formulation)
    objective, shortfall = (
        _MILLION * _prices(programme, prices)[: len(rows)] @ rows
        for prices in (solution.value_prices, solution.shortfall_prices)
    )
    notices.assume("whatifs.worth_is_marginal")
    return [
        Worth(year=year, objective_fall=objective[offset], shortfall_fall=shortfall[offset])
        for offset, year in enumerate(programme.formulation.terms.model.scenario.plan_years)
    ]


def _forced(case: SectionCase, prices: Floats, asked: int | None, control: Control) -> list[Forced]:
    forcing = Forcing(case.programme, case.pieces, prices)
    wanted = [0 if case.is_planned else None, forcing.rival()] if asked is None else [asked]
    options = [option for option in wanted if option is not None]
    return [
        forcing.force(option, case.works_of(option), part_of(control, 1 / (len(options) - number)))
        for number, option in enumerate(options)
    ]
