"""CSV and its relatives."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from renewal.inputs.files.grid import Grid, padded
from renewal.inputs.limits import Limits
from renewal.messages import InputError, Place

# How many cells of a row are known headers.
Recogniser = Callable[[Sequence[str]], int]

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,]*\n', re.IGNORECASE)
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_SAMPLE_ROWS = 60
_CHUNK_ROWS = 20_000
_MOST_PADDING = 2_000_000

csv.field_size_limit(2**31 - 1)  # a WKT line can pass the default of 128 kB


def read_delimited(
    text: str, file: str, delimiter: str | None, recognise: Recogniser, limits: Limits
) -> Grid:
    declared = _DECLARED.match(text)
    if declared:
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    delimiter = delimiter or max(_DELIMITERS, key=lambda candidate: _fitness(text, candidate, recognise))
    records = _records(text, file, delimiter)
    chunks, numbers, widths = [], [], []
    width = 1
    while chunk := list(islice(records, _CHUNK_ROWS)):
        numbers += [number for number, _ in chunk]
        widths += [len(row) for _, row in chunk]
        width = max(width, *widths[-len(chunk) :])
        if len(numbers) > limits.rows + _SAMPLE_ROWS:
            raise InputError.of("inputs.too_many_rows", Place(file), most=limits.rows)
        if width * len(numbers) > _MOST_PADDING + 4 * len(text):
            raise InputError.of("inputs.ragged", Place(file, numbers[widths.index(width)]), cells=width)
        shared: dict[str, str] = {}  # repeated values are kept once
        chunks.append(padded([[shared.setdefault(cell, cell) for cell in row] for _, row in chunk], width))
    cells = np.full((len(numbers), width), "", object)
    for start, part in zip(range(0, len(numbers), _CHUNK_ROWS), chunks, strict=True):
        cells[start : start + len(part), : part.shape[1]] = part
    return Grid(file, cells, np.array(numbers, np.int64), delimiter, np.array(widths, np.int64))


def _reader(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = (line[0] for line in _LINE.finditer(text))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _records(text: str, file: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, with their numbers."""
    quoting_is_sound = '"' not in text or _is_strictly_quoted(text, delimiter)
    for number, row in enumerate(_reader(text, delimiter), 1):
        # «"ООО "Луч""» is harmless, but a stray quote would swallow the rows after it.
        if not quoting_is_sound and any("\n" in cell for cell in row):
            raise InputError.of("inputs.open_quote", Place(file, number))
        cells = list(map(str.strip, row))
        if any(cells):
            yield number, cells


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
