"""A district heating network for the planner."""

from pathlib import Path

import numpy as np
import pandas as pd

from renewal.assets.model import Condition, Outcome
from renewal.assets.pipes import PipeModel
from renewal.economics.prices import by_diameter
from renewal.heat.buildings import read_buildings
from renewal.heat.climate import read_season
from renewal.heat.exposure import heat_supply
from renewal.heat.norms import HOURS_PER_YEAR
from renewal.heat.rates import FailureRates
from renewal.heat.repairs import repair_hours
from renewal.inputs.project import Project
from renewal.network import report_rings, topology_of
from solver_models.arrays import Floats, Integers


class HeatModel(PipeModel):
    def __init__(self, project: Project) -> None:
        super().__init__(project, Path(__file__).with_name("defaults.toml"))
        self.season = read_season(project, self.notices)
        self.rates = FailureRates(project, self.notices)
        self.repair_h = repair_hours(project.sections, self.scenario.heat, self.notices)
        self.topology = topology_of(project)
        self.supply = None
        load_cut = np.zeros(len(self.length_m))
        if self.topology is not None:
            report_rings(self.topology, project.sections, self.notices)
            self.buildings = read_buildings(
                project.tables["consumers"], self.scenario, self.season, self.notices
            )
            self.notices.raise_errors()
            self.lost = self.topology.cuts
            load_cut = self.buildings.load_gcal_h @ self.lost
            method = self.scenario.reliability.method
            self.supply = heat_supply(
                method, self.topology, self.buildings, self.lost, self.repair_h, self.notices
            )
        unserved_gcal = load_cut * self.repair_h * self.season.hours / HOURS_PER_YEAR
        self._per_failure = {
            "repairs": by_diameter(self.prices.repair, self.diameter_mm),
            "environment": by_diameter(self.prices.environment_per_failure, self.diameter_mm),
            "unserved": (self.prices.unserved_per_gcal or 0) * unserved_gcal,
        }
        self._kwh = [by_diameter(a.energy_kwh_per_m, self.diameter_mm) * self.length_m for a in self.actions]

    def untouched(self, years: Integers) -> Outcome:
        return self._outcome(self.rates.untouched(years), np.zeros(1), np.zeros(1))

    def renewed(self, action: int, years_since: Integers) -> Outcome:
        kwh = self._kwh[action]
        money = kwh * (self.prices.electricity_per_kwh or 0)
        return self._outcome(self.rates.renewed(self.actions[action], years_since), kwh, money)

    def age_years(self) -> Floats:
        return self.rates.apparent_age(self.scenario.first_year)

    def condition(self, year: int) -> Condition:
        now = self.standing(np.array([year]))
        failures = now.failures[:, 0]
        down = failures * self.repair_h / HOURS_PER_YEAR
        p0 = 1 / (1 + down.sum())
        sections = pd.DataFrame(
            {
                "failure_rate_per_km_year": failures / self.length_m * 1000,
                "failures_per_year": failures,
                "repair_h": self.repair_h,
                "damage_per_year": now.damage[:, 0],
                "energy_saving_kwh": np.max(self._kwh, axis=0),
                "state_probability": down * p0,
            }
        )
        consumers = None
        if self.supply is not None:
            p = np.exp(-self.supply.hazard(now.failures)[:, 0])
            consumers = pd.DataFrame({"p": p, "availability": 1 - p0 * (self.lost @ down)})
        return Condition(sections, consumers, failures, p0)

    def _outcome(self, rate_per_km_year: Floats, saving_kwh: Floats, saving_money: Floats) -> Outcome:
        failures = rate_per_km_year * (self.length_m / 1000)[:, None]
        return Outcome(
            failures=failures,
            supply_failures=failures,
            damage_parts={name: failures * price[:, None] for name, price in self._per_failure.items()},
            energy_saving_kwh=np.broadcast_to(saving_kwh[:, None], failures.shape),
            energy_saving_money=np.broadcast_to(saving_money[:, None], failures.shape),
            overdue=np.broadcast_to(0.0, failures.shape),
        )
