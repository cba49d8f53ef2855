"""The least flat budget that holds the norm, and the earliest year from which a budget holds it."""

import math
from dataclasses import dataclass

from renewal.planning.control import Control
from renewal.planning.formulation import Formulation
from renewal.whatifs.variants import at_budget, can_hold_norm, part_of, with_norm_from
from solver_models.arrays import Integers

_TRIAL_SHARE_OF_TIME = 0.25
_FINEST_PRECISION = 1e-6


@dataclass(frozen=True, eq=False)
class LeastBudget:
    amount: float | None  # None where no plan that holds the norm was found
    bound: float  # infinite where no budget holds it
    choice: Integers | None = None


def ample_budget(formulation: Formulation) -> float:
    """A yearly budget that no programme can exceed."""
    terms = formulation.terms
    return float((terms.price.max(axis=1).sum() + terms.site_price.sum()) * terms.price_index.max())


def least_budget(formulation: Formulation, control: Control, precision: float) -> LeastBudget:
    """Bisection, until the amount is within `precision` of the bound or the time is up."""
    ratio, ample = 1 + max(precision, _FINEST_PRECISION), ample_budget(formulation)
    nothing = can_hold_norm(at_budget(formulation, 0), part_of(control, _TRIAL_SHARE_OF_TIME))
    if nothing.holding is not None:
        return LeastBudget(0.0, 0.0, nothing.holding)
    bound, failed, held, choice = 0.0, 0.0, math.inf, None
    amount = formulation.terms.budget.mean() or ample / 100
    while held > ratio * failed and failed < ample and not control.is_over:
        verdict = can_hold_norm(at_budget(formulation, amount), part_of(control, _TRIAL_SHARE_OF_TIME))
        if verdict.holding is not None:
            held, choice = amount, verdict.holding
        else:
            failed, bound = amount, amount if verdict.impossible else bound
        amount = min(ample, 2 * failed) if choice is None else math.sqrt(failed * held) or held / 2
    return LeastBudget(None if choice is None else held, math.inf if bound >= ample else bound, choice)


def earliest_year(formulation: Formulation, control: Control) -> tuple[int | None, int]:
    """The first year from which the norm was held, and the first from which that is not ruled out."""
    scenario = formulation.terms.model.scenario
    found, bound = None, scenario.first_year
    low, high, year = (
        scenario.first_year,
        scenario.plan_years[-1],
        scenario.first_year + scenario.first_norm_offset,
    )
    while low <= high and not control.is_over:
        verdict = can_hold_norm(with_norm_from(formulation, year), part_of(control, _TRIAL_SHARE_OF_TIME))
        if verdict.holding is not None:
            found, high = year, year - 1
        else:
            low, bound = year + 1, year + 1 if verdict.impossible else bound
        year = (low + high + 1) // 2
    return found, bound
