"""What EPANET and SWMM files share: [PARTS] of records, nodes, links and coordinates."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from renewal.inputs.networks.network_file import NetworkFile
from renewal.messages import Notices, Place, listed
from renewal.network.coordinates import LARGEST_COORDINATE, Line, Point, to_wkt

FOOT_M = 0.3048
_DAY_S = 86_400
_US_GALLON_M3 = 0.003785411784
_MOST_ERRORS_OF_A_KIND = 20
_LINE_BREAK = re.compile(r"\r\n?|\n")
_FIELD = re.compile(r'"([^"]*)"|(;).*|([^\s;]+)')
_HEADING = re.compile(r"[\s\ufeff]*\[([A-Za-z_ ]+)\]\s*(?:;|$)")


class Units(NamedTuple):
    """The unit of flow settles all the others."""

    m3_day: float
    metric: bool

    @property
    def length_m(self) -> float:
        return 1.0 if self.metric else FOOT_M


_UNITS = {
    "CFS": Units(FOOT_M**3 * _DAY_S, False),
    "GPM": Units(_US_GALLON_M3 * 24 * 60, False),
    "MGD": Units(_US_GALLON_M3 * 1e6, False),
    "IMGD": Units(4546.09, False),
    "AFD": Units(43_560 * FOOT_M**3, False),
    "LPS": Units(_DAY_S / 1000, True),
    "LPM": Units(24 * 60 / 1000, True),
    "MLD": Units(1000, True),
    "CMS": Units(_DAY_S, True),
    "CMH": Units(24, True),
    "CMD": Units(1, True),
}


class Record(NamedTuple):
    part: str
    line: int
    fields: list[str]

    @property
    def name(self) -> str:
        return self.fields[0]

    def text(self, position: int, default: str = "") -> str:
        return self.fields[position] if position < len(self.fields) else default


Row = tuple[Record, dict[str, Any]]


class InpFile:
    """The records of a file. Faults are noted and reading goes on, so that all are reported together."""

    def __init__(self, text: str, name: str, notices: Notices) -> None:
        self.place, self.notices = Place(name), notices
        self._errors: Counter[str] = Counter()
        self._lines: dict[str, list[tuple[int, str]]] = defaultdict(list)
        part = ""
        for number, line in enumerate(_LINE_BREAK.split(text), 1):
            if heading := _HEADING.match(line):
                part = heading[1].strip().upper()
                if part == "END":
                    break
            else:
                self._lines[part].append((number, line))

    def records(self, *parts: str) -> list[Record]:
        return [
            Record(part, number, fields)
            for part in parts
            for number, line in self._lines[part]
            if (fields := [quoted or bare for quoted, comment, bare in _FIELD.findall(line) if not comment])
        ]

    def error(self, code: str, record: Record, **values: Any) -> None:
        self._errors[code] += 1
        if self._errors[code] <= _MOST_ERRORS_OF_A_KIND:
            self.notices.error(code, self.place._replace(row=record.line), part=record.part, **values)

    def raise_errors(self) -> None:
        if self._errors:
            self.notices.raise_errors()

    def field(self, record: Record, position: int) -> str:
        """A field that must be there."""
        if not record.text(position):
            self.error("network_files.missing_field", record, position=position + 1)
        return record.text(position)

    def number(self, record: Record, position: int, default: float | None = None) -> float:
        """A numeric field, which must be there unless it has a default; NaN after an error."""
        if default is not None and record.text(position) in ("", "*"):
            return default
        if not (text := self.field(record, position)):
            return math.nan
        try:
            if abs(value := float(text)) < LARGEST_COORDINATE:
                return value
        except ValueError:
            pass
        self.error("network_files.not_a_number", record, position=position + 1, value=text[:40])
        return math.nan

    def option(self, *words: str) -> Record | None:
        """The last line of [OPTIONS] that begins with these words."""
        wanted = list(words)
        found = (
            line for line in self.records("OPTIONS") if [*map(str.upper, line.fields[: len(words)])] == wanted
        )
        return max(found, default=None)

    def units(self, keyword: str, default: str) -> Units:
        record = self.option(keyword)
        if record is None:
            self.notices.assume("network_files.default_units", self.place, keyword=keyword, units=default)
        elif record.text(1).upper() in _UNITS:
            return _UNITS[record.text(1).upper()]
        else:
            self.error("network_files.unknown_units", record, value=record.text(1), known=", ".join(_UNITS))
        return _UNITS[default]


class Names:
    """The nodes, or the links, that some parts of a file define."""

    def __init__(self, file: InpFile, parts: Iterable[str], key: Callable[[str], str] = str) -> None:
        self._file, self._key = file, key
        self._parts = ", ".join(f"[{part}]" for part in parts)
        self._defined: dict[str, Record] = {}
        for record in file.records(*parts):
            first = self._defined.setdefault(key(file.field(record, 0)), record)
            if first is not record:
                file.error("network_files.defined_twice", record, name=record.name, first=first.line)

    def get(self, name: str) -> Record | None:
        return self._defined.get(self._key(name))

    def referred(self, record: Record, position: int) -> str:
        """The name in a field, as its definition spells it."""
        name = self._file.field(record, position)
        if definition := self.get(name):
            return definition.name
        if name:
            self._file.error("network_files.undefined", record, name=name, parts=self._parts)
        return name


class Model:
    """The nodes and links of a file, and their places on its map."""

    def __init__(self, file: InpFile, nodes: Names, links: Names) -> None:
        self._file, self._nodes = file, nodes
        self._points: dict[str, tuple[Record, Point]] = {}
        self._bends: dict[str, Line] = defaultdict(list)
        # Editors leave the coordinates of deleted objects behind; they do no harm.
        for record in file.records("COORDINATES"):
            if node := nodes.get(record.name):
                self._points[node.name] = (record, self._point(record))
        for record in file.records("VERTICES"):
            if link := links.get(record.name):
                self._bends[link.name].append(self._point(record))

    def section(self, record: Record, length_m: float, diameter_mm: float, **further: str) -> Row:
        cells = self._link(record)
        ends = [
            self._points[node][1] for node in (cells["from_node"], cells["to_node"]) if node in self._points
        ]
        geometry = to_wkt([[ends[0], *self._bends[record.name], ends[1]]]) if len(ends) == 2 else ""
        # Rounding drops the noise of converting units: 12 inches are 304.8 mm, not 304.79999999999995.
        sizes = {"length_m": round(length_m, 9), "diameter_mm": round(diameter_mm, 6)}
        return record, {**cells, **sizes, "geometry": geometry, **further}

    def network(
        self,
        sections: list[Row],
        connectors: list[Record],
        demand_m3_day: Mapping[str, float],
        sources: list[Record],
    ) -> NetworkFile:
        """The tables. `demand_m3_day` names the consumers; it is NaN where the amount is unknown."""
        tables: dict[str, list[Row]] = {
            "sections": sections,
            "connectors": [(record, self._link(record)) for record in connectors],
            "consumers": [
                (node, {"id": name, "node": name, "demand_m3_day": demand})
                for name, demand in demand_m3_day.items()
                if (node := self._nodes.get(name))
            ],
            "nodes": [
                (record, {"id": name, "x": x, "y": y}) for name, (record, (x, y)) in self._points.items()
            ],
        }
        self._file.raise_errors()
        if connectors:
            names = listed(record.name for record in connectors)
            self._file.notices.assume(
                "network_files.connectors", self._file.place, count=len(connectors), names=names
            )
        tables = {name: rows for name, rows in tables.items() if rows}
        return NetworkFile(
            {name: pd.DataFrame([cells for _, cells in rows]) for name, rows in tables.items()},
            {name: np.array([record.line for record, _ in rows]) for name, rows in tables.items()},
            tuple(record.name for record in sources),
        )

    def _link(self, record: Record) -> dict[str, str]:
        start, end = self._nodes.referred(record, 1), self._nodes.referred(record, 2)
        return {"id": record.name, "from_node": start, "to_node": end}

    def _point(self, record: Record) -> Point:
        return self._file.number(record, 1), self._file.number(record, 2)
