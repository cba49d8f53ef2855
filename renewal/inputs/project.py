"""A project as read and checked: tables in the catalogue's names and units, and the scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from renewal.inputs.scenario import Scenario
from renewal.messages import Notice, Place
from solver_models.arrays import Flags, Floats, Integers, Texts


@dataclass(frozen=True, eq=False)
class Table:
    """One input table. `frame` holds only the catalogue's columns that were given or filled in.

    Numbers and years are floats (NaN where empty), text is str ("" where empty), dates are datetime64.
    `rows` numbers them as the file does, with 0 for a row that is not in it.
    `filled` marks, by column, the cells that were assumed rather than read.
    """

    frame: pd.DataFrame
    file: str = ""
    rows: Integers | None = None
    headers: Mapping[str, str] = field(default_factory=dict)
    filled: Mapping[str, Flags] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.frame)

    def has(self, column: str) -> bool:
        return column in self.frame.columns

    def numbers(self, column: str, default: float | Floats = np.nan) -> Floats:
        """A numeric column, with `default` in empty cells or where the column is absent."""
        given = self.frame[column].to_numpy(float) if self.has(column) else np.full(len(self), np.nan)
        return np.where(np.isnan(given), default, given)

    def texts(self, column: str) -> Texts:
        """A text column; empty strings where it is absent."""
        return self.frame[column].to_numpy(object) if self.has(column) else np.full(len(self), "", object)

    def place(self, column: str | None = None, position: int | None = None) -> Place:
        """Where a column, a row or a cell stands in the user's file."""
        row = None if position is None or self.rows is None else int(self.rows[position]) or None
        return Place(self.file or None, row, self.headers.get(column, column) if column else None)

    def with_columns(self, **columns: Floats | Texts | Flags) -> "Table":
        """A copy with these columns added or replaced."""
        series = {name: pd.Series(values, self.frame.index, values.dtype) for name, values in columns.items()}
        return replace(self, frame=self.frame.assign(**series))

    def only(self, kept: Flags | Integers) -> "Table":
        """A copy with the marked rows alone, or with those at these positions."""
        rows = None if self.rows is None else self.rows[kept]
        filled = {column: marks[kept] for column, marks in self.filled.items()}
        return replace(self, frame=self.frame.iloc[kept].reset_index(drop=True), rows=rows, filled=filled)


@dataclass(frozen=True, eq=False)
class Project:
    """A network with its scenario. Make one with `renewal.load`.

    Where it `has_topology`, `tables` has `consumers`; they and the `sources` are guessed if need be.
    `attachments` holds the other files that the scenario names, by the name as written there.
    """

    scenario: Scenario
    tables: Mapping[str, Table]
    sources: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    name: str = ""
    attachments: Mapping[str, bytes] = field(default_factory=dict)

    @property
    def sections(self) -> Table:
        return self.tables["sections"]

    @property
    def has_topology(self) -> bool:
        return self.sections.has("from_node") and bool(self.sources)

    @property
    def warnings(self) -> list[str]:
        """What was noticed or assumed in reading, in English."""
        return [notice.text() for notice in self.notices]
