"""Next year's plan: as like what is left of the last one as a small loss allows."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S
from renewal.inputs.project import Project
from renewal.messages import InputError, listed
from renewal.planning.control import Control
from renewal.planning.evaluation import Evaluation
from renewal.planning.formulation import Formulation
from renewal.planning.optimisation import optimise
from renewal.planning.planner import describe, formulate, with_budget
from renewal.planning.results import Plan, Progress
from renewal.planning.terms import Terms
from renewal.whatifs.results import Replan
from renewal.whatifs.rolling import first_year_done, next_overrides, next_project
from renewal.whatifs.saved import Programme, differences
from renewal.whatifs.steps import ShouldStop
from renewal.whatifs.variants import part_of
from solver_models import process
from solver_models.arrays import Flags, Floats, Integers
from solver_models.problem import Problem
from solver_models.solution import Solution

# A change is charged these multiples of its even share of the tolerance; the last always stays within it.
_CHARGES = (100, 10, 3, 1)


def replan(
    project: Project,
    plan: Plan,
    *,
    not_done: Sequence[str] = (),
    budget: float | list[float] | None = None,
    tolerance: float = 0.01,
    gap: float = DEFAULT_GAP,
    time_limit: float = DEFAULT_TIME_LIMIT_S,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: ShouldStop = None,
) -> Replan:
    """Mark the plan's first year as done, but for the sections `not_done`, and plan from the next.

    Keeping the other works may cost `tolerance`, as a share of the objective, and none of the norm.
    """
    control = Control(gap, time_limit, on_progress, should_stop)
    _check(plan, not_done, tolerance)
    process.warm_up()
    earlier = Programme.of(project, plan).evaluation
    done = first_year_done(earlier, not_done)
    overrides = next_overrides(earlier.terms, done)
    if budget is not None:
        overrides["budget"] = with_budget(project, budget).scenario.budget
    formulation = formulate(next_project(earlier.terms.model.project, overrides))
    left = _left_of(earlier, done, formulation.terms)
    fresh = optimise(formulation, part_of(control, 0.5), formulation.choice_of(left))
    steady = _steadiest(formulation, left, fresh, tolerance, replace(control, on_progress=None))
    result = describe(formulation, steady, replace(control, gap=min(gap + tolerance, 0.99)))
    before = [work for work in plan.works if work.year > plan.years[0].year or work.section in not_done]
    old, new = (
        Counter((work.section, work.action, work.year) for work in works) for works in (before, result.works)
    )
    return Replan(
        plan=result,
        overrides=overrides,
        kept=(old & new).total(),
        differences=differences(before, result.works),
        objective_lost=max(steady.value - fresh.value, 0),
    )


@dataclass(frozen=True, eq=False)
class _Charged(Formulation):
    """The same terms, with a charge on some options."""

    charge: Floats  # [piece, option]

    @cached_property
    def problem(self) -> Problem:
        plain = Formulation(self.terms, self.options).problem
        return replace(plain, value=plain.value + self.charge)


def _check(plan: Plan, not_done: Sequence[str], tolerance: float) -> None:
    if not 0 <= tolerance <= 0.5:
        raise InputError.of("whatifs.out_of_range", name="tolerance", value=str(tolerance), least=0, most=0.5)
    year = plan.years[0].year
    unknown = set(not_done) - {work.section for work in plan.works if work.year == year}
    if unknown:
        raise InputError.of("whatifs.not_in_first_year", sections=listed(sorted(unknown)), year=year)


def _left_of(earlier: Evaluation, done: Integers, terms: Terms) -> Integers:
    """[piece, plan year] in the new terms: the works still ahead, with those not done in the first year."""
    left = np.pad(earlier.schedule[:, 1:], ((0, 0), (0, 1)))
    left[:, 0] = np.maximum(left[:, 0], earlier.schedule[:, 0] - done[:, 0])
    # A piece that was done may be gone from its section, so each section's other pieces come first.
    order = np.lexsort((done[:, 0] > 0, earlier.terms.section))
    position = np.arange(len(terms.section)) - terms.first_piece[terms.section]
    return left[order[earlier.terms.first_piece[terms.section] + position]]


def _steadiest(
    formulation: Formulation, left: Integers, fresh: Solution, tolerance: float, control: Control
) -> Solution:
    """The fresh solution, with the choice that changes least of those found within the tolerance."""
    assert fresh.choice is not None
    # The last year is new to the plan: a work there changes nothing that was promised.
    changes: Flags = (formulation.schedules[:, :, :-1] != left[:, None, :-1]).any(axis=2)
    pieces, slack = np.arange(len(left)), tolerance * abs(fresh.value)
    count = changes[pieces, fresh.choice].sum()
    for charge in _CHARGES if count and slack else ():
        charged = _Charged(formulation.terms, formulation.options, changes * charge * slack / count)
        search = replace(part_of(control, 0.5), gap=min(control.gap, tolerance / 2))
        choice = optimise(charged, search, fresh.choice).choice
        assert choice is not None
        found = Evaluation(formulation.terms, formulation.schedule_of(choice))
        if found.shortfall <= fresh.shortfall_cap and found.objective <= fresh.value + slack:
            return replace(fresh, choice=choice, value=found.objective, shortfall=found.shortfall)
    return fresh
