"""How each element wears under a schedule of works, and what that costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from renewal.assets.done import PastWork
from renewal.inputs.scenario.money import Action
from renewal.track.elements import RAILS
from renewal.track.line import Line
from solver_models.arrays import Flags, Floats, Integers


class ElementWear(NamedTuple):
    """Each is [row, year], for a kilometre."""

    clock_mt: Floats  # at the start of the year
    failures: Floats
    repairs: Floats  # money: N·З
    delays: Floats  # money: with the next, У
    environment: Floats

    @property
    def damage(self) -> Floats:
        return self.repairs + self.delays + self.environment


def latest_work(schedule: Integers, counts: Flags) -> tuple[Integers, Integers]:
    """[…, year] of schedules: the year and action of the latest work that counts; −1 if none."""
    counted = np.append(False, counts)[schedule]
    year = np.maximum.accumulate(np.where(counted, np.arange(schedule.shape[-1]), -1), axis=-1)
    action = np.take_along_axis(schedule, np.maximum(year, 0), axis=-1).astype(int) - 1
    return year, np.where(year < 0, -1, action)


def _tamped_when_due(clock_mt: Floats, annual_mt: Floats, due_mt: Floats) -> Floats:
    """[row, year]: running clocks, set back at the start of each year that would pass the due point."""
    years_since = np.cumsum(clock_mt + annual_mt > due_mt, axis=1) - 1
    cycle_years = np.maximum(1, due_mt // np.where(annual_mt > 0, annual_mt, np.inf))
    return np.where(years_since < 0, clock_mt, annual_mt * (years_since % cycle_years))


@dataclass(eq=False)
class Wear:
    line: Line
    actions: Sequence[Action]
    is_capital: Flags  # [action]
    environment_per_rail_failure: float

    def __post_init__(self) -> None:
        self._age_after = np.array([action.age_after for action in self.actions])
        self._rate_factor = np.array([action.rate_factor for action in self.actions])
        self._standing_factor = np.ones(self.line.clock_mt.shape)
        self._given_rate = self.line.sections.numbers("failure_rate_per_km_year")
        self._rate_scale = self.line.sections.numbers("rate_scale", 1.0)

    def resets(self, element: int) -> Flags:
        """[action]: whether it renews the element."""
        return self.is_capital | self.line.elements[element].reset_by_tamping

    def count_done(self, work: PastWork) -> None:
        """Set the clocks back for a finished work, unless the register shows a later one."""
        line, section = self.line, work.section
        clock_mt = line.annual_mt[section] * (self._age_after[work.action] + work.years_ago)
        renewed = [self.resets(element)[work.action] for element in range(len(line.elements))]
        line.clock_mt[section, renewed] = np.minimum(line.clock_mt[section, renewed], clock_mt)
        self._standing_factor[section, renewed] = self._rate_factor[work.action]
        if self.is_capital[work.action]:
            self._given_rate[section] = np.nan

    def under(self, element: int, sections: Integers, schedule: Integers) -> ElementWear:
        """Over the appraisal years; after the plan, later programmes keep the element to its due point."""
        line, years = self.line, schedule.shape[1]
        later_years = line.scenario.appraisal_years - years
        work_year, action = latest_work(np.pad(schedule, ((0, 0), (0, later_years))), self.resets(element))
        annual_mt, year = line.annual_mt[sections, None], np.arange(years + later_years)
        untouched_mt = line.clock_mt[sections, element, None] + annual_mt * year
        clock_mt = np.where(
            action < 0, untouched_mt, annual_mt * (self._age_after[action] + year - work_year)
        )
        due_mt = np.minimum(line.due_mt[sections], line.reached_mt[sections, element])[:, None]
        if line.elements[element].reset_by_tamping:
            clock_mt[:, years:] = _tamped_when_due(clock_mt[:, years:], annual_mt, due_mt)
        else:
            # Held rather than renewed: a free capital repair would reward putting one off.
            stop_mt = np.maximum(clock_mt[:, years - 1, None], due_mt - annual_mt)
            clock_mt[:, years:] = np.minimum(clock_mt[:, years:], stop_mt)
        return self._priced(element, sections, clock_mt, action)

    def untouched(self, element: int, clocks_mt: Floats) -> ElementWear:
        """Every section with no new works, in the one year that starts at these clocks [section, element]."""
        clock_mt = clocks_mt[:, element, None]
        return self._priced(element, np.arange(len(clock_mt)), clock_mt, np.full(clock_mt.shape, -1))

    def overdue_mt(self, sections: Integers, rails: ElementWear) -> Floats:
        """[row, year]: by how much the tonnage is past the due tonnage at the end of the year."""
        line = self.line
        return np.maximum(0, rails.clock_mt + (line.annual_mt - line.due_mt)[sections, None])

    def _priced(self, element: int, sections: Integers, clock_mt: Floats, action: Integers) -> ElementWear:
        line, prices = self.line, self.line.elements[element]
        factor = self._standing_factor[sections, element, None]
        failures = self._by_law(element, sections, clock_mt)
        failures *= np.where(action < 0, factor, self._rate_factor[action])
        if element == RAILS:
            # A given rate keeps its distance from the law. Scaling instead would explode on young track.
            first_year = self._by_law(RAILS, sections, line.clock_mt[sections, RAILS, None])
            excess = np.nan_to_num(self._given_rate[sections, None] - first_year)
            failures = np.maximum(0, failures + np.where(action < 0, excess, 0))
        failures *= self._rate_scale[sections, None]
        annual_mt = line.annual_mt[sections, None]
        restricted_mt = np.clip(clock_mt + annual_mt - line.limit_mt[sections, element, None], 0, annual_mt)
        delays = failures * prices.delay_per_failure + restricted_mt * prices.delay_per_km_mt
        environment = failures * (self.environment_per_rail_failure if element == RAILS else 0)
        return ElementWear(clock_mt, failures, failures * prices.repair, delays, environment)

    def _by_law(self, element: int, sections: Integers, clock_mt: Floats) -> Floats:
        law, annual_mt = self.line.laws[element][sections, None], self.line.annual_mt[sections, None]
        per_item: Floats = law.failed(clock_mt + annual_mt) - law.failed(clock_mt)
        return self.line.elements[element].population * per_item
