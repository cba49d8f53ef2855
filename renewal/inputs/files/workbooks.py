"""xlsx, xls and ods workbooks."""

import io
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta

import numpy as np

from renewal.inputs.files.extents import check_extents
from renewal.inputs.files.grid import Cell, Grid, padded
from renewal.inputs.limits import Limits
from renewal.messages import InputError, Place

_ZIP_MARK = b"PK\x03\x04"
_OLE_MARK = b"\xd0\xcf\x11\xe0"
_ROWS_AROUND_TABLE = 60


def is_workbook(data: bytes) -> bool:
    """By content, since exports are often named for a format that they do not have."""
    return data.startswith((_ZIP_MARK, _OLE_MARK))


class Workbook:
    def __init__(self, data: bytes, file: str, limits: Limits) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum

        self.file = file
        self._limits = limits
        with self._explained():
            if data.startswith(_ZIP_MARK):
                check_extents(data, file, limits)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.sheets = [
            each.name for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet
        ]

    def grid(self, name: str) -> Grid:
        label = self.file if len(self.sheets) == 1 else f"{self.file} [{name}]"
        with self._explained():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.height > self._limits.rows + _ROWS_AROUND_TABLE:
                raise InputError.of("inputs.too_many_rows", Place(label), most=self._limits.rows)
            rows = [[_cell(value) for value in row] for row in sheet.to_python()]
            merges = sheet.merged_cell_ranges or []
        cells = padded(rows, max(map(len, rows), default=1))
        top, left = sheet.start or (0, 0)
        merged_rows: dict[int, list[int]] = defaultdict(list)
        for (first_row, sheet_column), (last_row, _) in merges:
            # A value merged down a column belongs to each of its rows.
            start, end, column = first_row - top, min(last_row - top + 1, len(rows)), sheet_column - left
            if 0 <= start < end and 0 <= column < cells.shape[1]:
                cells[start:end, column] = rows[start][column]
                merged_rows[column] += range(top + start + 2, top + end + 1)
        filled = np.array([row.count("") < len(row) for row in rows], bool)
        return Grid(label, cells[filled], top + 1 + np.flatnonzero(filled), merged_rows=merged_rows)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # a panic of the Rust reader is no Exception
            locked = type(error).__name__ == "PasswordError"
            code = "inputs.workbook_locked" if locked else "inputs.workbook_broken"
            raise InputError.of(code, Place(self.file)) from error


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    return str(value)
