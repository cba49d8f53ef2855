"""The terms on which works are bought: pieces, prices, limits and restrictions. Rules fill them in."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from renewal.assets.model import AssetModel
from solver_models.arrays import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class Limit:
    """Rows of: Σ over works of amount[piece, action] × by_year[row, year] ≤ most[row]."""

    name: str  # the scenario's key, for messages
    amount: Floats  # [piece, action]
    by_year: Floats  # [row, plan year]
    most: Floats  # [row]
    site_amount: Floats | None = None  # [site]: counted once in each year in which the site has a work


@dataclass(frozen=True, eq=False)
class Restriction:
    """Which schedules some pieces may take."""

    name: str  # the scenario's key, for messages
    pieces: Integers
    allows: Callable[[Integers], Flags]  # [piece, option, plan year] to [piece, option]


@dataclass(eq=False)
class Terms:
    """The planner's item is a piece: a section, or a share of a long one, in the sections' order."""

    model: AssetModel
    section: Integers  # [piece]
    share: Floats  # [piece], of the section
    price: Floats  # [piece, action], in first-year money
    price_index: Floats  # [plan year]
    budget: Floats  # [plan year], as reported; `limits` enforce it
    site: Integers  # [piece]: where its mobilisation is paid, or −1
    site_price: Floats  # [site], in first-year money
    limits: list[Limit] = field(default_factory=list)
    restrictions: list[Restriction] = field(default_factory=list)
    together: list[Integers] = field(default_factory=list)  # pieces that have their works in the same years

    @classmethod
    def plain(cls, model: AssetModel) -> "Terms":
        """Whole sections at the model's prices, with no limit yet."""
        count, years = len(model.section_ids), model.scenario.years
        return cls(
            model=model,
            section=np.arange(count),
            share=np.ones(count),
            price=model.price.copy(),
            price_index=np.ones(years),
            budget=np.broadcast_to(np.array(model.scenario.budget or 0, float), years),
            site=np.full(count, -1),
            site_price=np.zeros(0),
        )

    @property
    def is_split(self) -> bool:
        return len(self.section) > len(self.model.section_ids)

    @property
    def length_m(self) -> Floats:
        """[piece]: without what is already done."""
        length_m: Floats = (self.model.length_m * self.model.open_share)[self.section] * self.share
        return length_m

    @property
    def first_piece(self) -> Integers:
        """[section]."""
        return np.searchsorted(self.section, np.arange(len(self.model.section_ids)))

    def no_works(self) -> Integers:
        """An empty schedule, [piece, plan year]."""
        return np.zeros((len(self.section), self.model.scenario.years), np.int8)

    def by_section(self, of_pieces: Floats) -> Floats:
        """[section, year] from [piece, year] figures that are each for a whole section."""
        if not self.is_split:
            return of_pieces
        return np.add.reduceat(of_pieces * self.share[:, None], self.first_piece)

    def open_sites(self, schedule: Integers) -> Flags:
        """[site, plan year]: where and when there is a work."""
        pieces, years = np.nonzero(schedule * (self.site >= 0)[:, None])
        opened = np.zeros((len(self.site_price), schedule.shape[1]), bool)
        opened[self.site[pieces], years] = True
        return opened

    def use(self, limit: Limit, schedule: Integers) -> Floats:
        """[row]: how much of a limit a schedule takes."""
        by_year = of_works(limit.amount, schedule).sum(axis=0)
        if limit.site_amount is not None:
            by_year = by_year + limit.site_amount @ self.open_sites(schedule)
        use: Floats = limit.by_year @ by_year
        return use


def of_works(amount: Floats, schedule: Integers) -> Floats:
    """[piece, plan year]: the amount [piece, action] of each work, and 0 where there is none."""
    return np.take_along_axis(np.column_stack([np.zeros(len(amount)), amount]), schedule, axis=1)
