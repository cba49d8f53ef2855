"""Repacking the limits by beam search: items are decided largest first, in many ways at once.

A partial choice is judged by its cost so far and by what the undecided items will pay to fill the rest of
each limit. If they took their options with chances ∝ exp(−priced cost / τ), their use would have a mean μ and
a covariance Σ; making it r instead costs about τ/2 (r − μ)ᵀ Σ⁻¹ (r − μ).
"""

from dataclasses import dataclass

import numpy as np

from solver_models.arrays import Flags, Floats, Integers, row_of
from solver_models.problem import Goal, Problem

_NEWTON_STEPS = 40
_MOST_TEMPERATURES = 40  # an option dearer than the item's best by this many τ is left out
_MOST_OPTIONS = 8
_MOST_STATE_CELLS = 600_000


@dataclass(frozen=True, eq=False)
class _Step:
    """An item's options, as changes from the choice."""

    item: int
    options: Integers
    cost: Floats  # [option]
    use: Floats  # [option, limit]
    rows: Integers  # the watched rows of the norm that it bears on
    hazard: Floats  # [option, row]


def repacked(
    problem: Problem, goal: Goal, choice: Integers, prices: Floats, temperature: float, width: int
) -> Integers | None:
    """Of a problem without sites. Unless the goal weighs shortfall, none is added. None if nothing fits."""
    items, options = problem.value.shape
    scale = 1 / np.maximum(problem.limit, 1e-6 * problem.usage.max(axis=0).toarray() + 1e-300)
    use = problem.usage.toarray().reshape(items, options, -1) * scale
    limit, own = problem.limit * scale, goal.of_options(problem)
    alone = _added_shortfall(problem, choice)
    worse = problem.penalty > problem.penalty[np.arange(items), choice, None]
    is_hard = goal.shortfall_weight == 0
    cost = np.where(worse | (alone > 0), np.inf, own) if is_hard else own + goal.shortfall_weight * alone
    cost = np.where(problem.allowed, cost, np.inf)
    prices, chance = _balanced(cost, use, limit, prices / scale, temperature)
    priced = cost + use @ prices
    regret = priced - priced.min(axis=1, keepdims=True)
    kept = regret <= np.minimum(np.sort(regret)[:, :_MOST_OPTIONS][:, -1:], _MOST_TEMPERATURES * temperature)
    kept[np.arange(items), choice] = True

    mean = np.einsum("ik,ikl->il", chance, use)
    spread = (use - mean[:, None]) * np.sqrt(chance)[:, :, None]
    size = np.where(kept, use @ prices, 0).max(axis=1)
    order = np.argsort(np.where(kept.sum(axis=1) > 1, -size, -np.inf), kind="stable")
    slack = temperature / prices
    covariance = _definite(_after(np.einsum("ikl,ikm->ilm", spread, spread)[order]), slack)
    whitening = np.sqrt(temperature / 2) * np.linalg.inv(np.linalg.cholesky(covariance)).transpose(0, 2, 1)
    expected = _after(mean[order]) + slack
    least = _after(np.where(kept[:, :, None], use, np.inf).min(axis=1)[order])

    steps, excess, weight = _steps(problem, choice, kept, order, own + use @ prices, use)
    width = min(width, max(_MOST_STATE_CELLS // max(len(excess), 1), 100))
    penalty = np.full(len(weight), 1e12) if is_hard else goal.shortfall_weight * weight
    paid, left, excess, trail = np.zeros(1), limit[None], excess[None].astype(np.float32), []
    for position, step in enumerate(steps):
        total = paid[:, None] + step.cost
        if len(step.rows):
            before = excess[:, step.rows]
            after = np.maximum(before[:, None] + step.hazard, 0) - np.maximum(before, 0)[:, None]
            total += after @ penalty[step.rows]
        miss, move = (left - expected[position]) @ whitening[position], step.use @ whitening[position]
        score = total + (miss**2).sum(axis=1)[:, None] - 2 * miss @ move.T + (move**2).sum(axis=1)
        tight = np.flatnonzero(left.min(axis=0) - least[position] < step.use.max(axis=0))
        fits = (left[:, None, tight] - step.use[:, tight] >= least[position, tight] - 1e-13).all(axis=2)
        alive = np.flatnonzero(fits & (total < 1e5 + paid.min()))
        if not len(alive):
            return None
        if len(alive) > width:
            alive = alive[np.argpartition(score.flat[alive], width)[:width]]
        state, option = np.divmod(alive, len(step.options))
        paid, left, excess = total.flat[alive], left[state] - step.use[option], excess[state]
        excess[:, step.rows] += step.hazard[option]
        trail.append((state, step.options[option]))
    best, result = int((paid + left @ prices).argmin()), choice.copy()
    for step, (state, option) in zip(reversed(steps), reversed(trail), strict=True):
        result[step.item], best = option[best], state[best]
    return result


def _definite(covariance: Floats, slack: Floats) -> Floats:
    """With the variance of each limit's slack, which is kept clear of the rounding of the rest."""
    definite: Floats = covariance + np.diag(slack**2 + 1e-10 * covariance.max() + 1e-20)
    return definite


def _after(of_steps: Floats) -> Floats:
    """For each step, the sum over the later ones."""
    sums = np.zeros_like(of_steps)
    sums[:-1] = np.cumsum(of_steps[:0:-1], axis=0)[::-1]
    return sums


def _added_shortfall(problem: Problem, choice: Integers) -> Floats:
    """[item, option]: of the norm, if the item alone moved there."""
    norm, added = problem.norm, np.zeros(problem.value.shape)
    excess, consumers = norm.excess(choice), norm.exposure.T.tocsr()
    for item in np.flatnonzero(np.diff(consumers.indptr)).tolist():
        rows, exposure = row_of(consumers, item)
        change = (norm.hazard[item] - norm.hazard[item, choice[item]])[:, None] * exposure[:, None]
        after = np.maximum(excess[rows] + change, 0) - np.maximum(excess[rows], 0)
        added[item] = after.sum(axis=2) @ norm.weight[rows]
    return added


def _balanced(
    cost: Floats, use: Floats, limit: Floats, prices: Floats, temperature: float
) -> tuple[Floats, Floats]:
    """The prices at which the mean use leaves τ / price of each limit, and the chances [item, option]."""

    def at(prices: Floats) -> tuple[float, Floats]:
        priced = cost + use @ prices
        least = priced.min(axis=1, keepdims=True)
        chance = np.exp((least - priced) / temperature)
        total = chance.sum(axis=1, keepdims=True)
        free_energy = least.sum() - temperature * (np.log(total).sum() - np.log(prices).sum())
        return float(free_energy - prices @ limit), chance / total

    prices = np.maximum(prices, temperature)
    dual, chance = at(prices)
    for _ in range(_NEWTON_STEPS):
        mean = np.einsum("ik,ikl->il", chance, use)
        spread = ((use - mean[:, None]) * np.sqrt(chance)[:, :, None]).reshape(-1, len(limit))
        slope = mean.sum(axis=0) + temperature / prices - limit
        step = np.linalg.solve(_definite(spread.T @ spread, temperature / prices), temperature * slope)
        if slope @ step < temperature / 100:
            break
        step /= max(1, (-step / prices).max() / 0.9)
        for _ in range(12):
            tried = at(prices + step)
            if tried[0] > dual:
                prices, (dual, chance) = prices + step, tried
                break
            step /= 3
        else:
            break
    return prices, chance


def _steps(
    problem: Problem, choice: Integers, kept: Flags, order: Integers, cost: Floats, use: Floats
) -> tuple[list[_Step], Floats, Floats]:
    """The steps, and the excess and weight of the rows that they could leave broken."""
    norm = problem.norm
    excess = norm.excess(choice)
    watched = norm.exposure @ norm.hazard_range(kept)[1] > norm.allowance
    number = np.cumsum(watched).reshape(watched.shape) - 1
    consumers, steps = norm.exposure.T.tocsr(), []
    for item in order.tolist():
        options, (rows, exposure) = np.flatnonzero(kept[item]), row_of(consumers, item)
        at, year = np.nonzero(watched[rows])
        hazard = (norm.hazard[item, options] - norm.hazard[item, choice[item]])[:, year] * exposure[at]
        moved = hazard.any(axis=0)
        steps.append(
            _Step(
                item,
                options,
                cost[item, options] - cost[item, choice[item]],
                use[item, options],
                number[rows[at], year][moved],
                hazard[:, moved].astype(np.float32),
            )
        )
    return steps, excess[watched], norm.weight[np.nonzero(watched)[0]]
