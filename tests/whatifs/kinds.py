"""A small project of each kind of asset."""

import renewal
from renewal.kinds import KINDS
from tests.support import write_project

EVERY_KIND = list(KINDS)
# The what-ifs share their time among many searches; on a busy machine none may be cut short.
AMPLE_S = 1000


def write_small(folder, kind, **settings):
    """A line of five sections with a spur, and a budget for one or two of them a year."""
    ends = [("S", "1"), ("1", "2"), ("2", "3"), ("3", "4"), ("4", "5"), ("2", "6")]
    sections = [
        {"id": f"s{k}", "from_node": start, "to_node": end, "length_m": 400 + 90 * k, "street": f"r{k // 2}"}
        for k, (start, end) in enumerate(ends)
    ]
    for k, row in enumerate(sections):
        if KINDS[kind].is_pipe:
            row |= {"diameter_mm": 400 - 50 * k, "year_laid": 1975 + 7 * k % 25, "material": "steel"}
        else:
            row |= {"tonnage_mt": 300 + 170 * k % 500, "annual_tonnage_mt": 60}
    scenario = {"kind": kind, "sources": ["S"], "first_year": 2027, "years": 4, "budget": 45e6, **settings}
    return write_project(folder, scenario, sections=sections)


def small(folder, kind, **settings):
    return renewal.load(write_small(folder, kind, **settings))
