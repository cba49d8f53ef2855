"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, count, islice
from typing import NamedTuple

import numpy as np
import pandas as pd

from renewal.inputs.files.grid import Grid
from renewal.inputs.limits import Limits
from renewal.messages import InputError, Place
from solver_models.arrays import Integers, Texts

# How many cells of a row are known headers.
Recogniser = Callable[[Sequence[str]], int]

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,]*\n', re.IGNORECASE)
_MARKUP = re.compile(r"\s*(?:<(?:\?xml|!doctype|html|head|meta|table)\b|MIME-Version:)", re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'^="([^"]*)"$')  # how an export stops Excel from dropping the zeros of 007
_LINES = re.compile(r"(?s:.{1,65536})[^\n]*\n?")  # a few at a time, so that the text is not held twice
_SAMPLE_ROWS = 60
_CHUNK_ROWS = 20_000
_MOST_PADDING = 2_000_000

csv.field_size_limit(2**31 - 1)  # a WKT line can pass the default of 128 kB


class _Chunk(NamedTuple):
    cells: Texts  # row after row
    rows: Integers
    widths: Integers


def read_delimited(
    text: str, file: str, delimiter: str | None, recognise: Recogniser, limits: Limits
) -> Grid:
    if _MARKUP.match(text):
        raise InputError.of("inputs.markup", Place(file))
    declared = _DECLARED.match(text)
    if declared:
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    delimiter = delimiter or max(_DELIMITERS, key=lambda candidate: _fitness(text, candidate, recognise))
    chunks: list[_Chunk] = []
    for chunk in _chunks(text, file, delimiter):
        chunks.append(chunk)
        if sum(len(each.rows) for each in chunks) > limits.rows + _SAMPLE_ROWS:
            raise InputError.of("inputs.too_many_rows", Place(file), most=limits.rows)
    rows, widths = (np.concatenate([getattr(chunk, part) for chunk in chunks]) for part in ("rows", "widths"))
    width = int(widths.max(initial=1))
    if width * len(rows) > _MOST_PADDING + 4 * len(text):
        raise InputError.of("inputs.ragged", Place(file, int(rows[widths.argmax()])), cells=width)
    cells = np.full((len(rows), width), "", object)
    cells[np.arange(width) < widths[:, None]] = np.concatenate([chunk.cells for chunk in chunks])
    return Grid(file, cells, rows, delimiter, widths)


def _reader(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = chain.from_iterable(io.StringIO(piece[0]) for piece in _LINES.finditer(text))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _chunks(text: str, file: str, delimiter: str) -> Iterator[_Chunk]:
    has_quotes, has_formulas = '"' in text, '="' in text
    quoting_is_sound = not has_quotes or _is_strictly_quoted(text, delimiter)
    reader = _reader(text, delimiter)
    for first in count(1, _CHUNK_ROWS):
        cells: list[str] = []
        widths: list[int] = []
        for row in islice(reader, _CHUNK_ROWS):
            # «"ООО "Луч""» is harmless, but a stray quote would swallow the rows after it.
            if has_quotes and "\n" in "".join(row) and (not quoting_is_sound or _holds_rows(row, delimiter)):
                raise InputError.of("inputs.open_quote", Place(file, first + len(widths)))
            cells += row
            widths.append(len(row))
        if has_formulas:
            cells = [_KEPT_AS_TEXT.sub(r"\1", cell) for cell in cells]
        yield _without_empty_rows(cells, np.array(widths, np.int64), first)
        if len(widths) < _CHUNK_ROWS:
            return


def _holds_rows(row: list[str], delimiter: str) -> bool:
    """Two stray quotes in one column make a valid cell of just the rows between them."""
    gaps = len(row) - 1
    return gaps > 1 and any("\n" in cell and cell.count(delimiter) == gaps * cell.count("\n") for cell in row)


def _without_empty_rows(cells: list[str], widths: Integers, first: int) -> _Chunk:
    codes, distinct = pd.factorize(np.array(cells, object))  # repeated values are kept once
    stripped = np.array(list(map(str.strip, distinct.tolist())), object)
    row_of = np.repeat(np.arange(len(widths)), widths)
    filled = np.bincount(row_of[(stripped != "")[codes]], minlength=len(widths)) > 0
    return _Chunk(stripped[codes[filled[row_of]]], first + np.flatnonzero(filled), widths[filled])


def _is_strictly_quoted(text: str, delimiter: str) -> bool:
    with suppress(csv.Error):
        for _ in _reader(text, delimiter, strict=True):
            pass
        return True
    return False


def _fitness(text: str, delimiter: str, recognise: Recogniser) -> tuple[int, int]:
    """The delimiter that reveals most headers wins; counting marks is misled by decimal commas."""
    filled = (row for row in _reader(text[:200_000], delimiter) if any(row))
    rows = list(islice(filled, _SAMPLE_ROWS))
    known, unknown = max(((count := recognise(row), count - len(row)) for row in rows), default=(0, 0))
    return (known, unknown) if known else (0, sum(len(row) > 1 for row in rows))
