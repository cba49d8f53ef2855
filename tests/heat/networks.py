"""Small heat networks for tests."""

import numpy as np

import renewal
from tests.support import write_project

YEAR = 2030
CLIMATE = {-32.5: 100, -27.5: 200, -22.5: 400, -17.5: 600, -12.5: 800, -7.5: 900, -2.5: 1000, 2.5: 1000}
SEASON_H = sum(CLIMATE.values())


def pipe(start, end, length_m=500, diameter_mm=300, **more):
    """Ten years old, so that it fails at the base rate."""
    columns = {"length_m": length_m, "diameter_mm": diameter_mm, "year_laid": YEAR - 10}
    return {"id": start + end, "from_node": start, "to_node": end, **columns, **more}


def house(node, load_gcal_h=10, **more):
    return {"id": node, "node": node, "load_gcal_h": load_gcal_h, **more}


def heat_project(folder, sections, consumers, method="state", tables=None, **settings):
    reliability = {"method": method, "base_rate_per_km_year": 0.1, **settings.get("reliability", {})}
    scenario = {
        "kind": "heat",
        "sources": ["S"],
        "first_year": YEAR,
        "climate": {"design_c": -30},
        **settings,
        "reliability": {key: value for key, value in reliability.items() if value is not None},
    }
    climate = [{"temperature_c": outdoor_c, "hours": hours} for outdoor_c, hours in CLIMATE.items()]
    tables = {"sections": sections, "consumers": consumers, "climate": climate, **(tables or {})}
    return renewal.load(
        write_project(folder, scenario, **{name: rows for name, rows in tables.items() if rows})
    )


def backed_up(folder, tie_mm, **options):
    """A consumer on a slowly mended main, with a second way round by a tie of this diameter."""
    tie = [pipe("S", "B", 300, tie_mm), pipe("B", "A", 300, tie_mm)] if tie_mm else []
    return heat_project(folder, [pipe("S", "A", repair_h=45), *tie], [house("A")], **options)


def mesh(seed, side=4, sources=("S",)):
    """A grid with gaps, mixed pipes, branches and consumers. Sources stand at its corners."""
    random = np.random.default_rng(seed)
    names = [f"n{number}" for number in range(side * side)]
    for corner, source in zip((0, -1, side - 1), sources, strict=False):
        names[corner] = source
    grid = np.array(names).reshape(side, side).tolist()
    pairs = [(row[at], row[at + 1]) for row in grid for at in range(side - 1)]
    pairs += [
        (grid[row][at], grid[row + 1][at])
        for row in range(side - 1)
        for at in range(side)
        if at in (0, side - 1) or random.random() < 0.6
    ]
    sections = [
        pipe(*random.permutation(pair), random.integers(80, 500), random.choice([125, 150, 200, 300]))
        for pair in pairs
    ]
    consumers = []
    for name in sorted(set(names) - set(sources)):
        if random.random() < 0.5:
            sections += [pipe(name, f"{name}t", 120, 100), pipe(f"{name}t", f"{name}h", 60, 70)]
            consumers.append(house(f"{name}h", random.uniform(0.1, 0.7)))
            name = f"{name}t"
        consumers.append(house(name, random.uniform(0.2, 1.2)))
    return [{**section, "roughness_mm": random.uniform(0.1, 2)} for section in sections], consumers


def codes(result):
    return {notice.code for notice in result.notices}
