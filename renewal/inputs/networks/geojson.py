"""GeoJSON lines as sections."""

import re
from itertools import count

import numpy as np
import pandas as pd

from renewal.inputs.names import name_key
from renewal.inputs.networks.features import Feature, Features, read_features
from renewal.inputs.networks.network_file import NetworkFile
from renewal.inputs.networks.snapping import Drawing, ToleranceTooWideError
from renewal.inputs.scenario.tables import TableSettings
from renewal.messages import InputError, Notices, Place, listed
from renewal.network.coordinates import Route, earth_centred_m, from_web_mercator, to_wkt, within_degrees
from solver_models.arrays import Floats, Integers, Texts

_WEB_MERCATOR = re.compile(r"\b(3857|900913|102100)$")
# A GIS measures this in the units of its own map: degrees, feet or stretched metres.
_GIS_LENGTH = re.compile(r"shape_+leng(?:th)?", re.IGNORECASE)
_NAME_PROPERTIES = ("id", "name", "node", "узел", "наименование", "имя")
# A typical section is far shorter than a degree; small numbers that span more are local metres.
_LONGEST_TYPICAL_DEGREES = 0.5
_NEAR_MISS_TOLERANCES = 5
_MOST_NEAR_MISSES = 20


def read_geojson(text: str, file_name: str, settings: TableSettings, notices: Notices) -> NetworkFile:
    """Each line is a section with its properties as columns. Points give their names to nodes."""
    place, snap_m = Place(file_name), settings.snap_m
    features = read_features(text, place, notices)
    lines = features.lines
    parts = [part for line in lines for part in line.route]
    last = np.cumsum([len(part) for part in parts]) - 1
    part_ends = np.column_stack([np.r_[0, last[:-1] + 1], last])
    drawn, metres = _coordinates(features, part_ends, place, notices)
    line_of_part = np.repeat(np.arange(len(lines)), [len(line.route) for line in lines])
    drawing = Drawing(metres[: last[-1] + 1], part_ends, line_of_part, snap_m)
    try:
        ends, parted = drawing.line_nodes()
    except ToleranceTooWideError:
        raise InputError.of("network_files.snap_too_wide", place, snap_m=snap_m) from None
    numbers = np.array([line.number for line in lines])
    if parted:
        notices.warn("network_files.parted_lines", place, count=len(parted), features=listed(numbers[parted]))
    _report_near_misses(drawing, ends, numbers, place, notices)

    names = _node_names(features.points, drawing.nodes_at(metres[last[-1] + 1 :]), len(drawing.node_vertex))
    sections = pd.DataFrame([line.cells for line in lines], dtype=object)
    measured = [header for header in sections.columns if _GIS_LENGTH.fullmatch(header)]
    sections = sections.drop(columns=[] if "length_m" in settings.columns else measured)
    sections = sections.where(sections.notna(), "").assign(geometry=_wkt(drawn, drawing))
    fallback = pd.DataFrame(
        {"from_node": names[ends[:, 0]], "to_node": names[ends[:, 1]], "length_m": drawing.length_m.round(3)}
    )
    if all(line.id for line in lines):
        fallback["id"] = [line.id for line in lines]
    return NetworkFile({"sections": sections}, {"sections": numbers}, fallback=fallback)


def _coordinates(
    features: Features, part_ends: Integers, place: Place, notices: Notices
) -> tuple[Floats, Floats]:
    """The lines' vertices, then the points: as a map should draw them, and in metres."""
    every = [*features.lines, *features.points]
    drawn = np.array([point for feature in every for part in feature.route for point in part])
    if _WEB_MERCATOR.search(features.crs):
        drawn = from_web_mercator(drawn)
    extents = np.linalg.norm(drawn[part_ends[:, 1]] - drawn[part_ends[:, 0]], axis=1)
    if within_degrees(drawn) and np.median(extents) < _LONGEST_TYPICAL_DEGREES:
        return drawn, earth_centred_m(drawn)
    notices.assume("network_files.plane_metres", place)
    return drawn, drawn


def _wkt(drawn: Floats, drawing: Drawing) -> list[str]:
    points = [(x, y) for x, y in drawn.tolist()]
    routes: list[Route] = [[] for _ in drawing.length_m]
    for line, (first, last) in zip(drawing.line_of_part.tolist(), drawing.part_ends.tolist(), strict=True):
        routes[line].append(points[first : last + 1])
    return [to_wkt(route) for route in routes]


def _node_names(points: list[Feature], nodes_of_points: Integers, node_count: int) -> Texts:
    """The name of a point that lies on the node; for the rest N1, N2 … in the order of the file."""
    given: dict[int, str] = {}
    taken: set[str] = set()
    for point, node in zip(points, nodes_of_points.tolist(), strict=True):
        cells = {header.casefold(): str(cell).strip() for header, cell in point.cells.items()}
        name = next((cells[header] for header in _NAME_PROPERTIES if cells.get(header)), point.id)
        # A name used twice would join two nodes into a false ring.
        if name and node >= 0 and node not in given and name_key(name) not in taken:
            given[node] = name
            taken.add(name_key(name))
    spare = (f"N{number}" for number in count(1) if f"n{number}" not in taken)
    return np.array([given.get(node) or next(spare) for node in range(node_count)], object)


def _report_near_misses(
    drawing: Drawing, ends: Integers, numbers: Integers, place: Place, notices: Notices
) -> None:
    misses = drawing.near_misses(ends, _NEAR_MISS_TOLERANCES * drawing.snap_m)
    for line, other, gap_m in misses[:_MOST_NEAR_MISSES]:
        code = "network_files.near_miss" if gap_m > drawing.snap_m else "network_files.ends_in_mid_line"
        values = {"feature": numbers[line], "other": numbers[other], "gap_m": round(gap_m, 2)}
        notices.warn(code, place, snap_m=drawing.snap_m, **values)
    if len(misses) > _MOST_NEAR_MISSES:
        notices.warn("network_files.more_near_misses", place, count=len(misses) - _MOST_NEAR_MISSES)
