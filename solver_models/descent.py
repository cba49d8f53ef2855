"""The least goal of one problem, closed in on from above by choices and from below by proofs."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from solver_models.arrays import Integers
from solver_models.greedy import trimmed
from solver_models.guess import guess_for
from solver_models.problem import Goal, Problem
from solver_models.relaxation import NO_PROOF, Proof, Relaxation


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
    relaxation: Relaxation | None = None
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))

    @property
    def tolerance(self) -> float:
        goal = self.lower if self.choice is None else self.upper
        return max(0.999 * self.gap * abs(goal + self.offset), 1e-10)

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def is_closed(self) -> bool:
        return self.choice is not None and self.upper - self.lower <= self.tolerance

    def is_over(self) -> bool:
        return self.is_closed() or self.seconds_left <= 0

    def offer(self, choice: Integers) -> bool:
        """Keep a choice if it is better."""
        score = self.goal.of_choice(self.problem, choice)
        if not score + 1e-12 * abs(score) < self.upper:
            return False
        self.choice, self.upper = choice, score
        self.on_choice(choice)
        return True

    def relax(self, patient: bool = True) -> Relaxation:
        relaxation = self.relaxation = Relaxation(self.problem, self.goal, guess_for(self.problem, self.goal))
        for proof in relaxation.proofs(self.is_over):
            if relaxation.rounds == 1:
                self.on_choice(trimmed(self.problem, relaxation.heaviest()[0], proof.regret))
            self.accept(proof)
            if relaxation.is_strained and not patient:
                break
        return relaxation

    def accept(self, proof: Proof) -> None:
        if proof.bound >= self.proof.bound:
            self.proof = proof
            self.raise_lower(proof.bound)

    def raise_lower(self, bound: float) -> None:
        self.lower = max(self.lower, bound)
        self.on_bound(self.lower, self.proof)
