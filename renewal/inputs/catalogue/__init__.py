"""The catalogue of tables and columns: the TOML files of this folder, merged.

It drives reading, validation, the blank workbook and the manual's tables.
"""

import tomllib
from functools import cache, reduce
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from renewal.inputs.merging import merged

# A diameter is a number that may be written «Ду 100» or «108х4»; a flag is yes or no, read as 1 or 0.
ColumnType = Literal["text", "node", "choice", "number", "integer", "diameter", "flag", "year", "date"]


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    name: str
    en: str  # the meaning
    ru: str
    kinds: tuple[str, ...] = ()  # the kinds of asset that read it; empty for all
    synonyms: tuple[str, ...] = ()  # other names, the likeliest first; "Dpod, m" implies that unit

    def applies_to(self, kind: str | None) -> bool:
        return not self.kinds or kind is None or kind in self.kinds


class Column(_Entry):
    """`[table.columns.name]`."""

    type: ColumnType
    unit: str = ""  # one of units.toml is converted from the header's; any other is only a label
    default: float | str | None = None  # what the method takes for an empty cell; reading leaves it empty
    min: float | None = None
    max: float | None = None
    above: float | None = None
    below: float | None = None
    typical: tuple[float, float] | None = None  # a median outside it means that the unit is wrong
    other_units: tuple[str, ...] = ()  # what the unit is then likely to be
    usual: tuple[float, float] | None = None  # a narrower range: outside it, the unit is only in doubt
    required: bool = False  # the column must be there, and filled in every row unless `blanks`
    blanks: bool = False
    unique: bool = False
    refers: Literal["sections", "consumers", "nodes"] | None = None  # a filled cell must name one of them
    strays: bool = False  # it may also name one that is not there
    values: dict[str, tuple[str, ...]] = {}  # a choice's values, each with its synonyms
    open: bool = False  # a choice that keeps other text, with a warning, instead of refusing it


class TableSpec(_Entry):
    """`[table]`; its synonyms are other names of its file or sheet."""

    columns: dict[str, Column]
    directed_in: tuple[str, ...] = ()  # the kinds whose registers write each section from the source outwards

    def columns_for(self, kind: str | None) -> list[Column]:
        return [column for column in self.columns.values() if column.applies_to(kind)]


@cache
def catalogue() -> dict[str, TableSpec]:
    """Every table by name, the shared ones first."""
    paths = sorted(Path(__file__).parent.glob("*.toml"), key=lambda path: (path.stem != "core", path.stem))
    tables: dict[str, Any] = reduce(merged, (tomllib.loads(path.read_text("utf-8")) for path in paths))
    return {name: _table(name, table) for name, table in tables.items()}


@cache
def readable_tables(kind: str | None) -> dict[str, TableSpec]:
    """The tables and columns of one kind, with `attributes`: further columns of sections, joined by id."""
    tables = {
        name: table.model_copy(
            update={"columns": {column.name: column for column in table.columns_for(kind)}}
        )
        for name, table in catalogue().items()
        if table.applies_to(kind)
    }
    joined = {
        name: column.model_copy(update={"required": name == "id"})
        for name, column in tables["sections"].columns.items()
        if column.type != "node"
    }
    return tables | {"attributes": tables["attributes"].model_copy(update={"columns": joined})}


def _table(name: str, table: dict[str, Any]) -> TableSpec:
    columns = {key: {"name": key, **column} for key, column in table["columns"].items()}
    return TableSpec.model_validate({**table, "name": name, "columns": columns})
