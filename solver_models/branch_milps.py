"""With the limits replaced by their prices the branches are independent, and each is a small MILP.

These count whole works, so they prove more than the relaxation, and they find choices that dives miss.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
from scipy import sparse

from solver_models.arrays import Flags, Floats, Integers, Sparse
from solver_models.ledger import UNDECIDED
from solver_models.problem import Norm, Problem
from solver_models.reductions import branches

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_max_nodes": 50,
    "mip_feasibility_tolerance": 1e-9,
    "mip_heuristic_run_feasibility_jump": False,
}
_MOST_ENTRIES = 1_000_000  # in a branch's MILP
_ROW_SIZE = 1000.0
_THREADS = 2


def cheapest_by_branch(
    problem: Problem, cost: Floats, gap: float, is_over: Callable[[], bool]
) -> tuple[Integers, float]:
    """The choice that holds the norm at least `cost` [item, option], and a bound on its cost.

    `gap` is a share of what the norm adds to a branch's cost. A branch left unsolved is `UNDECIDED`.
    """
    norm, choice, least = problem.norm, cost.argmin(axis=1), cost.min(axis=1)
    broken, branch = (norm.excess(choice) > 0).any(axis=1), branches(problem)
    branch_of_consumer = norm.of_consumers(branch)

    def settle(label: int) -> float:
        consumers = np.flatnonzero(branch_of_consumer == label)
        exposure = norm.exposure[consumers]
        items = np.unique(exposure.indices)
        own = Norm(exposure[:, items], norm.hazard[items], norm.allowance[consumers], norm.weight[consumers])
        choice[items], bound = _cheapest(own, cost[items] - least[items, None], gap, is_over)
        return bound

    with ThreadPoolExecutor(_THREADS) as pool:
        added = sum(pool.map(settle, np.unique(branch_of_consumer[broken]).tolist()))
    return choice, float(least.sum() + added)


def _cheapest(norm: Norm, cost: Floats, gap: float, is_over: Callable[[], bool]) -> tuple[Integers, float]:
    unsolved = np.full(len(cost), UNDECIDED), 0.0
    if is_over():
        return unsolved
    kept = _undominated(cost, norm.hazard)
    most = norm.hazard_range(kept)[1]
    room = norm.allowance - norm.exposure @ most
    if np.diff(norm.exposure.indptr) @ (room < 0).sum(axis=1) * kept.sum() / len(kept) > _MOST_ENTRIES:
        return unsolved
    item, option = np.nonzero(kept)
    by_column, gain = norm.exposure[:, item], most[item] - norm.hazard[item, option]
    rows = sparse.vstack(
        [by_column[room[:, year] < 0] * gain[:, year] for year in range(room.shape[1])], format="csr"
    )
    rows.eliminate_zeros()
    scale = _ROW_SIZE / (cost[item, option].max() or 1)
    highs = _binaries(scale * cost[item, option], gap, is_over)
    _add_rows(highs, sparse.csr_array((np.ones(len(item)), (item, np.arange(len(item))))), 1.0, 1.0)
    _add_rows(highs, -_ROW_SIZE * rows, -np.inf, _ROW_SIZE * room.T[room.T < 0])
    highs.run()
    solution = highs.getSolution()
    taken = np.array(solution.col_value) > 0.5
    if not solution.value_valid or taken.sum() != len(cost):
        return unsolved
    return option[taken], max(highs.getInfo().mip_dual_bound, 0) / scale


def _binaries(cost: Floats, gap: float, is_over: Callable[[], bool]) -> highspy.Highs:
    """Without Pyomo, which would take several times as long to state these models as HiGHS to solve them."""
    highs, count = highspy.Highs(), len(cost)
    for option, value in (_OPTIONS | {"mip_rel_gap": gap}).items():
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
