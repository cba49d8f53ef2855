"""What it costs to force another choice on a section.

Two searches of a whole network differ by their gaps, which would drown one section's effect. So the plan is
searched twice, closely, among the pieces likeliest to make way: once freely, and once with the choice forced.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from renewal.planning.control import Control
from renewal.planning.evaluation import Evaluation
from renewal.planning.formulation import Formulation
from renewal.planning.terms import Restriction
from renewal.whatifs.results import Forced
from renewal.whatifs.saved import Programme
from renewal.whatifs.variants import attempt, part_of, restricted
from solver_models.arrays import Flags, Floats, Integers
from solver_models.problem import within
from solver_models.solution import Solution

_OF_EACH_SORT = 20  # pieces set free for each reason
# The searches end within this share of the most that the section can change the objective.
_PRECISION = 0.02


class Forcing:
    """`prices` are the worth of a unit of each limit; `pieces` are those of the section in question."""

    def __init__(self, programme: Programme, pieces: Integers, prices: Floats) -> None:
        self._formulation, self._evaluation = programme.formulation, programme.evaluation
        self._problem, self._choice, self._pieces = programme.formulation.problem, programme.choice, pieces
        self._taken = (self._problem.usage @ prices).reshape(self._problem.value.shape)

    def rival(self) -> int | None:
        """The best option with a work, other than the plan's, once money is counted at its worth."""
        problem, pieces = self._problem, self._pieces
        merit = np.where(problem.allowed, problem.value + self._taken, np.inf)[pieces].sum(axis=0)
        merit[[0, *self._choice[pieces]] if len(set(self._choice[pieces])) == 1 else 0] = np.inf
        overdue = np.where(np.isfinite(merit), problem.penalty[pieces].sum(axis=0), np.inf)
        return int(np.lexsort((merit, overdue))[0]) if np.isfinite(merit).any() else None

    def force(self, option: int, works: list[tuple[str, int]], control: Control) -> Forced:
        if not self._problem.allowed[self._pieces, option].all():
            return Forced(works=works, possible=False)
        free = self._neighbours(option)
        close, near = replace(control, gap=min(control.gap, self._close_gap)), self._held(~free, option)
        unforced = attempt(self._held(~free, None), part_of(close, 0.3), self._choice)
        last = part_of(close, 1 if free.all() else 0.6)
        forced = attempt(near, last, self._with_room_for(option, free))
        if not free.all() and forced.shortfall > unforced.shortfall_cap:
            # The norm may need more to change than the neighbours can give.
            last = replace(control, quick=True)
            forced = attempt(self._held(np.zeros(len(free), bool), option), last, forced.choice)
        if forced.choice is None:
            return Forced(works=works, possible=None if np.isfinite(forced.shortfall_bound) else False)
        cut_short = last.is_over if last.quick else not forced.proven(last.gap)
        return self._described(works, forced, unforced, cut_short)

    def _with_room_for(self, option: int, free: Flags) -> Integers:
        """A start: the plan with the option, less the free works of least return that are in its way."""
        problem, choice = self._problem, self._choice.copy()
        choice[self._pieces] = option
        now = problem.columns(choice)
        droppable = np.setdiff1d(np.flatnonzero(free & (choice > 0) & problem.allowed[:, 0]), self._pieces)
        returns = (problem.value[:, 0] - problem.value.flat[now]) / (problem.share.flat[now] + 1e-12)
        for piece in droppable[np.argsort(returns[droppable])]:
            broken = ~within(problem.use(choice), problem.limit)
            if not broken.any():
                break
            if (problem.usage[now[[piece]]] @ broken).any():
                choice[piece] = 0
        return choice

    @cached_property
    def _close_gap(self) -> float:
        values = np.where(self._problem.allowed, self._problem.value, np.nan)[self._pieces]
        swing = (np.nanmax(values, axis=1) - np.nanmin(values, axis=1)).sum()
        return float(_PRECISION * swing / (abs(self._evaluation.objective) or 1))

    def _described(
        self, works: list[tuple[str, int]], forced: Solution, unforced: Solution, cut_short: bool
    ) -> Forced:
        assert forced.choice is not None and unforced.choice is not None
        terms = self._formulation.terms
        after, before = (
            Evaluation(terms, self._formulation.schedule_of(choice))
            for choice in (forced.choice, unforced.choice)
        )
        changed = set(terms.section[forced.choice != unforced.choice]) - set(terms.section[self._pieces])
        return Forced(
            works=works,
            possible=True,
            objective_change=after.objective - before.objective,
            shortfall_change=after.shortfall - before.shortfall,
            consumers_below_norm=int(after.below_norm.any(axis=1).sum()),
            sections_changed=len(changed),
            cut_short=cut_short,
        )

    def _held(self, held: Flags, option: int | None) -> Formulation:
        """With these pieces held as the plan has them, and the section's held to an option."""
        held, choice = held.copy(), self._choice.copy()
        if option is not None:
            held[self._pieces], choice[self._pieces] = True, option
        wanted = self._formulation.schedule_of(choice)[held, None, :]
        rule = Restriction(
            "forced", np.flatnonzero(held), lambda schedules: (schedules == wanted).all(axis=2)
        )
        return restricted(self._formulation, rule)

    def _neighbours(self, option: int) -> Flags:
        """[piece]: the section, works at the margin, and those with its consumers, site or group."""
        terms, free = self._formulation.terms, np.zeros(len(self._choice), bool)
        if len(free) <= 4 * _OF_EACH_SORT:
            return ~free
        free[self._pieces] = True
        free[self._on_the_same_paths()] = True
        free[
            np.flatnonzero((terms.site >= 0) & (terms.site == terms.site[self._pieces[0]]))[:_OF_EACH_SORT]
        ] = True
        for marginal in self._marginal(option):
            free[marginal] = True
        for group in terms.together:
            free[group] = free[group].any()
        return free

    def _marginal(self, option: int) -> list[Integers]:
        """For the limits that the change touches most: pieces that make up for it at least loss."""
        problem, width = self._problem, self._problem.value.shape[1]
        now = problem.columns(self._choice)
        shift = (problem.usage[self._pieces * width + option] - problem.usage[now[self._pieces]]).sum(axis=0)
        relative = shift / np.maximum(problem.limit, 1e-9)
        sorts: list[Integers] = []
        for row in [row for row in np.argsort(-np.abs(relative))[:2] if shift[row]]:
            use = problem.usage[:, [row]].toarray().reshape(problem.value.shape)
            offsets = np.sign(shift[row]) * (use.flat[now][:, None] - use)
            helps = problem.allowed & (offsets > 0)
            loss = np.where(
                helps, self._regret / np.where(helps, np.minimum(offsets, abs(shift[row])), 1), np.inf
            )
            order = np.argsort(loss.min(axis=1))[: np.count_nonzero(helps.any(axis=1))]
            given = offsets[order, loss[order].argmin(axis=1)].cumsum()
            sorts.append(order[: _OF_EACH_SORT + np.searchsorted(given, 2 * abs(shift[row]))])
        return sorts

    @cached_property
    def _regret(self) -> Floats:
        """[piece, option]: how far an option is from the plan's, either way, with money at its worth.

        An option that looks far better than the plan's is one that the norm forbids.
        """
        merit = self._problem.value + self._taken
        regret: Floats = np.abs(merit - merit.flat[self._problem.columns(self._choice)][:, None])
        return regret

    def _on_the_same_paths(self) -> Integers:
        """The pieces that could do most for the section's consumers nearest to the norm."""
        norm = self._problem.norm
        served = np.flatnonzero(norm.exposure[:, self._pieces].sum(axis=1))
        if not len(served):
            return served
        nearest = served[np.argsort(-norm.excess(self._choice)[served].max(axis=1))[:_OF_EACH_SORT]]
        now = norm.hazard[np.arange(len(self._choice)), self._choice].sum(axis=1)
        least = norm.hazard.sum(axis=2).min(axis=1, where=self._problem.allowed, initial=np.inf)
        help_given = norm.exposure[nearest].sum(axis=0) * (now - least)
        return np.argsort(-help_given)[: min(_OF_EACH_SORT, np.count_nonzero(help_given > 0))]
