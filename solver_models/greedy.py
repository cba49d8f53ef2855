"""Quick ways to bring a choice within the limits, and to spend what it leaves."""

from collections.abc import Iterator

import numpy as np

from solver_models.arrays import Floats, Integers
from solver_models.ledger import Ledger
from solver_models.problem import Problem, within

_BATCH, _MOST_BATCHES = 150, 14
_MOST_TRIMS = 8


def trimmed(problem: Problem, choice: Integers, regret: Floats) -> Integers:
    """Give up the works least regretted for their size until the limits hold; the result may still break one.

    Works on which a consumer depends go last.
    """
    choice, thriftiest, items = choice.copy(), problem.thriftiest, np.arange(len(choice))
    loss = np.maximum(regret[items, thriftiest] - regret[items, choice], 0) + 1e-9
    protects = problem.shortfall_if_moved(choice, thriftiest)
    for _ in range(_MOST_TRIMS):
        _disband_short_quorums(problem, choice)
        use = problem.use(choice)
        broken = np.flatnonzero(~within(use, problem.limit))
        if not len(broken):
            break
        freed = (problem.usage[problem.columns(choice)] - problem.usage[problem.columns(thriftiest)]).tocsc()
        for limit in broken:
            column = freed[:, [limit]]
            users, amounts = column.indices[column.data > 0], column.data[column.data > 0]
            gone = choice[users] == thriftiest[users]
            over = use[limit] - problem.limit[limit] - amounts[gone].sum()
            if over > 0:
                users, amounts = users[~gone], amounts[~gone]
                order = np.lexsort((loss[users] / np.minimum(amounts, over), protects[users]))
                dropped = users[order[: np.searchsorted(np.cumsum(amounts[order]), over) + 1]]
                choice[dropped] = thriftiest[dropped]
    return choice


def filled(problem: Problem, choice: Integers, for_value: bool) -> Integers:
    """Take every move of one item that fits and lowers the shortfall or, at no more shortfall, the value."""
    ledger, options = Ledger(problem, choice), problem.value.shape[1]
    excess = ledger.excess > 0
    if excess.any() or problem.penalty.any():
        load = problem.norm.exposure.T @ (problem.norm.weight[:, None] * excess)
        for column in _promising(
            ledger, problem.penalty + np.einsum("ikt,it->ik", problem.norm.hazard, load)
        ):
            item, option = divmod(column, options)
            if ledger.fits(item, option) and ledger.added_shortfall(item, option) < 0:
                ledger.move(item, option)
    for column in _promising(ledger, problem.value) if for_value else []:
        item, option = divmod(column, options)
        pays = ledger.fits(item, option) and ledger.added_value(item, option) < 0
        if pays and ledger.added_shortfall(item, option) <= 0:
            ledger.move(item, option)
    return ledger.choice


def _promising(ledger: Ledger, cost: Floats) -> Iterator[int]:
    """The options cheaper than the chosen ones that might still fit, most gain for their size first."""
    problem, options = ledger.problem, cost.shape[1]
    gain = cost.flat[problem.columns(ledger.choice)][:, None] - cost
    in_quorum = problem.site_members.T @ problem.sites.quorum > 0
    columns = np.flatnonzero((gain > 0) & problem.allowed & ~in_quorum[:, None])
    for _ in range(_MOST_BATCHES):
        now = problem.columns(ledger.choice)[columns // options]
        added = (problem.usage[columns] - problem.usage[now]).tocoo()
        useful = cost.flat[columns] < cost.flat[now]
        useful[added.row[added.data > (problem.limit - ledger.use)[added.col]]] = False
        columns = columns[useful]
        columns = columns[
            np.argsort(-gain.flat[columns] / (problem.share.flat[columns] + 1e-12), kind="stable")
        ]
        yield from columns[:_BATCH].tolist()
        columns = columns[_BATCH:]
        if not len(columns):
            return


def _disband_short_quorums(problem: Problem, choice: Integers) -> None:
    sites = problem.sites
    if sites.quorum.any():
        visitors = sites.visitors(problem.columns(choice))
        short = sites.needs[problem.columns(choice)] @ ((visitors > 0) & (visitors < sites.quorum)) > 0
        choice[short] = problem.thriftiest[short]
