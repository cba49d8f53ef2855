"""From a kind's options and the terms to the solver's arrays."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from renewal.assets.model import OptionTable
from renewal.planning.objectives import objective_weights
from renewal.planning.terms import Terms
from solver_models.arrays import Flags, Floats, Integers, Sparse
from solver_models.problem import Norm, Problem, Sites


@dataclass(frozen=True, eq=False)
class Formulation:
    """The solver's view of some terms. `options` has a row for each section, as the model gives it."""

    terms: Terms
    options: OptionTable

    @cached_property
    def schedules(self) -> Integers:
        """[piece, option, plan year]."""
        return self.options.schedule[self.terms.section] if self.terms.is_split else self.options.schedule

    @cached_property
    def failures(self) -> Floats:
        """[piece, option, norm year]: each piece's part of its section's failures."""
        return self._of_pieces(
            self.options.supply_failures[:, :, self.terms.model.scenario.first_norm_offset :]
        )

    @cached_property
    def suitable(self) -> Flags:
        """[piece, option]: possible in engineering terms."""
        return self.options.allowed[self.terms.section]

    @cached_property
    def permitted(self) -> Flags:
        """[piece, option]: suitable, and within the restrictions."""
        permitted = self.suitable.copy()
        for restriction in self.terms.restrictions:
            permitted[restriction.pieces] &= restriction.allows(self.schedules[restriction.pieces])
        return permitted

    @cached_property
    def problem(self) -> Problem:
        """With the part of the norm that is linear: rings and p0 are added by `linearisation`."""
        terms, weights = self.terms, objective_weights(self.terms)
        piece, action, year, column = self._works
        cost = np.bincount(
            column, terms.price[piece, action] * weights.work[action, year], self.suitable.size
        )
        problem = Problem(
            value=weights.loss * self._of_pieces(self.options.loss) + cost.reshape(self.suitable.shape),
            allowed=self.permitted,
            usage=self._usage(),
            limit=np.concatenate([limit.most for limit in terms.limits]),
            penalty=self._of_pieces(self.options.overdue),
            norm=self._norm(),
            sites=self._sites(weights.site),
        )
        return replace(problem, allowed=self.permitted & problem.affordable())

    def schedule_of(self, choice: Integers) -> Integers:
        """[piece, plan year]."""
        return self.schedules[np.arange(len(choice)), choice]

    def choice_of(self, schedule: Integers) -> Integers:
        """The option that each piece's schedule is; "leave it" where it is none."""
        matches = (self.schedules == schedule[:, None, :]).all(axis=2) & self.suitable
        choice: Integers = matches.argmax(axis=1)
        return choice

    def failure_range(self, allowed: Flags) -> tuple[Floats, Floats]:
        """[section, norm year]: the fewest and the most failures that these options can give."""
        where = allowed[:, :, None]
        least = self.failures.min(axis=1, where=where, initial=np.inf)
        most = self.failures.max(axis=1, where=where, initial=0)
        return self._of_sections(least), self._of_sections(most)

    def failures_of(self, choice: Integers) -> Floats:
        """[section, norm year]."""
        return self._of_sections(self.failures[np.arange(len(choice)), choice])

    def by_piece(self, exposure: Sparse) -> Sparse:
        """[consumer, piece] from [consumer, section]."""
        return exposure[:, self.terms.section] if self.terms.is_split else exposure

    def _of_sections(self, of_pieces: Floats) -> Floats:
        return np.add.reduceat(of_pieces, self.terms.first_piece) if self.terms.is_split else of_pieces

    def _of_pieces(self, of_sections: Floats) -> Floats:
        if not self.terms.is_split:
            return of_sections
        return of_sections[self.terms.section] * self.terms.share.reshape(-1, *[1] * (of_sections.ndim - 1))

    @cached_property
    def _works(self) -> tuple[Integers, Integers, Integers, Integers]:
        """Every work of every permitted option: its piece, action, plan year and column."""
        piece, option, year = (
            index.astype(np.int32) for index in np.nonzero((self.schedules > 0) & self.permitted[:, :, None])
        )
        return piece, self.schedules[piece, option, year] - 1, year, piece * self.suitable.shape[1] + option

    def _usage(self) -> Sparse:
        piece, action, year, column = self._works
        shape = (self.suitable.size, self.terms.model.scenario.years)
        blocks = [
            sparse.csr_array((limit.amount[piece, action], (column, year)), shape)
            @ sparse.csr_array(limit.by_year.T)
            for limit in self.terms.limits
        ]
        return sparse.hstack(blocks, format="csr") if len(blocks) > 1 else blocks[0]

    def _norm(self) -> Norm:
        supply, (pieces, _, years) = self.terms.model.supply, self.failures.shape
        if supply is None:
            return Norm(sparse.csr_array((0, pieces)), self.failures[:, :, :0], np.zeros((0, 0)), np.zeros(0))
        allowance = np.repeat(supply.allowance[:, None], years, axis=1)
        return Norm(self.by_piece(supply.exposure), self.failures, allowance, supply.weight)

    def _sites(self, weight: Floats) -> Sites:
        """One for each place of mobilisation and year, then for each group that goes together and year."""
        terms, years = self.terms, len(weight)
        paid, groups = len(terms.site_price), terms.together
        sited = np.flatnonzero(terms.site >= 0)
        members = np.concatenate([sited, *groups])
        places = np.r_[terms.site[sited], paid + np.repeat(np.arange(len(groups)), list(map(len, groups)))]
        membership = sparse.csr_array(
            (np.ones(len(members)), (members, places.astype(int))), (len(terms.site), paid + len(groups))
        )
        piece, _, year, column = self._works
        at = membership[piece].tocoo()
        shape = (self.suitable.size, membership.shape[1] * years)
        amounts = [
            np.r_[np.zeros(paid) if limit.site_amount is None else limit.site_amount, np.zeros(len(groups))]
            for limit in terms.limits
        ]
        usage = [
            sparse.kron(sparse.csr_array(amount[:, None]), sparse.csr_array(limit.by_year.T), format="csr")
            for amount, limit in zip(amounts, terms.limits, strict=True)
        ]
        return Sites(
            needs=sparse.csr_array((at.data, (column[at.row], at.col * years + year[at.row])), shape),
            usage=sparse.hstack(usage, format="csr"),
            value=np.outer(np.r_[terms.site_price, np.zeros(len(groups))], weight).ravel(),
            quorum=np.repeat(np.array([0] * paid + list(map(len, groups)), int), years),
        )
