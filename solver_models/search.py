"""The search: least shortfall first, then least value. See docs/optimiser.md."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver_models.arrays import Integers
from solver_models.descent import Descent
from solver_models.greedy import filled
from solver_models.improvement import Improvement
from solver_models.neighbourhoods import any_admitted
from solver_models.problem import NO_SHORTFALL, Goal, Problem
from solver_models.reductions import no_worse_than, simplified, strict
from solver_models.relaxation import Proof, Relaxation
from solver_models.solution import SMALLEST_GAP, Effort, Solution
from solver_models.squeezing import Squeeze
from solver_models.trade_off import value_proofs
from solver_models.whole_works import with_whole_works

# A MILP needs this long to hand over its result before the deadline.
_HANDOVER_S = 0.25
_POLISHING_TURNS = 2


def search(problem: Problem, effort: Effort, known: Solution, report: Callable[[Solution], None]) -> Solution:
    """Improve on `known`, reporting each gain. Raises `NoPlanError` if no choice is admitted."""
    return _Search(problem, effort, known, report).run()


class _Search:
    """The floor is the shortfall that no choice can avoid, however much money it has."""

    def __init__(
        self, problem: Problem, effort: Effort, known: Solution, report: Callable[[Solution], None]
    ) -> None:
        self.effort, self.best, self.report = effort, known, report
        self.deadline = time.monotonic() + effort.seconds - min(_HANDOVER_S, effort.seconds / 10)
        self.whole = problem
        problem, self.origins = with_whole_works(problem)
        self.problem, self.floor = simplified(problem)
        self.floor_cap = self.floor * (1 + 1e-12) + NO_SHORTFALL
        self.gap = max(effort.gap, SMALLEST_GAP / 10)

    def run(self) -> Solution:
        self._keep(replace(self.best, shortfall_bound=max(self.best.shortfall_bound, self.floor)))
        if self.best.choice is None:
            choice = any_admitted(self.problem, self.deadline - time.monotonic())
            if choice is None:
                return self.best
            self._offer(choice)
        at_floor = self._begin_at_floor(patient=False)
        if at_floor is None or not self._is_at_floor():
            shortfall, relaxation = self._least_shortfall()
            if at_floor is None and self._is_at_floor():
                at_floor = self._begin_at_floor(patient=True)
            if at_floor is None or not self._is_at_floor():
                is_settled = shortfall.is_closed() or self.best.is_tolerated
                self._least_value_at_best(relaxation, to_the_end=is_settled and not self.effort.quick)
                return self.best
        at_floor.descent.offer(self._choice)
        at_floor.descent.raise_lower(-np.inf)
        at_floor.go_on(0 if self.effort.quick else np.inf)
        return self.best

    def _begin_at_floor(self, patient: bool) -> Improvement | None:
        """Least value with the norm hard. None where that is ruled out or, unless `patient`, unlikely."""
        if self.best.tolerated > self.floor_cap:
            return None
        problem = strict(self.problem)
        descent = self._value_descent(problem, Goal.least_value(problem), self._is_at_floor)
        if self._is_at_floor():
            descent.offer(self._choice)
        relaxation = descent.relax(patient)
        if relaxation.is_infeasible or (relaxation.is_strained and not patient):
            return None
        improvement = Improvement(descent)
        improvement.begin()
        if descent.choice is None and not descent.is_over() and not self._squeeze(problem):
            return None
        return improvement

    def _squeeze(self, problem: Problem) -> bool:
        """For a norm that takes nearly all the money. Returns whether it may hold."""
        narrow = self._value_descent(problem, Goal.least_value(problem), lambda: False)
        narrow.deadline -= narrow.seconds_left / 3  # for the least shortfall, should this fail
        squeeze = Squeeze(problem, problem.limit, narrow.is_over)
        narrow.problem = replace(problem, allowed=squeeze.settle())
        if squeeze.most_cut < -SMALLEST_GAP:
            return False
        if not narrow.relax().is_infeasible:
            Improvement(narrow).begin(dives=1 if self.effort.quick else 3)
        return True

    def _least_shortfall(self) -> tuple[Descent, Relaxation]:
        goal = Goal.least_shortfall(self.problem)
        unit = 1 / goal.shortfall_weight

        def on_bound(bound: float, proof: Proof) -> None:
            least = max(self.best.shortfall_bound, self.floor + bound * unit)
            prices = unit * proof.prices @ self.origins
            self._keep(replace(self.best, shortfall_bound=least, shortfall_prices=prices))

        descent = Descent(
            self.problem, goal, self.gap, self.deadline, self._offer_filled, on_bound, self.floor / unit
        )
        descent.lower = max(self.best.shortfall_bound - self.floor, 0) / unit
        relaxation = descent.relax()
        if self.best.is_tolerated:
            return descent, relaxation
        improvement = Improvement(descent)
        improvement.begin()
        descent.offer(self._choice)
        if not self.effort.quick and not descent.is_over():
            # What follows may last until the deadline: the value has a turn now, and time is kept for more.
            started = time.monotonic()
            self._least_value_at_best(relaxation, to_the_end=False)
            descent.deadline -= time.monotonic() - started
            improvement.go_on()
        return descent, relaxation

    def _least_value_at_best(self, of_shortfall: Relaxation, to_the_end: bool) -> None:
        """Least value with no more shortfall than the best choice has."""
        self._polish()
        goal = Goal(1 / self.problem.value_swing, 0, self.best.shortfall_cap - self.floor)
        capped = self._value_descent(self.problem, goal, lambda: True)
        capped.offer(self._choice)
        for proof in value_proofs(of_shortfall, goal, capped.is_over, self.effort.quick):
            capped.accept(proof)
        if to_the_end and np.isfinite(capped.lower):
            Improvement(capped).go_on()

    def _polish(self) -> None:
        """Lower the value while no item that a consumer short of room depends on gets worse."""
        like = no_worse_than(self.problem, self._choice)
        descent = self._value_descent(like, Goal.least_value(like), lambda: False)
        descent.offer(self._choice)
        if not descent.is_over() and not descent.relax().is_infeasible:
            polishing = Improvement(descent)
            polishing.begin()
            polishing.go_on(0 if self.effort.quick else _POLISHING_TURNS)

    def _value_descent(self, problem: Problem, goal: Goal, bound_holds: Callable[[], bool]) -> Descent:
        unit = 1 / goal.value_weight

        def on_bound(bound: float, proof: Proof) -> None:
            prices = unit * proof.prices @ self.origins
            if bound_holds():
                self._keep(replace(self.best, bound=max(self.best.bound, bound * unit), value_prices=prices))
            elif (least := self.whole.priced_bound(prices)) > self.best.bound:
                self._keep(replace(self.best, bound=least, value_prices=prices))

        return Descent(problem, goal, self.gap, self.deadline, self._offer, on_bound)

    def _is_at_floor(self) -> bool:
        return self.best.shortfall < self.floor_cap

    @property
    def _choice(self) -> Integers:
        assert self.best.choice is not None
        return self.best.choice

    def _offer(self, choice: Integers) -> None:
        self._keep(self.best.with_choice(self.whole, choice))

    def _offer_filled(self, choice: Integers) -> None:
        if self.problem.admits(choice):
            self._offer(filled(self.problem, choice, for_value=True))

    def _keep(self, solution: Solution) -> None:
        if solution is not self.best:
            self.best = solution
            self.report(solution)
