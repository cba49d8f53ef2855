"""The search where the norm is not linear. Plans come from linear models about the last plan and are
judged by the exact hazards; bounds come from linear models that never overstate a hazard."""

import heapq
from dataclasses import replace
from itertools import count

import numpy as np

from renewal.planning.control import Control
from renewal.planning.linearisation import Linearisation
from solver_models import process
from solver_models.arrays import Flags, Floats, Integers
from solver_models.problem import NO_SHORTFALL, Problem, relative_gap
from solver_models.solution import SMALLEST_GAP, Effort, NoPlanError, Solution, first_solution

# Each pass: whether it is quick, and the share of the requested gap to which its linear models are solved.
_PASSES = ((True, 0.99), (False, 0.99), (False, 0.7))
_MOST_STEPS = 8
_MARGIN_GROWTH = 1.5
_ROUNDING = 1e-12
# Where the norm has room, p0 is taken lower by this share of what the works do to it. The model then
# overstates no hazard, so that one search gives both the plan and its proof.
_LENIENCE = 0.1


class NonlinearSearch:
    def __init__(self, linear: Linearisation, control: Control, start: Integers | None) -> None:
        self.linear, self.control, self.problem = linear, control, linear.formulation.problem
        self.has_p0 = self.may_be_lenient = linear.supply.downtime is not None
        first = first_solution(self.problem)
        self.best = replace(first, choice=None, value=np.inf, shortfall=np.inf)
        self.without_norm, self.least_overdue = first.bound, first.shortfall_bound  # true at any p0
        self.excess, self.margin = np.zeros((2, *self.problem.norm.allowance.shape))
        self.watched = np.full(len(self.excess), -np.inf)
        self.quick, self.gap = True, control.gap
        self._offer(first.choice)
        self._offer(start)

    def run(self) -> Solution:
        last = self._begin()
        for quick, share in _PASSES[:1] if self.control.quick else _PASSES:
            if last is None or self._is_over():
                break
            self.quick, self.gap = quick, share * self.control.gap
            self._descend(last)
            self._prove()
            last = self.best.choice
        return self.best

    def _begin(self) -> Integers | None:
        """Solve with the rings at their best. Often the norm has room, and that settles it."""
        p0 = self.linear.p0(self.problem.thriftiest)
        solution = self._solve(self.linear.below(self.problem.allowed, p0), 1)
        self._offer(solution.choice)
        if not self.has_p0:
            self._raise(shortfall_bound=solution.shortfall_bound)
            if self.best.shortfall <= solution.shortfall_cap:
                self._raise(bound=solution.bound)
        return solution.choice

    def _descend(self, choice: Integers) -> None:
        """Solve about the last plan, with a growing margin, until the exact hazards bring no surprise."""
        linear = self.linear
        for _ in range(_MOST_STEPS):
            if self._is_over():
                return
            self.watched = np.maximum(self.watched, linear.excess(choice).max(axis=1))
            p0, is_lenient = linear.p0(choice), self.may_be_lenient and self.best.is_tolerated
            if is_lenient:
                p0 = p0 - _LENIENCE * abs(p0 - linear.p0(self.problem.thriftiest))
            problem = linear.about(choice, p0, self.watched, self.margin)
            solution = self._solve(problem, 0.5)
            if solution.choice is None:
                return
            choice = solution.choice
            self._offer(choice)
            if is_lenient and not self.margin.any() and (p0 <= linear.p0(self._choice)).all():
                self._raise(bound=solution.bound)
            expected, exact = problem.norm.excess(choice), linear.excess(choice)
            if not ((exact > _ROUNDING) & (expected <= _ROUNDING)).any():
                return
            self.may_be_lenient = False
            if not is_lenient:
                self.margin = np.maximum(self.margin, _MARGIN_GROWTH * (exact - expected + self.margin))

    def _prove(self) -> None:
        """The shortfall goes last: its proof may take all the time there is."""
        if not self._closes(self.best.bound, of_value=True):
            self._branch_and_bound(of_value=True)
        if not self.best.shortfall_proven(self.control.gap):
            self._branch_and_bound(of_value=False)

    def _branch_and_bound(self, of_value: bool) -> None:
        """Split the options of ring sections until `below` is exact wherever a better plan could be."""
        p0, order, settled = self.linear.p0(self._choice), count(), np.inf
        until_s = self.control.seconds_left / 3 if of_value and not self.best.is_tolerated else 0
        nodes: list[tuple[float, int, tuple[tuple[int, Flags], ...]]] = [(-np.inf, next(order), ())]
        while nodes and self.control.seconds_left > until_s and not self.control.is_cancelled():
            bound, _, splits = heapq.heappop(nodes)
            allowed = self.problem.allowed.copy()
            for piece, options in splits:
                allowed[piece] &= options
            found, choice = self._solve_node(allowed, p0, of_value)
            bound = max(bound, found)
            is_open = choice is not None and not self.quick and not self._closes(bound, of_value)
            halves = self.linear.halves(allowed, choice) if choice is not None and is_open else None
            if halves is None:
                settled = min(settled, bound)
            else:
                for options in (halves[1], ~halves[1]):
                    heapq.heappush(nodes, (bound, next(order), (*splits, (halves[0], options))))
            least = min(settled, nodes[0][0]) if nodes else settled
            self._raise(**{"bound" if of_value else "shortfall_bound": least})
            if self._closes(least, of_value):
                return

    def _solve_node(self, allowed: Flags, p0: Floats, of_value: bool) -> tuple[float, Integers | None]:
        try:
            tolerated = self.best.shortfall if of_value else 0
            solution = self._solve(self.linear.below(allowed, p0), 0.6, tolerated)
        except NoPlanError:
            return np.inf, None
        if not self.has_p0:  # another plan has another p0, for which these bounds would not hold
            self._offer(solution.choice)
        if not of_value:
            return solution.shortfall_bound, solution.choice
        is_worse = solution.shortfall_bound > self.best.shortfall_cap
        return np.inf if is_worse else solution.bound, solution.choice

    def _closes(self, bound: float, of_value: bool) -> bool:
        best = self.best.value if of_value else self.best.shortfall
        is_nil = not of_value and best < NO_SHORTFALL
        return is_nil or relative_gap(best, bound) <= max(self.control.gap, SMALLEST_GAP)

    def _solve(self, problem: Problem, share_of_time: float, tolerated: float = 0.0) -> Solution:
        effort = Effort(self.gap, self.control.seconds_left * share_of_time, self.quick)
        known = first_solution(problem, self.best.choice, tolerated)
        solution = process.solve(problem, effort, known, self._show, self.control.is_cancelled)
        self.without_norm = max(self.without_norm, self.problem.priced_bound(solution.value_prices))
        self._raise(bound=self.without_norm)
        if solution.value_prices.any():
            self.best = replace(
                self.best, value_prices=solution.value_prices, shortfall_prices=solution.shortfall_prices
            )
        return solution

    def _offer(self, choice: Integers | None) -> None:
        best, linear = self.best, self.linear
        if choice is None or not self.problem.admits(choice):
            return
        excess = linear.excess(choice)
        shortfall, value = linear.shortfall(choice, excess), self.problem.value_of(choice)
        same_below = np.array_equal(excess > _ROUNDING, self.excess > _ROUNDING)
        if self.has_p0 and best.choice is not None and same_below:
            # Failures elsewhere lower p0, and so the shortfall; that must not count for the idler plan.
            like_for_like = linear.excess(best.choice, linear.p0(choice))
            best = replace(
                best, shortfall=linear.shortfall(best.choice, like_for_like * (excess > _ROUNDING))
            )
        if best.is_beaten_by(shortfall, value):
            if self.has_p0:
                best = replace(best, bound=self.without_norm, shortfall_bound=self.least_overdue)
            self.best, self.excess = replace(best, choice=choice, value=value, shortfall=shortfall), excess
            self._show()

    def _raise(self, bound: float = -np.inf, shortfall_bound: float = 0.0) -> None:
        best = self.best
        self.best = replace(
            best,
            bound=max(best.bound, min(bound, best.value)),
            shortfall_bound=max(best.shortfall_bound, min(shortfall_bound, best.shortfall)),
        )
        self._show()

    @property
    def _choice(self) -> Integers:
        assert self.best.choice is not None
        return self.best.choice

    def _show(self, _: Solution | None = None) -> None:
        self.control.report(self.best)

    def _is_over(self) -> bool:
        return self.control.is_over or self.best.proven(self.control.gap)
