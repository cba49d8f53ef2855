"""The facts of one section in a finished plan, found with no search."""

from functools import cached_property

import numpy as np

from renewal.messages import InputError, listed
from renewal.planning.evaluation import Evaluation
from renewal.planning.rules.conflicts import limits_broken_alone
from renewal.whatifs.results import Alternative, Need
from renewal.whatifs.saved import Programme
from solver_models.arrays import Flags, Floats

_MOST_ALTERNATIVES = 60


class SectionCase:
    """An *option* here is the same option taken by all the section's pieces."""

    def __init__(self, programme: Programme, section: int) -> None:
        self.programme, self.section = programme, section
        self.formulation, self.terms = programme.formulation, programme.formulation.terms
        self.currency = self.terms.model.scenario.currency
        self.pieces = np.flatnonzero(self.terms.section == section)
        self.chosen = programme.choice[self.pieces]
        self.is_planned = bool(self.chosen.any())
        self._schedules = self.formulation.options.schedule[section]
        self.suitable = self.formulation.options.allowed[section]
        self.allowed = self.formulation.problem.allowed[self.pieces[0]]

    @cached_property
    def cost(self) -> Floats:
        """[option], in the money of the works' years."""
        price = np.append(0, self.terms.price[self.pieces].sum(axis=0))
        cost: Floats = price[self._schedules] @ self.terms.price_index
        return cost

    @cached_property
    def avoided(self) -> Floats:
        """[option]."""
        loss = self.formulation.options.loss[self.section]
        avoided: Floats = loss[0] - loss
        return avoided

    @cached_property
    def rules(self) -> dict[str, Flags]:
        """The options that each rule on the section allows."""
        return {
            rule.name: rule.allows(self._schedules[None])[0]
            for rule in self.terms.restrictions
            if self.pieces[0] in rule.pieces
        }

    def works_of(self, option: int) -> list[tuple[str, int]]:
        model = self.terms.model
        pairs = zip(self._schedules[option].tolist(), model.scenario.plan_years, strict=True)
        return [(model.actions[code - 1].name, year) for code, year in pairs if code]

    def obstacles(self, option: int) -> list[str]:
        rules = [name for name, allows in self.rules.items() if not allows[option]]
        return rules or limits_broken_alone(self.formulation, self.pieces[0], np.array([option]))

    def best_return(self, among: Flags) -> int | None:
        """The option with a work that avoids the most damage for its cost."""
        options = 1 + np.flatnonzero(among[1:])
        returns = self.avoided[options] / np.maximum(self.cost[options], 1e-9)
        return int(options[returns.argmax()]) if len(options) else None

    def option_with(self, action: str | None, year: int | None) -> int:
        """The single work asked for; what is not given is the plan's, or else the best."""
        singles = {
            option: works[0]
            for option in np.flatnonzero(self.suitable).tolist()
            if len(works := self.works_of(option)) == 1
        }
        fitting = [
            option
            for option, work in singles.items()
            if action in (None, work[0]) and year in (None, work[1])
        ]
        if not fitting:
            scenario, names = self.terms.model.scenario, dict.fromkeys(work[0] for work in singles.values())
            years = f"{scenario.first_year}–{scenario.plan_years[-1]}"
            raise InputError.of("whatifs.no_such_option", actions=listed(names) or "–", years=years)
        planned = {part for work in self.works_of(self.chosen[0]) for part in work}
        return int(
            max(
                fitting,
                key=lambda one: (self.allowed[one], len(planned & {*singles[one]}), self.avoided[one]),
            )
        )

    def alternatives(self) -> list[Alternative]:
        options = np.flatnonzero(self.suitable)
        best = options[np.argsort(-self.avoided[options], kind="stable")[:_MOST_ALTERNATIVES]]
        return [
            Alternative(
                works=self.works_of(option),
                chosen=option in self.chosen,
                cost=self.cost[option],
                damage_avoided=self.avoided[option],
                forbidden_by=self.obstacles(option),
            )
            for option in sorted({0, *best, *self.chosen})
        ]

    @cached_property
    def needs(self) -> list[Need]:
        """Consumers below the norm without the works and better off with them, the lowest first.

        For a section that is left alone, the works are those that would prevent most failures.
        """
        model, planned = self.terms.model, self.programme.evaluation
        if model.supply is None:
            return []
        failures = np.where(self.suitable, self.formulation.failures[self.pieces[0]].sum(axis=1), np.inf)
        schedule = planned.schedule.copy()
        schedule[self.pieces] = self._schedules[0 if self.is_planned else failures.argmin()]
        other = Evaluation(self.terms, schedule)
        with_works, without = (planned, other) if self.is_planned else (other, planned)
        relief = np.where(without.below_norm, without.excess - with_works.excess, 0)
        years, p_with, p_without = relief.argmax(axis=1), with_works.p, without.p
        needs = [
            Need(
                consumer=model.supply.consumer_ids[consumer],
                year=model.scenario.first_year + years[consumer],
                target=model.supply.target[consumer],
                p_with=p_with[consumer, years[consumer]],
                p_without=p_without[consumer, years[consumer]],
            )
            for consumer in np.flatnonzero(relief.max(axis=1) > 1e-9)
        ]
        return sorted(needs, key=lambda need: need.p_without)
