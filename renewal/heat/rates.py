"""Failure rates by age."""

import numpy as np

from renewal.heat.norms import HOURS_PER_YEAR
from renewal.inputs.project import Project
from renewal.inputs.scenario.money import Action
from renewal.messages import Notices
from renewal.reliability.log import failure_log
from solver_models.arrays import Floats, Integers

TWO_PIPE_RATE_PER_KM_YEAR = 1.14e-5 * HOURS_PER_YEAR
_RUN_IN_YEARS = 3
_SOUND_YEARS = 17
_FEW_FAILURES = 10


def age_factor(age_years: Floats, age_cap: float) -> Floats:
    """λ / λ0 = (0.1 τ)^(α − 1), with α = 0.8 up to 3 years, 1 up to 17, then 0.5 e^(τ/20)."""
    age = np.clip(age_years, 1, age_cap)
    shape = np.select([age <= _RUN_IN_YEARS, age <= _SOUND_YEARS], [0.8, 1.0], 0.5 * np.exp(age / 20))
    factor: Floats = (0.1 * age) ** (shape - 1)
    return factor


class FailureRates:
    """Failures per km and year. A section of unknown age keeps its rate until it is renewed."""

    def __init__(self, project: Project, notices: Notices) -> None:
        sections, scenario = project.sections, project.scenario
        self.base = _base_rate(project, notices)
        self.age_cap = scenario.reliability.age_cap
        self.year_laid = sections.numbers("year_laid")
        self._years_laid, self._cohort = np.unique(self.year_laid, return_inverse=True)
        given = sections.numbers("failure_rate_per_km_year")
        first_factor = self._factors(np.array([scenario.first_year]))[:, 0]
        self._scale = np.where(np.isnan(given), self.base, given / first_factor)
        unknown = np.isnan(given) & np.isnan(self.year_laid)
        if unknown.any():
            notices.assume("heat.no_age", count=unknown.sum(), rate=self.base)
        if capped := self.capped(scenario.first_year):
            notices.assume("heat.age_capped", count=capped, cap=float(self.age_cap), year=scenario.first_year)

    def untouched(self, years: Integers) -> Floats:
        """[section, calendar year]."""
        return self._scale[:, None] * self._factors(years)

    def renewed(self, action: Action, years_since: Integers) -> Floats:
        """[year since the work]: the same for every section."""
        return (
            self.base
            * action.rate_factor
            * age_factor(action.age_after + years_since.astype(float), self.age_cap)
        )

    def capped(self, year: int) -> int:
        """How many sections are older than the cap."""
        return int(np.count_nonzero(year - self.year_laid > self.age_cap))

    def apparent_age(self, year: int) -> Floats:
        """[section]: its age or, where that is unknown, the age at which the law gives its rate."""
        ages = np.linspace(_SOUND_YEARS, max(self.age_cap, _SOUND_YEARS))
        by_rate = np.interp(self._scale / self.base, age_factor(ages, self.age_cap), ages)
        return np.where(np.isnan(self.year_laid), by_rate, year - self.year_laid)

    def _factors(self, years: Integers) -> Floats:
        by_cohort = age_factor(years - self._years_laid[:, None], self.age_cap)
        by_cohort[np.isnan(self._years_laid)] = 1.0
        return by_cohort[self._cohort]


def _base_rate(project: Project, notices: Notices) -> float:
    """λ0: the scenario's, or else what the failure log shows at ages 3 to 17, or else the usual figure."""
    log = failure_log(project, notices)
    given = project.scenario.reliability.base_rate_per_km_year
    if given is not None:
        return given
    if log is not None:
        failures, km_years = log.observed_at_ages(_RUN_IN_YEARS, _SOUND_YEARS)
        if failures and km_years:
            rate = float(failures / km_years)
            notices.assume("heat.rate_from_log", rate=rate, failures=int(failures), km_years=float(km_years))
            if failures < _FEW_FAILURES:
                notices.warn("heat.few_failures", failures=int(failures))
            return rate
        notices.warn("heat.log_without_sound_ages")
    notices.assume("heat.default_rate", rate=TWO_PIPE_RATE_PER_KM_YEAR)
    return TWO_PIPE_RATE_PER_KM_YEAR
