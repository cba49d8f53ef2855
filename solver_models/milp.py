"""The plain MILP in Pyomo: the definition of the problem, and the exact method for small ones.

| Symbol | Name       | Meaning                                           |
|--------|------------|---------------------------------------------------|
| x[c]   | `chosen`   | option c (an item and one of its options) is taken |
| y[s]   | `opened`   | site s is open                                    |
| e[j,t] | `excess`   | consumer j's hazard above the allowance in year t |
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression
from scipy import sparse

from solver_models.arrays import Floats, Integers, row_of
from solver_models.problem import Goal, Problem
from solver_models.solution import MilpLimits

_INFEASIBLE = (TerminationCondition.provenInfeasible, TerminationCondition.infeasibleOrUnbounded)
# HiGHS's tolerances are absolute, so limits and hazards are scaled to about this size.
_ROW_SIZE = 1000.0
_OPTIONS = {
    "output_flag": False,
    "mip_feasibility_tolerance": 1e-8,
    "mip_pscost_minreliable": 2,
}
_HEURISTICS = ("rens", "rins", "root_reduced_cost", "feasibility_jump")


@dataclass(frozen=True, eq=False)
class MilpResult:
    choice: Integers | None
    bound: float  # on the goal; infinite where no choice is feasible
    finished: bool


class PlainModel:
    """One binary for each allowed option, one row for each limit and for each consumer and norm year."""

    def __init__(self, problem: Problem, goal: Goal) -> None:
        self.problem, self.goal = problem, goal
        self.columns = np.flatnonzero(problem.allowed)
        self.item, self.option = np.divmod(self.columns, problem.value.shape[1])
        self.model = pyo.ConcreteModel("renewal")
        self.model.chosen = pyo.Var(self.columns.tolist(), domain=pyo.Binary)
        self.model.opened = pyo.Var(range(len(problem.sites.value)), domain=pyo.Binary)
        self.chosen = np.fromiter(self.model.chosen.values(), object)
        self.binaries = np.concatenate([self.chosen, np.fromiter(self.model.opened.values(), object)])
        self.define_one_option()
        self.define_limits()
        self.define_sites()
        self.define_objective(self.define_norm())

    def define_one_option(self) -> None:
        """Σ_{c of item i} x[c] = 1."""
        self.model.one_option = pyo.ConstraintList()
        for options in np.split(self.chosen, np.flatnonzero(np.diff(self.item)) + 1):
            self.model.one_option.add(LinearExpression(options.tolist()) == 1)

    def define_limits(self) -> None:
        """Σ usage[c, r] x[c] + Σ usage[s, r] y[s] ≤ limit[r]."""
        self.model.limit = pyo.ConstraintList()
        usage = sparse.vstack([self.problem.usage[self.columns], self.problem.sites.usage]).T.tocsr()
        for row, limit in enumerate(self.problem.limit):
            indices, amounts = row_of(usage, row)
            if len(indices):
                scale = _ROW_SIZE / amounts.max()
                self.model.limit.add(_sum(amounts * scale, self.binaries[indices]) <= float(limit * scale))

    def define_sites(self) -> None:
        """Σ_{c of item i that need s} x[c] ≤ y[s]; equal where the site has a quorum."""
        self.model.site = pyo.ConstraintList()
        needs = self.problem.sites.needs[self.columns].T.tocsr()
        needs.sort_indices()
        for site, quorum in enumerate(self.problem.sites.quorum):
            indices, opened = row_of(needs, site)[0], self.model.opened[site]
            by_item = (
                np.split(indices, np.flatnonzero(np.diff(self.item[indices])) + 1) if len(indices) else []
            )
            if len(by_item) < max(quorum, 1):
                self.model.site.add(opened == 0)
            for options in by_item:
                need = LinearExpression(self.chosen[options].tolist())
                self.model.site.add(need == opened if quorum else need <= opened)

    def define_norm(self) -> Any:
        """Σ exposure[j, i] hazard[c, t] x[c] − e[j, t] ≤ allowance[j, t]. Returns Σ weight[j] e[j, t]."""
        norm = self.problem.norm
        least, most = self.problem.hazard_range
        room = norm.allowance - norm.exposure @ least
        # A row that holds under the worst options needs no stating.
        consumers, years = np.nonzero(norm.exposure @ most > norm.allowance)
        rows = list(zip(consumers.tolist(), years.tolist(), strict=True))
        upper = None if self.goal.shortfall_cap else 0
        self.model.excess = pyo.Var(rows, bounds=(0, upper))
        self.model.norm = pyo.ConstraintList()
        above_least = norm.hazard[self.item, self.option] - least[self.item]
        by_column = norm.exposure[:, self.item].tocsr()
        for consumer, year in rows:
            indices, exposure = row_of(by_column, consumer)
            hazard = _sum(_ROW_SIZE * exposure * above_least[indices, year], self.chosen[indices])
            excess = self.model.excess[consumer, year]
            self.model.norm.add(hazard - excess <= float(_ROW_SIZE * room[consumer, year]))
        return _sum(norm.weight[consumers] / _ROW_SIZE, np.fromiter(self.model.excess.values(), object))

    def define_objective(self, excess: Any) -> None:
        """value = Σ value[c] x[c] + Σ value[s] y[s]; shortfall = Σ weight e + Σ penalty[c] x[c] ≤ cap."""
        problem, goal = self.problem, self.goal
        penalty = problem.penalty.flat[self.columns]
        if np.isfinite(goal.shortfall_cap) and (len(self.model.excess) or penalty.any()):
            shortfall = _ROW_SIZE * excess + _sum(_ROW_SIZE * penalty, self.chosen)
            self.model.shortfall_cap = pyo.Constraint(expr=shortfall <= _ROW_SIZE * goal.shortfall_cap)
        of_options = goal.of_options(problem).flat[self.columns]
        direct = _sum(np.r_[of_options, goal.value_weight * problem.sites.value], self.binaries)
        self.model.objective = pyo.Objective(expr=direct + goal.shortfall_weight * excess)

    def solve(self, start: Integers | None, limits: MilpLimits) -> MilpResult:
        if start is not None:
            for variable, taken in zip(self.chosen, start[self.item] == self.option, strict=True):
                variable.set_value(int(taken), skip_validation=True)
            visitors = self.problem.sites.visitors(self.problem.columns(start))
            for variable, count in zip(self.model.opened.values(), visitors, strict=True):
                variable.set_value(int(count > 0))
        heuristics = {f"mip_heuristic_run_{name}": limits.thorough for name in _HEURISTICS}
        results = Highs().solve(
            self.model,
            time_limit=max(limits.seconds, 0.01),
            rel_gap=0,
            abs_gap=limits.gap,
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
            warmstart_discrete_vars=start is not None,
            solver_options=_OPTIONS | heuristics | {"mip_max_nodes": limits.nodes},
        )
        if results.termination_condition in _INFEASIBLE:
            return MilpResult(None, np.inf, finished=True)
        finished = results.termination_condition == TerminationCondition.convergenceCriteriaSatisfied
        bound = -np.inf if results.objective_bound is None else results.objective_bound
        if results.incumbent_objective is None:
            return MilpResult(None, bound, finished)
        values = results.solution_loader.get_vars(self.chosen.tolist())
        taken = np.array([values[variable] > 0.5 for variable in self.chosen])
        choice = np.zeros(len(self.problem.value), int)
        choice[self.item[taken]] = self.option[taken]
        return MilpResult(choice, bound, finished)

    def write(self, path: Path) -> None:
        """As LP or MPS, by the file's suffix."""
        import pyomo.environ  # noqa: F401  (it registers the writers, and is slow to load)

        self.model.write(str(path), io_options={"symbolic_solver_labels": True})


def _sum(coefficients: Floats, variables: Any) -> Any:
    used = coefficients != 0
    terms = zip(coefficients[used].tolist(), variables[used], strict=True)
    return LinearExpression([MonomialTermExpression(term) for term in terms])
