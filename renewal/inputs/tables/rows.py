"""Which rows under a header are data. Whatever is left out is reported."""

import re
from dataclasses import replace
from itertools import dropwhile

import numpy as np

from renewal.inputs.files.grid import Grid, as_text
from renewal.inputs.names import folded
from renewal.inputs.project import Table
from renewal.inputs.reporting import quoted, report_rows
from renewal.inputs.tables.headers import header_key
from renewal.inputs.tables.layout import Layout
from renewal.inputs.tables.totals import bare_totals, labelled_totals
from renewal.messages import Notices, Place, listed
from solver_models.arrays import Flags, Integers, Texts

_DITTOS = frozenset(
    [f"{rule}{mark}{rule}" for rule in ("", "-", "–", "—") for mark in ('"', "''", "«", "»", "//", "〃", "„")]
    + [f"- {mark} -" for mark in ('"', "«", "»", "//")]
    + [case(word) for word in ("то же", "тоже", "ditto", "do.") for case in (str.lower, str.capitalize)]
)
_REMARK = re.compile(r"[*#]\s*\D|.*:(?:\s|$)", re.DOTALL)
_RULE_MARKS = "-–—_=`"
_PHRASE = re.compile(r"\S+ \S+ \S|[^\W\d]{4,} \D")  # but "Pipe 12" may be an id
_SIGNATURE = re.compile(
    r"(?<!\w)[А-ЯЁA-Z]\. ?[А-ЯЁA-Z]\.|_{3}|подпись|signature|(?:prepared|approved) by", re.I
)
_NARROW_TABLE = 3
_ROWS_OF_A_FOOT = 10


def data_rows(grid: Grid, layout: Layout, notices: Notices) -> Integers:
    """Positions in the grid, without column numbers, repeated headers, totals and notes."""
    cells, numbers = grid.cells[layout.body :], grid.rows[layout.body :]
    if not len(cells):
        return np.empty(0, np.int64)
    filled = cells != ""
    first = cells[np.arange(len(cells)), filled.argmax(axis=1)]
    left_out, totals = np.zeros(len(cells), bool), labelled_totals(cells, first, layout)
    skipped = {
        "inputs.numbering_rows": _numbering(cells, layout),
        "inputs.repeated_headers": _repeated_headers(grid, layout),
        "inputs.total_rows": totals,
        "inputs.note_rows": _notes(filled, first, layout) | _signatures(cells, layout),
    }
    dashes = _dashes(cells, first)
    totals |= bare_totals(cells, np.flatnonzero(~np.logical_or.reduce([dashes, *skipped.values()])), layout)
    for code, marked in skipped.items():
        marked &= ~left_out
        if marked.any():
            notices.assume(
                code, Place(grid.file), rows=listed(numbers[marked]), value=quoted(first[marked][0])
            )
        left_out |= marked
    return layout.body + np.flatnonzero(~(left_out | dashes))


def with_dittos_filled(grid: Grid, rows: Integers, notices: Notices) -> Grid:
    """«-//-» and «то же» stand for the cell above."""
    cells, marked = grid.cells, np.zeros(len(rows), bool)
    for position in range(cells.shape[1]):
        if not _DITTOS.isdisjoint(cells[:, position].tolist()):
            cells = cells.copy() if cells is grid.cells else cells
            is_ditto = np.array([cell in _DITTOS for cell in cells[rows, position]], bool)
            above = np.maximum.accumulate(np.where(is_ditto, 0, np.arange(len(rows))))
            cells[rows, position] = cells[rows[above], position]
            marked |= is_ditto
    if marked.any():
        notices.assume("inputs.dittos", Place(grid.file), rows=listed(grid.rows[rows[marked]]))
    return replace(grid, cells=cells)


def check_widths(grid: Grid, layout: Layout, rows: Integers, places: Table, notices: Notices) -> Flags:
    """A row longer than the header has its cells under the wrong columns. Returns the sound rows."""
    if grid.widths is None:
        return np.ones(len(rows), bool)
    width, widths = int(grid.widths[layout.top : layout.body].max()), grid.widths[rows]
    shifted: Flags = (grid.cells[rows, width:] != "").any(axis=1)
    values = {"expected": width, "delimiter": repr(grid.delimiter)}
    report_rows(
        notices, "inputs.extra_cells", places, None, shifted, lambda row: {"cells": widths[row], **values}
    )
    last_read = max(found.position for found in layout.columns.values())
    uneven = ~shifted & (widths != width) & (widths != np.bincount(widths).argmax())
    if (doubtful := uneven & ((widths > width) | (widths <= last_read))).any():
        notices.warn(
            "inputs.uneven_rows", Place(grid.file), rows=listed(grid.rows[rows[doubtful]]), expected=width
        )
    return ~shifted


def kept_rows(
    grid: Grid, layout: Layout, rows: Integers, keep: dict[str, list[str]], notices: Notices
) -> Integers:
    """The rows that the scenario's `keep` asks for."""
    positions = {header_key(name): found.position for name, found in layout.columns.items()}
    positions |= {header_key(header): position for position, header in enumerate(layout.headers)}
    for header, values in keep.items():
        place = Place(grid.file, None, header)
        if header_key(header) not in positions:
            notices.error("inputs.no_such_header", place, headers=listed(map(quoted, layout.headers), 30))
            continue
        cells = grid.cells[rows, positions[header_key(header)]].tolist()
        wanted = {folded(as_text(value)) for value in values}
        is_wanted = {cell: folded(as_text(cell)) in wanted for cell in cells}
        others = listed(quoted(cell) or '""' for cell, verdict in is_wanted.items() if not verdict)
        kept = np.array([is_wanted[cell] for cell in cells], bool)
        if len(rows) and not kept.any():
            notices.error("inputs.nothing_kept", place, values=others)
        elif not kept.all():
            notices.assume("inputs.rows_not_kept", place, count=(~kept).sum(), values=others)
        rows = rows[kept]
    return rows


def _numbering(cells: Texts, layout: Layout) -> Flags:
    """The row 1, 2, 3 … under the header, and its repeats on later pages."""
    headed = [position for position, header in enumerate(layout.headers) if header]
    texts = [[as_text(cell) for cell in row] for row in cells[:2, headed].tolist()]
    counts = len(headed) > 1 and texts[0] == [str(number + 1) for number in range(len(headed))]
    counts |= len(headed) > _NARROW_TABLE and _counts_with_gaps(texts[0])
    # In a narrow table of whole numbers such a row may well be data.
    if not counts or (len(headed) <= _NARROW_TABLE and all(text.isdigit() for text in texts[-1])):
        return np.zeros(len(cells), bool)
    return _same_as(cells, cells[0])


def _counts_with_gaps(texts: list[str]) -> bool:
    """1, 2, 4, 5 where a column has been deleted, or А, Б, 1, 2 as in statistical forms."""
    rest = list(dropwhile(lambda text: len(text) == 1 and text.isalpha(), texts))
    if len(rest) < 2 or not all(len(text) <= 2 and text.isdecimal() for text in rest):
        return False
    numbers = list(map(int, rest))
    return numbers[0] == 1 and numbers == sorted(set(numbers)) and numbers[-1] <= 1.5 * len(numbers)


def _repeated_headers(grid: Grid, layout: Layout) -> Flags:
    repeats = [_same_as(grid.cells[layout.body :], row) for row in grid.cells[layout.top : layout.body]]
    marked: Flags = np.logical_or.reduce(repeats)
    return marked


def _same_as(cells: Texts, row: Texts) -> Flags:
    telling = int((row != "").argmax())
    same: Flags = cells[:, telling] == row[telling]
    same[same] = (cells[same] == row).all(axis=1)
    return same


def _notes(filled: Flags, first: Texts, layout: Layout) -> Flags:
    """A lone phrase: a subheading, a footnote or a signature."""
    marked: Flags = (filled.sum(axis=1) == 1) & (len(layout.columns) > 1)
    needs_more = any(found.match.column.required for found in layout.columns.values())
    names = {
        found.position
        for name, found in layout.columns.items()
        if name == "id" or found.match.column.refers or found.match.column.type == "node"
    }
    for row in np.flatnonzero(marked).tolist():
        text = as_text(first[row])
        is_phrase = bool(_PHRASE.match(text)) or int(filled[row].argmax()) not in names
        marked[row] = text[:1].isalpha() and is_phrase and needs_more
        marked[row] |= bool(_REMARK.match(text))
    return marked


def _signatures(cells: Texts, layout: Layout) -> Flags:
    """Last rows with initials or a line to sign on, and without the figures that data would have."""
    marked = np.zeros(len(cells), bool)
    columns = [found.match.column for found in layout.columns.values()]
    if any(column.required and column.type in ("number", "date") for column in columns):
        for row in range(max(0, len(cells) - _ROWS_OF_A_FOOT), len(cells)):
            text = " ".join(map(as_text, cells[row]))
            marked[row] = bool(_SIGNATURE.search(text)) and not any(map(str.isdigit, text))
    return marked


def _dashes(cells: Texts, first: Texts) -> Flags:
    """Rows of nothing but dashes or other rules are empty rows."""
    marked = np.isin(first.astype("U1"), list(_RULE_MARKS))
    for row in np.flatnonzero(marked).tolist():
        marked[row] = not any(as_text(cell).strip(_RULE_MARKS) for cell in cells[row])
    return marked
