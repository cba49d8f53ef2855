"""A sheet or a text table, before anything is known of its meaning."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TypeAlias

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


def as_texts(cells: Sequence[Cell]) -> list[str]:
    """`as_text` of each cell of a grid; quick where all are tidy text already."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    whole = "|".join(texts)
    is_tidy = len(texts) == len(cells) and whole.isprintable() and "  " not in whole
    return texts if is_tidy and unicodedata.is_normalized("NFC", whole) else list(map(as_text, cells))
