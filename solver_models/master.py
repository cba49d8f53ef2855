"""A linear programme over some of a problem's options, held in HiGHS between solves.

Variables are the options (item × options + option), then the sites. Each item has a base option that
takes whatever weight its other options leave, so an item that stays at its base costs HiGHS nothing.
"""

import highspy
import numpy as np
from scipy import sparse

from solver_models.arrays import Floats, Integers, Sparse

TOLERANCE = 1e-6


class Master:
    """Minimise cost @ z + Σ penalty × (what each row exceeds its upper bound by)."""

    def __init__(self, cost: Floats, base: Integers, options: int) -> None:
        self.cost, self.options = cost, options
        self.base = np.arange(len(base)) * options + base
        self.first_site = len(base) * options
        self.matrix = sparse.csr_array((0, len(cost)))
        self.upper, self.penalty, self._room = np.zeros((3, 0))
        self.variables = np.zeros(0, int)
        self._column = np.full(len(cost), -1, np.int32)
        self._item_row = np.full(len(base), -1, np.int32)
        self._row, self._overflow = np.zeros(0, np.int32), np.zeros(0, np.int32)
        self._highs = highspy.Highs()
        for name, setting in {"output_flag": False, "presolve": "off"}.items():
            self._highs.setOptionValue(name, setting)

    def add_rows(self, matrix: Sparse, upper: Floats, penalty: Floats) -> None:
        count = len(upper)
        rows = self._highs.getNumRow() + np.arange(count, dtype=np.int32)
        entries = (matrix @ self._differences(self.variables)).tocsr()
        at_base = np.zeros(len(self.cost))
        at_base[self.base] = 1
        columns = self._column[self.variables][entries.indices]
        room = upper - matrix @ at_base
        self._highs.addRows(
            count, np.full(count, -np.inf), room, entries.nnz, entries.indptr[:-1], columns, entries.data
        )
        self.matrix = sparse.vstack([self.matrix, matrix], format="csr")
        self.upper, self.penalty = np.r_[self.upper, upper], np.r_[self.penalty, penalty]
        self._row, self._room = np.r_[self._row, rows], np.r_[self._room, room]
        self._overflow = np.r_[self._overflow, self._add_slacks(rows, -1, penalty)]

    def add_variables(self, variables: Integers) -> int:
        """Returns how many were new."""
        variables = np.unique(variables[self._column[variables] < 0])
        options = variables[variables < self.first_site]
        options = options[options != self.base[options // self.options]]
        variables = np.r_[options, variables[variables >= self.first_site]]
        if not len(variables):
            return 0
        items = options // self.options
        self._add_item_rows(items)
        differences = self._differences(variables)
        entries = (self.matrix @ differences).tocoo()
        rows = np.r_[self._row[entries.row], self._item_row[items]]
        entries = sparse.csc_array(
            (np.r_[entries.data, np.ones(len(items))], (rows, np.r_[entries.col, np.arange(len(items))])),
            (self._highs.getNumRow(), len(variables)),
        )
        self._column[variables] = self._add_columns(self.cost @ differences, 1, entries)
        self.variables = np.r_[self.variables, variables]
        return len(variables)

    def add_underflows(self, rows: Integers, reward: Floats) -> Integers:
        """Columns that earn `reward` for each unit left unused, and so keep the rows' prices above it."""
        return self._add_slacks(self._row[rows], 1, -reward)

    def hold_back(self, amounts: Floats) -> None:
        """Solve with the first rows this much tighter. `upper` stays, and so the proofs stay true."""
        count = len(amounts)
        upper = self._room[:count] - amounts
        self._highs.changeRowsBounds(count, self._row[:count], np.full(count, -np.inf), upper)

    def set_rewards(self, underflows: Integers, reward: Floats) -> None:
        self._highs.changeColsCost(len(underflows), underflows, -reward)

    def set_penalties(self, penalty: Floats) -> None:
        changed = np.flatnonzero(penalty != self.penalty)
        self._highs.changeColsCost(len(changed), self._overflow[changed], penalty[changed])
        self.penalty = penalty

    def set_cost(self, cost: Floats) -> None:
        self.cost, columns = cost, self._column[self.variables]
        self._highs.changeColsCost(len(columns), columns, cost @ self._differences(self.variables))

    def restrict(self, items: Integers, allowed: np.ndarray) -> None:
        """Keep each item to its row of `allowed` [item, option], of which one is in the programme."""
        self._add_item_rows(items)
        columns = self._column[items[:, None] * self.options + np.arange(self.options)]
        present = columns >= 0
        upper = allowed[present].astype(float)
        self._highs.changeColsBounds(len(upper), columns[present], np.zeros(len(upper)), upper)
        base_allowed = allowed[np.arange(len(items)), self.base[items] % self.options]
        lower = np.where(base_allowed, -np.inf, 1.0)
        self._highs.changeRowsBounds(len(items), self._item_row[items], lower, np.ones(len(items)))

    def solve(self) -> None:
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self._highs.clearSolver()  # a basis that has grown ill-conditioned
            self._highs.run()
        solution = self._highs.getSolution()
        self.level = float(self._highs.getObjectiveValue() + self.cost[self.base].sum())
        self.values = np.array(solution.col_value)
        # Clipped, the prices give a true bound whatever HiGHS's tolerances have let through.
        self.prices = np.clip(-np.array(solution.row_dual)[self._row], 0, self.penalty)
        self.overflow = self.values[self._overflow]

    def support(self) -> tuple[Integers, Floats]:
        """The variables with weight in the last solution, in order, and their weights."""
        weights = self.values[self._column[self.variables]]
        is_option = self.variables < self.first_site
        taken = np.bincount(self.variables[is_option] // self.options, weights[is_option], len(self.base))
        variables, weights = np.r_[self.base, self.variables], np.r_[1 - taken, weights]
        kept = np.flatnonzero(weights > TOLERANCE**1.5)
        kept = kept[np.argsort(variables[kept], kind="stable")]
        return variables[kept], weights[kept]

    def _differences(self, variables: Integers) -> Sparse:
        """[variable, listed variable]: 1 at itself, and −1 at the base of its item."""
        count, options = len(variables), np.flatnonzero(variables < self.first_site)
        rows = np.r_[variables, self.base[variables[options] // self.options]]
        signs = np.r_[np.ones(count), -np.ones(len(options))]
        return sparse.csr_array((signs, (rows, np.r_[np.arange(count), options])), (len(self.cost), count))

    def _add_item_rows(self, items: Integers) -> None:
        items = np.unique(items[self._item_row[items] < 0])
        count, empty = len(items), np.zeros(0)
        self._item_row[items] = self._highs.getNumRow() + np.arange(count)
        self._highs.addRows(count, np.full(count, -np.inf), np.ones(count), 0, np.zeros(count), empty, empty)

    def _add_slacks(self, rows: Integers, sign: int, cost: Floats) -> Integers:
        entries = (np.full(len(rows), float(sign)), rows, np.arange(len(rows) + 1))
        shape = (self._highs.getNumRow(), len(rows))
        return self._add_columns(cost, np.inf, sparse.csc_array(entries, shape))

    def _add_columns(self, cost: Floats, upper: float, entries: Sparse) -> Integers:
        count, first = len(cost), self._highs.getNumCol()
        bounds = np.zeros(count), np.full(count, float(upper))
        self._highs.addCols(
            count, cost, *bounds, entries.nnz, entries.indptr[:-1], entries.indices, entries.data
        )
        columns: Integers = first + np.arange(count, dtype=np.int32)
        return columns
