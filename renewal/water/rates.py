"""Failure rates of pipes as they stand and once renewed: given, forecast from the log, or by default."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from renewal.inputs.project import Project
from renewal.messages import Notices
from renewal.reliability.ageing import RateLaw
from renewal.reliability.forecast import SOUND_AGE, Forecast, Traits, fit_forecast
from renewal.reliability.log import FailureLog
from renewal.water.defaults import DefaultRates
from renewal.water.works import Work
from solver_models.arrays import Floats, Integers, Texts

_REFERENCE_DIAMETER_MM = 200
_DIAMETER_RANGE_MM = (50, 1500)  # the power law is not trusted beyond
_UNKNOWN_AGE_YEARS = 30
_FEW_FAILURES = 25  # the least that the guidelines accept: an error of 20 % at a confidence of 0.8


class FailureRates:
    """Per km and year."""

    def __init__(self, project: Project, log: FailureLog | None, defaults: DefaultRates, notices: Notices):
        sections, self._scenario, self._defaults = project.sections, project.scenario, defaults
        reliability = self._scenario.reliability
        # The schema's own cap suits the steep law of heat networks, not this one.
        self._age_cap = reliability.age_cap if "age_cap" in reliability.model_fields_set else np.inf
        self.year_laid = sections.numbers("year_laid", self._scenario.first_year - _UNKNOWN_AGE_YEARS)
        material, diameter_mm = sections.texts("material"), sections.numbers("diameter_mm")
        length_km = sections.numbers("length_m") / 1000
        self._traits = Traits(
            material, diameter_mm, length_km, self.year_laid, self._default_rate(material, diameter_mm)
        )
        self._log = _learnable(log, notices)
        places = sections.texts("street" if (sections.texts("street") != "").any() else "zone")
        self._forecast: Forecast | None = None
        if self._log is not None:
            self._forecast = fit_forecast(self._log, self._traits, places, defaults.ageing)
        self._ageing = self._forecast.ageing if self._forecast else defaults.ageing
        self._scale = sections.numbers("rate_scale", 1.0)[:, None]  # set by a scenario's edits
        self._given = sections.numbers("failure_rate_per_km_year")
        self._undated = np.isnan(sections.numbers("year_laid")) | sections.filled.get("year_laid", False)
        self._standing = self._with_given_rates(self._standing_law())
        self._report(project, notices)

    def untouched(self, years: Integers) -> Floats:
        """[section, calendar year]."""
        return self._scale * self._standing.at(years - self.year_laid[:, None], self._age_cap)

    def renewed(self, work: Work, years_since: Integers) -> Floats:
        """[section, year since the work]: a pipe of the work's material and age, with no record."""
        age = np.full(len(self.year_laid), work.action.age_after)
        traits = replace(
            self._traits,
            material=work.material,
            year_laid=(self._log.last_year if self._log else self._scenario.first_year) - age,
            default_rate=self._default_rate(work.material, self._traits.diameter_mm),
        )
        law = self._like_law(traits, age)
        rates = law.at(age[:, None] + years_since, self._age_cap)
        return self._scale * work.action.rate_factor * rates

    def columns(self) -> dict[str, Floats]:
        """By how much its street and its own record moved each section's forecast."""
        if self._forecast is None:
            return {}
        given, frailty = np.isfinite(self._given), self._forecast.frailty
        factors = {"street_factor": frailty.place, "record_factor": frailty.own}
        return {name: np.where(given, np.nan, factor) for name, factor in factors.items()}

    def summary(self) -> dict[str, Any]:
        shape = self._forecast.frailty.shape if self._forecast else None
        return {"ageing_per_year": self._ageing, "frailty_shape": shape}

    def _default_rate(self, material: Texts, diameter_mm: Floats) -> Floats:
        base, defaults = self._scenario.reliability.base_rate_per_km_year, self._defaults
        if base is not None:
            return np.full(len(material), base)
        by_material = pd.Series(material).map(defaults.by_material).fillna(defaults.other).to_numpy(float)
        size = np.clip(diameter_mm, *_DIAMETER_RANGE_MM) / _REFERENCE_DIAMETER_MM
        rate: Floats = by_material * size**defaults.diameter_exponent
        return rate

    def _like_law(self, traits: Traits, age: Floats) -> RateLaw:
        ageing = np.full(len(age), self._ageing)
        if self._forecast is None:
            return RateLaw(traits.default_rate, np.full(len(age), float(SOUND_AGE)), ageing)
        age = np.maximum(age, 1)
        return RateLaw(self._forecast.like_rate(traits, age), age, ageing)

    def _standing_law(self) -> RateLaw:
        year = self._log.last_year if self._log else self._scenario.first_year
        law = self._like_law(self._traits, year - self.year_laid)
        if self._forecast is None:
            return law
        return replace(law, rate=law.rate * self._forecast.frailty.place * self._forecast.frailty.own)

    def _with_given_rates(self, law: RateLaw) -> RateLaw:
        given = np.isfinite(self._given)
        return RateLaw(
            np.where(given, self._given, law.rate),
            np.where(given, self._scenario.first_year - self.year_laid, law.at_age),
            np.where(given & self._undated, 0, law.ageing),
        )

    def _report(self, project: Project, notices: Notices) -> None:
        modelled, percent = np.isnan(self._given), 100 * self._ageing
        undated = modelled & np.isnan(project.sections.numbers("year_laid"))
        if undated.any():
            notices.assume("water.no_years", count=undated.sum(), age=_UNKNOWN_AGE_YEARS)
        base = self._scenario.reliability.base_rate_per_km_year
        if self._log is not None:
            years = {"first": self._log.first_year, "last": self._log.last_year}
            notices.assume("water.rates_from_log", failures=len(self._log), percent=percent, **years)
            if len(self._log) < _FEW_FAILURES:
                notices.warn("water.few_failures", failures=len(self._log), least=_FEW_FAILURES)
            if not modelled.all():
                notices.assume("water.given_rates_win", count=(~modelled).sum())
        elif base is not None:
            notices.assume("water.base_rate", rate=base, age=SOUND_AGE, percent=percent)
        elif modelled.any():
            rates = self._defaults.by_material
            shown = "".join(
                f"{name} {rates[name]:g}; " for name in sorted(set(self._traits.material) & set(rates))
            )
            other = self._defaults.other
            notices.assume("water.default_rates", rates=shown, other=other, age=SOUND_AGE, percent=percent)
        else:
            notices.assume("water.default_renewed_rates", percent=percent)


def _learnable(log: FailureLog | None, notices: Notices) -> FailureLog | None:
    """The part of the log that the forecast learns from, if there is any."""
    if log is None:
        return None
    later = log.after_laying()
    if len(later) < len(log):
        notices.assume("water.failed_when_laid", count=len(log) - len(later))
    return later if later.years_observed().any() else None
