"""The same terms with one thing changed, and the question whether a plan can hold the norm under them."""

from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from renewal.messages import InputError
from renewal.planning.control import Control
from renewal.planning.formulation import Formulation
from renewal.planning.optimisation import optimise
from renewal.planning.rules.budget import counted_years
from solver_models.arrays import Floats, Integers
from solver_models.problem import NO_SHORTFALL
from solver_models.solution import Solution

# A search with this gap ends as soon as it has a plan without shortfall, or a proof that there is none.
_YES_OR_NO_GAP = 0.99
_SURE_SHORTFALL = 1e-7


class Verdict(NamedTuple):
    """With neither a choice nor a proof, the time ran out."""

    holding: Integers | None
    impossible: bool


def budget_rows(formulation: Formulation) -> Floats:
    """[row, year]: which years' money each row of the general budget has."""
    scenario = formulation.terms.model.scenario
    return counted_years(scenario.years, scenario.rules.carry_over)


def at_budget(formulation: Formulation, amount: float | Floats) -> Formulation:
    """With this general budget, flat or by year. Pots and caps stay as they are."""
    terms = formulation.terms
    general, *others = terms.limits
    pots = terms.budget - np.array(terms.model.scenario.budget or 0)
    limits = [replace(general, most=(budget_rows(formulation) * amount).sum(axis=1)), *others]
    return Formulation(replace(terms, budget=pots + amount, limits=limits), formulation.options)


def with_norm_from(formulation: Formulation, year: int) -> Formulation:
    model = copy(formulation.terms.model)
    reliability = model.scenario.reliability.model_copy(update={"from_year": year})
    model.scenario = model.scenario.model_copy(update={"reliability": reliability})
    return Formulation(replace(formulation.terms, model=model), formulation.options)


def attempt(formulation: Formulation, control: Control, start: Integers | None = None) -> Solution:
    """As `optimise`, but where it finds no plan there is no choice; and an infinite bound if none exists."""
    if not formulation.problem.allowed.any(axis=1).all():
        return Solution(shortfall_bound=np.inf)
    try:
        return optimise(formulation, control, start)
    except InputError as error:
        proven = any(notice.code == "rules.contradiction" for notice in error.notices)
        return Solution(shortfall_bound=np.inf if proven else 0)


def is_within_reach(formulation: Formulation) -> bool:
    """Whether the norm would hold if every piece could take its best affordable option at once."""
    problem, supply = formulation.problem, formulation.terms.model.supply
    if np.where(problem.allowed, problem.penalty, np.inf).min(axis=1).sum() >= NO_SHORTFALL:
        return False
    if supply is None:
        return True
    hazard = supply.hazard(formulation.failure_range(problem.allowed)[0])
    if supply.downtime is not None:
        # More failures elsewhere lower p0, and with it the hazard; so p0 is taken at its least.
        fewest, most = formulation.failure_range(problem.allowed)
        hazard = hazard * supply.p0(most) / supply.p0(fewest)
    return bool((hazard <= supply.allowance[:, None] + NO_SHORTFALL).all())


def can_hold_norm(formulation: Formulation, control: Control) -> Verdict:
    if not is_within_reach(formulation):
        return Verdict(None, impossible=True)
    solution = attempt(formulation, replace(control, gap=_YES_OR_NO_GAP))
    holds = solution.shortfall < NO_SHORTFALL
    return Verdict(
        solution.choice if holds else None, not holds and solution.shortfall_bound > _SURE_SHORTFALL
    )


def part_of(control: Control, share: float) -> Control:
    """The same control, with this share of the time that is left."""
    return replace(control, time_limit_s=control.time_limit_s - (1 - share) * max(control.seconds_left, 0))
