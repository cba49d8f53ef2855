"""The problem: pick one option for each item, within limits; least shortfall first, then least value."""

from dataclasses import dataclass

import numpy as np

from solver_models.arrays import Flags, Floats, Integers, Sparse

NO_SHORTFALL = 1e-9
# Rounding in a sum of prices must not refuse a programme that spends exactly its budget.
_LIMIT_ROUNDING = 1e-13


def within(use: Floats, limit: Floats) -> Flags:
    """Whether each use keeps to its limit."""
    return use <= limit + _LIMIT_ROUNDING * np.abs(limit)


def relative_gap(value: float, bound: float) -> float:
    """(value − bound) / |value|. A value of zero above its bound counts as a gap of 1."""
    if value <= bound:
        return 0.0
    return (value - bound) / abs(value) if value else 1.0


@dataclass(frozen=True, eq=False)
class Norm:
    """A consumer falls short in a year by weight × max(0, exposure @ hazard − allowance)."""

    exposure: Sparse  # [consumer, item], not negative
    hazard: Floats  # [item, option, norm year]
    allowance: Floats  # [consumer, norm year]
    weight: Floats  # [consumer], positive

    def excess(self, choice: Integers) -> Floats:
        """[consumer, norm year]: hazard above the allowance; negative where there is room."""
        excess: Floats = self.exposure @ self.hazard[np.arange(len(choice)), choice] - self.allowance
        return excess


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

    def columns(self, choice: Integers) -> Integers:
        return np.arange(len(choice)) * self.value.shape[1] + choice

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

    def affordable(self) -> Flags:
        """[item, option]: the options that alone, with their sites, break no limit."""
        entries = (self.usage + self.sites.needs @ self.sites.usage).tocoo()
        fits = np.ones(self.value.shape, bool)
        fits.flat[entries.row[~within(entries.data, self.limit[entries.col])]] = False
        return fits

    def thriftiest(self) -> Integers:
        """Each item's allowed option that takes the least; it need not be admitted."""
        share = (self.usage @ (1 / np.maximum(self.limit, 1e-9))).reshape(self.value.shape)
        return np.where(self.allowed, share, np.inf).argmin(axis=1)
