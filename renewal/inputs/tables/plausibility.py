"""Columns whose figures cannot be in the unit that their header gives."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from renewal.inputs.catalogue import Column
from renewal.inputs.cells.columns import ColumnReader, TableContext
from renewal.inputs.cells.units import factors
from renewal.inputs.names import word_key
from renewal.messages import Notices, Place
from solver_models.arrays import Floats, Texts

_MOST_OFF_DRAWING = 1.25


def checked_unit(
    column: Column, cells: Texts, header_factor: float | None, context: TableContext
) -> NDArray[Any]:
    """The column's values. A unit that the header leaves out is inferred where only one fits."""
    factor, first_try = header_factor or 1.0, Notices()
    values = ColumnReader(column, cells, factor, replace(context, notices=first_try)).read()
    if column.typical is not None and (values > 0).any():
        least, most = column.typical
        median, place = float(np.median(values[values > 0])), context.places.place(column.name)
        said: dict[str, Any] = {"table": context.name, "name": column.name, "median": median}
        if not least <= median <= most:
            sizes = {unit: factors(column.unit)[word_key(unit)] for unit in column.other_units}
            fitting = [unit for unit, size in sizes.items() if least <= median / factor * size <= most]
            said["likely"] = (fitting or [column.unit])[0]
            if header_factor is None and len(fitting) == 1:
                context.notices.assume("inputs.unit_inferred", place, **said)
                return ColumnReader(column, cells, sizes[fitting[0]], context).read()
            context.notices.error("inputs.unit_implausible", place, unit=column.unit, **said)
            values = np.full(len(values), np.nan)
        elif _is_unusual(column, median, header_factor):
            context.notices.warn("inputs.unit_doubtful", place, unit=column.unit, **said)
    context.notices.extend(first_try)
    return values


def _is_unusual(column: Column, median: float, header_factor: float | None) -> bool:
    """A header's unit is believed, but not its "%": a workbook holds 15 % as 0.15."""
    is_believed = header_factor is not None and column.unit != "%"
    return not is_believed and column.usual is not None and not column.usual[0] <= median <= column.usual[1]


def check_against_drawing(stated: Floats, drawn: Floats, place: Place, notices: Notices) -> None:
    both = (stated > 0) & (drawn > 0)
    ratio = float(np.median(stated[both] / drawn[both])) if both.any() else 1.0
    if not 1 / _MOST_OFF_DRAWING <= ratio <= _MOST_OFF_DRAWING:
        notices.warn("inputs.unlike_drawing", place, ratio=float(f"{ratio:.3g}"))
