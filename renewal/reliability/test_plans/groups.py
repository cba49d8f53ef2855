"""The sections under test, and their operating time and failures together."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from renewal.inputs.catalogue import catalogue
from renewal.inputs.project import Project, Table
from renewal.kinds import KINDS
from renewal.messages import Notices, listed
from renewal.reliability.log import FailureLog
from solver_models.arrays import Flags, Floats

Unit = Literal["km_years", "km_mt"]


class Group(NamedTuple):
    laid_since: int | None  # or wholly renewed under [[done]] since then
    materials: Sequence[str]
    zones: Sequence[str]
    sections: Sequence[str]


class ServiceRecord(NamedTuple):
    unit: Unit
    sections: int
    length_km: float
    first_year: int
    time_by_year: Floats  # operating time at the end of each year of the log
    time_a_year: float  # with every section in service
    failure_times: Floats  # operating time at each failure


def service_record(project: Project, log: FailureLog, group: Group, notices: Notices) -> ServiceRecord:
    """Operating time grows evenly within a year; a section serves half of the year in which it was laid."""
    by_years = KINDS[project.scenario.kind].is_pipe
    pace = np.ones(len(log.length_km)) if by_years else project.sections.numbers("annual_tonnage_mt")
    year_laid = _latest_laying(project, log, None if by_years else pace)
    chosen = _members(project, group, year_laid, pace, notices)
    years = np.arange(log.first_year, log.last_year + 1)
    weight = (log.length_km * pace)[chosen]
    laid = np.nan_to_num(year_laid[chosen], nan=-np.inf)
    time_by_year = np.cumsum([weight @ np.clip(year + 0.5 - laid, 0, 1) for year in years])
    counted = chosen[log.section] & ~(log.year < year_laid[log.section])
    if doubtful := int((counted & (log.year == year_laid[log.section])).sum()):
        notices.warn("test_plans.failed_in_year_laid", count=doubtful)
    failure_times = np.interp(log.time[counted], np.append(years, years[-1] + 1), np.append(0, time_by_year))
    return ServiceRecord(
        unit="km_years" if by_years else "km_mt",
        sections=int(chosen.sum()),
        length_km=float(log.length_km[chosen].sum()),
        first_year=log.first_year,
        time_by_year=time_by_year,
        time_a_year=float(weight.sum()),
        failure_times=failure_times,
    )


def _latest_laying(project: Project, log: FailureLog, annual_tonnage_mt: Floats | None) -> Floats:
    """[section]: the year in which its present life began; NaN where not known."""
    scenario, year_laid = project.scenario, log.year_laid.copy()
    if annual_tonnage_mt is not None:
        recorded = scenario.track.tonnage_year or scenario.first_year
        carried = project.sections.numbers("tonnage_mt")
        age = carried / np.where(annual_tonnage_mt > 0, annual_tonnage_mt, np.nan)
        year_laid = np.where(np.isnan(year_laid), np.floor(recorded - age), year_laid)
    # Tamping starts no new life for the rails, whose failures the log holds.
    upkeep = {"tamping"} | {action.name for action in scenario.actions if action.technique == "tamping"}
    renewals = [work for work in scenario.done if work.share == 1 and work.action not in upkeep]
    positions = pd.Index(project.sections.texts("id")).get_indexer(pd.Index([w.section for w in renewals]))
    for position, work in zip(positions, renewals, strict=True):
        if position >= 0:
            year_laid[position] = np.fmax(year_laid[position], work.year)
    return year_laid


def _members(project: Project, group: Group, year_laid: Floats, pace: Floats, notices: Notices) -> Flags:
    sections = project.sections
    chosen = _matching(sections, group, notices)
    unknown = np.isnan(pace)
    if group.laid_since is not None:
        chosen &= ~(year_laid < group.laid_since)
        unknown |= np.isnan(year_laid)
    if left_out := sections.texts("id")[chosen & unknown].tolist():
        notices.warn(
            "test_plans.left_out", sections.place(), count=len(left_out), sections=listed(left_out, 5)
        )
    chosen &= ~unknown
    if not chosen.any() and not notices.has_errors:
        notices.error("test_plans.empty_group", sections.place())
    notices.raise_errors()
    return chosen


def _matching(sections: Table, group: Group, notices: Notices) -> Flags:
    chosen = np.ones(len(sections), bool)
    for column, wanted in (("material", group.materials), ("zone", group.zones), ("id", group.sections)):
        if not wanted:
            continue
        cells = pd.Series(sections.texts(column), dtype=str)
        keys = names = pd.Series(wanted, dtype=str).str.strip()
        known = listed(sorted(set(cells) - {""})) or "–"
        if column != "id":
            cells, keys = _canonical(cells, column), _canonical(names, column)
        for name in names[~keys.isin(cells)]:
            notices.error("test_plans.unknown_value", sections.place(column), value=name, known=known)
        chosen &= cells.isin(keys).to_numpy()
    return chosen


def _canonical(texts: "pd.Series[str]", column: str) -> "pd.Series[str]":
    """So that “ПНД”, “PE” and “polyethylene” name one material, in any case."""
    choices = catalogue()["sections"].columns[column].values
    meant = {synonym.casefold(): name for name, synonyms in choices.items() for synonym in synonyms}
    return texts.str.casefold().replace(meant)
