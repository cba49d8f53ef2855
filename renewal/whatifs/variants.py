"""The same terms with one thing changed."""

from copy import copy
from dataclasses import replace

import numpy as np

from renewal.messages import InputError
from renewal.planning.control import Control
from renewal.planning.formulation import Formulation
from renewal.planning.optimisation import optimise
from renewal.planning.rules.budget import counted_years
from renewal.planning.terms import Restriction
from solver_models.arrays import Floats, Integers
from solver_models.solution import Solution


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


def restricted(formulation: Formulation, restriction: Restriction) -> Formulation:
    terms = formulation.terms
    return Formulation(replace(terms, restrictions=[*terms.restrictions, restriction]), formulation.options)


def attempt(formulation: Formulation, control: Control, start: Integers | None = None) -> Solution:
    """As `optimise`, but where it finds no plan there is no choice; and an infinite bound if none exists."""
    if not formulation.problem.allowed.any(axis=1).all():
        return Solution(shortfall_bound=np.inf)
    try:
        return optimise(formulation, control, start)
    except InputError as error:
        proven = any(notice.code == "rules.contradiction" for notice in error.notices)
        return Solution(shortfall_bound=np.inf if proven else 0)


def part_of(control: Control, share: float) -> Control:
    """The same control, with this share of the time that is left."""
    return replace(control, time_limit_s=control.time_limit_s - (1 - share) * max(control.seconds_left, 0))
