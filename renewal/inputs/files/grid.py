"""A sheet or a text table, before anything is known of its meaning."""

import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeAlias, cast

import numpy as np

from solver_models.arrays import Integers, Texts

# Text is stripped. Only a workbook holds numbers and dates.
Cell: TypeAlias = str | float | datetime


@dataclass(frozen=True, eq=False)
class Grid:
    """`cells` is [row, column], without the empty rows; `rows` numbers them as a spreadsheet does."""

    file: str
    cells: Texts
    rows: Integers
    delimiter: str = ""
    widths: Integers | None = None  # of a text table: how many cells each row had before padding
    merged_rows: Mapping[int, list[int]] = field(default_factory=dict)  # by column: those merged upwards


def padded(rows: Sequence[Sequence[Cell]], width: int) -> Texts:
    cells = np.full((len(rows), width), "", object)
    if rows:
        cells[:] = [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows]
    return cells


def as_text(cell: Cell) -> str:
    """A cell as a name: the number 12 is "12", not "12.0"."""
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", " ".join(cell.split()))
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"


def as_texts(cells: list[Cell]) -> list[str]:
    """`as_text` of each cell of a grid; quick where all are tidy text already."""
    with suppress(TypeError):  # raised by the first cell that is no text
        whole = "|".join(texts := cast("list[str]", cells))
        if whole.isprintable() and "  " not in whole and unicodedata.is_normalized("NFC", whole):
            return texts
    return list(map(as_text, cells))
