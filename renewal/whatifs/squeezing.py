"""How far the limits can be cut before a hard norm fails, and which options a choice that tight needs.

The relaxation prices the limits. At those prices the branches are independent, so each is settled by a small
MILP. That counts whole works, so it proves more than the relaxation, and it finds choices that dives miss.
"""

from collections.abc import Callable
from dataclasses import replace

import highspy
import numpy as np
from scipy import sparse

from solver_models.arrays import Flags, Floats, Integers, Sparse
from solver_models.guess import Guess
from solver_models.problem import Goal, Norm, Problem, Sites
from solver_models.reductions import branches
from solver_models.relaxation import Relaxation

_OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.01, "mip_max_nodes": 50}
_MOST_ENTRIES = 3_000_000  # in a branch's MILP
_ROW_SIZE = 1000.0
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
        least = cost.min(axis=1)
        chosen, branch, bound = least.copy(), branches(problem), least.sum()
        for label in np.unique(branch[problem.norm.exposure.indices]):
            items = np.flatnonzero(branch == label)
            choice, lower = _cheapest(problem.norm, items, cost[items] - least[items, None], self._is_over)
            chosen[items], bound = np.inf if choice is None else cost[items, choice], bound + lower
        self.most_cut = min(self.most_cut, float(self._prices @ problem.limit / worth - bound))
        dearest = paid.max(axis=1, where=problem.allowed, initial=0)
        return problem.allowed & (paid <= (chosen + _LEEWAY * np.maximum(chosen, dearest / 2))[:, None])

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


def _cheapest(
    norm: Norm, items: Integers, cost: Floats, is_over: Callable[[], bool]
) -> tuple[Integers | None, float]:
    """The options with which a branch holds the norm at least `cost` [item, option], and a bound on that."""
    exposure, hazard = norm.exposure[:, items], norm.hazard[items]
    if is_over() or exposure.nnz * hazard[0].size > _MOST_ENTRIES:
        return None, 0.0
    consumers = np.flatnonzero(np.diff(exposure.indptr))
    item, option = np.nonzero(_undominated(cost, hazard))
    by_column, allowance = exposure[consumers][:, item], norm.allowance[consumers].T.ravel()
    rows = sparse.vstack([by_column * of_year for of_year in hazard[item, option].T], format="csr")
    live, scale = np.isfinite(allowance), _ROW_SIZE / (cost[item, option].max() or 1)
    highs = _binaries(scale * cost[item, option], is_over)
    _add_rows(highs, sparse.csr_array((np.ones(len(item)), (item, np.arange(len(item))))), 1.0, 1.0)
    _add_rows(highs, _ROW_SIZE * rows[live], -np.inf, _ROW_SIZE * allowance[live])
    highs.run()
    solution = highs.getSolution()
    taken = np.array(solution.col_value) > 0.5
    if not solution.value_valid or taken.sum() != len(items):
        return None, 0.0
    return option[taken], max(highs.getInfo().mip_dual_bound, 0) / scale


def _binaries(cost: Floats, is_over: Callable[[], bool]) -> highspy.Highs:
    """Without Pyomo, which would take several times as long to state these models as HiGHS to solve them."""
    highs, count = highspy.Highs(), len(cost)
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(is_over()))
    columns = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, cost)
    highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
    return highs


def _add_rows(highs: highspy.Highs, rows: Sparse, lower: float, upper: float | Floats) -> None:
    count = rows.shape[0]
    bounds = np.full(count, lower), np.full(count, upper)
    highs.addRows(count, *bounds, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)


def _undominated(cost: Floats, hazard: Floats) -> Flags:
    """[item, option]: no other option that is left is as cheap and as safe in every year."""
    kept = np.isfinite(cost)
    for option in range(cost.shape[1]):
        rivals = kept & (cost <= cost[:, [option]]) & (hazard <= hazard[:, [option]]).all(axis=2)
        rivals[:, option] = False
        kept[:, option] &= ~rivals.any(axis=1)
    return kept
