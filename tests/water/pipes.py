"""Small registers, written and read as a user's would be."""

import renewal
from tests.support import write_project

PIPE = {"length_m": 1000, "diameter_mm": 200, "year_laid": 1990, "material": "steel"}


def load(folder, rows, kind="water", tables=None, **scenario):
    sections = [{"id": f"s{number}", **PIPE, **row} for number, row in enumerate(rows)]
    settings = {"kind": kind, "first_year": 2027, **scenario}
    return renewal.load(write_project(folder, settings, sections=sections, **(tables or {})))


def assessed(folder, rows, kind="water", **scenario):
    return renewal.assess(load(folder, rows, kind, **scenario)).sections
