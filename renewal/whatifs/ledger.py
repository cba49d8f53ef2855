"""A programme built one work at a time, which keeps every rule at each step."""

import numpy as np
from scipy import sparse

from renewal.planning.formulation import Formulation
from solver_models.arrays import Floats, Integers, Sparse, row_of
from solver_models.problem import within

_CHECKED_AT_ONCE = 256


class Ledger:
    """A *unit* is a piece, or a group of pieces that go together."""

    def __init__(self, formulation: Formulation, start: Integers) -> None:
        self.formulation, self.problem, self.choice = formulation, formulation.problem, start.copy()
        self.unit = np.arange(len(start))
        for group in formulation.terms.together:
            self.unit[group] = group[0]
        self._use = self.problem.use(start)
        self._visitors = self.problem.sites.visitors(self.problem.columns(start))

    def take_in_order(self, moves: Sparse, options: Integers, pieces: Integers) -> None:
        """Make each move that fits, at most one for a unit.

        Row m of `moves` marks the entries of `pieces` and `options` that move m switches together.
        """
        width, sites = self.problem.value.shape[1], self.problem.sites
        new, old = pieces * width + options, pieces * width + self.choice[pieces]
        usage = moves @ (self.problem.usage[new] - self.problem.usage[old])
        visits = sparse.csr_array(moves @ (sites.needs[new] - sites.needs[old]))
        moved = np.zeros(len(self.choice), bool)
        for start in range(0, moves.shape[0], _CHECKED_AT_ONCE):
            more = usage[start : start + _CHECKED_AT_ONCE].toarray()
            fitting = start + np.flatnonzero(within(self._use + more, self.problem.limit).all(axis=1))
            for move in fitting.tolist():
                entries = row_of(moves, move)[0]
                if not moved[pieces[entries[0]]] and self._book(more[move - start], *row_of(visits, move)):
                    self.choice[pieces[entries]] = options[entries]
                    moved[pieces[entries]] = True

    def _book(self, more: Floats, sites: Integers, visits: Floats) -> bool:
        use, before = self._use + more, self._visitors[sites]
        for site, opened in zip(sites, np.sign(before + visits) - np.sign(before), strict=True):
            limits, amounts = row_of(self.problem.sites.usage, site)
            use[limits] += opened * amounts
        if not within(use, self.problem.limit).all():
            return False
        self._use, self._visitors[sites] = use, before + visits
        return True
