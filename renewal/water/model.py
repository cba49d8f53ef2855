"""Water mains and sewers as the planner sees them."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from renewal.assets.forms import Form
from renewal.assets.model import Condition, Outcome
from renewal.assets.pipes import PipeModel
from renewal.inputs.project import Project
from renewal.reliability.log import failure_log
from renewal.reliability.outages import HOURS_PER_YEAR, consumer_availability, outage_supply
from renewal.water.defaults import DATA_FOLDER, kind_defaults
from renewal.water.energy import energy_saving_kwh, report_flows
from renewal.water.losses import Losses
from renewal.water.passports.files import passport_of
from renewal.water.passports.scoring import Facts, report_unknown, report_unscored, scores, thresholds
from renewal.water.rates import FailureRates
from renewal.water.walls import end_of_life
from renewal.water.works import works_of
from solver_models.arrays import Flags, Floats, Integers

_DEFAULT_REPAIR_H = 15.0
_LEAST_TIMED_REPAIRS = 10
_RANKING_COLUMNS = (
    "id",
    "rank",
    "material",
    "diameter_mm",
    "year_laid",
    "length_m",
    "past_failures",
    "failure_rate_per_km_year",
    "above_threshold",
    "passport_score",
    "verdict",
    "residual_life_years",
)


class WaterModel(PipeModel):
    forms = (Form("ranking", "sections", _RANKING_COLUMNS),)

    def __init__(self, project: Project) -> None:
        super().__init__(project, DATA_FOLDER / project.scenario.kind / "prices.toml")
        defaults = kind_defaults(self.scenario.kind)
        self._works = works_of(project, self.actions, self.notices)
        self._passport = passport_of(project, self.notices)
        report_unscored(self._passport, Facts(project.sections, self.scenario.first_year), self.notices)
        self._log = failure_log(project, self.notices)
        self._rates = FailureRates(project, self._log, defaults.rates, self.notices)
        self._losses = Losses(project, self.prices, defaults, self.notices)
        self._end_of_life = end_of_life(project, self.notices)
        self._energy_kwh = np.zeros(self.price.shape)
        if defaults.pumped:
            report_flows(project, self.notices)
            self._energy_kwh = np.column_stack([energy_saving_kwh(project, work) for work in self._works])
        self._repair_h = self._mean_repair_h()
        self.supply = outage_supply(project, self._repair_h, self.scenario.water.allowed_outage_h)
        self._report_default_outage()

    @cached_property
    def suitable(self) -> Flags:
        return super().suitable & np.column_stack([work.suits for work in self._works])

    def untouched(self, years: Integers) -> Outcome:
        failures = self._rates.untouched(years) * self._length_km
        # The work is due in the year in which the life ends, so that year is the first to count.
        overdue = np.fmax(years + 1 - np.floor(self._end_of_life)[:, None], 0)
        return self._outcome(failures, self._losses.standing_m3(failures), np.zeros(1), overdue)

    def renewed(self, action: int, years_since: Integers) -> Outcome:
        failures = self._rates.renewed(self._works[action], years_since) * self._length_km
        energy_kwh = self._energy_kwh[:, [action]]
        return self._outcome(failures, self._losses.renewed_m3(failures), energy_kwh, np.zeros(1))

    def age_years(self) -> Floats:
        return self.scenario.first_year - self._rates.year_laid

    def condition(self, year: int) -> Condition:
        outcome = self.standing(np.array([year]))
        failures = outcome.failures[:, 0]
        facts = Facts(self.project.sections, year)
        report_unknown(self._passport, facts, self.notices)
        sections = {
            "failure_rate_per_km_year": failures / self._length_km[:, 0],
            "failures_per_year": failures,
            "repair_h": self._repair_h,
            "damage_per_year": outcome.damage[:, 0],
            **{f"damage_{name}": part[:, 0] for name, part in outcome.damage_parts.items()},
            **self._energy_columns(),
            **self._record_columns(facts),
            **self._life_columns(year),
            **scores(self._passport, facts),
        }
        downtime = failures * self._repair_h / HOURS_PER_YEAR
        consumers = None
        if self.supply is not None:
            p = np.exp(-self.supply.hazard(outcome.failures)[:, 0])
            consumers = pd.DataFrame({"p": p, "availability": consumer_availability(self.supply, downtime)})
        summary = {**self._rates.summary(), "passport_factors": len(self._passport.factors)}
        return Condition(
            pd.DataFrame(sections), consumers, failures, float(1 / (1 + downtime.sum())), summary
        )

    @property
    def _length_km(self) -> Floats:
        return self.length_m[:, None] / 1000

    def _outcome(self, failures: Floats, lost_m3: Floats, energy_kwh: Floats, overdue: Floats) -> Outcome:
        energy_money = energy_kwh * (self.prices.electricity_per_kwh or 0)
        return Outcome(
            failures=failures,
            supply_failures=failures,
            damage_parts=self._losses.damage_parts(failures, lost_m3),
            energy_saving_kwh=np.broadcast_to(energy_kwh, failures.shape),
            energy_saving_money=np.broadcast_to(energy_money, failures.shape),
            overdue=np.broadcast_to(overdue, failures.shape),
        )

    def _mean_repair_h(self) -> Floats:
        sections, mean_h = self.project.sections, self.scenario.water.repair_h
        lacking = np.count_nonzero(np.isnan(sections.numbers("repair_h")))
        if mean_h is None and lacking:
            timed = np.empty(0) if self._log is None else self._log.repair_h[self._log.repair_h > 0]
            from_log = len(timed) >= _LEAST_TIMED_REPAIRS
            mean_h = float(timed.mean()) if from_log else _DEFAULT_REPAIR_H
            code = "water.repair_from_log" if from_log else "water.default_repair"
            self.notices.assume(code, count=lacking, hours=mean_h, repairs=len(timed))
        return sections.numbers("repair_h", mean_h or np.nan)

    def _report_default_outage(self) -> None:
        settings = self.scenario.water
        if self.supply is None or "allowed_outage_h" in settings.model_fields_set:
            return
        if count := np.isnan(self.project.tables["consumers"].numbers("allowed_outage_h")).sum():
            self.notices.assume("water.default_outage", count=count, hours=float(settings.allowed_outage_h))

    def _energy_columns(self) -> dict[str, Floats]:
        by_action = np.where(self.suitable, self._energy_kwh, np.nan)
        columns = {
            f"energy_saving_kwh_{action.name}": by_action[:, k] for k, action in enumerate(self.actions)
        }
        return {"energy_saving_kwh": np.nan_to_num(np.fmax.reduce(by_action, axis=1)), **columns}

    def _record_columns(self, facts: Facts) -> dict[str, Any]:
        """The first stage of the choice: the observed rate, or else the given one, against the threshold."""
        rate, columns = self.project.sections.numbers("failure_rate_per_km_year"), {}
        if self._log is not None:
            counts, km_years = self._log.counts(), self._log.length_km * self._log.years_observed()
            observed = counts / np.where(km_years > 0, km_years, np.nan)
            columns = {"past_failures": counts.astype(int), "observed_rate_per_km_year": observed}
            rate = np.where(np.isnan(observed), rate, observed)
        threshold = thresholds(self._passport, facts)
        screening = {"threshold_per_km_year": threshold, "above_threshold": rate > threshold}
        return {**columns, **self._rates.columns(), **screening}

    def _life_columns(self, year: int) -> dict[str, Any]:
        if not self.project.sections.has("measured_wall_mm"):
            return {}
        end = np.where(self.open_share > 0, self._end_of_life, np.nan)
        return {
            "residual_life_years": np.maximum(end - year, 0),
            "due_year": pd.array(np.floor(end), "Int64"),
        }
