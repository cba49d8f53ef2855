"""Small railway lines for tests."""

import renewal
from tests.support import write_project

FIRST_YEAR = 2027


def kilometre(name, tonnage_mt, annual_mt=40, **columns):
    return {"id": name, "length_m": 1000, "tonnage_mt": tonnage_mt, "annual_tonnage_mt": annual_mt, **columns}


def line(folder, sections, settings=None, **tables):
    scenario = {"kind": "track", "first_year": FIRST_YEAR, **(settings or {})}
    return renewal.load(write_project(folder, scenario, sections=sections, **tables))


def codes(notices):
    return [notice.code.removeprefix("track.") for notice in notices]
