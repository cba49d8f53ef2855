"""One column of cells to values. Each distinct cell is parsed once."""

import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from string import digits
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from renewal.inputs.catalogue import Column
from renewal.inputs.cells.dates import ZEROS, parse_moment, years_of
from renewal.inputs.cells.faults import CellError, is_blank
from renewal.inputs.cells.numbers import (
    LARGEST,
    Marks,
    Written,
    is_compound_diameter,
    parse_class,
    parse_diameter,
    parse_number,
    usual_reading,
)
from renewal.inputs.cells.units import factors
from renewal.inputs.files.grid import Cell, as_text, as_texts
from renewal.inputs.names import word_key
from renewal.inputs.project import Table
from renewal.inputs.reporting import quoted, report_rows
from renewal.inputs.scenario.tables import TableSettings
from renewal.messages import Notices, Place, listed
from solver_models.arrays import Floats, Texts

Parsed = TypeVar("Parsed")

NUMERIC_TYPES = ("number", "integer", "diameter")
_BOUNDS = (
    ("min", operator.lt, "inputs.below_least"),
    ("above", operator.le, "inputs.not_above"),
    ("max", operator.gt, "inputs.above_most"),
    ("below", operator.ge, "inputs.not_below"),
)
_FLAGS = {
    word_key(word): value
    for value, spellings in ((1.0, "1 yes y true да есть истина"), (0.0, "0 no n false none нет ложь"))
    for word in spellings.split()
}
_GRADE = re.compile(r"\s(?:SDR\s*)?\d", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class TableContext:
    """What the columns of one table share."""

    name: str
    places: Table
    settings: TableSettings
    delimiter: str
    file_marks: Callable[[], Marks]
    notices: Notices


class ColumnReader:
    def __init__(self, column: Column, cells: Texts, factor: float, context: TableContext) -> None:
        self._column, self._factor, self._context = column, factor, context
        self._codes, distinct = pd.factorize(cells)
        self._cells: list[Cell] = distinct.tolist()
        self._faults: dict[str, list[int]] = {}

    def read(self) -> NDArray[Any]:
        """The values; an empty or faulty cell is NaN, NaT or "". Faults are reported."""
        readers: dict[str, Callable[[], NDArray[Any]]] = {
            "text": self._texts,
            "node": self._texts,
            "choice": self._choices,
            "flag": self._flags,
            "year": self._years,
            "date": self._dates,
        }
        values = readers.get(self._column.type, self._numbers)()
        if self._column.required and not self._column.blanks:
            faulty = {position for positions in self._faults.values() for position in positions}
            self._blame("inputs.empty_cell", sorted(set(np.flatnonzero(is_empty(values)).tolist()) - faulty))
        for code, positions in self._faults.items():
            self._report(code, positions)
        result: NDArray[Any] = values[self._codes]
        return result

    def _blame(self, code: str, positions: Sequence[int]) -> None:
        if positions:
            self._faults.setdefault(code, []).extend(positions)

    def _report(self, code: str, positions: Sequence[int]) -> None:
        column, context = self._column, self._context
        values: dict[str, Any] = {
            "table": context.name,
            "name": column.name,
            "known": ", ".join(column.values),
        }
        for bound, _, bound_code in _BOUNDS:
            if code == bound_code:
                values["bound"] = f"{quoted(getattr(column, bound))} {column.unit}".strip()
        faulty = np.isin(self._codes, positions)
        report_rows(
            context.notices,
            code,
            context.places,
            column.name,
            faulty,
            lambda row: {"value": quoted(self._cells[self._codes[row]]), **values},
        )

    def _first(self, positions: Sequence[int]) -> tuple[Place, dict[str, Any]]:
        """The place of the first of these distinct cells, and the values of a message about them all."""
        rows = np.flatnonzero(np.isin(self._codes, positions))
        values = {
            "count": len(rows),
            "value": quoted(self._cells[self._codes[rows[0]]]),
            "table": self._context.name,
        }
        return self._context.places.place(self._column.name, int(rows[0])), values

    def _assume(self, code: str, positions: Sequence[int]) -> None:
        if positions:
            place, values = self._first(positions)
            self._context.notices.assume(code, place, **values)

    def _warn(self, code: str, positions: Sequence[int]) -> None:
        if positions:
            place, values = self._first(positions)
            self._context.notices.warn(code, place, **values)

    def _parsed(self, parse: Callable[[Cell], Parsed], blank: tuple[Cell, ...] = ()) -> dict[int, Parsed]:
        parsed = {}
        for position, cell in enumerate(self._cells):
            try:
                parsed[position] = parse(cell)
            except CellError as error:
                if cell not in blank and not (isinstance(cell, str) and is_blank(cell)):
                    self._blame(error.code, [position])
        return parsed

    def _spread(self, values: dict[int, Any], empty: Any, dtype: Any = float) -> NDArray[Any]:
        result = np.full(len(self._cells), empty, dtype)
        result[list(values)] = list(values.values())
        return result

    def _texts(self) -> Texts:
        texts = as_texts(self._cells)
        if texts is not self._cells:
            dates = [at for at, cell in enumerate(self._cells) if isinstance(cell, datetime)]
            self._warn("inputs.names_as_dates", dates)
        # Ending in a digit, as most names do, a text is no mark of emptiness.
        blank = [
            at for at, text in enumerate(texts) if text[-1:] not in digits and is_blank(text, in_name=True)
        ]
        values = np.array(texts, object)
        values[blank] = ""
        return values

    def _choices(self) -> Texts:
        known = {
            word_key(text): name for name, others in self._column.values.items() for text in (*others, name)
        }
        own: dict[str, str] = {}

        def choose(cell: Cell) -> str:
            text = as_text(cell)
            value = known.get(word_key(text)) or known.get(word_key(_GRADE.split(text)[0]))
            if value is None and (is_blank(text) or not self._column.open):
                raise CellError("inputs.not_a_choice")
            return value or own.setdefault(word_key(text), text)

        values = self._spread(self._parsed(choose), "", object)
        if own:
            place = self._context.places.place(self._column.name)
            names = listed(map(quoted, own.values()))
            self._context.notices.warn(
                "inputs.own_choices", place, names=names, known=", ".join(self._column.values)
            )
        return values

    def _flags(self) -> Floats:
        def flag(cell: Cell) -> float:
            value = 1.0 if cell == "+" else _FLAGS.get(word_key(as_text(cell)))
            if value is None:
                raise CellError("inputs.not_a_flag")
            return value

        return self._spread(self._parsed(flag), np.nan)

    def _numbers(self) -> Floats:
        column, units = self._column, factors(self._column.unit)
        parse = {"diameter": parse_diameter, "integer": parse_class}.get(column.type, parse_number)
        written = self._parsed(lambda cell: parse(cell, units))
        if column.type == "diameter":
            self._assume(
                "inputs.compound_diameters", [at for at in written if is_compound_diameter(self._cells[at])]
            )
        scales = {"": 1.0, ".": self._doubtful_scale(".", written), ",": self._doubtful_scale(",", written)}
        numbers = {
            position: _scaled(number.value, scales[number.doubtful] * (number.factor or self._factor))
            for position, number in written.items()
        }
        return self._within_bounds(self._spread(numbers, np.nan))

    def _doubtful_scale(self, mark: str, written: dict[int, Written]) -> float:
        """1 if the mark of 1,234 or 1.234 is the decimal one, 1000 if it parts thousands."""
        context = self._context
        positions = [position for position, number in written.items() if number.doubtful == mark]
        if not positions:
            return 1.0
        stated = context.settings.decimal
        is_decimal = mark == stated if stated else Marks.of(written.values()).is_decimal(mark)
        if is_decimal is None:
            is_decimal = context.file_marks().is_decimal(mark)
        if is_decimal is None:
            is_decimal = usual_reading(mark, context.file_marks(), context.delimiter)
            if is_decimal and context.delimiter == ";":
                self._assume("inputs.decimal_assumed", positions)
        if is_decimal is None:
            place, values = self._first(positions)
            context.notices.error("inputs.decimal_ambiguous", place, **values)
        return 1000.0 if is_decimal is False else 1.0

    def _within_bounds(self, values: Floats) -> Floats:
        faults = [
            (code, beyond(values, getattr(self._column, bound)))
            for bound, beyond, code in _BOUNDS
            if getattr(self._column, bound) is not None
        ]
        faults.append(("inputs.not_a_number", np.abs(values) > LARGEST))
        if self._column.type == "integer":
            faults.append(("inputs.not_whole", values != np.round(values)))
        for code, faulty in faults:
            self._blame(code, np.flatnonzero(faulty & ~np.isnan(values)).tolist())
            values[faulty] = np.nan
        return values

    def _moments(self) -> dict[int, Any]:
        moments = self._parsed(parse_moment, blank=ZEROS)
        for remark in sorted({moment.remark for moment in moments.values()} - {""}):
            self._assume(
                remark, [position for position, moment in moments.items() if moment.remark == remark]
            )
        return moments

    def _years(self) -> Floats:
        years = years_of(self._moments())
        self._assume("inputs.years_restored", years.restored)
        self._warn("inputs.doubtful_dates", years.doubtful)
        return self._within_bounds(self._spread(years.values, np.nan))

    def _dates(self) -> NDArray[np.datetime64]:
        moments = self._moments()
        order = self._context.settings.date_order or self._date_order(moments)
        dates = {position: getattr(moment, order) for position, moment in moments.items()}
        self._blame("inputs.date_out_of_order", [position for position, day in dates.items() if day is None])
        return self._spread(dates, "NaT", "datetime64[s]").astype("datetime64[ns]")

    def _date_order(self, moments: dict[int, Any]) -> str:
        """One order for the whole column: that in which most of its dates exist."""
        day_first = sum(moment.month_first is None for moment in moments.values())
        month_first = sum(moment.day_first is None for moment in moments.values())
        if day_first or month_first:
            return "day_first" if day_first >= month_first else "month_first"
        doubtful = [
            position for position, moment in moments.items() if moment.day_first != moment.month_first
        ]
        if all(moments[position].dotted for position in doubtful):
            self._assume("inputs.day_first_assumed", doubtful)
        else:
            place, values = self._first(doubtful)
            self._context.notices.error("inputs.date_ambiguous", place, **values)
        return "day_first"


def is_empty(values: NDArray[Any]) -> NDArray[np.bool_]:
    empty: NDArray[np.bool_] = values == "" if values.dtype == object else np.isnan(values)
    return empty


def _scaled(value: float, factor: float) -> float:
    """Rounded, so that 0.082 m is 82 mm exactly and falls in the same band as 82."""
    return value if factor == 1 else float(f"{value * factor:.14g}")
