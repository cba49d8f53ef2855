"""Track as the planner sees it."""

from pathlib import Path

import numpy as np
import pandas as pd

from renewal.assets.done import DONE_PLACE, past_works
from renewal.assets.forms import Form
from renewal.assets.model import AssetModel, Condition, OptionTable, Outcome
from renewal.economics.prices import price_list
from renewal.inputs.project import Project
from renewal.messages import listed
from renewal.reliability.outages import HOURS_PER_YEAR, consumer_availability, outage_supply
from renewal.track.elements import ELEMENT_NAMES, RAILS, elements_of
from renewal.track.line import Line
from renewal.track.options import option_table
from renewal.track.states import STATES, governing_states, state_code
from renewal.track.wear import Wear
from renewal.track.works import capital_actions, whole_works
from solver_models.arrays import Floats, Integers

_DEFAULTS = Path(__file__).with_name("defaults.toml")
_MEAN_REPAIR_H, _ALLOWED_OUTAGE_H = 2.0, 8.0
_PART_NAMES = ("repairs", "delays", "environment")
_CONDITION_COLUMNS = (
    "id",
    "length_m",
    "tonnage_mt",
    "annual_tonnage_mt",
    "due_tonnage_mt",
    "due_year",
    "overdue_mt",
    "failure_rate_per_km_year",
)


class TrackModel(AssetModel):
    """Its `failures` are rail failures; damage covers all four elements."""

    forms = (Form("track_condition", "sections", _CONDITION_COLUMNS),)

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        in_force = price_list(self.scenario, _DEFAULTS, self.notices)
        self.actions, self.prices = in_force.actions, in_force.prices
        is_capital = capital_actions(self.actions, self.notices)
        repair, environment = self._price("repair"), self._price("environment_per_failure")
        self.line = Line(project, elements_of(self.scenario, repair, self.notices), self.notices)
        self.price = np.outer(self.length_m, np.array([action.cost_per_m for action in self.actions], float))
        self.wear = Wear(self.line, self.actions, is_capital, environment)
        self._years_since_work = np.full(len(self.length_m), np.inf)
        for work in whole_works(past_works(self), self.section_ids, self.notices):
            self.wear.count_done(work)
            self._years_since_work[work.section] = work.years_ago
        self._repair_h = project.sections.numbers("repair_h", _MEAN_REPAIR_H)
        self.supply = outage_supply(project, self._repair_h, _ALLOWED_OUTAGE_H)
        self._report_assumptions()

    def options(self) -> OptionTable:
        return option_table(self.wear, self.discount, self._years_since_work)

    def simulate(self, sections: Integers, schedule: Integers) -> Outcome:
        length_km = self.length_m[sections, None] / 1000
        worn = [self.wear.under(element, sections, schedule) for element in range(len(ELEMENT_NAMES))]
        failures = worn[RAILS].failures * length_km
        nothing = np.broadcast_to(0.0, failures.shape)
        return Outcome(
            failures=failures,
            supply_failures=failures,
            damage_parts={name: sum(getattr(one, name) for one in worn) * length_km for name in _PART_NAMES},
            energy_saving_kwh=nothing,
            energy_saving_money=nothing,
            overdue=self.wear.overdue_mt(sections, worn[RAILS]),
        )

    def condition(self, year: int) -> Condition:
        line, length_km = self.line, self.length_m / 1000
        clock_mt = line.clocks_in(year)
        worn = [self.wear.untouched(element, clock_mt) for element in range(len(ELEMENT_NAMES))]
        rate = worn[RAILS].failures[:, 0]
        share = line.shares(clock_mt)
        state, severity = governing_states(share, line.per_element("limit_share"))
        counts = share * line.per_element("population")
        due_year = line.due_year(line.due_mt)
        figures = {
            "failure_rate_per_km_year": rate,
            "failures_per_year": rate * length_km,
            "repair_h": self._repair_h,
            "damage_per_year": sum(one.damage[:, 0] for one in worn) * length_km,
            "energy_saving_kwh": 0.0,
            "tonnage_mt": clock_mt[:, RAILS],
            "annual_tonnage_mt": line.annual_mt,
            "track_class": line.track_class,
            "due_tonnage_mt": line.due_mt,
            "due_year": pd.Series(due_year).astype("Int64"),
            "overdue_mt": np.maximum(0, clock_mt[:, RAILS] - line.due_mt),
            **{f"{name}_per_km": count for name, count in zip(ELEMENT_NAMES, counts.T, strict=True)},
            "governing_state": np.array([state_code(events) for events in STATES])[state],
            "severity": severity,
            "within_law_range": ~line.outside_range(clock_mt, clock_mt).any(axis=1),
        }
        sections = pd.concat([pd.DataFrame(figures), line.judged(clock_mt, rate)], axis=1)
        summary = {"sections_due": int((due_year <= year).sum())}
        return Condition(sections, self._stations(rate * length_km), rate * length_km, None, summary)

    def age_years(self) -> Floats:
        """Track ages by tonnage: the years in which the line's mean traffic would carry the section's."""
        return self.line.clock_mt[:, RAILS] / (float(self.line.annual_mt.mean()) or 1.0)

    def _stations(self, failures: Floats) -> pd.DataFrame | None:
        if self.supply is None:
            return None
        availability = consumer_availability(self.supply, failures * self._repair_h / HOURS_PER_YEAR)
        return pd.DataFrame(
            {"p": np.exp(-self.supply.hazard(failures[:, None])[:, 0]), "availability": availability}
        )

    def _price(self, key: str) -> float:
        price = getattr(self.prices, key)
        if isinstance(price, dict):
            self.notices.error("track.no_diameter", DONE_PLACE, key=f"prices.{key}")
            return 0.0
        return float(price or 0)

    def _report_assumptions(self) -> None:
        line = self.line
        if not self.wear.is_capital.any():
            self.notices.warn("track.no_capital_repair", DONE_PLACE)
        hopeless = line.due_mt < line.annual_mt * self.scenario.track.least_interval_years
        if hopeless.any():
            self.notices.warn(
                "track.always_overdue", count=hopeless.sum(), sections=listed(self.section_ids[hopeless], 5)
            )
        if self.supply is not None:
            self.notices.assume("track.outage_defaults", repair_h=_MEAN_REPAIR_H, allowed_h=_ALLOWED_OUTAGE_H)
        outside = line.outside_range(line.clock_mt, line.clocks_in(self.scenario.plan_years.stop))
        if outside.any():
            names = listed(np.array(ELEMENT_NAMES)[outside.any(axis=0)])
            self.notices.warn("track.outside_range", count=outside.any(axis=1).sum(), elements=names)
