"""Random problems, and their optimum by listing every choice or by SciPy's MILP."""

import itertools

import numpy as np
from scipy import optimize, sparse

from solver_models.problem import Norm, Problem, Sites
from solver_models.search import search
from solver_models.solution import Effort, first_solution


def random_problem(seed, items, years=3, money=0.5, allowance=0.75, sites=0, penalties=False):
    """Option 0 leaves an item; option y renews it in year y. Consumers hang off a random forest."""
    random = np.random.default_rng(seed)
    cost, rate = random.lognormal(0, 0.6, items), random.uniform(0.2, 1, items)
    is_new = np.arange(1, years + 1) >= np.r_[years + 1, 1 : years + 1][:, None]
    hazard = rate[:, None, None] * np.where(is_new, 0.15, 1.0) * np.linspace(1, 1.2, years)
    usage = sparse.csr_array(np.kron(cost[:, None], np.eye(years + 1, years, -1)))
    paths = np.eye(items)
    for item in range(1, items):
        if item % 12:
            paths[item] += paths[random.integers(item - item % 12, item)]
    exposure = sparse.csr_array(paths[random.random(items) < 0.6] * random.uniform(0.5, 1, items))
    worst = exposure @ hazard[:, 0, 1:]
    allowed = np.c_[np.ones(items, bool), random.random((items, years)) < 0.9]
    needs = np.kron(
        np.eye(max(sites, 1))[random.integers(0, max(sites, 1), items)], np.eye(years + 1, years, -1)
    )
    return Problem(
        value=hazard.sum(axis=2) * random.lognormal(0, 0.8, (items, 1)) + 1,
        allowed=allowed,
        usage=usage,
        limit=np.full(years, money * cost.sum() / years),
        penalty=penalties * (random.random((items, 1)) < 0.3) * (~is_new).sum(axis=1) * 0.1,
        norm=Norm(
            exposure,
            hazard[:, :, 1:],
            np.full(worst.shape, allowance * worst.max(initial=0)),
            random.uniform(0.5, 2, len(worst)),
        ),
        sites=Sites(
            sparse.csr_array(needs[:, : sites * years]),
            sparse.csr_array(np.tile(0.2 * np.eye(years), (sites, 1))),
            np.full(sites * years, 0.1),
            np.zeros(sites * years, int),
        ),
    )


def solved(problem, gap=0.0, seconds=60.0, quick=False, report=lambda solution: None):
    return search(problem, Effort(gap, seconds, quick), first_solution(problem), report)


def every_choice(problem):
    """[choice]: the shortfall and value of each that keeps the limits."""
    choices = np.array(list(itertools.product(*map(np.flatnonzero, problem.allowed))))
    items, norm, sites = np.arange(choices.shape[1]), problem.norm, problem.sites
    columns = items * problem.value.shape[1] + choices
    opened = sites.needs.toarray()[columns].any(axis=1)
    use = problem.usage.toarray()[columns].sum(axis=1) + opened @ sites.usage.toarray()
    excess = norm.exposure.toarray() @ norm.hazard[items, choices] - norm.allowance
    shortfall = np.maximum(excess, 0).sum(axis=2) @ norm.weight + problem.penalty[items, choices].sum(axis=1)
    value = problem.value[items, choices].sum(axis=1) + opened @ sites.value
    fits = (use <= problem.limit).all(axis=1)
    return shortfall[fits], value[fits]


def least_value_by_scipy(problem):
    """With the norm hard; None if it cannot hold."""
    (items, options), norm = problem.value.shape, problem.norm
    exposure = np.repeat(norm.exposure.toarray(), options, axis=1)
    rows = [exposure * of_year.ravel() for of_year in norm.hazard.transpose(2, 0, 1)]
    result = optimize.milp(
        problem.value.ravel(),
        integrality=1,
        bounds=optimize.Bounds(0, problem.allowed.ravel()),
        constraints=[
            optimize.LinearConstraint(np.kron(np.eye(items), np.ones(options)), 1, 1),
            optimize.LinearConstraint(problem.usage.T, ub=problem.limit),
            optimize.LinearConstraint(np.vstack(rows), ub=norm.allowance.T.ravel()),
        ],
        options={"mip_rel_gap": 1e-7},
    )
    return result.fun
