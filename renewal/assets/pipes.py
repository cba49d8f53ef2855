"""What heat, water and sewer pipes share: at most one work a section, and a new life after it."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from renewal.assets.done import DONE_PLACE, past_works
from renewal.assets.model import AssetModel, OptionTable, Outcome
from renewal.economics.prices import by_diameter, price_list
from renewal.inputs.project import Project
from solver_models.arrays import Flags, Floats, Integers

_WHOLE_TOLERANCE = 1e-6


class PipeModel(AssetModel):
    """A kind of pipe says how a section fares untouched and renewed; the options follow from that."""

    def __init__(self, project: Project, defaults_file: Path) -> None:
        super().__init__(project)
        self.diameter_mm = project.sections.numbers("diameter_mm")
        in_force = price_list(self.scenario, defaults_file, self.notices)
        self.prices, self.actions = in_force.prices, in_force.actions
        self._past_works = past_works(self)
        self.open_share = self._share_not_done()
        per_m = np.column_stack([by_diameter(action.cost_per_m, self.diameter_mm) for action in self.actions])
        self.price = per_m * (self.length_m * self.open_share)[:, None]

    @abstractmethod
    def untouched(self, years: Integers) -> Outcome:
        """Every section as the register has it, in these calendar years."""

    @abstractmethod
    def renewed(self, action: int, years_since: Integers) -> Outcome:
        """Every section this many years after an action; 0 is the year of the work."""

    @cached_property
    def suitable(self) -> Flags:
        """[section, action]: whether the action can be done on the section."""
        smallest = np.array([action.min_diameter_mm for action in self.actions])
        largest = np.array([action.max_diameter_mm or np.inf for action in self.actions])
        diameter = self.diameter_mm[:, None]
        fits: Flags = (smallest <= diameter) & (diameter <= largest)
        return fits & (self.open_share > 0)[:, None]

    def standing(self, years: Integers) -> Outcome:
        """Every section with no new work in these calendar years, counting the works already done."""
        return self._with_past_works(self.untouched(years), years)

    def options(self) -> OptionTable:
        years, horizon = self.scenario.years, self.scenario.appraisal_years
        standing, *lives = self._lives
        shape = (len(self.length_m), 1 + len(lives) * years)
        schedule = np.zeros((shape[1], years), np.int8)
        loss, overdue = np.empty(shape), np.zeros(shape)
        failures = np.repeat(standing.supply_failures[:, None, :years], shape[1], axis=1)
        loss_before = _sums_before(standing.loss * self.discount)
        overdue_before = _sums_before(standing.overdue[:, :years])
        loss[:, 0], overdue[:, 0] = loss_before[:, -1], overdue_before[:, -1]
        for action, life in enumerate(lives):
            loss_after = _sums_before(life.loss * self.discount)
            for year in range(years):
                option = 1 + action * years + year
                schedule[option, year] = 1 + action
                loss[:, option] = loss_before[:, year] + self.discount[year] * loss_after[:, horizon - year]
                overdue[:, option] = overdue_before[:, year]
                failures[:, option, year:] = life.supply_failures[:, : years - year]
        self._add_past_works(loss, failures)
        allowed = np.column_stack([np.ones(shape[0], bool), np.repeat(self.suitable, years, axis=1)])
        return OptionTable(np.broadcast_to(schedule, (*shape, years)), allowed, loss, failures, overdue)

    def simulate(self, sections: Integers, schedule: Integers) -> Outcome:
        code, work_year = schedule.max(axis=1), schedule.argmax(axis=1)
        groups = [
            (life, year, np.flatnonzero((code == life) & (work_year == year)))
            for life in range(1, len(self._lives))
            for year in range(self.scenario.years)
        ]

        def splice(lives: Sequence[Floats]) -> Floats:
            result = lives[0][sections]
            for life, year, rows in groups:
                result[rows, year:] = lives[life][sections[rows], : result.shape[1] - year]
            return result

        outcome = _combined(self._lives, splice)
        if self._past_outcome is None:
            return outcome
        return _combined([outcome, self._past_outcome], lambda parts: parts[0] + parts[1][sections])

    @cached_property
    def _appraisal_years(self) -> Integers:
        return self.scenario.first_year + np.arange(self.scenario.appraisal_years)

    @cached_property
    def _lives(self) -> list[Outcome]:
        """The part of each section still open to work: untouched, then after each action."""
        since = np.arange(self.scenario.appraisal_years)
        lives = [self.untouched(self._appraisal_years)]
        lives += [self.renewed(action, since) for action in range(len(self.actions))]
        return [self._open_part(life) for life in lives] if self._past_works else lives

    @cached_property
    def _past_outcome(self) -> Outcome | None:
        return self._done_part(self._appraisal_years) if self._past_works else None

    def _share_not_done(self) -> Floats:
        share = np.ones(len(self.length_m))
        for work in self._past_works:
            share[work.section] -= work.share
        for section in self.section_ids[share < -_WHOLE_TOLERANCE]:
            self.notices.error("economics.done_more_than_whole", DONE_PLACE, section=section)
        return np.where(share > _WHOLE_TOLERANCE, share, 0.0)

    def _open_part(self, outcome: Outcome) -> Outcome:
        return _combined([outcome], lambda parts: parts[0] * self.open_share[:, None])

    def _done_part(self, years: Integers) -> Outcome:
        shares: dict[tuple[int, int], Floats] = {}
        for work in self._past_works:
            share = shares.setdefault((work.action, work.years_ago), np.zeros((len(self.length_m), 1)))
            share[work.section] += work.share
        ahead = years - self.scenario.first_year
        lives = [self.renewed(action, np.maximum(0, ahead + years_ago)) for action, years_ago in shares]
        return _combined(
            lives, lambda parts: np.sum([a * b for a, b in zip(parts, shares.values(), strict=True)], axis=0)
        )

    def _with_past_works(self, outcome: Outcome, years: Integers) -> Outcome:
        if not self._past_works:
            return outcome
        return _combined(
            [self._open_part(outcome), self._done_part(years)], lambda parts: parts[0] + parts[1]
        )

    def _add_past_works(self, loss: Floats, failures: Floats) -> None:
        if self._past_outcome is not None:
            loss += (self._past_outcome.loss @ self.discount)[:, None]
            failures += self._past_outcome.supply_failures[:, None, : self.scenario.years]


def _sums_before(by_year: Floats) -> Floats:
    """Column t holds the sum of the columns before t."""
    return np.column_stack([np.zeros(len(by_year)), np.cumsum(by_year, axis=1)])


def _combined(outcomes: Sequence[Outcome], combine: Callable[[Sequence[Floats]], Floats]) -> Outcome:
    """Apply one rule to each figure of several outcomes."""
    return Outcome(
        failures=combine([outcome.failures for outcome in outcomes]),
        supply_failures=combine([outcome.supply_failures for outcome in outcomes]),
        damage_parts={
            name: combine([outcome.damage_parts[name] for outcome in outcomes])
            for name in outcomes[0].damage_parts
        },
        energy_saving_kwh=combine([outcome.energy_saving_kwh for outcome in outcomes]),
        energy_saving_money=combine([outcome.energy_saving_money for outcome in outcomes]),
        overdue=combine([outcome.overdue for outcome in outcomes]),
    )
