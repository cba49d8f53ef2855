"""Smaller or stricter forms of a problem."""

from dataclasses import replace
from hashlib import blake2b

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from solver_models.arrays import Flags, Floats, Integers, Sparse
from solver_models.problem import Norm, Problem, Sites

# Sums of hazards differ by this much with the order of their terms.
_ROUNDING = 1e-13


def simplified(problem: Problem) -> tuple[Problem, float]:
    """The same choices with a shorter norm, and the shortfall common to them all, which is left out.

    A row that no choice breaks is dropped, and one that every choice breaks is linear: it joins the penalty.
    """
    norm = problem.norm
    least, most = problem.hazard_range
    least_excess = norm.exposure @ least - norm.allowance
    always = least_excess >= 0
    penalty, floor = problem.penalty.copy(), float(norm.weight @ np.maximum(least_excess, 0).sum(axis=1))
    load = norm.exposure.T @ (norm.weight[:, None] * always)
    loaded = np.flatnonzero(load.any(axis=1))
    penalty[loaded] += np.einsum("ikt,it->ik", norm.hazard[loaded] - least[loaded, None], load[loaded])
    lowest = penalty.min(axis=1, where=problem.allowed, initial=np.inf)

    live = ~always & (norm.exposure @ most > norm.allowance)
    consumers = np.flatnonzero(live.any(axis=1))
    varies = np.asarray((most > least).any(axis=1))
    allowance = np.where(live, norm.allowance - norm.exposure @ (least * ~varies[:, None]), np.inf)
    exposure = norm.exposure[consumers] @ sparse.diags_array(varies.astype(float))
    exposure.eliminate_zeros()
    shorter = _merged(Norm(exposure.tocsr(), norm.hazard, allowance[consumers], norm.weight[consumers]))
    penalty = np.where(problem.allowed, penalty - lowest[:, None], 0)
    return replace(problem, norm=shorter, penalty=penalty), floor + float(lowest.sum())


def strict(problem: Problem, like: Integers | None = None) -> Problem:
    """Of a simplified problem: its choices without shortfall are those nowhere worse than `like`.

    With no `like`, they are the problem's own choices without shortfall.
    """
    norm, allowance, most_penalty = problem.norm, problem.norm.allowance, np.zeros(len(problem.value))
    if like is not None:
        allowance = np.maximum(allowance, norm.hazard_of(like) + _ROUNDING)
        most_penalty = problem.penalty.flat[problem.columns(like)]
    # Of consumers with the same exposure only the tightest counts.
    first, group = _alike(norm.exposure)
    tightest = np.full((len(first), allowance.shape[1]), np.inf)
    np.minimum.at(tightest, group, allowance)
    return replace(
        problem,
        allowed=problem.allowed & (problem.penalty <= most_penalty[:, None] + _ROUNDING),
        penalty=np.zeros(problem.value.shape),
        norm=Norm(norm.exposure[first], norm.hazard, tightest, np.ones(len(first))),
    )


def no_worse_than(problem: Problem, choice: Integers) -> Problem:
    """As `strict`, with the broken rows replaced by a rule for each item, which is far quicker to solve."""
    norm, like = problem.norm, strict(problem, choice)
    items, harmless = norm.no_worse(choice, norm.excess(choice) > 0)
    allowed = like.allowed.copy()
    allowed[items] &= harmless
    return strict(simplified(replace(like, allowed=allowed))[0], choice)


def part(problem: Problem, items: Integers, choice: Integers) -> Problem:
    """The problem of some items while the others keep `choice`. A quorum is wholly in or out."""
    options, norm, sites = problem.value.shape[1], problem.norm, problem.sites
    columns = (items[:, None] * options + np.arange(options)).ravel()
    others = np.delete(problem.columns(choice), items)
    opened = sites.visitors(others) > 0
    needs = sites.needs[columns]
    to_open = np.flatnonzero((needs.sum(axis=0) > 0) & ~opened)
    taken = problem.usage[others].sum(axis=0) + sites.usage.T @ opened

    exposure = norm.exposure[:, items]
    consumers = np.flatnonzero(np.diff(exposure.indptr))
    hazard = norm.hazard[np.arange(len(choice)), choice]
    hazard[items] = 0
    allowance = norm.allowance[consumers] - norm.exposure[consumers] @ hazard
    return Problem(
        value=problem.value[items],
        allowed=problem.allowed[items],
        usage=problem.usage[columns],
        limit=np.maximum(problem.limit - taken, 0),
        penalty=problem.penalty[items],
        norm=Norm(exposure[consumers], norm.hazard[items], allowance, norm.weight[consumers]),
        sites=Sites(needs[:, to_open], sites.usage[to_open], sites.value[to_open], sites.quorum[to_open]),
    )


def branches(problem: Problem) -> Integers:
    """[item]: a label shared by items that a consumer or a site ties together."""
    return _tied(problem.ties)


def with_quorums(problem: Problem, chosen: Flags) -> Flags:
    """[item]: the chosen items and all that must go together with them."""
    if not problem.sites.quorum.any():
        return chosen
    group = _tied(problem.site_members[np.flatnonzero(problem.sites.quorum)])
    return np.isin(group, group[chosen])


def _tied(ties: Sparse) -> Integers:
    """[item]: the connected components, where each row of [tie, item] joins its items."""
    items = ties.shape[1]
    indptr = np.r_[np.zeros(items, ties.indptr.dtype), ties.indptr]
    graph = sparse.csr_array((ties.data, ties.indices, indptr), (items + ties.shape[0],) * 2)
    labels: Integers = connected_components(graph, directed=False)[1][:items]
    return labels


def _merged(norm: Norm) -> Norm:
    """Consumers with the same exposure and allowances become one, with their weights added."""
    first, group = _alike(norm.exposure, norm.allowance)
    weight = np.bincount(group, norm.weight, len(first)).astype(float)
    return Norm(norm.exposure[first], norm.hazard, norm.allowance[first], weight)


def _alike(exposure: Sparse, allowance: Floats | None = None) -> tuple[Integers, Integers]:
    """The first of each group of equal rows, and each row's group."""
    exposure.sort_indices()
    groups: dict[bytes, int] = {}
    group = np.empty(exposure.shape[0], int)
    for row, (start, end) in enumerate(zip(exposure.indptr[:-1], exposure.indptr[1:], strict=True)):
        content = exposure.indices[start:end].tobytes() + exposure.data[start:end].tobytes()
        key = blake2b(content if allowance is None else content + allowance[row].tobytes()).digest()
        group[row] = groups.setdefault(key, len(groups))
    return np.unique(group, return_index=True)[1], group
