"""The report's map: each section in the colour of its first work's year."""

import math
from dataclasses import dataclass

import numpy as np

from renewal.kinds import KINDS
from renewal.network.coordinates import Point
from renewal.network.geometry import geometry_of
from renewal.reports.documents.dossier import Dossier
from solver_models.arrays import Floats

# Viridis without its palest end: ordered by lightness, so that it survives grey print.
_PERIOD_COLOURS = ("#440154", "#3B528B", "#21918C", "#5EC962", "#D8C400")
# Whole numbers on a sheet this large are finer than print, and keep the file small.
_WIDTH, _HEIGHT, _MARGIN = 2000, 1500, 25
_MOST_SOURCES = 50


@dataclass(frozen=True)
class Layer:
    label: str
    colour: str
    path: str


@dataclass(frozen=True)
class Drawing:
    view_box: str
    schematic: bool
    stroke: float
    untouched: str
    periods: list[Layer]
    sources: list[list[int]]
    source_label: str


def drawing(dossier: Dossier) -> Drawing | None:
    """None where the register has neither coordinates nor nodes."""
    register = dossier.project.sections
    if not (register.has("geometry") or register.has("from_node")):
        return None
    geometry = geometry_of(dossier.project)
    lines = [(section, line) for section, route in enumerate(geometry.sections) for line in route]
    sources = [point for point in geometry.sources if point]
    points = _on_sheet(
        [point for _, line in lines for point in line] + sources, geometry.coordinates == "lon_lat"
    )
    whole = points.round().astype(int).tolist()

    years = dossier.scenario.plan_years
    span = math.ceil(len(years) / len(_PERIOD_COLOURS))
    periods = [years[start : start + span] for start in range(0, len(years), span)]
    period_of = {work.section: (work.year - years[0]) // span for work in reversed(dossier.plan.works)}
    strokes: list[dict[str, None]] = [{} for _ in range(len(periods) + 1)]
    start = 0
    for section, line in lines:
        corners = " ".join(f"{x} {y}" for x, y in whole[start : start + len(line)])
        strokes[period_of.get(dossier.model.section_ids[section], -1)][f"M{corners}"] = None
        start += len(line)
    width, height = points.max(axis=0) + _MARGIN
    return Drawing(
        view_box=f"0 0 {width:.0f} {height:.0f}",
        schematic=geometry.coordinates == "schematic",
        stroke=round(float(np.clip(120 / math.sqrt(len(lines)), 1, 5)), 1),
        untouched="".join(strokes[-1]),
        periods=[
            Layer("–".join(map(str, sorted({period[0], period[-1]}))), colour, "".join(paths))
            for period, colour, paths in zip(periods, _PERIOD_COLOURS, strokes, strict=False)
            if paths
        ],
        sources=whole[start:] if len(sources) <= _MOST_SOURCES else [],
        source_label=dossier.words("outfall" if KINDS[dossier.scenario.kind].drains else "source"),
    )


def _on_sheet(points: list[Point], degrees: bool) -> Floats:
    """North up, at one scale both ways."""
    placed = np.array(points, float)
    placed *= [math.cos(math.radians(placed[:, 1].mean())) if degrees else 1, -1]
    placed -= placed.min(axis=0)
    scaled: Floats = placed / ((placed.max(axis=0) / [_WIDTH, _HEIGHT]).max() or 1)
    return scaled + _MARGIN
