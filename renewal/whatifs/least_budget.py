"""The least flat budget that holds the norm."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context

import numpy as np

from renewal.planning.control import Control
from renewal.planning.formulation import Formulation
from renewal.whatifs.holding import can_hold_norm, holding_among, is_within_reach, squeeze_of
from renewal.whatifs.variants import at_budget, budget_rows, part_of
from solver_models.arrays import Integers

TRIAL_SHARE_OF_TIME = 0.25
_FINEST_PRECISION = 0.005
_STEPS_ABOVE_BOUND = (0.6, 0.95, 2)  # in units of the precision


@dataclass(frozen=True, eq=False)
class LeastBudget:
    amount: float | None  # None where no plan that holds the norm was found
    bound: float  # infinite where no budget holds it
    choice: Integers | None = None


def ample_budget(formulation: Formulation) -> float:
    """A yearly budget that no programme can exceed."""
    terms = formulation.terms
    return float((terms.price.max(axis=1).sum() + terms.site_price.sum()) * terms.price_index.max())


def budget_needed(formulation: Formulation, choice: Integers) -> float:
    """The least flat budget that pays for a choice."""
    use = formulation.terms.use(formulation.terms.limits[0], formulation.schedule_of(choice))
    return _rounded_up((use / budget_rows(formulation).sum(axis=1)).max())


def least_budget(formulation: Formulation, control: Control, precision: float) -> LeastBudget:
    """Until the amount is within `precision` of the bound, or of an amount not settled in its time."""
    return _Bracket(formulation, control, max(precision, _FINEST_PRECISION)).close()


class _Bracket:
    """The norm was held at `held` and not at `failed`; it cannot be below `bound`."""

    def __init__(self, formulation: Formulation, control: Control, precision: float) -> None:
        self.formulation, self.control, self.precision = formulation, control, precision
        self.bound, self.failed, self.held = 0.0, 0.0, math.inf
        self.choice: Integers | None = None

    def close(self) -> LeastBudget:
        ample = ample_budget(self.formulation)
        if not is_within_reach(at_budget(self.formulation, ample)):
            return LeastBudget(None, math.inf)
        self._try(0.0)
        amount = self.formulation.terms.budget.mean() or ample / 100
        while self.choice is None and self.failed < ample and not self.control.is_over:
            self._try(_rounded_up(min(amount, ample)))
            amount *= 2
        if self.choice is None:
            return LeastBudget(None, math.inf if self.bound >= ample else self.bound)
        if self._is_open:
            self._squeeze()
        while self._is_open:
            self._try(_rounded_up(math.sqrt(self.failed * self.held) or self.held / 2))
        return LeastBudget(self.held, min(self.bound, self.held), self.choice)

    @property
    def _is_open(self) -> bool:
        return self.held > (1 + self.precision) * self.failed and not self.control.is_over

    def _try(self, amount: float) -> None:
        verdict = can_hold_norm(at_budget(self.formulation, amount), self._turn())
        if verdict.holding is not None:
            self._keep(verdict.holding, amount)
        else:
            self.failed, self.bound = amount, amount if verdict.impossible else self.bound

    def _squeeze(self) -> None:
        """Prove a bound at one stroke, then look just above it."""
        top = at_budget(self.formulation, self.held)
        general = top.terms.limits[0].most
        cuttable = np.pad(general, (0, len(top.problem.limit) - len(general)))
        squeeze = squeeze_of(top, cuttable, part_of(self.control, 2 * TRIAL_SHARE_OF_TIME))
        likeliest = squeeze.settle()
        self.bound = max(self.bound, self.held * (1 - squeeze.most_cut))
        self.failed = max(self.failed, self.bound)
        for step in _STEPS_ABOVE_BOUND:
            amount = _rounded_up(self.failed * (1 + step * self.precision))
            if amount >= self.held or not self._is_open:
                return
            choice = holding_among(at_budget(self.formulation, amount), likeliest, self._turn())
            if choice is not None:
                self._keep(choice, amount)

    def _keep(self, choice: Integers, amount: float) -> None:
        self.held, self.choice = min(amount, budget_needed(self.formulation, choice)), choice

    def _turn(self) -> Control:
        return part_of(self.control, TRIAL_SHARE_OF_TIME)


def _rounded_up(amount: float) -> float:
    """To four digits, so that the figure that is printed is one that holds the norm."""
    return float(Context(prec=4, rounding=ROUND_CEILING).create_decimal(repr(float(amount))))
