"""What a search is asked for, and what it has so far."""

from dataclasses import dataclass, field, replace

import numpy as np

from solver_models.arrays import Floats, Integers
from solver_models.problem import NO_SHORTFALL, Problem, relative_gap

# Shortfalls that differ by less than this share are equal, and the value decides between them.
SAME_SHORTFALL = 1e-9
# A requested gap of zero means "to the precision of the arithmetic".
SMALLEST_GAP = 1e-7


class NoPlanError(Exception):
    """The hard constraints contradict each other."""


@dataclass(frozen=True)
class Effort:
    gap: float
    seconds: float
    quick: bool = False  # stop after the first good plan and its bounds, whatever the gap


@dataclass(frozen=True)
class MilpLimits:
    seconds: float
    gap: float = 0.0  # absolute
    nodes: int = 2**31 - 1  # unlike the time, this limit gives the same result on every run
    thorough: bool = True  # whether HiGHS spends time on heuristics of its own


@dataclass(frozen=True, eq=False)
class Solution:
    """The best admitted choice so far, if any.

    No choice has less shortfall than `shortfall_bound`, and none with at most `shortfall` has less
    value than `bound`. Shortfalls up to `tolerated` count as equal.
    """

    choice: Integers | None = None
    value: float = np.inf
    shortfall: float = np.inf
    bound: float = -np.inf
    shortfall_bound: float = 0.0
    tolerated: float = 0.0
    # [limit]: by how much one more unit would lower the value, and the shortfall, of the relaxation.
    value_prices: Floats = field(default_factory=lambda: np.zeros(0))
    shortfall_prices: Floats = field(default_factory=lambda: np.zeros(0))

    @property
    def gap(self) -> float:
        return relative_gap(self.value, self.bound)

    @property
    def shortfall_cap(self) -> float:
        """The most shortfall that is as good as this one."""
        return self._as_good_as(self.shortfall)

    @property
    def is_tolerated(self) -> bool:
        return self.shortfall < self._as_good_as(0) + NO_SHORTFALL / 2

    def shortfall_proven(self, gap: float) -> bool:
        if self.choice is None:
            return False
        closed = relative_gap(self.shortfall, self.shortfall_bound) <= max(gap, SMALLEST_GAP)
        return closed or self.is_tolerated

    def proven(self, gap: float) -> bool:
        return self.shortfall_proven(gap) and self.gap <= max(gap, SMALLEST_GAP)

    def is_beaten_by(self, shortfall: float, value: float) -> bool:
        if shortfall > self.shortfall_cap:
            return False
        return value < self.value or self._as_good_as(shortfall) < self.shortfall

    def with_choice(self, problem: Problem, choice: Integers) -> "Solution":
        """This solution, or the choice in its place if that is admitted and better."""
        if not problem.admits(choice):
            return self
        shortfall, value = problem.shortfall_of(choice), problem.value_of(choice)
        if not self.is_beaten_by(shortfall, value):
            return self
        return replace(self, choice=choice.copy(), value=value, shortfall=shortfall)

    def _as_good_as(self, shortfall: float) -> float:
        return max(shortfall, self.tolerated) * (1 + SAME_SHORTFALL) + NO_SHORTFALL / 2


def first_solution(problem: Problem, start: Integers | None = None, tolerated: float = 0.0) -> Solution:
    """What is known before any search: the thriftiest plan, and bounds that ignore the limits."""
    if not problem.allowed.any(axis=1).all():
        raise NoPlanError
    solution = Solution(
        bound=float(np.where(problem.allowed, problem.value, np.inf).min(axis=1).sum()),
        shortfall_bound=float(np.where(problem.allowed, problem.penalty, np.inf).min(axis=1).sum()),
        tolerated=tolerated,
        value_prices=np.zeros(len(problem.limit)),
        shortfall_prices=np.zeros(len(problem.limit)),
    ).with_choice(problem, problem.thriftiest)
    return solution if start is None else solution.with_choice(problem, start)
