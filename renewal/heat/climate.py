"""The heating season: how many of its hours are colder than a given temperature."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from renewal.heat.norms import NORMS
from renewal.inputs.project import Project, Table
from renewal.inputs.scenario.heat import Climate
from renewal.messages import InputError, Notices, Place
from solver_models.arrays import Floats

SCENARIO = Place("scenario.toml")
_SEASON_ENDS_C = 8.0
_COLDEST_BELOW_DESIGN_C = 10.0
_LONE_BIN_WIDTH_C = 5.0
_FORMULA_BINS = 60
_LEAP_YEAR_H = 8784


@dataclass(frozen=True, eq=False)
class Season:
    design_c: float
    mean_c: float
    hours: float
    bin_c: Floats  # [bin]: the middle of each
    bin_h: Floats  # [bin]
    hours_colder: Callable[[Floats], Floats]


def read_season(project: Project, notices: Notices) -> Season:
    """From the climate table where there is one, or else from the figures under `[climate]`."""
    table = project.tables.get("climate")
    if table is not None and len(table):
        return _from_table(table, project.scenario.climate, notices)
    return _from_formula(project.scenario.climate, notices)


def _from_table(table: Table, given: Climate, notices: Notices) -> Season:
    bin_c, which = np.unique(table.numbers("temperature_c"), return_inverse=True)
    bin_h = np.bincount(which, table.numbers("hours")).astype(float)
    total_h = float(bin_h.sum())
    if not 0 < total_h <= _LEAP_YEAR_H:
        raise InputError.of("heat.climate_hours", table.place("hours"), hours=total_h)
    widths = np.diff(bin_c) if len(bin_c) > 1 else np.array([_LONE_BIN_WIDTH_C])
    edges = np.r_[bin_c[0] - widths[0] / 2, (bin_c[1:] + bin_c[:-1]) / 2, bin_c[-1] + widths[-1] / 2]
    colder_h = np.r_[0, np.cumsum(bin_h)]
    season_h = given.season_h or total_h
    mean_c = float(bin_c @ bin_h / total_h) if given.mean_c is None else given.mean_c
    design_c = given.design_c
    if design_c is None:
        design_c = min(float(np.interp(given.below_design_h, colder_h, edges)), mean_c, _SEASON_ENDS_C)
        notices.assume("heat.design_from_table", design_c=round(design_c, 1), hours=given.below_design_h)
    elif design_c > mean_c:
        raise InputError.of("heat.climate_order", SCENARIO, design_c=design_c, mean_c=mean_c)
    hours_colder = partial(_hours_by_table, edges, colder_h, season_h)
    return Season(design_c, mean_c, season_h, bin_c, bin_h, hours_colder)


def _hours_by_table(edges_c: Floats, colder_h: Floats, season_h: float, outdoor_c: Floats) -> Floats:
    return np.interp(outdoor_c, edges_c, np.minimum(colder_h, season_h), right=season_h)


def _from_formula(given: Climate, notices: Notices) -> Season:
    assumed = {key: value for key, value in NORMS["climate"].items() if getattr(given, key) is None}
    figures = given.model_dump() | assumed
    design_c, mean_c, season_h = (figures[key] for key in ("design_c", "mean_c", "season_h"))
    if design_c >= mean_c:
        raise InputError.of("heat.climate_order", SCENARIO, design_c=design_c, mean_c=mean_c)
    if assumed:
        notices.assume("heat.default_climate", figures=", ".join(f"{k} = {v:g}" for k, v in assumed.items()))
    below_h = min(given.below_design_h, season_h)
    notices.assume("heat.climate_formula", hours=float(below_h))
    hours_colder = partial(_hours_by_formula, design_c, mean_c, season_h, below_h)
    edges = np.linspace(design_c - _COLDEST_BELOW_DESIGN_C, _SEASON_ENDS_C, _FORMULA_BINS + 1)
    bin_c = (edges[1:] + edges[:-1]) / 2
    return Season(design_c, mean_c, season_h, bin_c, np.diff(hours_colder(edges)), hours_colder)


def _hours_by_formula(
    design_c: float, mean_c: float, season_h: float, below_h: float, outdoor_c: Floats
) -> Floats:
    """h0 + (season − h0) [(t − t_design) / (8 − t_design)]^((t_mean − t_design) / (8 − t_mean))."""
    above = np.clip((outdoor_c - design_c) / (_SEASON_ENDS_C - design_c), 0, 1)
    below = np.clip(1 + (outdoor_c - design_c) / _COLDEST_BELOW_DESIGN_C, 0, 1)
    power = (mean_c - design_c) / (_SEASON_ENDS_C - mean_c)
    hours: Floats = below_h * below + (season_h - below_h) * above**power
    return hours
