"""A rough solution of the relaxation by whole-array steps, from which the simplex method has little to do.

Each item spreads its weight over its options by a softmax of their reduced costs, ever more sharply. The
limits' prices follow their use, as in Sinkhorn's scaling, and the norm's prices follow the excess, by Adam.
"""

from dataclasses import dataclass

import numpy as np

from solver_models.arrays import Floats, Sparse
from solver_models.problem import Goal, Problem
from solver_models.rows import limit_rows

_SAMPLE_ITEMS = 4000
_FEWEST_STEPS, _MOST_STEPS, _MOST_PRODUCTS = 80, 300, 1.2e9
_SOFTMAX_PRODUCTS = 20  # what one option costs in a step, beside its hazards
_SOFTNESS = (0.05, 0.002)  # first and last, as a share of what the item's dearest option pays
_PRESSURE_STEP = (0.05, 0.008)
_OWN_GAIN, _COMMON_GAIN = 2.0, 0.1
_TINY = 1e-9


@dataclass(frozen=True, eq=False)
class Guess:
    prices: Floats  # [limit]
    weights: Floats | None = None  # [item, option]; these two only for a soft norm
    pressure: Floats | None = None  # [consumer, norm year]: 0 where the norm holds, 1 where it is broken


def guess_for(problem: Problem, goal: Goal) -> Guess:
    """Sites are left out, and so is a hard norm."""
    items, options = problem.value.shape
    cost = np.where(problem.allowed, goal.of_options(problem), np.inf)
    usage, scale = limit_rows(problem)
    limit, is_soft = problem.limit * scale, goal.shortfall_cap > 0 and bool(problem.norm.allowance.size)
    sample = np.arange(items)
    if items > _SAMPLE_ITEMS and not is_soft:
        sample = np.sort(np.random.default_rng(0).choice(items, _SAMPLE_ITEMS, replace=False))
    # Options first and single precision: sums over an item's options then run at the speed of memory.
    usage = usage[:, (sample * options + np.arange(options)[:, None]).ravel()].astype(np.float32)
    cost = (cost[sample] - cost[sample].min(axis=1, keepdims=True)).T.astype(np.float32, order="C")
    norm = _SoftNorm(problem, goal) if is_soft else None
    steps = _FEWEST_STEPS if norm is None else norm.steps
    prices, weights = _iterate(cost, usage, limit * len(sample) / items, norm, steps)
    if norm is None:
        return Guess(prices * scale)
    return Guess(prices * scale, weights.T.astype(float), norm.pressure.astype(float))


class _SoftNorm:
    def __init__(self, problem: Problem, goal: Goal) -> None:
        norm, least = problem.norm, problem.hazard_range[0]
        self.hazard = (norm.hazard - least[:, None]).transpose(2, 1, 0).astype(np.float32, order="C")
        self.exposure = norm.exposure.astype(np.float32)
        self.room = np.minimum(norm.allowance - norm.exposure @ least, 1 / _TINY).astype(np.float32)
        self.weight = (goal.shortfall_weight * norm.weight[:, None]).astype(np.float32)
        self.pressure = np.where(np.isfinite(norm.allowance), 0.3, 0).astype(np.float32)
        self.mean, self.square = np.zeros((2, *self.room.shape), np.float32)
        products = (
            self.hazard.size
            + _SOFTMAX_PRODUCTS * problem.value.size
            + self.exposure.nnz * len(self.hazard)
            + 1
        )
        self.steps = int(np.clip(_MOST_PRODUCTS / products, _FEWEST_STEPS, _MOST_STEPS))

    def charge(self) -> Floats:
        """[option, item]."""
        load = self.exposure.T @ (self.pressure * self.weight)
        charge: Floats = np.einsum("tki,ti->ki", self.hazard, np.ascontiguousarray(load.T))
        return charge

    def follow(self, weights: Floats, step: float, memory: float) -> None:
        excess = self.exposure @ np.einsum("tki,ki->ti", self.hazard, weights).T - self.room
        self.mean += 0.3 * (excess - self.mean)
        self.square += memory * (excess**2 - self.square)
        self.pressure = np.clip(self.pressure + step * self.mean / (np.sqrt(self.square) + _TINY), 0, 1)


def _iterate(
    cost: Floats, usage: Sparse, limit: Floats, norm: _SoftNorm | None, steps: int
) -> tuple[Floats, Floats]:
    """The prices, and the weights [option, item] averaged over the last steps."""
    prices, average = np.ones(len(limit)), np.zeros_like(cost)
    schedule = zip(
        np.geomspace(*_SOFTNESS, steps).tolist(), np.geomspace(*_PRESSURE_STEP, steps), strict=True
    )
    for done, (softness, step) in enumerate(schedule):
        memory = max(0.05, 1 / (done + 1))
        paid = (prices.astype(np.float32) @ usage).reshape(cost.shape)
        reduced = cost + paid if norm is None else cost + paid + norm.charge()
        exponent = (reduced.min(axis=0) - reduced) / (softness * paid.max(axis=0) + _TINY)
        weights = np.exp(np.maximum(exponent, -30))
        weights /= weights.sum(axis=0)
        average += memory * (weights - average)
        if norm is not None:
            norm.follow(weights, float(step), memory)
        use = usage @ weights.ravel()
        own = _OWN_GAIN * softness * _log_ratio(use, limit)
        prices = prices * np.exp(own + _COMMON_GAIN * _log_ratio(prices @ use, prices @ limit))
    # A limit far from binding has no price, though its price has had no time to fall.
    return np.where(usage @ average.ravel() < limit / 2, 0, prices), average


def _log_ratio(use: Floats, limit: Floats) -> Floats:
    ratio: Floats = np.clip(np.log((use + _TINY) / (limit + 2 * _TINY)), -1, 1)
    return ratio
