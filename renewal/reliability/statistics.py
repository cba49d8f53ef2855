"""The failure log in figures: by material and diameter, by age and by year."""

from calendar import isleap
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import poisson

from renewal.inputs.project import Project
from renewal.messages import InputError, Notices
from renewal.reliability.log import FailureLog, required_log
from renewal.reliability.outages import HOURS_PER_YEAR
from renewal.reliability.poisson import failures_needed, observation_needed, observed_rate
from renewal.reliability.records import AgeRate, FailureStatistics, Group, LawName, YearRate
from renewal.reliability.samples import describe, homogeneity
from solver_models.arrays import Floats, Integers, Texts

_SOUND_AGES = (3, 17)
_AGE_BANDS = ((0, 2), _SOUND_AGES, (18, 30), (31, 45), (46, 60), (61, None))
_OLDEST_AGE = 10_000
_COUNTS_LISTED = 6
_RANGES = {"confidence": (0.6, 0.999), "error": (0.01, 1.0)}


@dataclass(frozen=True, eq=False)
class _Record:
    """What the log holds of one group."""

    material: str | None
    diameter_mm: float | None
    sections: Integers
    km_years: float
    between_km_h: Floats  # one for each failure
    repair_h: Floats


def failure_statistics(project: Project, confidence: float = 0.9, error: float = 0.2) -> FailureStatistics:
    """Rates with intervals at `confidence`, and whether the log fixes them to the relative `error`."""
    for name, value in (("confidence", confidence), ("error", error)):
        least, most = _RANGES[name]
        if not least <= value <= most:
            raise InputError.of("failures.out_of_range", name=name, value=value, least=least, most=most)
    notices = Notices(project.notices)
    log = required_log(project, notices)
    needed = failures_needed(error, confidence)
    if len(log) < needed:
        notices.warn("failures.too_short", failures=len(log), needed=needed, percent=100.0 * error)
    if not log.dated_by_day:
        notices.warn("failures.coarse_dates")
    overall, materials, groups = _Grouping(log, confidence, needed).groups(project)
    return FailureStatistics(
        first_year=log.first_year,
        last_year=log.last_year,
        notices=list(notices),
        confidence=confidence,
        error=error,
        failures_needed=needed,
        base_rate_per_km_year=observed_rate(*log.observed_at_ages(*_SOUND_AGES), confidence).rate_per_km_year,
        overall=overall,
        materials=materials,
        groups=groups,
        ages=_by_age(log, confidence),
        years=_by_year(log, confidence),
    )


def _by_age(log: FailureLog, confidence: float) -> list[AgeRate]:
    bands = []
    for youngest, oldest in _AGE_BANDS:
        rate = observed_rate(*log.observed_at_ages(youngest, oldest or _OLDEST_AGE), confidence)
        bands.append(AgeRate(youngest=youngest, oldest=oldest, **dict(rate)))
    return [band for band in bands if band.km_years]


def _by_year(log: FailureLog, confidence: float) -> list[YearRate]:
    every = np.ones(len(log.length_km), bool)
    return [
        YearRate(year=year, **dict(observed_rate(*log.observed(every, year, year), confidence)))
        for year in log.years
    ]


class _Grouping:
    def __init__(self, log: FailureLog, confidence: float, needed: int) -> None:
        self._log, self._confidence, self._needed = log, confidence, needed
        self._km_years = np.array([log.length_km * log.years_observed(year, year) for year in log.years])
        self._moments = _moments(log)

    def groups(self, project: Project) -> tuple[Group, list[Group], list[Group]]:
        """All sections, each material, and each diameter of each material."""
        sections = project.sections
        diameter_mm = sections.numbers("diameter_mm").round()
        whole = self._record(None, None, np.arange(len(sections)))
        materials = [self._record(name, None, rows) for name, rows in _split(sections.texts("material"))]
        groups = []
        for of in materials:
            sizes = _split(diameter_mm[of.sections])
            groups += self._compared([self._record(of.material, mm, of.sections[rows]) for mm, rows in sizes])
        return self._group(whole, np.empty(0), np.empty(0)), self._compared(materials), groups

    def _record(self, material: str | None, diameter_mm: float | None, sections: Integers) -> _Record:
        log = self._log
        own = np.isin(log.section, sections)
        # Time runs in km-hours of service, so that a growing network does not seem to fail ever faster.
        served = np.cumsum([0, *self._km_years[:, sections].sum(axis=1)])
        at = np.interp(np.sort(self._moments[own]), log.first_year + np.arange(len(served)), served)
        between_km_h = np.maximum(np.diff(at, prepend=0) * HOURS_PER_YEAR, 1e-9)
        repair_h = log.repair_h[own & (log.repair_h > 0)]
        return _Record(material, diameter_mm, sections, served[-1], between_km_h, repair_h)

    def _compared(self, records: list[_Record]) -> list[Group]:
        between_km_h = np.concatenate([[], *(record.between_km_h for record in records)])
        repair_h = np.concatenate([[], *(record.repair_h for record in records)])
        return [self._group(record, between_km_h, repair_h) for record in records if record.km_years > 0]

    def _group(self, record: _Record, all_between_km_h: Floats, all_repair_h: Floats) -> Group:
        confidence = self._confidence
        observed = observed_rate(len(record.between_km_h), record.km_years, confidence)
        rate, length_km = observed.rate_per_km_year or 0, self._log.length_km[record.sections].sum()
        repair_h = record.repair_h.mean() if len(record.repair_h) else None
        laws: list[LawName] = ["exponential", "weibull"] if self._log.dated_by_day else []
        return Group(
            **dict(observed),
            material=record.material,
            diameter_mm=record.diameter_mm,
            sections=len(record.sections),
            length_km=length_km,
            mean_time_between_h=HOURS_PER_YEAR / (rate * length_km) if rate else None,
            mean_repair_h=repair_h,
            count_probabilities=poisson.pmf(np.arange(_COUNTS_LISTED), rate).tolist() if rate else [],
            availability=1 / (1 + rate * repair_h / HOURS_PER_YEAR) if repair_h else None,
            long_enough=observed.failures >= self._needed,
            km_years_needed=observation_needed(self._needed, 1 / rate, confidence) if rate else None,
            between_failures_km_h=describe(record.between_km_h, laws, confidence),
            repair_h=describe(record.repair_h, ["exponential", "erlang_2"], confidence),
            rate_homogeneity=homogeneity(record.between_km_h, all_between_km_h),
            repair_homogeneity=homogeneity(record.repair_h, all_repair_h),
        )


def _split(keys: Texts | Floats) -> list[tuple[Any, Integers]]:
    """Each distinct key, in order, with its positions; NaN is no key."""
    codes, distinct = pd.factorize(keys, sort=True)
    return [(key, np.flatnonzero(codes == code)) for code, key in enumerate(distinct)]


def _moments(log: FailureLog) -> Floats:
    """Each failure's time, drawn within its day or year: tied dates would pass for simultaneous failures."""
    within = np.random.default_rng(0).random(len(log))
    if not log.dated_by_day:
        return log.year + within
    days = np.where([isleap(year) for year in log.year], 366, 365)
    moments: Floats = log.year + (np.floor((log.time - log.year) * days + 1e-6) + within) / days
    return moments
