"""The search: least shortfall first, then least value. See docs/optimiser.md."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver_models.arrays import Integers
from solver_models.descent import Descent
from solver_models.greedy import filled
from solver_models.neighbourhoods import any_admitted
from solver_models.problem import NO_SHORTFALL, Goal, Problem
from solver_models.reductions import simplified, strict
from solver_models.relaxation import Proof
from solver_models.solution import Effort, Solution
from solver_models.trade_off import value_proofs

# A MILP needs this long to hand over its result before the deadline.
_HANDOVER_S = 0.25


def search(problem: Problem, effort: Effort, known: Solution, report: Callable[[Solution], None]) -> Solution:
    """Improve on `known`, reporting each gain. Raises `NoPlanError` if no choice is admitted."""
    return _Search(problem, effort, known, report).run()


class _Search:
    def __init__(
        self, problem: Problem, effort: Effort, known: Solution, report: Callable[[Solution], None]
    ) -> None:
        self.effort, self.best, self.report = effort, known, report
        self.deadline = time.monotonic() + effort.seconds - min(_HANDOVER_S, effort.seconds / 10)
        self.whole = problem
        self.problem, self.floor = simplified(problem)
        self.tries = 1 if effort.quick else 3

    def run(self) -> Solution:
        self._update(shortfall_bound=max(self.best.shortfall_bound, self.floor))
        if self.best.choice is None:
            choice = any_admitted(self.problem, self.deadline - time.monotonic())
            if choice is None:
                return self.best
            self._offer(choice)
        at_floor = self._least_value_at_floor() if self.best.tolerated <= self._floor_cap else None
        if at_floor is not None and self._is_at_floor():
            self._finish(at_floor)
            return self.best
        shortfall = self._least_shortfall()
        if not self.effort.quick and not shortfall.is_over() and not self.best.is_tolerated:
            self._press_shortfall(shortfall)
        if at_floor is not None and self._is_at_floor():
            self._finish(at_floor)
        else:
            is_settled = shortfall.is_closed() or self.best.is_tolerated
            self._least_value_at_best(shortfall, exactly=not self.effort.quick and is_settled)
        return self.best

    def _least_value_at_floor(self) -> Descent | None:
        """Try for no avoidable shortfall at all. None where the relaxation already rules that out."""
        problem = strict(self.problem)
        descent = self._value_descent(problem, Goal.least_value(problem), self._is_at_floor)
        descent.offer(self._choice())
        if not descent.relax():
            return None
        descent.round(self.tries)
        return descent

    def _finish(self, descent: Descent) -> None:
        descent.offer(self._choice())
        descent.on_bound(descent.lower, descent.proof)
        if not self.effort.quick and descent.choice is not None:
            descent.improve()

    def _least_shortfall(self) -> Descent:
        goal = Goal.least_shortfall(self.problem)
        unit = 1 / goal.shortfall_weight

        def on_bound(bound: float, proof: Proof) -> None:
            least = max(self.best.shortfall_bound, self.floor + bound * unit)
            self._update(shortfall_bound=least, shortfall_prices=proof.prices * unit)

        descent = Descent(
            self.problem, goal, self._gap, self.deadline, self._offer_filled, on_bound, self.floor / unit
        )
        descent.lower = max(self.best.shortfall_bound - self.floor, 0) / unit
        descent.relax()
        if not self.best.is_tolerated:
            descent.round(self.tries)
        descent.offer(self._choice())
        return descent

    def _press_shortfall(self, shortfall: Descent) -> None:
        """This may last until the deadline, so the value gets its turn before, and time is kept for after."""
        started = time.monotonic()
        self._least_value_at_best(shortfall, exactly=False)
        shortfall.deadline = self.deadline - 1.5 * (time.monotonic() - started)
        shortfall.improve()

    def _least_value_at_best(self, shortfall: Descent, exactly: bool) -> None:
        """Least value with no more shortfall than the best choice has."""
        like = strict(self.problem, self._choice())
        nowhere_worse = self._value_descent(like, Goal.least_value(like), lambda: False)
        nowhere_worse.offer(self._choice())
        if not nowhere_worse.is_over() and nowhere_worse.relax():
            nowhere_worse.round(1)
        cap = self.best.shortfall_cap - self.floor
        goal = Goal(1 / self.problem.value_swing, 0, cap)
        capped = self._value_descent(self.problem, goal, lambda: True)
        capped.offer(self._choice())
        for proof in value_proofs(shortfall.relaxation, goal, capped.is_over):
            capped.accept(proof)
        if exactly and np.isfinite(capped.lower):
            capped.improve()

    def _value_descent(self, problem: Problem, goal: Goal, bound_holds: Callable[[], bool]) -> Descent:
        unit = 1 / goal.value_weight

        def on_bound(bound: float, proof: Proof) -> None:
            if bound_holds():
                self._update(bound=max(self.best.bound, bound * unit), value_prices=proof.prices * unit)

        return Descent(problem, goal, self._gap, self.deadline, self._offer, on_bound)

    @property
    def _gap(self) -> float:
        return max(self.effort.gap, 1e-8)

    @property
    def _floor_cap(self) -> float:
        return self.floor * (1 + 1e-12) + NO_SHORTFALL

    def _is_at_floor(self) -> bool:
        return self.best.shortfall < self._floor_cap

    def _choice(self) -> Integers:
        assert self.best.choice is not None
        return self.best.choice

    def _offer(self, choice: Integers) -> None:
        better = self.best.with_choice(self.whole, choice)
        if better is not self.best:
            self.best = better
            self.report(better)

    def _offer_filled(self, choice: Integers) -> None:
        if self.problem.admits(choice):
            self._offer(filled(self.problem, choice, for_value=True))

    def _update(self, **bounds: object) -> None:
        self.best = replace(self.best, **bounds)  # type: ignore[arg-type]
        self.report(self.best)
