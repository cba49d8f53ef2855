"""Where a table's header stands, and what each of its columns is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from renewal.inputs.cells.columns import NUMERIC_TYPES
from renewal.inputs.cells.faults import is_blank
from renewal.inputs.files.grid import Grid, as_text
from renewal.inputs.names import word_key
from renewal.inputs.tables.headers import HeaderMatcher, Match, split_header

_ROWS_SEARCHED = 60
_MOST_HEADER_ROWS = 3
# Of the columns under one header, these hold what the header names.
_MAIN_PARTS = frozenset(map(word_key, ("всего", "итого", "общая", "total", "подающий", "подача", "supply")))


class Found(NamedTuple):
    position: int
    match: Match


@dataclass(frozen=True, eq=False)
class Layout:
    """The header takes the grid's rows from `top` up to `body`."""

    top: int
    body: int
    headers: list[str]
    found: dict[str, list[Found]]  # by column of the catalogue, the likeliest first

    @property
    def columns(self) -> dict[str, Found]:
        return {name: rivals[0] for name, rivals in self.found.items()}

    @property
    def unread(self) -> list[str]:
        read = {found.position for found in self.columns.values()}
        return [header for position, header in enumerate(self.headers) if header and position not in read]


class _Heading(NamedTuple):
    text: str
    matches: list[Match]
    cells_used: int


def find_layout(grid: Grid, matcher: HeaderMatcher, header_row: int | None = None) -> Layout:
    """The run of rows that names most columns, then explains most cells, then is shortest."""
    first = 0 if header_row is None else int(np.searchsorted(grid.rows, header_row))
    searched = _ROWS_SEARCHED if header_row is None else _MOST_HEADER_ROWS
    rows = [[as_text(cell) for cell in row] for row in grid.cells[first : first + searched].tolist()]
    if not rows:
        return Layout(first, first, [], {})
    naming = [any(matcher.matches(cell) for cell in row) for row in rows]
    widest = max(range(len(rows)), key=lambda top: sum(map(bool, rows[top]))) if header_row is None else 0
    spans = [
        (top, body)
        for top in range(len(rows) if header_row is None else 1)
        for body in range(top + 1, min(top + _MOST_HEADER_ROWS, len(rows)) + 1)
        if any(naming[top:body]) or (top, body) == (widest, widest + 1)
    ]
    headings = {(top, body): list(_headings(rows[top:body], matcher)) for top, body in spans}
    top, body = max(spans, key=lambda span: (*_merit(headings[span]), span[0] - span[1]))
    chosen = headings[top, body]
    if body < len(rows) and _is_subheader(rows[body], chosen):
        body += 1
        chosen = list(_headings(rows[top:body], matcher))
    return Layout(first + top, first + body, [heading.text for heading in chosen], _columns(chosen, matcher))


def _is_subheader(row: list[str], headings: Sequence[_Heading]) -> bool:
    """Words where a figure belongs, and no figure: «надземная» and «подземная» under «Длина, м»."""
    own = [(cell, above) for cell, above in zip(row, headings, strict=True) if cell != above.text]
    own = [(cell, above) for cell, above in own if not is_blank(cell)]
    return (
        len(own) > 1
        and any(cell in ("", above.text) or not above.text for cell, above in zip(row, headings, strict=True))
        and not any(map(str.isdigit, "".join(cell for cell, _ in own)))
        and any(match.column.type in NUMERIC_TYPES for _, above in own for match in above.matches)
    )


def _merit(headings: Sequence[_Heading]) -> tuple[int, int]:
    used: dict[str, int] = defaultdict(int)
    for heading in headings:
        for match in heading.matches:
            used[match.column.name] = max(used[match.column.name], heading.cells_used)
    return len(used), sum(used.values())


def _headings(rows: Sequence[list[str]], matcher: HeaderMatcher) -> Iterator[_Heading]:
    spanning = [""] * len(rows)
    for cells in zip(*rows, strict=True):
        # A cell merged across several columns is written only in the first of them.
        start = next((level for level, cell in enumerate(cells) if cell), len(cells))
        own = list(dict.fromkeys(filter(None, cells)))
        parts = list(dict.fromkeys(filter(None, [*spanning[:start], *own]))) if own else []
        spanning[start:] = cells[start:]
        for text, used in [*_readings(parts), (" ".join(own), len(own))]:
            if matches := matcher.matches(text):
                yield _Heading(text, matches, used)
                break
        else:
            yield _Heading(_stacked(own), [], 0)


def _stacked(cells: Sequence[str]) -> str:
    """Cells that are not understood as one header, with the unit of the first kept at the end."""
    if len(cells) < 2:
        return "".join(cells)
    name, unit = split_header(cells[0])
    return ", ".join(filter(None, [name, *cells[1:], unit]))


def _readings(parts: Sequence[str]) -> Iterator[tuple[str, int]]:
    """The ways in which stacked cells make up one header, the fullest first."""
    yield " ".join(parts), len(parts)
    if len(parts) > 1:
        above, *below = parts
        yield " ".join([below[0], above, *below[1:]]), len(parts)  # «внутренний» under «Диаметр, мм»
        if unit := split_header(above)[1]:
            yield f"{' '.join(below)}, {unit}", len(parts)
        if word_key(below[-1]) in _MAIN_PARTS:
            yield " ".join(parts[:-1]), len(parts)
        yield from _readings(below)


def _columns(headings: Sequence[_Heading], matcher: HeaderMatcher) -> dict[str, list[Found]]:
    found: dict[str, list[Found]] = defaultdict(list)
    for position, heading in enumerate(headings):
        for match in heading.matches or matcher.partial_matches(heading.text):
            found[match.column.name].append(Found(position, match))
    return {
        name: sorted(found[name], key=lambda rival: (bool(rival.match.qualifier), rival.match.rank))
        for name in matcher.spec.columns
        if name in found
    }
