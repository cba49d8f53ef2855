"""How much memory a zipped workbook would take, found before it is opened.

The reader lays a sheet out as a full rectangle, so a small file with one far cell can ask for gigabytes.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple

from renewal.inputs.limits import Limits
from renewal.messages import InputError, Place

_BYTES_A_CELL = 32
_HARMLESS_CELLS = 5_000_000
_MOST_CELLS_A_FILLED_ONE = 50
_BLOCK_BYTES = 1 << 20
_XLSX_CELL = re.compile(
    rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]{1,9})(\d{1,12})["'][^<>]*(?<!/)>"""
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["'](\d{1,12})""")


class _Extent(NamedTuple):
    rows: int
    columns: int
    filled: int


def check_extents(data: bytes, file: str, limits: Limits) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        too_large = InputError.of("inputs.too_large", Place(file), most_mb=limits.unpacked_bytes / 1e6)
        if sum(member.file_size for member in archive.infolist()) > limits.unpacked_bytes:
            raise too_large
        if "xl/workbook.bin" in archive.namelist():
            raise InputError.of("inputs.workbook_broken", Place(file))
        area = 0
        for extent in _extents(archive):
            cells = extent.rows * extent.columns
            area += cells
            if cells > max(_HARMLESS_CELLS, _MOST_CELLS_A_FILLED_ONE * extent.filled):
                raise InputError.of("inputs.far_cell", Place(file), rows=extent.rows, columns=extent.columns)
            if area * _BYTES_A_CELL > limits.unpacked_bytes:
                raise too_large


def _extents(archive: zipfile.ZipFile) -> Iterator[_Extent]:
    for member in archive.infolist():
        with archive.open(member) as stream:
            if member.filename == "content.xml":
                yield from _ods_extents(stream)
            elif member.filename.lower().endswith(".xml"):
                yield _xlsx_extent(stream)


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """Pieces of XML that cut no tag in two."""
    rest = b""
    while block := stream.read(_BLOCK_BYTES):
        whole, mark, start = (rest + block).rpartition(b"<")
        rest = (mark + start)[:_BLOCK_BYTES]
        yield whole
    yield rest


def _xlsx_extent(stream: IO[bytes]) -> _Extent:
    rows, filled = 0, 0
    letters: set[bytes] = set()
    for block in _blocks(stream):
        found = _XLSX_CELL.findall(block)
        filled += len(found)
        letters.update(column for column, _ in found)
        rows = max([rows, *map(int, {row for _, row in found})])
    return _Extent(rows, max(map(_column_number, letters), default=0), filled)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _ods_extents(stream: IO[bytes]) -> Iterator[_Extent]:
    extent, row, column = _Extent(0, 0, 0), 0, 0
    for block in _blocks(stream):
        for tag, attributes in _ODS_TAG.findall(block):
            repeats = _ODS_REPEATS.search(attributes)
            count = int(repeats[1]) if repeats else 1
            if tag == b"table":
                yield extent
                extent, row = _Extent(0, 0, 0), 0
            elif tag == b"table-row":
                row, column = row + count, 0
            else:
                column += count
                if b"value" in attributes:
                    extent = _Extent(row, max(extent.columns, column), extent.filled + 1)
    yield extent
