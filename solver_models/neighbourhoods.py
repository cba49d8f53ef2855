"""Small MILPs around a choice: parts of it to improve, and the core that settles the whole."""

from dataclasses import dataclass, replace

import numpy as np

from solver_models.arrays import Flags, Floats, Integers
from solver_models.beam import repacked
from solver_models.problem import NO_SHORTFALL, Goal, Norm, Problem
from solver_models.reductions import part, simplified, strict, with_quorums
from solver_models.relaxation import Proof
from solver_models.solution import MilpLimits, NoPlanError

_OPTIONS_EACH = 6


@dataclass(frozen=True, eq=False)
class Outcome:
    choice: Integers
    room: float  # by how much any choice in the neighbourhood can be better than the first
    finished: bool


def solve_around(
    problem: Problem, goal: Goal, choice: Integers, allowed: Flags, limits: MilpLimits
) -> Outcome:
    """The best choice among the `allowed` options and those of `choice`."""
    from solver_models.milp import PlainModel  # most searches end without loading Pyomo

    allowed = allowed.copy()
    allowed.flat[problem.columns(choice)] = True
    items = np.flatnonzero(with_quorums(problem, allowed.sum(axis=1) > 1))
    if not len(items):
        return Outcome(choice, 0, finished=True)
    small = simplified(replace(part(problem, items, choice), allowed=allowed[items]))[0]
    start = choice[items]
    if goal.shortfall_cap == 0:
        small = strict(small, start)
    elif np.isfinite(goal.shortfall_cap):
        goal = replace(goal, shortfall_cap=small.shortfall_of(start) + NO_SHORTFALL / 4)
    result = PlainModel(small, goal).solve(start, limits)
    if result.choice is None:
        return Outcome(choice, np.inf, finished=False)
    better = choice.copy()
    better[items] = result.choice
    now = goal.value_weight * small.value_of(start) + goal.shortfall_weight * small.shortfall_of(start)
    return Outcome(better, max(now - result.bound, 0), result.finished)


def repack_around(
    problem: Problem,
    goal: Goal,
    choice: Integers,
    items: Integers,
    prices: Floats,
    temperature: float,
    width: int,
) -> Integers:
    """`choice` with these items repacked within the sites that it opens; itself if that fails."""
    sites, options = problem.sites, problem.value.shape[1]
    items = items[(problem.site_members.T @ sites.quorum)[items] == 0]
    if not len(items):
        return choice
    small, start = part(problem, items, choice), choice[items]
    opened = small.sites.visitors(small.columns(start)) > 0
    allowed = small.allowed & (small.sites.needs @ ~opened == 0).reshape(-1, options)
    small = replace(small, allowed=allowed, limit=np.maximum(small.limit - small.sites.usage.T @ opened, 0))
    found = repacked(small, goal, start, prices, temperature, width)
    better = choice.copy()
    better[items] = start if found is None else found
    return better


def any_admitted(problem: Problem, seconds: float) -> Integers | None:
    """A choice that keeps the hard constraints, or None if time runs out. Raises `NoPlanError`."""
    from solver_models.milp import PlainModel

    choice, options = problem.thriftiest.copy(), problem.value.shape[1]
    columns = problem.columns(choice)
    takes = np.diff(problem.usage.indptr)[columns] + np.diff(problem.sites.needs.indptr)[columns] > 0
    items = np.flatnonzero(with_quorums(problem, takes))
    small = part(problem, items, choice)
    no_norm = Norm(small.norm.exposure[:0], np.zeros((len(items), options, 0)), np.zeros((0, 0)), np.zeros(0))
    result = PlainModel(replace(small, norm=no_norm), Goal(0, 0)).solve(None, MilpLimits(seconds))
    if result.bound == np.inf:
        raise NoPlanError
    if result.choice is None:
        return None
    choice[items] = result.choice
    return choice


class Neighbourhoods:
    """Draws options that the relaxation regrets little, around items where the choice departs from it."""

    def __init__(self, problem: Problem, proof: Proof, random: np.random.Generator) -> None:
        self.problem, self.regret, self.random = problem, proof.regret, random
        paid = (problem.usage @ proof.prices).reshape(proof.regret.shape)
        size = np.where(problem.allowed, paid, 0).max(axis=1)
        self.size = size + (size.mean() or 1) / 100
        self.ties = problem.ties

    def items(self, choice: Integers, count: int) -> Integers:
        problem, random, now = self.problem, self.random, self.problem.columns(choice)
        others = self.regret.copy()
        others.flat[now] = np.inf
        # How little the best other option loses, for the item's size; 0 where it would gain.
        distance = np.maximum(others.min(axis=1) - self.regret.flat[now], 0) / self.size + 0.01
        distance *= random.exponential(size=len(choice))
        distance[self._around_seeds(now, int(random.integers(0, 4)))] /= 30
        if random.random() < 0.5:
            limits = random.random(len(problem.limit)) < 3 / len(problem.limit)
            distance[problem.usage[now] @ limits > 0] /= 30
        return np.argsort(distance, kind="stable")[:count]

    def draw(self, choice: Integers, count: int) -> Flags:
        """[item, option]: a few options of about `count` items."""
        problem, random, items = self.problem, self.random, self.items(choice, count)
        regret = self.regret[items] / self.size[items, None] + 0.02
        best = np.argsort(regret * random.uniform(0.3, 1, regret.shape), axis=1)[:, :_OPTIONS_EACH]
        allowed = np.zeros(self.regret.shape, bool)
        allowed[items[:, None], best] = allowed[items, problem.thriftiest[items]] = True
        return allowed & problem.allowed

    def _around_seeds(self, now: Integers, seeds: int) -> Flags:
        """[item]: within two ties of some items drawn by their regret."""
        chance = self.regret.flat[now] + self.regret.flat[now].mean() / 10 + 1e-12
        reached = np.zeros(len(now), bool)
        reached[self.random.choice(len(now), seeds, p=chance / chance.sum())] = True
        for _ in range(2):
            reached |= (self.ties @ reached) @ self.ties > 0
        return reached
