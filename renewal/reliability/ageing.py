"""How fast failure rates rise with age."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from renewal.reliability.log import FailureLog
from solver_models.arrays import Floats

FASTEST_AGEING = 0.08
# A fitted exponential is trusted this far ahead; beyond, the rate goes on along its tangent.
EXPONENTIAL_YEARS = 20
_PRIOR_SPREAD = 0.02
# Weather moves a year's total by about this share; a short log cannot show that itself.
_WEATHER_SPREAD = 0.2
_WEATHER_WEIGHT_YEARS = 2


@dataclass(frozen=True, eq=False)
class RateLaw:
    """Each section's failure rate per km and year at one age, and its relative rise a year."""

    rate: Floats
    at_age: Floats
    ageing: Floats

    def at(self, ages: Floats, age_cap: float) -> Floats:
        """[section, year] at ages [section, year] or [year]; ages are clipped to [1, age_cap]."""
        ahead = np.clip(ages, 1, age_cap) - np.clip(self.at_age, 1, age_cap)[:, None]
        exponential = np.minimum(ahead, EXPONENTIAL_YEARS)
        ageing = self.ageing[:, None]
        rates: Floats = (
            self.rate[:, None] * np.exp(ageing * exponential) * (1 + ageing * (ahead - exponential))
        )
        return rates


def yearly_trend(log: FailureLog, usual_ageing: float) -> tuple[float, float]:
    """The rise a year shown by the timing of each section's own failures, and its variance.

    Given a section's count, when it failed depends on nothing but the trend, so neither frailty nor vintage
    can bias this. Cold and dry years are allowed for as overdispersion.
    """
    if not len(log):
        return usual_ageing, _PRIOR_SPREAD**2
    years = log.years
    _, one_of_each, failures = np.unique(log.year_laid[log.section], return_index=True, return_counts=True)
    in_service = np.column_stack([log.years_observed(year, year)[log.section[one_of_each]] for year in years])
    observed = np.bincount(log.year - log.first_year, minlength=len(years))
    time = np.array(years) - np.mean(years)

    def shares(trend: float) -> Floats:
        weights = in_service * np.exp(trend * time)
        by_year: Floats = weights / weights.sum(axis=1, keepdims=True)
        return by_year

    def likeliest(dispersion: float) -> float:
        def slope(trend: float) -> float:
            of_data = (observed - failures @ shares(trend)) @ time / dispersion
            return float(of_data - (trend - usual_ageing) / _PRIOR_SPREAD**2)

        return float(brentq(slope, -1, 1)) if slope(-1) > 0 > slope(1) else usual_ageing

    by_year = shares(likeliest(1))
    dispersion = _dispersion(observed.astype(float), failures @ by_year)
    information = failures @ (by_year @ time**2 - (by_year @ time) ** 2) / dispersion
    return likeliest(dispersion), float(1 / (information + _PRIOR_SPREAD**-2))


def _dispersion(observed: Floats, expected: Floats) -> float:
    """How many times the yearly totals vary more than Poisson counts would."""
    some = expected > 0
    pearson = ((observed - expected)[some] ** 2 / expected[some]).sum()
    usual = 1 + _WEATHER_SPREAD**2 * expected[some].mean()
    freedom = max(0, some.sum() - 2)
    return max(1, float((pearson + _WEATHER_WEIGHT_YEARS * usual) / (freedom + _WEATHER_WEIGHT_YEARS)))
