"""Which sections a rule or an edit of the scenario speaks of."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from functools import cache

import numpy as np
import pandas as pd

from renewal.inputs.project import Table
from renewal.inputs.scenario.rules import Selection
from renewal.messages import Notices, Place, listed
from solver_models.arrays import Integers

SCENARIO = Place("scenario.toml")
_COLUMNS = {"sections": "id", "zones": "zone", "streets": "street"}


class Selector:
    """Finds sections by id, zone and street; a name that matches none adds an error to `notices`."""

    def __init__(self, sections: Table, notices: Notices) -> None:
        self._sections, self._notices = sections, notices
        self._positions = cache(self._index)

    def select(self, selection: Selection, rule: str) -> Integers:
        """Positions in the register, ascending. `rule` is the scenario's key, for messages."""
        found = [
            self.named(column, names, rule)
            for key, column in _COLUMNS.items()
            if (names := getattr(selection, key)) is not None
        ]
        chosen = found[0] if found else np.arange(len(self._sections))
        for further in found[1:]:
            chosen = np.intersect1d(chosen, further)
        if not len(chosen) and all(map(len, found)):
            self._notices.error("rules.selects_nothing", SCENARIO, rule=rule)
        return chosen

    def named(self, column: str, names: Iterable[str], rule: str) -> Integers:
        positions = self._positions(column)
        unknown = [name for name in names if name not in positions]
        if unknown and not positions:
            self._notices.error("rules.no_column", SCENARIO, rule=rule, column=column)
        elif unknown:
            values = {"rule": rule, "column": column, "names": listed(unknown)}
            self._notices.error("rules.unknown_name", SCENARIO, **values, near=nearest(unknown[0], positions))
        return np.unique(np.concatenate([positions.get(name, np.zeros(0, int)) for name in names]))

    def _index(self, column: str) -> dict[str, Integers]:
        texts = self._sections.texts(column)
        groups = pd.Series(texts).groupby(texts, sort=False).indices
        return {str(name): np.asarray(rows) for name, rows in groups.items() if name != ""}


def nearest(name: str, known: Collection[str]) -> str:
    """A few known names for a message, the likeliest first."""
    return listed(get_close_matches(name, list(known), 3, cutoff=0))
