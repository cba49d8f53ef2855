"""What the rules share: from the scenario's names and lists to pieces, actions and years."""

from collections.abc import Sequence

import numpy as np

from renewal.inputs.scenario.rules import WorkSelection
from renewal.inputs.selection import SCENARIO, Selector
from renewal.messages import listed
from renewal.planning.terms import Terms
from solver_models.arrays import Flags, Floats, Integers


class Scope:
    """The terms being built. A name or list that does not fit adds an error to the model's notices."""

    def __init__(self, terms: Terms) -> None:
        self.terms, self.model = terms, terms.model
        self.scenario, self.rules = terms.model.scenario, terms.model.scenario.rules
        self.register, self.notices = terms.model.project.sections, terms.model.notices
        self.selector = Selector(self.register, self.notices)
        self.years = np.array(self.scenario.plan_years)

    @property
    def open_length_m(self) -> Floats:
        """[section]: the length that `[[done]]` leaves to be worked on."""
        return self.model.length_m * self.model.open_share

    def pieces_of(self, sections: Integers) -> Integers:
        if not self.terms.is_split:
            return sections
        first, end = (np.searchsorted(self.terms.section, sections, side) for side in ("left", "right"))
        counts = end - first
        pieces: Integers = np.arange(counts.sum()) + np.repeat(end - counts.cumsum(), counts)
        return pieces

    def actions(self, names: Sequence[str] | None, rule: str) -> Flags:
        """[action]: those named, or all."""
        known = [action.name for action in self.model.actions]
        unknown = [name for name in names or () if name not in known]
        if unknown:
            self.notices.error(
                "rules.unknown_action", SCENARIO, rule=rule, name=unknown[0], known=listed(known)
            )
        return np.array([names is None or name in names for name in known])

    def works(self, selection: WorkSelection, rule: str) -> Flags:
        """[piece, action]: the works that a selection covers."""
        covered = np.zeros(self.terms.price.shape, bool)
        covered[self.pieces_of(self.selector.select(selection, rule))] = self.actions(selection.actions, rule)
        return covered

    def sites_within(self, works: Flags) -> Flags:
        """[site]: those of which every possible work is among these."""
        site = self.terms.site
        within = np.ones(len(self.terms.site_price), bool)
        within[site[(site >= 0) & ~works.all(axis=1)]] = False
        return within

    def by_year(self, given: float | list[float], rule: str, count: int | None = None) -> Floats:
        """One figure for each plan year, or for `count` years."""
        count = len(self.years) if count is None else count
        if isinstance(given, list) and len(given) != count:
            self.notices.error("rules.list_length", SCENARIO, rule=rule, given=len(given), needed=count)
            return np.zeros(count)
        return np.broadcast_to(np.array(given, float), count)
