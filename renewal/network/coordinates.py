"""Points and lines: WKT, and distances on the earth."""

import re
from collections.abc import Sequence

import numpy as np

from solver_models.arrays import Floats

Point = tuple[float, float]
Line = list[Point]
Route = list[Line]  # a section's line, seldom in more than one part

LARGEST_COORDINATE = 1e12

# WGS 84.
_EQUATOR_RADIUS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 6.69437999014e-3

_WKT_HEAD = re.compile(r"\s*(?:SRID=\d+;\s*)?(?:MULTI)?LINESTRING\s*(?:ZM?\s*|M\s*)?(?=\()", re.IGNORECASE)
_WKT_PART = re.compile(r"\(([^()]*)\)")


def to_wkt(route: Sequence[Line]) -> str:
    parts = ["(" + ", ".join(f"{x!r} {y!r}" for x, y in line) + ")" for line in route]
    return f"LINESTRING {parts[0]}" if len(parts) == 1 else f"MULTILINESTRING ({', '.join(parts)})"


def from_wkt(text: str) -> Route:
    """The parts of a LINESTRING or MULTILINESTRING, without heights; none if it is anything else."""
    if not _WKT_HEAD.match(text):
        return []
    try:
        route = [
            [(float(x), float(y)) for x, y, *_ in map(str.split, part.split(","))]
            for part in _WKT_PART.findall(text)
        ]
    except ValueError:
        return []
    usable = all(len(line) > 1 and all(map(is_usable, line)) for line in route)
    return route if usable else []


def is_usable(point: Point) -> bool:
    """False for NaN and infinity too."""
    return abs(point[0]) < LARGEST_COORDINATE and abs(point[1]) < LARGEST_COORDINATE


def within_degrees(points: Floats) -> bool:
    """Whether points [point, 2] could be longitudes and latitudes."""
    return bool((np.abs(points) <= (180, 90)).all())


def earth_centred_m(lon_lat: Floats) -> Floats:
    """[point, 3] in metres. Over a town, a straight distance here is the distance on the ground."""
    lon, lat = np.radians(lon_lat).T
    radius = _EQUATOR_RADIUS_M / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(lat) ** 2)
    from_axis, above_equator = radius * np.cos(lat), radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(lat)
    return np.column_stack([from_axis * np.cos(lon), from_axis * np.sin(lon), above_equator])


def from_web_mercator(points: Floats) -> Floats:
    """Longitudes and latitudes of EPSG:3857 points, whose own metres are twice too long at 60° N."""
    x, y = points.T / _EQUATOR_RADIUS_M
    return np.column_stack([np.degrees(x), np.degrees(2 * np.arctan(np.tanh(y / 2)))])
