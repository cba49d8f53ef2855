"""Columns whose figures cannot be in the unit that their header gives."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from renewal.inputs.catalogue import Column
from renewal.inputs.cells.columns import ColumnReader, TableContext
from renewal.inputs.cells.units import factors
from renewal.inputs.names import word_key
from renewal.messages import Notices
from solver_models.arrays import Texts


def checked_unit(
    column: Column, cells: Texts, header_factor: float | None, context: TableContext
) -> NDArray[Any]:
    """The column's values. A unit that the header leaves out is inferred where only one fits."""
    factor, first_try = header_factor or 1.0, Notices()
    values = ColumnReader(column, cells, factor, replace(context, notices=first_try)).read()
    if column.typical is not None and (values > 0).any():
        least, most = column.typical
        median = float(np.median(values[values > 0]))
        if not least <= median <= most:
            sizes = {unit: factors(column.unit)[word_key(unit)] for unit in column.other_units}
            fitting = [unit for unit, size in sizes.items() if least <= median / factor * size <= most]
            place = context.places.place(column.name)
            said = {"table": context.name, "name": column.name, "likely": (fitting or [column.unit])[0]}
            if header_factor is None and len(fitting) == 1:
                context.notices.assume("inputs.unit_inferred", place, median=median, **said)
                return ColumnReader(column, cells, sizes[fitting[0]], context).read()
            context.notices.error("inputs.unit_implausible", place, median=median, unit=column.unit, **said)
    context.notices.extend(first_try)
    return values
