"""The one evaluator: every figure of a plan, recomputed from its works by the reliability code."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from renewal.assets.model import Outcome
from renewal.planning.objectives import objective_weights
from renewal.planning.results import Work
from renewal.planning.terms import Terms, of_works
from solver_models.arrays import Flags, Floats, Integers
from solver_models.problem import NO_SHORTFALL, within

# Far below any printed digit, and above the rounding of a sum of hazards.
_HAZARD_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A schedule [piece, plan year] under some terms. Each figure is computed when first asked for."""

    terms: Terms
    schedule: Integers

    @classmethod
    def of_works(cls, terms: Terms, works: Iterable[Work]) -> "Evaluation":
        model, schedule, first_piece = terms.model, terms.no_works(), terms.first_piece
        codes = {action.name: code for code, action in enumerate(model.actions, 1)}
        for work in works:
            piece = first_piece[model.section_index[work.section]] + work.piece - 1
            schedule[piece, work.year - model.scenario.first_year] = codes[work.action]
        return cls(terms, schedule)

    @cached_property
    def outcome(self) -> Outcome:
        """A row for each piece, as if it were its whole section; weigh by `terms.share`."""
        return self.terms.model.simulate(self.terms.section, self.schedule)

    def total(self, of_pieces: Floats) -> Floats:
        """[appraisal year]: a figure of `outcome`, summed over the network."""
        return self.terms.share @ of_pieces

    def discounted(self, of_pieces: Floats) -> float:
        return float(self.total(of_pieces) @ self.terms.model.discount)

    @cached_property
    def cost(self) -> Floats:
        """[piece, plan year], without mobilisation."""
        return of_works(self.terms.price, self.schedule) * self.terms.price_index

    @cached_property
    def open_sites(self) -> Flags:
        return self.terms.open_sites(self.schedule)

    @property
    def mobilisation(self) -> Floats:
        """[plan year]."""
        return self.terms.site_price @ self.open_sites * self.terms.price_index

    @property
    def spend(self) -> Floats:
        """[plan year]."""
        spend: Floats = self.cost.sum(axis=0) + self.mobilisation
        return spend

    @property
    def broken_limits(self) -> list[str]:
        terms = self.terms
        return [
            limit.name
            for limit in terms.limits
            if not within(terms.use(limit, self.schedule), limit.most).all()
        ]

    @cached_property
    def objective(self) -> float:
        weights = objective_weights(self.terms)
        pieces, years = np.nonzero(self.schedule)
        actions = self.schedule[pieces, years] - 1
        works = self.terms.price[pieces, actions] @ weights.work[actions, years]
        sites = self.terms.site_price @ self.open_sites @ weights.site
        loss = self.discounted(self.outcome.damage) - self.discounted(self.outcome.energy_saving_money)
        return float(weights.loss * loss + works + sites)

    @cached_property
    def supply_failures(self) -> Floats:
        """[section, plan year]."""
        return self.terms.by_section(self.outcome.supply_failures[:, : self.schedule.shape[1]])

    @cached_property
    def hazard(self) -> Floats:
        """[consumer, plan year]: −ln P. No rows without topology."""
        supply = self.terms.model.supply
        return (
            np.zeros((0, self.schedule.shape[1])) if supply is None else supply.hazard(self.supply_failures)
        )

    @property
    def p(self) -> Floats:
        """[consumer, plan year]."""
        return np.exp(-self.hazard)

    @cached_property
    def excess(self) -> Floats:
        """[consumer, plan year]: max(0, ln target − ln P), before the norm years too."""
        supply = self.terms.model.supply
        excess = self.hazard if supply is None else self.hazard - supply.allowance[:, None]
        return np.where(excess > _HAZARD_ROUNDING, excess, 0.0)

    @property
    def below_norm(self) -> Flags:
        """[consumer, plan year]: below the target in a year in which the norm holds."""
        in_force = np.arange(self.schedule.shape[1]) >= self.terms.model.scenario.first_norm_offset
        return (self.excess > 0) & in_force

    @cached_property
    def overdue(self) -> Floats:
        """[section, plan year]."""
        return self.terms.by_section(self.outcome.overdue[:, : self.schedule.shape[1]])

    @cached_property
    def shortfall(self) -> float:
        supply = self.terms.model.supply
        weighted = 0.0 if supply is None else supply.weight @ (self.excess * self.below_norm).sum(axis=1)
        return float(weighted + self.overdue.sum())

    @property
    def norm_met(self) -> bool | None:
        """None where there are no consumers to hold it for, unless something is overdue."""
        if self.shortfall >= NO_SHORTFALL:
            return False
        return None if self.terms.model.supply is None else True
