"""Rows that add up other rows. Taken for sections, they would count the same pipes twice."""

import re
from contextlib import suppress

import numpy as np

from renewal.inputs.cells.faults import CellError, is_blank
from renewal.inputs.cells.numbers import LARGEST, parse_number
from renewal.inputs.files.grid import Cell, as_text
from renewal.inputs.tables.layout import Layout
from solver_models.arrays import Flags, Integers, Texts

_TOTAL = re.compile(
    r"(?:итого?|всего|общий итог)\b|(?:(?:grand |sub-?)?totals?|sum|сумма)(?:\W*$|:| (?:for|of|length|\()|,)",
    re.IGNORECASE,
)
_TOTAL_STARTS = [
    case(start)
    for start in ("ит", "вс", "об", "су", "gr", "su", "to")
    for case in (str.lower, str.title, str.upper)
]
_WORD = r"(?:итого?|всего|(?:sub-?)?totals?|Σ|∑)"
_LIKE_TOTAL = re.compile(rf"^{_WORD}(?!\w)|\b{_WORD}\W*$", re.IGNORECASE)
_OF_WHICH = re.compile(rf"(?:{_WORD}\b.{{0,60}})?(?:в том числе|в т\. ?ч\b|из них|of which)", re.IGNORECASE)
_NOTHING = frozenset(("", "-", "–", "—", "x", "X", "х", "Х"))


def labelled_totals(cells: Texts, first: Texts, layout: Layout) -> Flags:
    """`first` is each row's first filled cell. A row that has a node is no total: a shop may be so called."""
    marked = np.isin(first.astype("U2"), _TOTAL_STARTS)
    nodes = _positions(layout, "node")
    for row in np.flatnonzero(marked).tolist():
        others = (as_text(cell) for cell in cells[row, nodes] if cell != first[row])
        marked[row] = bool(_TOTAL.match(first[row])) and all(map(is_blank, others))
    return marked | _labelled_further_in(cells, layout)


def _labelled_further_in(cells: Texts, layout: Layout) -> Flags:
    """«25; Итого», «Main Street Total», and the rows under «of which», where nothing marks them as data."""
    marked = np.zeros(len(cells), bool)
    figures = _positions(layout, "number")
    telling = _positions(layout, "node", "year", "date") or _positions(layout, "diameter")
    if not (figures and telling):
        return marked
    rows, breakdown_at = _rows_without(cells, telling), -1
    if "id" in layout.columns and "diameter_mm" in layout.columns:  # a section may lack only its year
        lacking = [_rows_without(cells, [layout.columns[name].position]) for name in ("id", "diameter_mm")]
        rows = np.intersect1d(rows, np.union1d(*lacking))
    for row in rows.tolist():
        labels = [cell for cell in cells[row, : max(1, min(figures))] if isinstance(cell, str)]
        if row == breakdown_at or any(map(_OF_WHICH.match, labels)):
            marked[row], breakdown_at = True, row + 1
        else:
            marked[row] = any(map(_LIKE_TOTAL.search, labels))
    return marked


def bare_totals(cells: Texts, rows: Integers, layout: Layout) -> Flags:
    """[row of cells]: those of `rows` that hold only the sums of the rows above, or of those since a sum."""
    marked = np.zeros(len(cells), bool)
    figures = _positions(layout, "number")
    others = [found.position for found in layout.columns.values() if found.position not in figures]
    if not figures:
        return marked
    bare = np.flatnonzero(np.isin(rows, _rows_without(cells, others or figures[:1])))
    if not len(bare):
        return marked
    numbers = np.array([[_number(cell) for cell in cells[rows, position]] for position in figures]).T
    # A row that proves to be a total is taken back out of the sums below it.
    running, in_totals, at_last_total = np.cumsum(numbers, axis=0), 0.0, 0.0
    for at in bare[bare > 1].tolist():
        stated, above = numbers[at] != 0, running[at - 1] - in_totals
        sums = np.array([above, above - at_last_total])[:, stated]
        if stated.any() and (abs(sums - numbers[at, stated]) <= 1e-4 * abs(sums)).all(axis=1).any():
            marked[rows[at]], in_totals, at_last_total = True, in_totals + numbers[at], above
    return marked


def _positions(layout: Layout, *types: str) -> list[int]:
    return [found.position for found in layout.columns.values() if found.match.column.type in types]


def _rows_without(cells: Texts, positions: list[int]) -> Integers:
    rows = np.arange(len(cells))
    for position in reversed(positions):  # the last have few distinct values, and are quickest to check
        rows = rows[np.fromiter(map(_NOTHING.__contains__, cells[rows, position].tolist()), bool, len(rows))]
    return rows


def _number(cell: Cell) -> float:
    with suppress(CellError):
        value = parse_number(cell, {}).value
        return value if abs(value) < LARGEST else 0.0
    return 0.0
