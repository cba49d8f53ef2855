"""Bringing a rounded choice up to a hard norm at least cost, with the limits replaced by their prices."""

import numpy as np

from solver_models.arrays import Flags, Floats, Integers, row_of
from solver_models.ledger import Ledger
from solver_models.problem import Problem

_MOST_ROWS = 8  # of a branch's broken rows, the worst are weighed in each move


def mended(problem: Problem, choice: Integers, cost: Floats, branch_of_consumer: Integers) -> Integers:
    """Add what removes most excess for its `cost` [item, option], then take back what has become needless.

    An option with an infinite cost is never taken. The result may still fall short.
    """
    ledger = Ledger(problem, choice)
    broken = np.flatnonzero((ledger.excess > 0).any(axis=1))
    order = np.argsort(branch_of_consumer, kind="stable")
    touched, open_cost = np.zeros(len(choice), bool), cost.copy()
    for branch in np.unique(branch_of_consumer[broken]):
        first, after = np.searchsorted(branch_of_consumer, [branch, branch + 1], sorter=order)
        while _mend_once(ledger, order[first:after], open_cost, touched):
            pass
    items = np.flatnonzero(touched)
    saving = cost[items, ledger.choice[items]] - cost[items].min(axis=1)
    for item in items[np.argsort(-saving, kind="stable")][: np.count_nonzero(saving > 0)].tolist():
        _relieve(ledger, item, cost[item])
    return ledger.choice


def _mend_once(ledger: Ledger, consumers: Integers, cost: Floats, touched: Flags) -> bool:
    """Make the best move for these consumers, if they need one and there is one."""
    norm, excess = ledger.problem.norm, ledger.excess[consumers]
    rows = np.flatnonzero(excess > 0)
    if not len(rows):
        return False
    rows = rows[np.argsort(-excess.flat[rows], kind="stable")[:_MOST_ROWS]]
    positions, years = np.divmod(rows, excess.shape[1])
    paths = [row_of(norm.exposure, consumer) for consumer in consumers[positions].tolist()]
    items = np.unique(np.concatenate([path for path, _ in paths]))
    exposure = np.zeros((len(items), len(rows)))
    for row, (path, amounts) in enumerate(paths):
        exposure[np.searchsorted(items, path), row] = amounts
    now, listed = ledger.choice[items], np.arange(len(items))
    hazard = norm.hazard[items][:, :, years]
    gain = np.minimum((hazard[listed, now, None] - hazard) * exposure[:, None], excess.flat[rows]).sum(axis=2)
    added = cost[items] - cost[items, now, None]
    ratio = np.divide(added, gain, out=np.full(gain.shape, np.inf), where=gain > 0)
    position, option = np.unravel_index(ratio.argmin(), ratio.shape)
    touched[items] = True
    if ratio[position, option] == np.inf:
        return False
    # No going back in the years that the move has helped, so that the mending ends.
    helped = hazard[position, option] < hazard[position, now[position]]
    cost[items[position], (hazard[position] > hazard[position, option])[:, helped].any(axis=1)] = np.inf
    ledger.move(int(items[position]), int(option))
    return True


def _relieve(ledger: Ledger, item: int, cost: Floats) -> None:
    """Move an item to its cheapest option that its consumers have room for."""
    consumers, exposure = row_of(ledger.consumers, item)
    room = np.maximum(-ledger.excess[consumers] / exposure[:, None], 0).min(axis=0)
    hazard = ledger.problem.norm.hazard[item]
    harmless = (hazard - hazard[ledger.choice[item]] <= room).all(axis=1)
    option = int(np.where(harmless, cost, np.inf).argmin())
    if cost[option] < cost[ledger.choice[item]]:
        ledger.move(item, option)
