"""Bounds on the value under a cap on the shortfall.

If every choice has ε × value + shortfall ≥ L, one within the cap has value ≥ (L − cap) / ε. The best ε is
that at which the relaxation's own shortfall meets the cap.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from solver_models.problem import Goal
from solver_models.relaxation import Proof, Relaxation

_FIRST_WEIGHT, _LEAST_WEIGHT, _MOST_WEIGHT = 0.1, 1e-5, 1e4
_STEP, _MOST_TRIES = 5.0, 16
_NEAR_ENOUGH = 1.5


def value_proofs(
    relaxation: Relaxation, capped: Goal, is_over: Callable[[], bool], quick: bool
) -> Iterator[Proof]:
    """Proofs for the `capped` goal, from the relaxation of the least shortfall, which is left as it was."""
    own = relaxation.goal
    cap = own.shortfall_weight * capped.shortfall_cap
    weight, below, above = _FIRST_WEIGHT, 0.0, math.inf
    for _ in range(1 if quick else _MOST_TRIES):
        if not _LEAST_WEIGHT <= weight <= _MOST_WEIGHT or above <= _NEAR_ENOUGH * below or is_over():
            break
        relaxation.aim_at(replace(own, value_weight=weight * capped.value_weight))
        relaxation.release(is_over)
        proof = relaxation.proof
        yield Proof((proof.bound - cap) / weight, proof.regret / weight, proof.prices / weight)
        below, above = (weight, above) if relaxation.shortfall() < capped.shortfall_cap else (below, weight)
        weight = below * _STEP if above == math.inf else math.sqrt(below * above) or above / _STEP
    relaxation.aim_at(own)
