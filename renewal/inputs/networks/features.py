"""The lines and points of a GeoJSON text."""

import json
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from renewal.messages import InputError, Notices, Place, listed
from renewal.network.coordinates import Point, Route, is_usable

_LINE_TYPES = ("LineString", "MultiLineString")


class Feature(NamedTuple):
    number: int  # from 1, in the order of the file
    id: str
    cells: dict[str, Any]
    route: Route  # a point is one part with one vertex


@dataclass
class Features:
    crs: str
    lines: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)


def read_features(text: str, place: Place, notices: Notices) -> Features:
    document = _document(text, place)
    features = Features(_cell(_member(_member(_member(document, "crs"), "properties"), "name"), as_text=True))
    broken: list[int] = []
    skipped: list[int] = []
    for number, item in enumerate(_items(document), 1):
        geometry = _member(item, "geometry")
        kind = _member(geometry, "type")
        if kind is not None and kind not in (*_LINE_TYPES, "Point"):
            skipped.append(number)
        elif route := _route(kind, _member(geometry, "coordinates")):
            feature = Feature(number, _cell(item.get("id"), as_text=True), _cells(item), route)
            (features.points if kind == "Point" else features.lines).append(feature)
        else:
            (skipped if kind == "Point" else broken).append(number)
    if broken:
        raise InputError.of("network_files.broken_lines", place, count=len(broken), features=listed(broken))
    if not features.lines:
        raise InputError.of("network_files.no_lines", place)
    if skipped:
        notices.warn("network_files.not_lines", place, count=len(skipped), features=listed(skipped))
    return features


def _document(text: str, place: Place) -> Any:
    try:
        return json.loads(text.lstrip("\ufeff"), strict=False)
    except json.JSONDecodeError as error:
        raise InputError.of(
            "network_files.bad_json", place._replace(row=error.lineno), at=error.colno
        ) from None
    except (RecursionError, ValueError):  # nested thousands deep, or a number of thousands of digits
        raise InputError.of("network_files.no_lines", place) from None


def _member(owner: Any, name: str) -> Any:
    return owner.get(name) if isinstance(owner, dict) else None


def _items(document: Any) -> list[Any]:
    if _member(document, "type") == "Feature":
        return [document]
    if _member(document, "type") in _LINE_TYPES:
        return [{"geometry": document}]
    items = _member(document, "features")
    return items if isinstance(items, list) else []


def _route(kind: Any, coordinates: Any) -> Route:
    """Empty where the coordinates are not what the type needs."""
    parts = {"Point": [[coordinates]], "LineString": [coordinates]}.get(kind, coordinates)
    try:
        route = [[_point(position) for position in part] for part in parts]
    except (TypeError, ValueError, OverflowError):
        return []
    return route if kind == "Point" or all(len(line) > 1 for line in route) else []


def _point(position: Any) -> Point:
    if not isinstance(position, list):
        raise TypeError(position)
    x, y, *_ = position
    if not is_usable(point := (float(x), float(y))):
        raise ValueError(position)
    return point


def _cells(item: dict[str, Any]) -> dict[str, Any]:
    properties = item.get("properties")
    if not isinstance(properties, dict):
        return {}
    return {_cell(name): _cell(value) for name, value in properties.items()}


def _cell(value: Any, as_text: bool = False) -> Any:
    """A value as a spreadsheet would hold it: a number or text."""
    if value is None or isinstance(value, list | dict):
        return ""
    if type(value) in (int, float) and abs(value) < 2**53 and not as_text:
        return value
    # JSON can spell half of a surrogate pair, which no output could encode.
    return str(value).encode(errors="replace").decode()
