"""Reporting a fault that many rows share without drowning the others."""

from collections.abc import Callable
from typing import Any

import numpy as np

from renewal.inputs.project import Table
from renewal.messages import Notices
from solver_models.arrays import Flags

MOST_REPEATS = 5
_LONGEST_QUOTE = 80


def report_rows(
    notices: Notices,
    code: str,
    table: Table,
    column: str | None,
    faulty: Flags,
    values: Callable[[int], dict[str, Any]],
) -> None:
    """An error for each of the first few faulty rows, with the `values` of its position; then a count."""
    positions = np.flatnonzero(faulty)
    for position in positions[:MOST_REPEATS].tolist():
        notices.error(code, table.place(column, position), **values(position))
    if len(positions) > MOST_REPEATS:
        place = table.place(column, int(positions[MOST_REPEATS]))
        notices.error("inputs.more_rows", place, count=len(positions) - MOST_REPEATS)


def report_duplicates(table: Table, column: str, notices: Notices) -> None:
    names = table.texts(column)
    repeated = table.frame[column].duplicated().to_numpy() & (names != "")

    def values(row: int) -> dict[str, Any]:
        first = table.place(column, int((names == names[row]).argmax()))
        return {"value": quoted(names[row]), "first": first.row}

    report_rows(notices, "inputs.duplicate", table, column, repeated, values)


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    text = " ".join((f"{value:.15g}" if isinstance(value, float) else str(value)).split())
    text = text.removesuffix(" 00:00:00")
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
