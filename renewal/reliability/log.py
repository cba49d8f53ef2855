"""The failure log, matched to the register and cut to the years that it covers."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from renewal.inputs.project import Project, Table
from renewal.messages import InputError, Notices, Place, listed
from solver_models.arrays import Flags, Floats, Integers

# A section is laid, on average, in the middle of its year.
_SHARE_OF_FIRST_YEAR = 0.5
# Early years with less than this share of a typical year's entries are stray records, not the log.
_STRAY_SHARE = 0.1
# So many failures missing from the end of the last year are no accident.
_MISSING_AT_END = 10


@dataclass(frozen=True, eq=False)
class FailureLog:
    """The failures of the sections now in the register, in order of time, in `first_year`…`last_year`."""

    section: Integers  # [failure]: position in the register
    time: Floats  # [failure]: the date as a year and its fraction
    repair_h: Floats  # [failure], NaN where not recorded
    first_year: int
    last_year: int
    length_km: Floats  # [section]
    year_laid: Floats  # [section], NaN where not known
    dated_by_day: bool  # not by month or year alone
    share_of_first_year: float = _SHARE_OF_FIRST_YEAR

    def __len__(self) -> int:
        return len(self.section)

    @property
    def year(self) -> Integers:
        return self.time.astype(int)

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)

    def after_laying(self) -> "FailureLog":
        """Without each section's year of laying, whose failures are mostly the reason for the laying."""
        kept = self.year != self.year_laid[self.section]
        section, time, repair_h = self.section[kept], self.time[kept], self.repair_h[kept]
        return replace(self, section=section, time=time, repair_h=repair_h, share_of_first_year=0)

    def counts(self) -> Floats:
        """[section]: failures."""
        return np.bincount(self.section, minlength=len(self.length_km)).astype(float)

    def years_observed(self, since: float | Floats = -np.inf, until: float | Floats = np.inf) -> Floats:
        """[section]: years in service that the log covers, in the calendar years `since`…`until`."""
        start = np.maximum(np.fmax(self.year_laid + 1 - self.share_of_first_year, self.first_year), since)
        years: Floats = np.fmax(np.minimum(until, self.last_year) + 1 - start, 0)
        return years

    def observed(
        self, sections: Flags, since: float | Floats = -np.inf, until: float | Floats = np.inf
    ) -> tuple[int, float]:
        """Failures and km-years of a group; `since` and `until` are calendar years, for all or by section."""
        first, last = (np.broadcast_to(year, sections.shape)[self.section] for year in (since, until))
        counted = sections[self.section] & (first <= self.year) & (self.year <= last)
        return int(counted.sum()), float((self.length_km * self.years_observed(since, until))[sections].sum())

    def observed_at_ages(self, youngest: int, oldest: int) -> tuple[int, float]:
        """Failures and km-years at these ages, inclusive; their ratio is the observed rate."""
        return self.observed(np.isfinite(self.year_laid), self.year_laid + youngest, self.year_laid + oldest)


def failure_log(project: Project, notices: Notices) -> FailureLog | None:
    """The project's log, or None if it has none; whatever is left out of it is reported."""
    table = project.tables.get("failures")
    if table is None:
        return None
    time = _decimal_years(table)
    span = _covered_years(project, time, notices)
    if span is None:
        return None
    sections = project.sections
    position = pd.Index(sections.texts("id")).get_indexer(pd.Index(table.texts("section")))
    # A guessed year must not discredit a recorded failure.
    year_laid = np.where(sections.filled.get("year_laid", False), np.nan, sections.numbers("year_laid"))
    usable = _usable(table, time, position, year_laid, span, notices)
    if usable is None:
        return None
    rows = np.flatnonzero(usable)
    rows = rows[np.lexsort((position[rows], time[rows]))]
    length_km = sections.numbers("length_m") / 1000
    repair_h, by_day = table.numbers("repair_h")[rows], _by_day(table, rows)
    repeated = rows[1:][(np.diff(position[rows]) == 0) & (np.diff(time[rows]) == 0)]
    if by_day and len(repeated):
        notices.warn("failures.repeated", table.place(), count=len(repeated), rows=_shown(table, repeated))
    return FailureLog(position[rows], time[rows], repair_h, *span, length_km, year_laid, by_day)


def required_log(project: Project, notices: Notices) -> FailureLog:
    """The log, for work that cannot go on without one."""
    log = failure_log(project, notices)
    if log is None:
        notices.error("failures.no_log")
        raise InputError(notices)
    return log


def _decimal_years(table: Table) -> Floats:
    if not table.has("date"):
        return np.full(len(table), np.nan)
    dates = pd.DatetimeIndex(table.frame["date"])
    days = dates.day_of_year.to_numpy(float) - 1 + (dates.hour * 60 + dates.minute).to_numpy(float) / 1440
    time: Floats = dates.year.to_numpy(float) + days / np.where(dates.is_leap_year, 366, 365)
    return time


def _shown(table: Table, positions: Integers) -> str:
    """The first few rows, as the user's file numbers them."""
    return listed(np.sort(positions + 2 if table.rows is None else table.rows[positions]), 5)


def _by_day(table: Table, rows: Integers) -> bool:
    """Where only months or years are known, most entries share one day of the month."""
    return len(rows) < 3 or bool(table.frame["date"].iloc[rows].dt.day.value_counts().max() <= len(rows) / 2)


def _covered_years(project: Project, time: Floats, notices: Notices) -> tuple[int, int] | None:
    history, place = project.scenario.history, project.tables["failures"].place()
    first, last = history.first_year, history.last_year
    if first is not None and last is not None:
        if first > last:
            notices.error("failures.history_reversed", Place("scenario.toml"), first=first, last=last)
            raise InputError(notices)
        return first, last
    time = time[(time >= (first or 0)) & (time < (last or np.inf) + 1)]
    if not len(time):
        notices.warn("failures.empty_log", place)
        return None
    in_earnest = _years_in_earnest(time.astype(int))
    first, last = first or int(in_earnest[0]), last or int(in_earnest[-1])
    notices.assume("failures.years_inferred", place, first=first, last=last)
    time = time[(first <= time) & (time < last + 1)]
    if (
        history.last_year is None
        and (last + 1 - time.max()) * len(time) / (last + 1 - first) > _MISSING_AT_END
    ):
        notices.warn("failures.last_year_partial", place, last=last)
    return first, last


def _years_in_earnest(years: Integers) -> Integers:
    """The years with more than stray entries, which would otherwise stretch the log and thin its rates."""
    present, of_entry, entries = np.unique(years, return_inverse=True, return_counts=True)
    kept: Integers = present[entries >= _STRAY_SHARE * np.median(entries[of_entry])]
    return kept


def _usable(
    table: Table, time: Floats, position: Integers, year_laid: Floats, span: tuple[int, int], notices: Notices
) -> Flags | None:
    """[row]: whether the failure counts. None if the log cannot be about this register."""
    first, last = span
    undated = np.isnan(time)
    covered = (first <= time) & (time < last + 1)
    unmatched = covered & (position < 0)
    too_early = covered & ~unmatched & (np.floor(time) < year_laid[position])
    for code, column, faulty in (
        ("failures.undated", "date", undated),
        ("failures.outside_years", "date", ~undated & ~covered),
        ("failures.unmatched", "section", unmatched),
        ("failures.older_than_section", "date", too_early),
    ):
        if faulty.any():
            values = {"count": faulty.sum(), "total": len(table), "first": first, "last": last}
            notices.warn(code, table.place(column), rows=_shown(table, np.flatnonzero(faulty)), **values)
    if unmatched.any() and unmatched.sum() == covered.sum():
        # Read as years without a failure, such a log would make the network look perfect.
        notices.warn("failures.none_matched", table.place("section"))
        return None
    usable: Flags = covered & ~unmatched & ~too_early
    return usable
