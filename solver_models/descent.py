"""Least goal of one problem: relax it, round the relaxation, then search around the best choice."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from solver_models.arrays import Flags, Integers
from solver_models.diving import Dive
from solver_models.greedy import filled, trimmed
from solver_models.guess import guess_for
from solver_models.neighbourhoods import Neighbourhoods, Outcome, solve_around
from solver_models.problem import Goal, Problem
from solver_models.relaxation import NO_PROOF, Proof, Relaxation

_FRUITLESS_STEPS = 6
_FRUITLESS_DIVES = 4
_FIRST_ITEMS, _FEWEST_ITEMS = 50, 20
_PART_NODES, _FIRST_CORE_NODES = 30, 500


@dataclass(eq=False)
class Descent:
    """`lower` ≤ least goal ≤ `upper`. It is done when they are within `gap` of `upper` + `offset`."""

    problem: Problem
    goal: Goal
    gap: float
    deadline: float
    on_choice: Callable[[Integers], None]
    on_bound: Callable[[float, Proof], None]
    offset: float = 0.0
    choice: Integers | None = None
    upper: float = np.inf
    lower: float = -np.inf
    proof: Proof = NO_PROOF
    relaxation: Relaxation = field(init=False)
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))

    @property
    def tolerance(self) -> float:
        return max(0.999 * self.gap * abs(self.upper + self.offset), 1e-10)

    def is_closed(self) -> bool:
        return self.choice is not None and self.upper - self.lower <= self.tolerance

    def is_over(self) -> bool:
        return self.is_closed() or time.monotonic() >= self.deadline

    def offer(self, choice: Integers) -> bool:
        """Keep a choice if it is better."""
        score = self.goal.of_choice(self.problem, choice)
        if not score + 1e-12 * abs(score) < self.upper:
            return False
        self.choice, self.upper = choice, score
        self.on_choice(choice)
        return True

    def relax(self) -> bool:
        """Returns whether the hard rows may hold."""
        relaxation = self.relaxation = Relaxation(self.problem, self.goal, guess_for(self.problem, self.goal))
        for proof in relaxation.proofs(self.is_over):
            if relaxation.rounds == 1:
                self.on_choice(trimmed(self.problem, relaxation.heaviest()[0], proof.regret))
            self.accept(proof)
        return not relaxation.is_infeasible

    def accept(self, proof: Proof) -> None:
        if proof.bound >= self.proof.bound:
            self.proof = proof
            self._raise_lower(proof.bound)

    def round(self, tries: int = _FRUITLESS_DIVES) -> None:
        """Dive, and then again with some chance in it, until `tries` dives in a row have brought nothing."""
        bulky, fruitless = np.inf, 0
        noise = np.ones
        while fruitless < tries and not self.is_over():
            improved = self._follow(Dive(self.relaxation, self.is_over, bulky, noise))
            fruitless = tries if improved and tries == 1 else 0 if improved else fruitless + 1
            if fruitless < tries and not self.is_over():
                self.relaxation.release(self.is_over)
            bulky = self.random.lognormal(-1.5, 1)
            noise = lambda count: self.random.uniform(0.3, 1, count)

    def improve(self) -> None:
        """MILPs around the choice, and from time to time one over every option that could matter."""
        neighbourhoods = Neighbourhoods(self.problem, self.proof, self.random)
        count, nodes, fruitless = float(_FIRST_ITEMS), _FIRST_CORE_NODES, 0
        while not self.is_over():
            assert self.choice is not None
            # An option regretted by more than this is in no choice that is better by the tolerance.
            reach = self.upper - 0.999 * self.tolerance - self.proof.bound
            core = self.proof.regret <= reach
            if np.count_nonzero(core.sum(axis=1) > 1) <= count * (2 + fruitless):
                outcome = self._solve_around(core, 0.9 * self.tolerance, nodes)
                self._raise_lower(min(self.upper - outcome.room, self.proof.bound + reach))
                improved = self.offer(outcome.choice)
                if outcome.finished and not improved:
                    return
                nodes, fruitless = min(8 * nodes, 10**9), 0
            else:
                allowed = neighbourhoods.draw(self.choice, int(count))
                outcome = self._solve_around(allowed, self.tolerance / 50, _PART_NODES)
                fruitless = 0 if self.offer(outcome.choice) else fruitless + 1
                growth = 0.8 if not outcome.finished else 1.15 if fruitless else 1
                count = max(count * growth, _FEWEST_ITEMS)

    def _follow(self, dive: Dive) -> bool:
        """Complete each step of a dive to a choice. Returns whether any was better."""
        problem, before, best, fruitless = self.problem, self.upper, np.inf, 0
        for choice in dive:
            is_short = dive.is_hard and (problem.norm.excess(choice) > 0).any()
            if is_short:
                continue
            choice = trimmed(problem, choice, self.relaxation.proof.regret)
            if problem.admits(choice):
                choice = filled(problem, choice, for_value=self.goal.value_weight > 0)
                score = self.goal.of_choice(problem, choice)
                if score == np.inf and self.choice is None and not fruitless:
                    self.on_choice(choice)
                self.offer(choice)
                best, fruitless = (score, 0) if score < best else (best, fruitless + (best < np.inf))
            if fruitless > _FRUITLESS_STEPS or (
                self.relaxation.holds and self.relaxation.proof.bound > before
            ):
                break
        return self.upper < before

    def _solve_around(self, allowed: Flags, gap: float, nodes: int) -> Outcome:
        assert self.choice is not None
        seconds = self.deadline - time.monotonic()
        return solve_around(self.problem, self.goal, self.choice, allowed, seconds, gap, nodes)

    def _raise_lower(self, bound: float) -> None:
        self.lower = max(self.lower, bound)
        self.on_bound(self.lower, self.proof)
