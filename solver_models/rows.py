"""A problem's constraints as rows over the master's variables, handed out as solutions break them."""

import numpy as np
from scipy import sparse

from solver_models.arrays import Flags, Floats, Integers, Sparse
from solver_models.master import TOLERANCE
from solver_models.problem import Problem
from solver_models.reductions import branches

# The entries of all norm rows together: this caps memory where supply paths are thousands of sections long.
_MOST_ENTRIES = 16_000_000


def limit_rows(problem: Problem) -> tuple[Sparse, Floats]:
    """[limit, variable], each row scaled so that its mean entry is 1, and the scales."""
    usage = sparse.vstack([problem.usage, problem.sites.usage], format="csr").T.tocsr()
    counts, sums = np.diff(usage.indptr), usage.sum(axis=1)
    scale = np.divide(counts, sums, out=np.ones(len(sums)), where=sums > 0)
    usage.data *= np.repeat(scale, counts)
    return usage, scale


class NormRows:
    """One row for each consumer and norm year.

    Until a row is stated, it counts as holding or, if `presumed` broken, as linear. Either is a relaxation
    of max(0, excess). A presumed row is stated in mirror image: max(0, e) = e + max(0, −e).
    """

    def __init__(self, problem: Problem, presumed: Flags) -> None:
        self.norm, self.variables = problem.norm, problem.value.size + len(problem.sites.value)
        self.options, self.allowed = problem.value.shape[1], problem.allowed
        self.scale = 1 / problem.hazard_swing
        self.branch = branches(problem)
        self.branch_of_consumer = self.norm.of_consumers(self.branch)
        self.presumed, self.sign = presumed, np.where(presumed, -1, 1)
        self.stated = np.zeros(presumed.shape, bool)
        self.entries_left = _MOST_ENTRIES
        self.excess = np.zeros(presumed.shape)

    def presumed_shortfall(self) -> tuple[Floats, float]:
        """Of the presumed rows: the part [item, option] and the constant part."""
        norm, weight = self.norm, self.norm.weight[:, None] * self.presumed
        of_options = np.einsum("ikt,it->ik", norm.hazard, norm.exposure.T @ weight)
        return of_options, -float(weight[self.presumed] @ norm.allowance[self.presumed])

    def measure(self, weights: Sparse) -> float:
        """The shortfall that the stated rows overlook under `weights` [item, item × option]."""
        norm = self.norm
        hazard = weights @ norm.hazard.reshape(weights.shape[1], norm.hazard.shape[2])
        self.excess = norm.exposure @ hazard - norm.allowance
        wrong = self.sign * self.excess
        return float(norm.weight @ np.sum(wrong, axis=1, where=(wrong > 0) & ~self.stated))

    def worst(self, each: int) -> tuple[Sparse, Floats, Floats]:
        """Up to `each` of the rows last found wrong in a branch and year."""
        wrong = self.sign * self.excess * self.scale
        consumer, year = np.nonzero((wrong > TOLERANCE) & ~self.stated)
        group = self.branch_of_consumer[consumer] * wrong.shape[1] + year
        order = np.lexsort((-wrong[consumer, year], group))
        rank = np.arange(len(order)) - np.searchsorted(group[order], group[order])
        order = order[np.argsort(rank, kind="stable")][: np.count_nonzero(rank < each)]
        return self.state(consumer[order], year[order])

    def state(self, consumer: Integers, year: Integers) -> tuple[Sparse, Floats, Floats]:
        """The rows' matrix, their upper bounds, and the shortfall in one unit of each."""
        norm = self.norm
        entries = np.cumsum(np.diff(norm.exposure.indptr)[consumer] * self.options)
        kept = np.searchsorted(entries, self.entries_left // 2, "right")
        consumer, year = consumer[:kept], year[:kept]
        self.stated[consumer, year] = True
        exposure, scale = norm.exposure[consumer], self.scale * self.sign[consumer, year]
        row = np.repeat(np.arange(kept), np.diff(exposure.indptr))
        # As changes from the first option most entries are zero: a work does nothing before its year.
        hazard, amount = norm.hazard[exposure.indices, :, year[row]], exposure.data * scale[row]
        entries = (hazard - hazard[:, :1]) * amount[:, None] * self.allowed[exposure.indices]
        columns = exposure.indices[:, None] * self.options + np.arange(self.options, dtype=np.int32)
        matrix = sparse.csr_array(
            (entries.ravel(), columns.ravel(), exposure.indptr * self.options), (kept, self.variables)
        )
        matrix.eliminate_zeros()
        self.entries_left -= matrix.nnz
        upper = norm.allowance[consumer, year] * scale - np.bincount(row, hazard[:, 0] * amount, kept)
        return matrix, upper, norm.weight[consumer] / self.scale


class SiteRows:
    """For each item and site: the weight of its options that need the site is at most the site's own.

    At a site with a quorum the two are equal, which takes a second row of the opposite sign.
    """

    def __init__(self, problem: Problem) -> None:
        needs, items = problem.sites.needs.tocoo(), len(problem.value)
        usable = problem.allowed.flat[needs.row]
        column, site = needs.row[usable], needs.col[usable].astype(np.int64)
        pairs, row = np.unique(site * items + column // problem.value.shape[1], return_inverse=True)
        self.site, self.item = np.divmod(pairs, items)
        count, sites = len(pairs), len(problem.sites.value)
        self.needs = sparse.csr_array((np.ones(len(row)), (row, column)), (count, problem.value.size))
        opened = sparse.csr_array((np.ones(count), self.site, np.arange(count + 1)), (count, sites))
        rows = sparse.hstack([self.needs, -opened], format="csr")
        self.matrix = sparse.vstack([rows, -rows[problem.sites.quorum[self.site] > 0]], format="csr")
        self.stated = np.zeros(self.matrix.shape[0], bool)

    def broken_by(self, variables: Integers, weights: Floats) -> Sparse:
        taken = np.zeros(self.matrix.shape[1])
        taken[variables] = weights
        return self._state(self.matrix @ taken > TOLERANCE)

    def needed_by(self, options: Integers) -> Sparse:
        taken = np.zeros(self.matrix.shape[1])
        taken[options] = 1
        return self._state(self.matrix @ taken > 0)

    def share_out(self, reduced: Floats, now: Floats) -> None:
        """Charge what is left of each site's cost to the items that covet it and have no row for it yet.

        `reduced` [variable] changes in place; `now` [item] is the reduced cost of what each item has.
        The charges are prices of the unstated rows, so the bound stays true.
        """
        first_site, count = self.needs.shape[1], len(self.site)
        cheapest = np.minimum.reduceat(reduced[self.needs.indices], self.needs.indptr[:-1])
        wish = np.maximum(now[self.item] - cheapest, 0) * ~self.stated[:count]
        total = np.bincount(self.site, wish, len(reduced) - first_site)
        charged = np.clip(reduced[first_site:], 0, total)
        charge = wish * np.divide(charged, total, out=np.zeros(len(total)), where=total > 0)[self.site]
        reduced[:first_site] += charge @ self.needs
        reduced[first_site:] -= charged

    def _state(self, wanted: Flags) -> Sparse:
        wanted &= ~self.stated
        self.stated |= wanted
        return self.matrix[wanted]
