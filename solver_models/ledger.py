"""The running totals of a choice while its items change one at a time."""

import numpy as np

from solver_models.arrays import Floats, Integers, row_of
from solver_models.problem import Problem, within

UNDECIDED = -1


class Ledger:
    """An undecided item takes nothing and has the least hazard that it could have."""

    def __init__(self, problem: Problem, choice: Integers | None = None) -> None:
        self.problem, norm = problem, problem.norm
        self.consumers = norm.exposure.T.tocsr()
        if choice is None:
            self.choice = np.full(len(problem.value), UNDECIDED)
            self.use, self.visitors = np.zeros(len(problem.limit)), np.zeros(len(problem.sites.value))
            self.excess = norm.exposure @ problem.hazard_range[0] - norm.allowance
        else:
            self.choice, self.use, self.excess = choice.copy(), problem.use(choice), norm.excess(choice)
            self.visitors = problem.sites.visitors(problem.columns(choice))

    def fits(self, item: int, option: int) -> bool:
        return bool(within(self._after(item, option)[0], self.problem.limit).all())

    def added_value(self, item: int, option: int) -> float:
        value = self.problem.value[item]
        return float(value[option] - value[self.choice[item]]) + self._after(item, option)[1]

    def added_shortfall(self, item: int, option: int) -> float:
        consumers, change = self._hazard_change(item, option)
        excess, penalty = self.excess[consumers], self.problem.penalty[item]
        added = (np.maximum(excess + change, 0) - np.maximum(excess, 0)).sum(axis=1)
        before = 0 if self.choice[item] == UNDECIDED else penalty[self.choice[item]]
        return float(self.problem.norm.weight[consumers] @ added + penalty[option] - before)

    def move(self, item: int, option: int) -> None:
        self.use = self._after(item, option)[0]
        consumers, change = self._hazard_change(item, option)
        self.excess[consumers] += change
        self.visitors[self._sites(item, self.choice[item])] -= 1
        self.visitors[self._sites(item, option)] += 1
        self.choice[item] = option

    def _after(self, item: int, option: int) -> tuple[Floats, float]:
        """The use of the limits after a move, and what the move adds to the value of the open sites."""
        problem, use, value = self.problem, self.use.copy(), 0.0
        for sign, taken in ((-1, self.choice[item]), (1, option)):
            if taken != UNDECIDED:
                limits, amounts = row_of(problem.usage, item * problem.value.shape[1] + taken)
                use[limits] += sign * amounts
        if len(self.visitors):
            left, entered = set(self._sites(item, self.choice[item])), set(self._sites(item, option))
            for site in sorted(left ^ entered):
                sign = -1 if site in left else 1
                if self.visitors[site] == (site in left):
                    limits, amounts = row_of(problem.sites.usage, site)
                    use[limits] += sign * amounts
                    value += sign * problem.sites.value[site]
        return use, value

    def _sites(self, item: int, option: int) -> Integers:
        if option == UNDECIDED:
            return np.zeros(0, int)
        return row_of(self.problem.sites.needs, item * self.problem.value.shape[1] + option)[0]

    def _hazard_change(self, item: int, option: int) -> tuple[Integers, Floats]:
        hazard, least = self.problem.norm.hazard[item], self.problem.hazard_range[0][item]
        before, after = (
            least if taken == UNDECIDED else hazard[taken] for taken in (self.choice[item], option)
        )
        consumers, exposure = row_of(self.consumers, item)
        return consumers, exposure[:, None] * (after - before)
