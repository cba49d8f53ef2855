"""The class criteria for capital repair and planned tamping."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from solver_models.arrays import Flags, Floats, Integers


@cache
def _tables() -> dict[str, dict[str, list[float]]]:
    return tomllib.loads(Path(__file__).with_name("criteria.toml").read_text(encoding="utf-8"))


def _thresholds(table: str, track_class: Integers) -> dict[str, Floats]:
    return {name: np.array(values, float)[track_class - 1] for name, values in _tables()[table].items()}


def tamping_faults_per_km(track_class: Integers) -> Floats:
    """[section]: the geometry faults that call for tamping; NaN where the manager decides."""
    return _thresholds("tamping_from", track_class)["geometry_faults_per_km"]


def judge(track_class: Integers, life_reached: Flags, figures: Mapping[str, Floats]) -> pd.DataFrame:
    """[section]: both verdicts, and the names of the criteria reached. A figure of NaN decides nothing."""
    repair = _thresholds("capital_repair", track_class)
    signs = {name: figures[name] >= least for name, least in repair.items()}
    faults = tamping_faults_per_km(track_class)
    rough = figures["geometry_faults_per_km"] >= faults
    too_worn = [figures[name] > most for name, most in _thresholds("tamping_up_to", track_class).items()]
    reached = {"normative_life": life_reached, **signs, "geometry_faults_per_km": rough}
    names = np.array(list(reached))
    return pd.DataFrame(
        {
            "capital_repair_criteria": _verdicts(
                life_reached & np.any(list(signs.values()), axis=0), repair["rail_failures_per_km"]
            ),
            "tamping_criteria": _verdicts(rough & ~np.any(too_worn, axis=0), faults),
            "criteria_met": [" ".join(names[row]) for row in np.column_stack(list(reached.values()))],
        }
    )


def _verdicts(met: Flags, threshold: Floats) -> list[str]:
    verdicts: list[str] = np.select(
        [np.isnan(threshold), met], ["manager_decides", "met"], "not_met"
    ).tolist()
    return verdicts
