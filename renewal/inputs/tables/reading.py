"""One table, from its grid to checked values in the catalogue's units."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from renewal.inputs.catalogue import Column, TableSpec
from renewal.inputs.cells.columns import NUMERIC_TYPES, ColumnReader, TableContext, is_empty
from renewal.inputs.cells.faults import CellError
from renewal.inputs.cells.numbers import Marks, parse_number
from renewal.inputs.cells.units import convertible_units, factors
from renewal.inputs.files.grid import Grid
from renewal.inputs.names import word_key
from renewal.inputs.project import Table
from renewal.inputs.reporting import quoted, report_duplicates
from renewal.inputs.scenario.tables import TableSettings
from renewal.inputs.tables.layout import Found, Layout
from renewal.inputs.tables.matches import report_matches
from renewal.inputs.tables.plausibility import check_against_drawing, checked_unit
from renewal.inputs.tables.rows import check_widths, data_rows, kept_rows, with_dittos_filled
from renewal.messages import Notices, Place, listed
from solver_models.arrays import Flags, Integers, Texts

_ROWS_FOR_MARKS = 2000


class TableReader:
    """`fallback` has cells, one for each row of the grid's body, for columns that the file leaves empty."""

    def __init__(
        self,
        grid: Grid,
        layout: Layout,
        spec: TableSpec,
        settings: TableSettings,
        notices: Notices,
        fallback: Mapping[str, Texts] | None = None,
    ) -> None:
        self._grid, self._layout, self._spec = grid, layout, spec
        self._settings, self._notices, self._fallback = settings, notices, fallback or {}
        self._is_typed = fallback is None  # a network file has no totals or notes

    def missing(self, elsewhere: Collection[str] = ()) -> list[str]:
        """The required columns that no header names; those that may have gaps can come from `elsewhere`."""
        given = {*self._layout.columns, *self._fallback, *self._settings.fill}
        return [
            name
            for name, column in self._spec.columns.items()
            if column.required and name not in given and not (column.blanks and name in elsewhere)
        ]

    def read(self, elsewhere: Collection[str] = ()) -> Table | None:
        """None where the header is unusable. Faulty cells are reported and left empty."""
        if not self._check_header(elsewhere):
            return None
        rows = self._rows()
        places = self._places(rows)
        marks = cache(lambda: self._marks(rows))
        context = TableContext(
            self._spec.name, places, self._settings, self._grid.delimiter, marks, self._notices
        )
        values, filled = {}, {}
        for name, column in self._spec.columns.items():
            read = self._values(column, rows, context)
            if name in self._settings.fill:
                read, filled[name] = self._with_fill(column, read, context)
            if read is not None and (column.required or not is_empty(read).all()):
                values[name] = read
        table = replace(places, filled=filled).with_columns(**values)
        for name in values:
            if self._spec.columns[name].unique:
                report_duplicates(table, name, self._notices)
        return table

    def _rows(self) -> Integers:
        grid, layout, notices = self._grid, self._layout, self._notices
        rows = data_rows(grid, layout, notices) if self._is_typed else np.arange(layout.body, len(grid.rows))
        if len(rows) and layout.columns:
            rows = rows[check_widths(grid, layout, rows, self._places(rows), notices)]
        if self._is_typed:
            self._grid = with_dittos_filled(grid, rows, notices)
        return kept_rows(self._grid, layout, rows, self._settings.keep, notices)

    def _places(self, rows: Integers) -> Table:
        headers = {name: self._layout.headers[found.position] for name, found in self._layout.columns.items()}
        return Table(
            pd.DataFrame(index=pd.RangeIndex(len(rows))), self._grid.file, self._grid.rows[rows], headers
        )

    def _check_header(self, elsewhere: Collection[str]) -> bool:
        layout, notices, table = self._layout, self._notices, self._spec.name
        place = Place(self._grid.file, int(self._grid.rows[layout.top]) if layout.headers else None)
        headers = listed((quoted(header) for header in layout.headers if header), 30)
        absent = [
            name for name, header in self._settings.columns.items() if header and name not in layout.found
        ]
        missing = [name for name in self.missing(elsewhere) if name not in absent]
        for name in absent:
            notices.error(
                "inputs.no_such_header", place._replace(column=self._settings.columns[name]), headers=headers
            )
        if not (layout.found or absent or self._fallback):
            notices.error(
                "inputs.no_header", place, table=table, headers=headers, known=listed(self._spec.columns)
            )
            return False
        for name in missing:
            notices.error("inputs.missing_column", place, table=table, name=name, headers=headers)
        for name, (best, *others) in layout.found.items():
            if others and (others[0].match.rank, others[0].match.qualifier) == (
                best.match.rank,
                best.match.qualifier,
            ):
                both = {"first": layout.headers[best.position], "second": layout.headers[others[0].position]}
                notices.error("inputs.rival_headers", place, table=table, name=name, **both)
        report_matches(layout, self._spec, self._settings, place._replace(row=None), notices)
        return not (absent or missing)

    def _values(self, column: Column, rows: Integers, context: TableContext) -> NDArray[Any] | None:
        found, spare = self._layout.columns.get(column.name), self._fallback.get(column.name)
        if spare is not None or column.name in self._settings.fill:
            column = column.model_copy(update={"blanks": True})
        values = None if found is None else self._parsed(column, found, rows, context)
        if spare is None:
            return values
        drawn = ColumnReader(column, spare[rows - self._layout.body], 1.0, context).read()
        # Stated and drawn names cannot be mixed; lengths can.
        if values is None or is_empty(values).all():
            return drawn
        if column.type == "number":
            check_against_drawing(values, drawn, context.places.place(column.name), self._notices)
        return values if column.type == "node" else np.where(is_empty(values), drawn, values)

    def _parsed(self, column: Column, found: Found, rows: Integers, context: TableContext) -> NDArray[Any]:
        cells, match = self._grid.cells[rows, found.position], found.match
        if column.type == "number" and (merged := self._grid.merged_rows.get(found.position)):
            below = np.intersect1d(merged, self._grid.rows[rows[1:]][cells[1:] != ""])
            if len(below):
                self._notices.warn(
                    "inputs.merged_figures", context.places.place(column.name), rows=listed(below)
                )
        if stated := self._settings.units.get(column.name):
            return ColumnReader(column, cells, factors(column.unit)[word_key(stated)], context).read()
        if match.qualifier and match.factor is None and (known := convertible_units(column.unit)):
            values = {
                "table": context.name,
                "name": column.name,
                "known": ", ".join(known),
                "unit": column.unit,
            }
            self._notices.error(
                "inputs.unknown_unit",
                context.places.place(column.name),
                value=quoted(match.qualifier),
                **values,
            )
        return checked_unit(column, cells, match.factor, context)

    def _with_fill(
        self, column: Column, values: NDArray[Any] | None, context: TableContext
    ) -> tuple[NDArray[Any], Flags]:
        places = Table(pd.DataFrame(index=[0]), "scenario.toml", None, {column.name: f"fill.{column.name}"})
        cell = np.array([self._settings.fill[column.name]], object)
        fill = (
            ColumnReader(column, cell, 1.0, replace(context, places=places))
            .read()
            .repeat(len(context.places))
        )
        empty = np.ones(len(fill), bool) if values is None else is_empty(values)
        if empty.any():
            self._notices.assume(
                "inputs.filled_as_asked",
                context.places.place(column.name),
                count=empty.sum(),
                value=quoted(cell[0]),
            )
        return (fill if values is None else np.where(empty, fill, values)), empty

    def _marks(self, rows: Integers) -> Marks:
        """What the file's other numbers show of its decimal mark."""
        numeric = [
            found for found in self._layout.columns.values() if found.match.column.type in NUMERIC_TYPES
        ]
        numbers = []
        for found in numeric:
            for cell in set(self._grid.cells[rows[:_ROWS_FOR_MARKS], found.position].tolist()):
                with suppress(CellError):
                    numbers.append(parse_number(cell, {}))
        return Marks.of(numbers)
