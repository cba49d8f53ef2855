"""The least flat budget that holds the norm, and the earliest year from which the given budget holds it."""

import math
from concurrent.futures import Executor
from typing import Any

import numpy as np

from renewal.messages import Notices
from renewal.planning.control import Control
from renewal.planning.evaluation import Evaluation
from renewal.planning.figures import works_of
from renewal.planning.formulation import Formulation
from renewal.whatifs.holding import can_hold_norm
from renewal.whatifs.least_budget import TRIAL_SHARE_OF_TIME, LeastBudget, budget_needed, least_budget
from renewal.whatifs.steps import Steps
from renewal.whatifs.variants import at_budget, part_of, with_norm_from
from solver_models.arrays import Integers
from solver_models.problem import NO_SHORTFALL

# The least budget is sought to this many times the gap: 4 % by default.
_PRECISION_IN_GAPS = 8


class Thresholds:
    """`year` is the first from which the norm was held; from none before `year_bound` can it be."""

    def __init__(self, base: Formulation, budget: float | list[float] | None) -> None:
        self._base, self._scenario = base, base.terms.model.scenario
        self._given = None if budget is None else at_budget(base, np.array(budget, float))
        self._has_norm = base.terms.model.supply is not None or bool(base.options.overdue.any())
        self.least, self.year_bound = LeastBudget(None, math.inf), self._scenario.first_year
        self.year: int | None = None

    def seek(self, control: Control, pool: Executor, steps: Steps) -> None:
        years = pool.submit(self._seek_year, control)
        if self._has_norm:
            self.least = least_budget(self._base, control, _PRECISION_IN_GAPS * control.gap)
        steps.finish("least_budget")
        years.result()
        steps.finish("earliest_year")

    def learn_from(self, choice: Integers | None) -> None:
        """A plan found for another purpose may beat what a search short of time has found."""
        if choice is None or not self._has_norm:
            return
        evaluation = Evaluation(self._base.terms, self._base.schedule_of(choice))
        needed = budget_needed(self._base, choice)
        if evaluation.shortfall < NO_SHORTFALL and (self.least.amount is None or needed < self.least.amount):
            self.least = LeastBudget(needed, min(self.least.bound, needed), choice)
        missed = np.flatnonzero(evaluation.excess.any(axis=0))
        year = self._scenario.first_year + int(missed.max(initial=-1)) + 1
        is_earlier = year < (self.year or self._scenario.plan_years[-1] + 1) and not evaluation.overdue.any()
        if is_earlier and self._given is not None and self._given.problem.admits(choice):
            self.year, self.year_bound = year, min(self.year_bound, year)

    def warn(self, notices: Notices) -> None:
        """Why a figure is missing."""
        if not self._has_norm:
            notices.warn("whatifs.no_norm")
            return
        if self.least.amount is None:
            is_proven = math.isinf(self.least.bound)
            notices.warn("whatifs.no_budget_holds" if is_proven else "whatifs.least_budget_not_found")
        if self._given is None:
            notices.warn("whatifs.no_given_budget")
        elif self.year is None:
            is_proven = self.year_bound not in self._scenario.plan_years
            notices.warn("whatifs.no_year_holds" if is_proven else "whatifs.earliest_year_not_found")

    def figures(self) -> dict[str, Any]:
        terms, least, works = self._base.terms, self.least, []
        if least.choice is not None:
            schedule = self._base.schedule_of(least.choice)
            works = works_of(Evaluation(terms, schedule), Evaluation(terms, terms.no_works()))
        has_year = self._has_norm and self._given is not None and self.year_bound in self._scenario.plan_years
        return {
            "least_budget": least.amount,
            "least_budget_bound": None if math.isinf(least.bound) else least.bound,
            "least_budget_works": works,
            "earliest_year": self.year,
            "earliest_year_bound": self.year_bound if has_year else None,
        }

    def _seek_year(self, control: Control) -> None:
        """By bisection, from the scenario's own year."""
        low, high = self._scenario.first_year, self._scenario.plan_years[-1]
        year = low + self._scenario.first_norm_offset
        while self._has_norm and self._given is not None and low <= high and not control.is_over:
            verdict = can_hold_norm(with_norm_from(self._given, year), part_of(control, TRIAL_SHARE_OF_TIME))
            if verdict.holding is not None:
                self.year, high = year, year - 1
            else:
                low, self.year_bound = year + 1, year + 1 if verdict.impossible else self.year_bound
            year = (low + high + 1) // 2
