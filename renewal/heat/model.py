"""A district heating network for the planner."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from renewal.assets.forms import Form
from renewal.assets.model import Condition, Outcome
from renewal.assets.pipes import PipeModel
from renewal.economics.prices import by_diameter
from renewal.heat.consumers import consumer_figures, reserve_figures
from renewal.heat.exposure import heat_supply
from renewal.heat.norms import HOURS_PER_YEAR
from renewal.heat.reserve import reserves_of
from renewal.heat.savings import savings_of
from renewal.heat.system import HeatSystem
from renewal.inputs.project import Project
from renewal.network import report_rings
from solver_models.arrays import Floats, Integers, Sparse

_DOUBTFUL_P0 = 0.9
_SCHEME_SECTIONS = (
    *("id", "from_node", "to_node", "length_m", "diameter_mm", "age_years", "failure_rate_per_km_h"),
    *("failure_flow_per_h", "repair_h", "repair_rate_per_h", "state_probability"),
)
_SCHEME_CONSUMERS = (
    *("id", "node", "category", "distance_m", "availability"),
    *("p", "p_overall", "heat_not_delivered_gcal"),
)


class HeatModel(PipeModel):
    forms = (
        Form("scheme_sections", "sections", _SCHEME_SECTIONS),
        Form("scheme_consumers", "consumers", _SCHEME_CONSUMERS),
    )

    def __init__(self, project: Project) -> None:
        super().__init__(project, Path(__file__).with_name("defaults.toml"))
        self.system = system = HeatSystem(project, self.notices)
        self._failing_km = self.length_m / 1000 * project.sections.numbers("rate_scale", 1.0)
        self.supply = None
        self._reserve_figures: pd.DataFrame | None = None
        load_cut = np.zeros(len(self.length_m))
        if system.topology is not None:
            topology, buildings = system.supplied
            report_rings(topology, project.sections, self.notices)
            self._lost = self._lost_supply()
            load_cut = buildings.load_gcal_h @ self._lost
            method = self.scenario.reliability.method
            self.supply = heat_supply(method, topology, buildings, self._lost, system.repair_h, self.notices)
        unserved_gcal = load_cut * system.repair_h * system.season.hours / HOURS_PER_YEAR
        self._per_failure = {
            "repairs": by_diameter(self.prices.repair, self.diameter_mm),
            "environment": by_diameter(self.prices.environment_per_failure, self.diameter_mm),
            "unserved": (self.prices.unserved_per_gcal or 0) * unserved_gcal,
        }
        self._savings = savings_of(system, self.actions)
        self._doubt_p0()
        if self.prices.heat_per_gcal and self.scenario.heat.loss_w_per_m is None:
            self.notices.assume("heat.default_losses", growth=100 * self.scenario.heat.loss_growth_per_year)

    def untouched(self, years: Integers) -> Outcome:
        return self._outcome(self.system.rates.untouched(years), np.zeros(1), np.zeros(1))

    def renewed(self, action: int, years_since: Integers) -> Outcome:
        kwh, gcal = self._savings.pumping_kwh[action], self._savings.heat_gcal[action]
        money = kwh * (self.prices.electricity_per_kwh or 0) + gcal * (self.prices.heat_per_gcal or 0)
        return self._outcome(self.system.rates.renewed(self.actions[action], years_since), kwh, money)

    def age_years(self) -> Floats:
        return self.system.rates.apparent_age(self.scenario.first_year)

    def condition(self, year: int) -> Condition:
        now = self.standing(np.array([year]))
        failures, repair_h = now.failures[:, 0], self.system.repair_h
        down = failures * repair_h / HOURS_PER_YEAR
        p0 = float(1 / (1 + down.sum()))
        rate = failures / self.length_m * 1000
        sections = {
            "failure_rate_per_km_year": rate,
            "failures_per_year": failures,
            "repair_h": repair_h,
            "damage_per_year": now.damage[:, 0],
            **self._saving_columns(),
            "age_years": self._age_in(year),
            "failure_rate_per_km_h": rate / HOURS_PER_YEAR,
            "failure_flow_per_h": failures / HOURS_PER_YEAR,
            "repair_rate_per_h": 1 / repair_h,
            "state_probability": down * p0,
        }
        if (design := self.system.design_if_solved) is not None:
            sections["design_flow_t_h"] = self.system.tonnes_per_h(design.flow)
        summary = {
            "method": self.scenario.reliability.method,
            "base_rate_per_km_year": self.system.rates.base,
        }
        consumers = None
        if self.supply is not None:
            p = np.exp(-self.supply.hazard(now.failures)[:, 0])
            figures = consumer_figures(self.system, self._lost, failures, p, p0)
            consumers = pd.concat([figures, self._reserve_figures], axis=1)
            summary |= _consumer_summary(consumers)
        return Condition(pd.DataFrame(sections), consumers, failures, p0, summary)

    def _lost_supply(self) -> Sparse:
        """[consumer, section]: 1 − q. Only `state` asks how much a ring can carry."""
        cuts, table = self.system.supplied[0].cuts, self.project.tables.get("reserve_supply")
        if self.scenario.reliability.method != "state":
            if table is not None and len(table):
                self.notices.warn("heat.reserve_needs_state", table.place())
            return cuts
        reserves = reserves_of(self.system, np.ones(len(self.length_m), bool))
        if not (reserves.from_table | reserves.solved | reserves.unsolved).any():
            return cuts
        self._reserve_figures = reserve_figures(self.system, reserves)
        return cuts + reserves.partly_lost

    def _doubt_p0(self) -> None:
        if self.supply is not None and self.supply.downtime is not None:
            p0 = self.supply.p0(self.untouched(np.array([self.scenario.first_year])).failures)[0]
            if p0 < _DOUBTFUL_P0:
                self.notices.warn("heat.low_p0", p0=p0)

    def _saving_columns(self) -> dict[str, Floats]:
        """The most that a suitable action saves, then each action's own figure."""
        columns = {}
        for name, saved in (
            ("energy_saving_kwh", self._savings.pumping_kwh),
            ("heat_saving_gcal", self._savings.heat_gcal),
        ):
            columns[name] = np.max(saved, axis=0, where=self.suitable.T, initial=0)
            for action, own, suits in zip(self.actions, saved, self.suitable.T, strict=True):
                columns[f"{name}_{action.name}"] = np.where(suits, own, np.nan)
        return columns

    def _age_in(self, year: int) -> Floats:
        """[section]: NaN where unknown; a work done on the whole section resets it."""
        age = year - self.system.rates.year_laid
        for work in self._past_works:
            if work.share == 1:
                since = year - self.scenario.first_year + work.years_ago
                age[work.section] = self.actions[work.action].age_after + since
        return np.maximum(age, 0)

    def _outcome(self, rate_per_km_year: Floats, saving_kwh: Floats, saving_money: Floats) -> Outcome:
        failures = rate_per_km_year * self._failing_km[:, None]
        return Outcome(
            failures=failures,
            supply_failures=failures,
            damage_parts={name: failures * price[:, None] for name, price in self._per_failure.items()},
            energy_saving_kwh=np.broadcast_to(saving_kwh[:, None], failures.shape),
            energy_saving_money=np.broadcast_to(saving_money[:, None], failures.shape),
            overdue=np.broadcast_to(0.0, failures.shape),
        )


def _consumer_summary(consumers: pd.DataFrame) -> dict[str, Any]:
    if consumers.empty:
        return {}
    undelivered, flagged = consumers["heat_not_delivered_gcal"], consumers.get("below_outage_norm")
    return {
        "min_availability": float(consumers["availability"].min()),
        "consumers_below_availability": int((~consumers["availability_met"]).sum()),
        "min_p_overall": float(consumers["p_overall"].min()),
        "heat_not_delivered_gcal": float(undelivered.sum()) if undelivered.notna().all() else None,
        "consumers_below_outage_norm": None if flagged is None else int(flagged.sum()),
    }
