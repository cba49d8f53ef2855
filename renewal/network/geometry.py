"""Where sections and consumers lie on a map, or on a schematic where there are no coordinates."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from renewal.inputs.project import Project
from renewal.network.coordinates import Point, Route, earth_centred_m, from_wkt, is_usable, within_degrees
from renewal.network.layout import grid_layout, tree_layout
from renewal.network.topology import end_names

Coordinates = Literal["lon_lat", "plane", "schematic"]

# Read as degrees, a typical line must be no more than this many times its stated length.
_MOST_STRETCH = 10


@dataclass(frozen=True, eq=False)
class Geometry:
    """In the order of the project's tables; x runs east and y north. What has no place is empty or None."""

    coordinates: Coordinates
    sections: list[Route]
    consumers: list[Point | None]
    sources: list[Point | None]

    def section_features(self, properties: pd.DataFrame) -> dict[str, Any]:
        """A GeoJSON FeatureCollection. The frame's index holds the positions of the sections to show."""
        return self._collection(properties, [_line(self.sections[row]) for row in properties.index])

    def consumer_features(self, properties: pd.DataFrame) -> dict[str, Any]:
        """The same for consumers."""
        points = [self.consumers[row] for row in properties.index]
        return self._collection(properties, [at and {"type": "Point", "coordinates": at} for at in points])

    def _collection(self, properties: pd.DataFrame, shapes: Sequence[object]) -> dict[str, Any]:
        known = properties.notna() & ~properties.isin([math.inf, -math.inf])
        records = properties.astype(object).where(known, None).to_dict("records")
        features = [
            {"type": "Feature", "geometry": shape, "properties": record}
            for shape, record in zip(shapes, records, strict=True)
        ]
        return {"type": "FeatureCollection", "coordinate_system": self.coordinates, "features": features}


def geometry_of(project: Project) -> Geometry:
    """Lines come from `geometry`, else from `nodes`; with neither, the whole network is a schematic."""
    ends = end_names(project, "sections").tolist()
    routes = [from_wkt(text) for text in project.sections.texts("geometry")]
    places = _places_from_lines(routes, ends) | _listed_places(project)
    routes = [route or _straight(places, *pair) for route, pair in zip(routes, ends, strict=True)]
    coordinates: Coordinates = "schematic"
    if any(routes):
        coordinates = "lon_lat" if _are_degrees(routes, project) else "plane"
    elif project.sections.has("from_node"):
        places = _schematic_places(project)
        routes = [_straight(places, *pair) for pair in ends]
    else:
        dashes = grid_layout(project.sections.texts("zone")).round(2).tolist()
        routes = [[[tuple(start), tuple(end)]] for start, end in dashes]
    consumers = project.tables["consumers"].texts("node") if "consumers" in project.tables else ()
    return Geometry(coordinates, routes, [*map(places.get, consumers)], [*map(places.get, project.sources)])


def _listed_places(project: Project) -> dict[str, Point]:
    if (nodes := project.tables.get("nodes")) is None:
        return {}
    points = zip(nodes.numbers("x").tolist(), nodes.numbers("y").tolist(), strict=True)
    return {name: point for name, point in zip(nodes.texts("id"), points, strict=True) if is_usable(point)}


def _places_from_lines(routes: list[Route], ends: list[list[str]]) -> dict[str, Point]:
    """A line may be drawn either way round: its neighbours show which of its tips is which node."""
    tips = [(_tips(route), pair) for route, pair in zip(routes, ends, strict=True) if route and all(pair)]
    lines_at: dict[str, list[int]] = defaultdict(list)
    for line, (_, pair) in enumerate(tips):
        for node in pair:
            lines_at[node].append(line)

    def gap(line: int, point: Point, node: str) -> float:
        others = [other for other in lines_at[node][:2] if other != line]
        return min((math.dist(point, tip) for other in others for tip in tips[other][0]), default=0.0)

    places = {}
    for line, ((first, last), (start, end)) in enumerate(tips):
        if gap(line, last, start) + gap(line, first, end) < gap(line, first, start) + gap(line, last, end):
            first, last = last, first
        places[start], places[end] = first, last
    return places


def _schematic_places(project: Project) -> dict[str, Point]:
    links = np.vstack([end_names(project, "sections"), end_names(project, "connectors")])
    codes, names = pd.factorize(links.ravel())
    sources = np.flatnonzero(pd.Index(names).isin(project.sources))
    points = tree_layout(len(names), codes.reshape(-1, 2), sources).round(2).tolist()
    return {name: (x, y) for name, (x, y) in zip(names, points, strict=True)}


def _are_degrees(routes: list[Route], project: Project) -> bool:
    """A model drawn on a sheet 0 to 100 fits within degrees too, but its pipes would be far too long."""
    tips = np.array([_tips(route) for route in routes if route])
    if not within_degrees(tips):
        return False
    span_m = np.linalg.norm(earth_centred_m(tips[:, 0]) - earth_centred_m(tips[:, 1]), axis=1)
    length_m = project.sections.numbers("length_m")[[bool(route) for route in routes]]
    return bool(np.median(span_m) < _MOST_STRETCH * np.median(length_m))


def _tips(route: Route) -> tuple[Point, Point]:
    return route[0][0], route[-1][-1]


def _straight(places: dict[str, Point], start: str, end: str) -> Route:
    return [[places[start], places[end]]] if start in places and end in places else []


def _line(route: Route) -> dict[str, Any] | None:
    if len(route) == 1:
        return {"type": "LineString", "coordinates": route[0]}
    return {"type": "MultiLineString", "coordinates": route} if route else None
