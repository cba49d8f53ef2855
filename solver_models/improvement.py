"""The ways of closing a descent's gap. Each returns the work that it did, in rough tenths of a second.

Work is counted rather than timed, so that the same problem is always searched in the same order.
"""

import numpy as np

from solver_models.arrays import Flags, Floats, Integers
from solver_models.branch_milps import cheapest_by_branch
from solver_models.descent import Descent
from solver_models.diving import Dive
from solver_models.greedy import filled, trimmed
from solver_models.ledger import UNDECIDED
from solver_models.neighbourhoods import Neighbourhoods, Outcome, repack_around, solve_around
from solver_models.solution import MilpLimits

_FRUITLESS_STEPS = 6
_FIRST_WIDTH, _LAST_WIDTH = 600, 8000
_BEAM_ITEMS, _BEAM_CELLS = 600, 2_000_000
# Of a wider gap, most is the weakness of the relaxation and says nothing of how well the limits are packed.
_MOST_PACKING_LOSS = 0.03
_FIRST_ITEMS, _FEWEST_ITEMS = 50, 20
_PART_NODES, _FIRST_CORE_NODES = 30, 20
_CORE_OPTIONS_EACH_WORK = 100
_SUCCESS_DISCOUNT = 4
_MARKUPS = (0.0, 1.0)  # on each price's lead over the lowest
_WIDEST_BRANCH_GAP = 0.02


class Improvement:
    def __init__(self, descent: Descent) -> None:
        self.descent, self.problem, self.goal = descent, descent.problem, descent.goal
        self.random = descent.random
        self.dives, self.width, self.part_items = 0, _FIRST_WIDTH, float(_FIRST_ITEMS)
        self.core_nodes, self.core_credit, self.is_exhausted = _FIRST_CORE_NODES, 0.0, False
        self.markups = list(_MARKUPS)
        self.work = {
            self.repack: 0.0,
            self.settle_branches: 4.0,
            self.solve_core: 3.0,
            self.solve_part: 6.0,
            self.dive: 10.0,
        }

    def begin(self, dives: int = 1) -> None:
        """Dive until there is a choice, at most so many times."""
        for _ in range(dives):
            if not self.descent.is_over() and (self.descent.choice is None or not self.dives):
                self.dive()

    def go_on(self, turns: float = np.inf) -> None:
        """The way that has worked least goes next, and success earns more turns."""
        descent = self.descent
        while turns > 0 and descent.choice is not None and not descent.is_over() and not self.is_exhausted:
            way, before = min(self.work, key=self.work.__getitem__), descent.upper - descent.lower
            work = way()
            has_gained = descent.upper - descent.lower < 0.99 * before
            self.work[way] += work / (_SUCCESS_DISCOUNT if has_gained else 1)
            turns -= 1

    def dive(self) -> float:
        """Every dive but the first has some chance in it."""
        descent, relaxation = self.descent, self.descent.relaxation
        if relaxation is None:
            return np.inf
        rounds, jump = relaxation.rounds, descent.tolerance / 5
        if not self.dives:
            dive = Dive(relaxation, descent.is_over, np.inf, jump)
        else:
            relaxation.release(descent.is_over)
            jump = jump if descent.choice is None else max(jump, (descent.upper - descent.lower) / 15)
            dive = Dive(relaxation, descent.is_over, self.random.lognormal(-1.5, 1), jump, self._noise)
        self.dives += 1
        self._follow(dive)
        return 4 + (relaxation.rounds - rounds) / 3

    def settle_branches(self) -> float:
        """Dive towards the branches' own optima. Each time money is dearer, in case they took too much."""
        descent, problem, relaxation = self.descent, self.problem, self.descent.relaxation
        has_hard_norm = problem.norm.allowance.size and not self.goal.shortfall_cap
        if relaxation is None or not has_hard_norm or not self.markups:
            return np.inf
        prices = descent.proof.prices
        prices = prices + self.markups.pop(0) * (prices - prices.min())
        cost = self.goal.of_options(problem) + (problem.usage @ prices).reshape(problem.value.shape)
        cost = np.where(problem.allowed, cost, np.inf)
        of_norm = descent.upper - cost.min(axis=1).sum() + prices @ problem.limit
        gap = min(descent.tolerance / of_norm / 2, _WIDEST_BRANCH_GAP)
        target, bound = cheapest_by_branch(problem, cost, gap, descent.is_over)
        descent.raise_lower(bound - prices @ problem.limit)
        descent.offer(np.where(target == UNDECIDED, self._choice, target))
        if not descent.is_over():
            relaxation.release(descent.is_over)
            dive = Dive(relaxation, descent.is_over, np.inf, descent.tolerance / 5)
            if dive.aim_for(target):
                self._follow(dive)
        return 40

    def repack(self) -> float:
        share = 1 if self.random.random() < 0.5 else self.random.uniform(0.3, 0.8)
        work = 1 + self.width / 1000
        if not self.descent.offer(self._repacked(self._choice, self.width, share)):
            self.width = min(int(1.3 * self.width), _LAST_WIDTH)
        return work

    def solve_part(self) -> float:
        allowed = self._neighbourhoods().draw(self._choice, int(self.part_items))
        outcome = self._solve_around(allowed, self.descent.tolerance / 50, _PART_NODES, thorough=True)
        improved = self.descent.offer(outcome.choice)
        growth = 0.8 if not outcome.finished else 1 if improved else 1.2
        self.part_items = max(self.part_items * growth, _FEWEST_ITEMS)
        return 5 if outcome.finished else 12

    def solve_core(self) -> float:
        """The MILP over every option that could matter, once enough turns have been saved up for its size."""
        descent = self.descent
        # An option regretted by more than this is in no choice that is better by the tolerance.
        reach = descent.upper - 0.999 * descent.tolerance - descent.proof.bound
        core = descent.proof.regret <= reach
        options = np.count_nonzero(core) - len(core)
        price = options / _CORE_OPTIONS_EACH_WORK * np.sqrt(self.core_nodes / _FIRST_CORE_NODES)
        self.core_credit += 5
        if self.core_credit >= price:
            thorough = self.core_nodes > _FIRST_CORE_NODES
            outcome = self._solve_around(core, 0.99 * descent.tolerance, self.core_nodes, thorough)
            descent.raise_lower(min(descent.upper - outcome.room, descent.proof.bound + reach))
            self.is_exhausted = not descent.offer(outcome.choice) and outcome.finished
            self.core_credit, self.core_nodes = 0, min(6 * self.core_nodes, 10**9)
        return 5

    @property
    def _choice(self) -> Integers:
        assert self.descent.choice is not None
        return self.descent.choice

    def _follow(self, dive: Dive) -> None:
        """Complete each step of a dive to a choice, and repack the best."""
        descent, problem, relaxation = self.descent, self.problem, dive.relaxation
        best, kept, fruitless = np.inf, None, 0.0
        for rounded in dive:
            if dive.is_hard and (problem.norm.excess(rounded) > 0).any():
                continue
            choice, score = trimmed(problem, rounded, relaxation.proof.regret), np.inf
            if problem.admits(choice):
                choice = filled(problem, choice, for_value=self.goal.value_weight > 0)
                score = self.goal.of_choice(problem, choice)
                if score == np.inf and descent.choice is None and kept is None:
                    descent.on_choice(choice)
                descent.offer(choice)
            if score < best:
                best, kept, fruitless = score, choice, 0
            elif best < np.inf:
                fruitless += 1
            else:  # over a limit, which less to spend or repacking may mend
                kept, fruitless = rounded, fruitless + 0.25
                relaxation.hold_back(np.maximum(problem.use(rounded) - problem.limit, 0))
            if fruitless > _FRUITLESS_STEPS or (relaxation.holds and dive.level > descent.upper + dive.jump):
                break
        if kept is not None and not descent.is_over():
            descent.offer(self._repacked(kept, _FIRST_WIDTH, 1))

    def _repacked(self, choice: Integers, width: int, share_of_items: float) -> Integers:
        descent, problem = self.descent, self.problem
        items = np.flatnonzero(problem.allowed.sum(axis=1) > 1)
        count = int(share_of_items * min(len(items), _BEAM_ITEMS, _BEAM_CELLS // len(problem.limit) ** 2))
        if len(items) > count:
            items = np.sort(self._neighbourhoods().items(choice, count))
        worth = float(descent.proof.prices @ problem.limit)
        loss = min(descent.upper - descent.lower, max(_MOST_PACKING_LOSS * worth, descent.tolerance))
        temperature = max(loss, 1e-6) / (len(items) + 30) * self.random.lognormal(-0.5, 0.8)
        return repack_around(problem, self.goal, choice, items, descent.proof.prices, temperature, width)

    def _noise(self, count: int) -> Floats:
        return self.random.uniform(0.3, 1, count)

    def _neighbourhoods(self) -> Neighbourhoods:
        return Neighbourhoods(self.problem, self.descent.proof, self.random)

    def _solve_around(self, allowed: Flags, gap: float, nodes: int, thorough: bool) -> Outcome:
        limits = MilpLimits(self.descent.seconds_left, gap, nodes, thorough)
        return solve_around(self.problem, self.goal, self._choice, allowed, limits)
