"""A made-up heat network of six sections, some of whose names look like markup or formulas."""

from tests.support import write_project

MARKUP = "<img src=x onerror=alert(1)>"
FORMULA = "=1+1"
SCHOOL = "<b>School</b> & Co"
BUDGET = 9_000_000

# A main along y = 0, with a branch up or down from each chamber.
NODES = {
    "B": (0, 0),
    "K1": (300, 0),
    "K2": (600, 0),
    "K3": (900, 0),
    "H1": (300, 200),
    "H2": (600, -200),
    "H3": (900, 200),
}
_SECTIONS = [
    ("main-1", "B", "K1", 150, 1992),
    (MARKUP, "K1", "K2", 150, 1990),
    ("main-3", "K2", "K3", 120, 2015),
    (FORMULA, "K1", "H1", 100, 1988),
    ("branch-2", "K2", "H2", 80, 2020),
    ("branch-3", "K3", "H3", 60, 1996),
]
SECTIONS = [
    {
        "id": name,
        "from_node": start,
        "to_node": end,
        "length_m": length_m,
        "diameter_mm": 100,
        "year_laid": year,
        "street": MARKUP if start == "K1" else "Mill Lane",
    }
    for name, start, end, length_m, year in _SECTIONS
]
SCENARIO = {
    "kind": "heat",
    "sources": ["B"],
    "first_year": 2027,
    "years": 4,
    "budget": BUDGET,
    "reliability": {"method": "series", "from_year": 2029},
    "climate": {"design_c": -30, "mean_c": -6, "season_h": 5200},
}


def write_village(folder):
    consumers = [
        {"id": name, "node": node, "load_gcal_h": 0.2}
        for name, node in (("Shop", "H1"), ("Club", "H2"), (SCHOOL, "H3"))
    ]
    nodes = [{"id": name, "x": x, "y": y} for name, (x, y) in NODES.items()]
    return write_project(folder, SCENARIO, sections=SECTIONS, consumers=consumers, nodes=nodes)
