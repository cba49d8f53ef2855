"""Registers and failure logs drawn from known laws."""

import numpy as np
import pandas as pd

from renewal.inputs.project import Project, Table
from renewal.inputs.scenario import Scenario

FIRST_YEAR, LAST_YEAR = 2005, 2024


def register(seed, count, **columns):
    random = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "id": [f"s{number}" for number in range(count)],
            "length_m": random.uniform(50, 450, count),
            "diameter_mm": random.choice([100.0, 200.0, 400.0], count),
            "year_laid": random.integers(1960, 2000, count).astype(float),
            "material": random.choice(["steel", "cast_iron"], count),
            **columns,
        }
    )


def drawn_log(seed, sections, rate_in):
    """Poisson failures at `rate_in(year)` per km and year; repairs are Erlang-2 with a mean of 12 h."""
    random, parts = np.random.default_rng([seed, 1]), []
    for year in range(FIRST_YEAR, LAST_YEAR + 1):
        expected = rate_in(year) * sections["length_m"] / 1000 * (sections["year_laid"] < year)
        ids = np.repeat(sections["id"].to_numpy(), random.poisson(expected))
        dates = np.datetime64(f"{year}-01-01") + random.integers(0, 365, len(ids))
        parts.append(pd.DataFrame({"section": ids, "date": dates, "repair_h": random.gamma(2, 6, len(ids))}))
    return pd.concat(parts, ignore_index=True)


def entries(*pairs):
    return pd.DataFrame(
        {"section": [pair[0] for pair in pairs], "date": pd.to_datetime([p[1] for p in pairs])}
    )


def project_of(sections, failures, **scenario):
    history = {"first_year": FIRST_YEAR, "last_year": LAST_YEAR}
    settings = Scenario.model_validate({"kind": "water", "first_year": 2025, "history": history, **scenario})
    tables = {"sections": sections, "failures": failures}
    return Project(settings, {name: Table(frame) for name, frame in tables.items() if frame is not None})


def codes(notices):
    return {notice.code: notice.values for notice in notices}
