"""The problem: pick one option for each item, within limits; least shortfall first, then least value."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from solver_models.arrays import Flags, Floats, Integers, Sparse

NO_SHORTFALL = 1e-9
# Rounding in a sum of prices must not refuse a programme that spends exactly its budget.
_LIMIT_ROUNDING = 1e-13
_CHUNK_ITEMS = 1000  # a working array of this many items stays in the processor's cache


def within(use: Floats, limit: Floats) -> Flags:
    """Whether each use keeps to its limit."""
    return use <= limit + _LIMIT_ROUNDING * np.abs(limit)


def relative_gap(value: float, bound: float) -> float:
    """(value − bound) / |value|. A value of zero above its bound counts as a gap of 1."""
    if value <= bound:
        return 0.0
    return (value - bound) / abs(value) if value else 1.0


def _typical(sizes: Floats) -> float:
    positive = sizes[sizes > 0]
    return float(positive.mean()) if len(positive) else 1.0


@dataclass(frozen=True, eq=False)
class Norm:
    """A consumer falls short in a year by weight × max(0, exposure @ hazard − allowance)."""

    exposure: Sparse  # [consumer, item], not negative
    hazard: Floats  # [item, option, norm year]
    allowance: Floats  # [consumer, norm year]
    weight: Floats  # [consumer], positive

    def excess(self, choice: Integers) -> Floats:
        """[consumer, norm year]: hazard above the allowance; negative where there is room."""
        return self.hazard_of(choice) - self.allowance

    def hazard_of(self, choice: Integers) -> Floats:
        """[consumer, norm year]."""
        hazard: Floats = self.exposure @ self.hazard[np.arange(len(choice)), choice]
        return hazard

    def no_worse(self, choice: Integers, rows: Flags) -> tuple[Integers, Flags]:
        """The items that bear on `rows` [consumer, norm year], and their options that add no hazard there."""
        matters = self.exposure.T @ rows > 0
        items = np.flatnonzero(matters.any(axis=1))
        hazard = self.hazard[items]
        worse = (hazard > hazard[np.arange(len(items)), choice[items], None]) & matters[items, None]
        return items, ~worse.any(axis=2)

    def of_consumers(self, branch: Integers) -> Integers:
        """[consumer]: its branch, from that of each item. Every consumer must depend on some item."""
        of_first: Integers = branch[self.exposure.indices[self.exposure.indptr[:-1]]]
        return of_first

    def hazard_range(self, allowed: Flags) -> tuple[Floats, Floats]:
        """[item, norm year]: the least and the most over the allowed options."""
        least, most = np.full((2, *self.hazard.shape[::2]), [[[np.inf]], [[-np.inf]]])
        for start in range(0, len(allowed), _CHUNK_ITEMS):
            rows = slice(start, start + _CHUNK_ITEMS)
            hazard = np.where(allowed[rows].T[:, :, None], self.hazard[rows].transpose(1, 0, 2), np.nan)
            least[rows], most[rows] = np.fmin.reduce(hazard), np.fmax.reduce(hazard)
        return least, most


@dataclass(frozen=True, eq=False)
class Sites:
    """Things that are opened, and paid for, once however many items need them."""

    needs: Sparse  # [item × option, site]: 1 where the option needs the site open
    usage: Sparse  # [site, limit]
    value: Floats  # [site], not negative
    quorum: Integers  # [site]: if not 0, the site is needed by this many items (all it has) or by none

    def visitors(self, columns: Integers) -> Floats:
        """[site]: how many of these options need it."""
        count: Floats = self.needs[columns].sum(axis=0)
        return count


@dataclass(frozen=True, eq=False)
class Problem:
    """An option's column in the sparse matrices is item × (number of options) + option."""

    value: Floats  # [item, option]
    allowed: Flags  # [item, option]
    usage: Sparse  # [item × option, limit], not negative
    limit: Floats  # [limit]
    penalty: Floats  # [item, option]: adds to the shortfall
    norm: Norm
    sites: Sites

    @cached_property
    def site_members(self) -> Sparse:
        """[site, item]: positive where some option of the item needs the site."""
        needs = self.sites.needs.tocoo()
        entries = (needs.data, (needs.col, needs.row // self.value.shape[1]))
        return sparse.csr_array(entries, (len(self.sites.value), len(self.value)))

    @cached_property
    def hazard_range(self) -> tuple[Floats, Floats]:
        return self.norm.hazard_range(self.allowed)

    @cached_property
    def hazard_swing(self) -> float:
        """By how much one item typically changes one consumer's hazard."""
        least, most = self.hazard_range
        exposure = self.norm.exposure
        return _typical(exposure.data * (most - least).max(axis=1, initial=0)[exposure.indices])

    @cached_property
    def value_swing(self) -> float:
        """By how much one item typically changes the value."""
        return _typical(self._swing(self.value))

    @cached_property
    def shortfall_swing(self) -> float:
        """By how much one item typically changes the shortfall of one consumer, or its own."""
        of_norm = self.hazard_swing * self.norm.weight * self.norm.allowance.shape[1]
        return _typical(np.r_[of_norm, self._swing(self.penalty)])

    def _swing(self, of_options: Floats) -> Floats:
        most = np.where(self.allowed, of_options, -np.inf).max(axis=1)
        swing: Floats = most - np.where(self.allowed, of_options, np.inf).min(axis=1)
        return swing

    def columns(self, choice: Integers) -> Integers:
        columns: Integers = np.arange(len(choice)) * self.value.shape[1] + choice
        return columns

    def use(self, choice: Integers) -> Floats:
        """[limit]: what a choice takes, its sites included."""
        columns = self.columns(choice)
        opened = self.sites.visitors(columns) > 0
        use: Floats = self.usage[columns].sum(axis=0) + self.sites.usage.T @ opened
        return use

    def admits(self, choice: Integers) -> bool:
        """Whether a choice keeps every hard constraint. The norm is not one of them."""
        columns = self.columns(choice)
        visitors = self.sites.visitors(columns)
        quorate = (self.sites.quorum == 0) | (visitors == 0) | (visitors == self.sites.quorum)
        return bool(
            self.allowed.flat[columns].all() and quorate.all() and within(self.use(choice), self.limit).all()
        )

    def value_of(self, choice: Integers) -> float:
        columns = self.columns(choice)
        return float(self.value.flat[columns].sum() + self.sites.value @ (self.sites.visitors(columns) > 0))

    def shortfall_of(self, choice: Integers) -> float:
        excess = np.maximum(0, self.norm.excess(choice)).sum(axis=1)
        return float(self.norm.weight @ excess + self.penalty.flat[self.columns(choice)].sum())

    def priced_bound(self, prices: Floats) -> float:
        """No admitted choice has less value, whatever its shortfall, for any prices [limit] ≥ 0."""
        priced = self.value + (self.usage @ prices).reshape(self.value.shape)
        return float(priced.min(axis=1, where=self.allowed, initial=np.inf).sum() - prices @ self.limit)

    def affordable(self) -> Flags:
        """[item, option]: the options that alone, with their sites, break no limit."""
        entries = (self.usage + self.sites.needs @ self.sites.usage).tocoo()
        fits = np.ones(self.value.shape, bool)
        fits.flat[entries.row[~within(entries.data, self.limit[entries.col])]] = False
        return fits

    @cached_property
    def share(self) -> Floats:
        """[item, option]: the shares that it takes of the limits, summed."""
        share: Floats = self.usage @ (1 / np.maximum(self.limit, 1e-9))
        return share.reshape(self.value.shape)

    @cached_property
    def thriftiest(self) -> Integers:
        """Each item's allowed option that takes the least; it need not be admitted."""
        thriftiest: Integers = np.where(self.allowed, self.share, np.inf).argmin(axis=1)
        return thriftiest

    @cached_property
    def ties(self) -> Sparse:
        """[consumer or site, item]: positive where the item bears on it."""
        return sparse.vstack([self.norm.exposure, self.site_members], format="csr")

    def shortfall_if_moved(self, choice: Integers, other: Integers) -> Flags:
        """[item]: whether the shortfall could rise if it alone took its `other` option."""
        norm, items = self.norm, np.arange(len(choice))
        rise = (norm.hazard[items, other] - norm.hazard[items, choice]).max(axis=1, initial=0)
        room = np.maximum(-norm.excess(choice).max(axis=1, initial=-np.inf), 0)
        entries = norm.exposure.tocoo()
        rises: Flags = self.penalty[items, other] > self.penalty[items, choice]
        rises[entries.col[entries.data * rise[entries.col] > room[entries.row]]] = True
        return rises


@dataclass(frozen=True)
class Goal:
    """Minimise value_weight × value + shortfall_weight × shortfall, with at most `shortfall_cap`."""

    value_weight: float
    shortfall_weight: float
    shortfall_cap: float = np.inf

    @classmethod
    def least_value(cls, problem: Problem) -> "Goal":
        """With no shortfall at all; scaled so that an item typically counts for 1."""
        return cls(1 / problem.value_swing, 0, 0)

    @classmethod
    def least_shortfall(cls, problem: Problem) -> "Goal":
        return cls(0, 1 / problem.shortfall_swing)

    def of_options(self, problem: Problem) -> Floats:
        """[item, option]: the part of the goal that is neither the norm's nor the sites'."""
        return self.value_weight * problem.value + self.shortfall_weight * problem.penalty

    def of_choice(self, problem: Problem, choice: Integers) -> float:
        """Infinite for a choice that is not admitted or is over the cap."""
        shortfall = problem.shortfall_of(choice) if problem.admits(choice) else np.nan
        if not shortfall <= self.shortfall_cap + NO_SHORTFALL / 100:
            return np.inf
        return self.value_weight * problem.value_of(choice) + self.shortfall_weight * shortfall
