"""Rules of thumb. Each goes year by year down its own list, skips what does not fit, and keeps the rules."""

from collections.abc import Callable
from functools import cached_property
from itertools import product

import numpy as np
from scipy import sparse

from renewal.planning.evaluation import Evaluation
from renewal.planning.formulation import Formulation
from renewal.planning.objectives import objective_weights
from renewal.planning.rules.conflicts import demanded_pieces
from renewal.whatifs.ledger import Ledger
from solver_models.arrays import Flags, Floats, Integers

STRATEGIES = ("optimised", "run_to_failure", "oldest_first", "worst_first", "risk_per_cost", "passport")


class RulesOfThumb:
    """All start from the works that the rules require, placed as the `optimised` choice places them."""

    def __init__(self, formulation: Formulation, optimised: Integers) -> None:
        self._formulation, self._terms, self._problem = formulation, formulation.terms, formulation.problem
        self._model, self._pieces = formulation.terms.model, np.arange(len(optimised))
        self._required = np.where(demanded_pieces(self._terms), optimised, 0)
        self._years = range(self._model.scenario.years)
        self._work_counts = np.count_nonzero(formulation.schedules, axis=2)

    def applies(self, name: str) -> bool:
        return name != "passport" or self._passport_score is not None

    def choice(self, name: str) -> Integers:
        ways: dict[str, Callable[[], Integers]] = {
            "run_to_failure": lambda: self._required,
            "oldest_first": lambda: self._by_rank(np.nan_to_num(self._model.age_years(), nan=-np.inf)),
            "worst_first": lambda: self._by_rank(self._rates()),
            "risk_per_cost": self._by_return,
            "passport": lambda: self._by_rank(np.asarray(self._passport_score)),
        }
        return ways[name]()

    @cached_property
    def _passport_score(self) -> Floats | None:
        sections = self._model.condition(self._model.scenario.first_year).sections
        return sections["passport_score"].to_numpy(float) if "passport_score" in sections else None

    def _rates(self) -> Floats:
        """[section, plan year]: failures on a metre if nothing is done."""
        terms = self._terms
        failures = terms.by_section(Evaluation(terms, terms.no_works()).outcome.failures)
        # In single precision, so that equal rates tie and keep the register's order.
        return (failures[:, self._years] / self._model.length_m[:, None]).astype(np.float32).astype(float)

    def _by_rank(self, rank: Floats) -> Integers:
        """Renew the highest ranks. Where lighter works recur, they are done too, before or after."""
        by_year = np.broadcast_to(rank.reshape(len(rank), -1), (len(rank), len(self._years)))
        has_upkeep = self._work_counts[self._problem.allowed].max() > 1
        choices = []
        for steps in [("upkeep", "renew"), ("renew", "upkeep")] if has_upkeep else [("renew",)]:
            ledger = Ledger(self._formulation, self._required)
            for year, step in product(self._years, steps):
                if step == "renew":
                    self._renew(ledger, year, by_year[self._terms.section, year])
                else:
                    self._best_returns(ledger, year, ~self._is_renewal)
            choices.append(ledger.choice)
        return min(choices, key=lambda one: (self._problem.shortfall_of(one), self._problem.value_of(one)))

    def _by_return(self) -> Integers:
        ledger = Ledger(self._formulation, self._required)
        for year in self._years:
            self._best_returns(ledger, year, np.ones(self._terms.price.shape, bool))
        return ledger.choice

    @cached_property
    def _is_renewal(self) -> Flags:
        """[piece, action]: the dearest action that the piece is permitted."""
        price, formulation = self._model.price[self._terms.section], self._formulation
        codes = range(1, price.shape[1] + 1)
        usable = [
            ((formulation.schedules == code).any(axis=2) & formulation.permitted).any(axis=1)
            for code in codes
        ]
        dearest = np.where(np.column_stack(usable), price, -1).argmax(axis=1)
        is_renewal: Flags = dearest[:, None] == np.arange(price.shape[1])
        return is_renewal

    @cached_property
    def _value(self) -> Floats:
        """[piece, option]: the objective; or the loss, where the objective counts only money."""
        terms = self._terms
        if objective_weights(terms).loss:
            return self._problem.value
        return self._formulation.options.loss[terms.section] * terms.share[:, None]

    def _renew(self, ledger: Ledger, year: int, rank: Floats) -> None:
        codes = 1 + self._is_renewal.argmax(axis=1)[:, None]
        renewed = (self._formulation.schedule_of(ledger.choice) == codes).any(axis=1)
        options = self._next_options(ledger, year, self._is_renewal & ~renewed[:, None]).max(axis=1)
        pieces = np.flatnonzero(options >= 0)
        moves, complete = _moves(ledger.unit, pieces, np.zeros(len(pieces), int))
        worst = (
            np.maximum.reduceat(rank[pieces][moves.indices], moves.indptr[:-1]) if len(pieces) else rank[:0]
        )
        order = np.argsort(-worst, kind="stable")
        ledger.take_in_order(moves[order[complete[order]]], options[pieces], pieces)

    def _best_returns(self, ledger: Ledger, year: int, actions: Flags) -> None:
        """What is overdue comes first; then the most value for a unit of cost, mobilisation included."""
        terms, offered = self._terms, self._next_options(ledger, year, actions)
        grouped = np.bincount(ledger.unit)[ledger.unit] > 1
        offered = np.where(grouped[:, None] & (offered < 0), offered.max(axis=1, keepdims=True), offered)
        pieces, variants = np.nonzero(offered >= 0)
        new, old = offered[pieces, variants], ledger.choice[pieces]
        moves, complete = _moves(ledger.unit, pieces, variants)
        site_price = np.append(terms.site_price, 0)[terms.site[pieces]]
        price = terms.price[pieces, self._formulation.schedules[pieces, new, year] - 1]
        cost = np.maximum(moves @ (price + site_price), 1e-9)
        relief, gain = (
            moves @ (of[pieces, old] - of[pieces, new]) for of in (self._problem.penalty, self._value)
        )
        order = np.lexsort((-gain / cost, -relief / cost))
        useful = complete & ((relief > 0) | ((relief == 0) & (gain > 0)))
        ledger.take_in_order(moves[order[useful[order]]], new, pieces)

    def _next_options(self, ledger: Ledger, year: int, actions: Flags) -> Integers:
        """[piece, action]: the option that adds this work now and changes nothing else, or −1."""
        schedules, current = self._formulation.schedules, self._formulation.schedule_of(ledger.choice)
        pieces, options = np.nonzero(
            self._problem.allowed & (schedules[:, :, year] > 0) & (current[:, [year]] == 0)
        )
        differs = schedules[pieces, options] != current[pieces]
        adds = differs.sum(axis=1) == 1
        pieces, options = pieces[adds], options[adds]
        offered = np.full(actions.shape, -1)
        offered[pieces, schedules[pieces, options, year] - 1] = options
        return np.where(actions, offered, -1)


def _moves(unit: Integers, pieces: Integers, variants: Integers) -> tuple[sparse.csr_array, Flags]:
    """[move, entry]: one move for each unit and variant; and whether it holds all the unit's pieces."""
    keys, move = np.unique(unit[pieces] * (variants.max(initial=0) + 1) + variants, return_inverse=True)
    moves = sparse.csr_array((np.ones(len(pieces)), (move, np.arange(len(pieces)))), (len(keys), len(pieces)))
    sizes = np.bincount(unit)[keys // (variants.max(initial=0) + 1)]
    return moves, np.diff(moves.indptr) == sizes
