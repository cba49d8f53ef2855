"""The linear relaxation, solved by adding the rows that it breaks and the options that would pay.

Any prices π ≥ 0 of the rows A z ≤ b prove a bound, Σ over items of min(cost + πA) − π b. So every round
gives one, and none rests on HiGHS having finished or on its tolerances.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from solver_models.arrays import Flags, Floats, Integers, Sparse
from solver_models.guess import Guess
from solver_models.master import TOLERANCE, Master
from solver_models.problem import Goal, Problem
from solver_models.rows import NormRows, SiteRows, limit_rows

# A hard row may be broken at a penalty, which grows while it is. Mild prices at first keep the master small.
_FIRST_PENALTY = 30.0
_GROWTH = 4.0
_STRAINED_PENALTY = 5e3  # a row still broken at this one will hardly hold, and the proof is slow
_LAST_PENALTY = 1e7
# The limits' prices start within this share of the guess.
_FIRST_LEEWAY = 0.02
_MOST_ROUNDS = 150
# A guessed weight or pressure within this of 0 or 1 is taken to be settled.
_SETTLED = 0.01


@dataclass(frozen=True, eq=False)
class Proof:
    """No choice has a goal below `bound`, and none that takes an option below `bound` + its `regret`."""

    bound: float
    regret: Floats  # [item, option]
    prices: Floats  # [limit]


NO_PROOF = Proof(-np.inf, np.zeros((0, 0)), np.zeros(0))


class Relaxation:
    """The goal is scaled so that an item typically changes it by about 1. A cap of 0 makes the norm hard."""

    def __init__(self, problem: Problem, goal: Goal, guess: Guess) -> None:
        self.problem, self.goal = problem, goal
        self.allowed = problem.allowed.copy()
        self._barrier = np.where(self.allowed, 0, np.inf)
        pressure = np.zeros(problem.norm.allowance.shape) if guess.pressure is None else guess.pressure
        self.norm_rows, self.site_rows = NormRows(problem, pressure > 0.5), SiteRows(problem)
        limits, self._limit_scale = limit_rows(problem)
        self._limits, self._guess = np.arange(len(problem.limit)), guess.prices / self._limit_scale
        cost = self._cost()
        weights = guess.weights
        base = self._best_at(cost + self._guess @ limits) if weights is None else weights.argmax(axis=1)
        self.master = Master(cost, base, problem.value.shape[1])
        self._is_hard = np.zeros(0, bool)
        self._add_rows(limits, problem.limit * self._limit_scale)
        self._underflows = self.master.add_underflows(self._limits, self._guess)
        self._leeway = np.full(2, _FIRST_LEEWAY)
        self._set_price_ranges()
        if weights is not None:
            self._add_norm_rows(*self.norm_rows.state(*np.nonzero(abs(pressure - 0.5) < 0.5 - _SETTLED)))
            self.add_options(np.flatnonzero((weights > _SETTLED) & self.allowed))
        self.rounds, self._held_back = 0, np.zeros(len(problem.limit))
        self.is_infeasible = self.is_strained = self.holds = False

    def proofs(self, is_over: Callable[[], bool]) -> Iterator[Proof]:
        """Solve, with a proof after each round; there is at least one."""
        for _ in range(_MOST_ROUNDS):
            is_open = self.advance()
            yield self.proof
            if not is_open or is_over():
                return

    def release(self, is_over: Callable[[], bool]) -> None:
        """Lift all restrictions, and solve."""
        self.hold_back(-self._held_back)
        items = np.flatnonzero((self.allowed != self.problem.allowed).any(axis=1))
        self.restrict(items, self.problem.allowed[items])
        for _ in self.proofs(is_over):
            pass

    def hold_back(self, amounts: Floats) -> None:
        """Leave this much more of each limit unused, for rounding to take."""
        self._held_back = self._held_back + amounts
        self.master.hold_back(self._held_back * self._limit_scale)

    @property
    def level(self) -> float:
        """The goal of the last solution, with what its broken hard rows cost."""
        return self.master.level + self._constant

    def shortfall(self) -> float:
        """Of the last solution."""
        of_norm = self.problem.norm.weight @ np.maximum(self.norm_rows.excess, 0).sum(axis=1)
        return float(of_norm + np.sum(self.weights @ self.problem.penalty.ravel()))

    def advance(self) -> bool:
        """Solve once, and add what was missing. Returns whether anything was."""
        master, shape = self.master, self.problem.value.shape
        master.solve()
        self.rounds += 1
        variables, weights = master.support()
        options = np.searchsorted(variables, master.first_site)
        rows = np.searchsorted(variables, np.arange(shape[0] + 1) * shape[1])
        self.weights = sparse.csr_array(
            (weights[:options], variables[:options], rows), (shape[0], master.first_site)
        )
        wanted = self._price()
        pressed = self._is_hard & (master.overflow > TOLERANCE)
        self._check_feasibility(pressed)
        self.is_strained = bool((master.penalty[pressed] > _STRAINED_PENALTY).any())
        changes = [
            self._stiffen(pressed),
            self._add_broken_rows(variables, weights),
            self.add_options(wanted),
        ]
        self.is_infeasible |= bool(pressed.any()) and not any(changes)
        self.holds = not pressed.any() and not (changes[1] and self._is_hard[-1])
        return any(changes) and not self.is_infeasible

    def aim_at(self, goal: Goal) -> None:
        """Change the weight of the value; that of the shortfall stays."""
        self.goal = goal
        self.master.set_cost(self._cost())

    def add_options(self, variables: Integers) -> int:
        if len(self.site_rows.site):
            self._add_site_rows(self.site_rows.needed_by(variables[variables < self.master.first_site]))
        return self.master.add_variables(variables)

    def restrict(self, items: Integers, allowed: Flags) -> None:
        """Keep some items to `allowed` [item, option]. Proofs then hold only within the restriction."""
        self.allowed[items] = allowed
        self._barrier[items] = np.where(allowed, 0, np.inf)
        best = np.where(allowed, np.nan_to_num(self.proof.regret[items]), np.inf).argmin(axis=1)
        self.add_options(items * allowed.shape[1] + best)
        self.master.restrict(items, allowed)
        self.is_infeasible = False

    def heaviest(self) -> tuple[Integers, Floats]:
        """[item]: the option with the most weight, and that weight."""
        weights = self.weights
        most = np.maximum.reduceat(weights.data, weights.indptr[:-1])
        at_most = np.flatnonzero(weights.data == np.repeat(most, np.diff(weights.indptr)))
        first = at_most[np.searchsorted(at_most, weights.indptr[:-1])]
        return weights.indices[first] % self.master.options, most

    def priced_cost(self, choice: Integers) -> Floats:
        """[item, option]: the cost, with priced limits and the sites that `choice` leaves shut."""
        problem, prices, sites = self.problem, self.proof.prices, self.problem.sites
        of_sites = self.master.cost[self.master.first_site :] + sites.usage @ prices
        shut = sites.visitors(problem.columns(choice)) == 0
        cost = (
            self.master.cost[: self.master.first_site]
            + problem.usage @ prices
            + sites.needs @ (of_sites * shut)
        )
        priced: Floats = cost.reshape(self._barrier.shape) + self._barrier
        return priced

    def _cost(self) -> Floats:
        problem, goal = self.problem, self.goal
        of_options, self._constant = goal.of_options(problem), 0.0
        if self.norm_rows.presumed.any():
            presumed, constant = self.norm_rows.presumed_shortfall()
            of_options += goal.shortfall_weight * presumed
            self._constant = goal.shortfall_weight * constant
        cost: Floats = np.r_[of_options.ravel(), goal.value_weight * problem.sites.value]
        return cost

    def _best_at(self, reduced: Floats) -> Integers:
        """Each item's best option if it paid for its sites alone."""
        size = self._barrier.size
        alone = reduced[:size] + self.problem.sites.needs @ reduced[size:]
        best: Integers = (alone.reshape(self._barrier.shape) + self._barrier).argmin(axis=1)
        return best

    def _price(self) -> Integers:
        """Record the proof that the master's prices give. Returns the variables that would pay."""
        master, size = self.master, self._barrier.size
        reduced = master.cost + master.prices @ master.matrix
        now = self.weights @ reduced[:size]
        if len(self.site_rows.site):
            self.site_rows.share_out(reduced, now)
        regret = reduced[:size].reshape(self._barrier.shape)
        regret += self._barrier
        best = self.problem.columns(regret.argmin(axis=1))
        least = reduced[best]
        regret -= least[:, None]
        bound = least.sum() + np.minimum(reduced[size:], 0).sum() - master.prices @ master.upper
        self.proof = Proof(
            float(bound) + self._constant, regret, master.prices[self._limits] * self._limit_scale
        )
        self.missed = float(np.sum(now - least))
        paying: Integers = best[least < now - TOLERANCE / 5]
        return paying

    def _check_feasibility(self, pressed: Flags) -> None:
        """Prices that give a positive bound with no cost at all prove that the hard rows cannot all hold."""
        master, size = self.master, self._barrier.size
        if not (master.penalty[pressed] > _FIRST_PENALTY * _GROWTH).any():
            return
        prices = master.prices * self._is_hard
        charged = prices @ master.matrix
        least = (charged[:size].reshape(self._barrier.shape) + self._barrier).min(axis=1).sum()
        surplus = least + np.minimum(charged[size:], 0).sum() - prices @ master.upper
        self.is_infeasible = surplus > TOLERANCE * prices.max()

    def _stiffen(self, pressed: Flags) -> bool:
        """Raise the penalties of the hard rows that were broken, and widen the ranges that held a price."""
        master = self.master
        pressed = pressed & (master.penalty < _LAST_PENALTY)
        unused = (master.values[self._underflows] > TOLERANCE) & (self._guess > 0) & (self._leeway[0] < 1)
        if not pressed.any() and not unused.any():
            return False
        master.set_penalties(np.where(pressed, master.penalty * _GROWTH, master.penalty))
        self._leeway[[unused.any(), pressed[self._limits].any()]] *= _GROWTH
        self._set_price_ranges()
        return True

    def _set_price_ranges(self) -> None:
        below, above = self._leeway
        penalty = self.master.penalty.copy()
        penalty[self._limits] = self._guess + above * (self._guess + (self._guess.mean() / 10 or 1))
        self.master.set_penalties(penalty)
        self.master.set_rewards(self._underflows, self._guess * max(1 - below, 0))

    def _add_broken_rows(self, variables: Integers, weights: Floats) -> bool:
        before, is_hard = len(self._is_hard), self.goal.shortfall_cap == 0
        overlooked = self.norm_rows.measure(self.weights) * self.goal.shortfall_weight
        # While options are lacking, most of the rows that a soft norm gets wrong will be right in the end.
        if is_hard or overlooked > self.missed:
            self._add_norm_rows(*self.norm_rows.worst(1 + self.rounds // 8 if is_hard else 4 * self.rounds))
        if len(self.site_rows.site):
            self._add_site_rows(self.site_rows.broken_by(variables, weights))
        return len(self._is_hard) > before

    def _add_norm_rows(self, matrix: Sparse, upper: Floats, shortfall: Floats) -> None:
        if len(upper):
            penalty = shortfall * self.goal.shortfall_weight if self.goal.shortfall_cap else None
            self._add_rows(matrix, upper, penalty)

    def _add_site_rows(self, matrix: Sparse) -> None:
        if matrix.shape[0]:
            self._add_rows(matrix, np.zeros(matrix.shape[0]))
            self.master.add_variables(matrix.indices[matrix.indices >= self.master.first_site])

    def _add_rows(self, matrix: Sparse, upper: Floats, penalty: Floats | None = None) -> None:
        """A row with no penalty is hard."""
        self._is_hard = np.r_[self._is_hard, np.full(len(upper), penalty is None)]
        self.master.add_rows(
            matrix, upper, np.full(len(upper), _FIRST_PENALTY) if penalty is None else penalty
        )
