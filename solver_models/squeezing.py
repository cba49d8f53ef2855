"""How far the limits can be cut before a hard norm fails, and which options a choice that tight needs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from solver_models.arrays import Flags, Floats
from solver_models.branch_milps import cheapest_by_branch
from solver_models.guess import Guess
from solver_models.ledger import UNDECIDED
from solver_models.problem import Goal, Problem, Sites
from solver_models.relaxation import Relaxation

_BRANCH_GAP = 0.01
# Limits that bind alike get the very same price, so that the years of a work do not multiply the options.
_PRICE_DIGITS = 3
# An option stays open if it pays at most this share more than the branch's MILP chose to.
_LEEWAY = 0.15


class Squeeze:
    """No choice of a strict problem holds the norm within limit − x × `cuttable` for x above `most_cut`.

    Sites are left out, which keeps that true.
    """

    def __init__(self, problem: Problem, cuttable: Floats, is_over: Callable[[], bool]) -> None:
        self._problem = replace(problem, sites=_no_sites(problem.value.size, len(problem.limit)))
        self._cuttable, self._is_over = cuttable, is_over
        self._prices, self.most_cut = np.zeros(len(cuttable)), 1.0
        if cuttable.any() and problem.share.any():
            self._relax()

    def settle(self) -> Flags:
        """Lower `most_cut` by the branches' MILPs. Returns [item, option]: where to seek a choice near it."""
        problem, worth = self._problem, self._prices @ self._cuttable
        if worth <= 0:
            return problem.allowed
        paid = (problem.usage @ self._prices).reshape(problem.value.shape) / worth
        cost = np.where(problem.allowed, paid, np.inf)
        choice, bound = cheapest_by_branch(problem, cost, _BRANCH_GAP, self._is_over)
        chosen = np.where(choice == UNDECIDED, np.inf, cost[np.arange(len(choice)), choice])
        self.most_cut = min(self.most_cut, float(self._prices @ problem.limit / worth - bound))
        dearest = paid.max(axis=1, where=problem.allowed, initial=0)
        near: Flags = paid <= (chosen + _LEEWAY * np.maximum(chosen, dearest / 2))[:, None]
        return problem.allowed & near

    def _relax(self) -> None:
        """The cut runs from −1 to 1, so that limits a little too tight are priced as readily."""
        problem, cuttable = self._problem, self._cuttable
        goal = Goal(2 / problem.share[problem.share > 0].mean(), 0, 0)
        guess = Guess(goal.value_weight * (cuttable > 0) / (2 * cuttable.sum()))
        wider = _with_cut(replace(problem, limit=problem.limit + cuttable), 2 * cuttable)
        proof = max(Relaxation(wider, goal, guess).proofs(self._is_over), key=lambda proof: proof.bound)
        self._prices = (proof.prices / (proof.prices.max() or 1)).round(_PRICE_DIGITS)
        self.most_cut = -2 * proof.bound / goal.value_weight - 1


def _with_cut(problem: Problem, cuttable: Floats) -> Problem:
    """With one more item, whose second option takes all that is cuttable and is the only thing of value."""
    norm, (items, options) = problem.norm, problem.value.shape
    value, usage = np.zeros((items + 1, options)), np.zeros((options, len(cuttable)))
    value[-1, 1], usage[1] = -1, cuttable
    exposure = sparse.hstack([norm.exposure, sparse.csr_array((len(norm.weight), 1))], format="csr")
    return Problem(
        value=value,
        allowed=np.vstack([problem.allowed, np.arange(options) < 2]),
        usage=sparse.vstack([problem.usage, sparse.csr_array(usage)], format="csr"),
        limit=problem.limit,
        penalty=np.zeros(value.shape),
        norm=replace(norm, exposure=exposure, hazard=np.pad(norm.hazard, ((0, 1), (0, 0), (0, 0)))),
        sites=_no_sites(value.size, len(cuttable)),
    )


def _no_sites(columns: int, limits: int) -> Sites:
    return Sites(sparse.csr_array((columns, 0)), sparse.csr_array((0, limits)), np.zeros(0), np.zeros(0, int))
