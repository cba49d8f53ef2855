"""Whether any plan can hold the norm under some terms: a plan that does, or a proof that none can."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from renewal.planning.control import Control
from renewal.planning.formulation import Formulation
from renewal.planning.linearisation import Linearisation
from renewal.planning.terms import Restriction
from renewal.whatifs.variants import attempt, restricted
from solver_models.arrays import Flags, Floats, Integers
from solver_models.problem import NO_SHORTFALL, Problem
from solver_models.reductions import simplified, strict
from solver_models.squeezing import Squeeze

# A search with this gap ends as soon as it has a plan without shortfall, or a proof that there is none.
_YES_OR_NO_GAP = 0.99
_SURE = 1e-7  # a shortfall or a lack of money that is more than rounding
# With less than this share of the limits to spare, a search of all options is apt to miss the norm.
_TIGHT = 0.2


class Verdict(NamedTuple):
    """With neither a choice nor a proof, the time ran out."""

    holding: Integers | None
    impossible: bool


def can_hold_norm(formulation: Formulation, control: Control) -> Verdict:
    """By arithmetic, by the relaxation, among the likeliest options, and only then by a full search."""
    if not is_within_reach(formulation):
        return Verdict(None, impossible=True)
    squeeze = squeeze_of(formulation, formulation.problem.limit, control)
    likeliest = squeeze.settle() if -_SURE <= squeeze.most_cut < _TIGHT else None
    if squeeze.most_cut < -_SURE:
        return Verdict(None, impossible=True)
    if likeliest is not None and (choice := holding_among(formulation, likeliest, control)) is not None:
        return Verdict(choice, impossible=False)
    solution = attempt(formulation, replace(control, gap=_YES_OR_NO_GAP))
    holds = solution.shortfall < NO_SHORTFALL
    return Verdict(solution.choice if holds else None, not holds and solution.shortfall_bound > _SURE)


def holding_among(formulation: Formulation, options: Flags, control: Control) -> Integers | None:
    """A quick search of some [piece, option]. That it finds nothing proves nothing."""
    narrow = restricted(formulation, Restriction("likeliest", np.arange(len(options)), lambda _: options))
    if not is_within_reach(narrow):
        return None
    solution = attempt(narrow, replace(control, gap=_YES_OR_NO_GAP, quick=True))
    return solution.choice if solution.shortfall < NO_SHORTFALL else None


def is_within_reach(formulation: Formulation) -> bool:
    """Whether the norm would hold if every piece could take its best affordable option at once."""
    if not formulation.problem.allowed.any(axis=1).all():
        return False
    problem = _lenient(formulation)
    overdue = problem.penalty.min(axis=1, where=problem.allowed, initial=np.inf).sum()
    excess = problem.norm.exposure @ problem.hazard_range[0] - problem.norm.allowance
    return bool(overdue < NO_SHORTFALL and (excess <= NO_SHORTFALL).all())


def squeeze_of(formulation: Formulation, cuttable: Floats, control: Control) -> Squeeze:
    """For terms under which the norm is within reach."""
    return Squeeze(strict(simplified(_lenient(formulation))[0]), cuttable, lambda: control.is_over)


def _lenient(formulation: Formulation) -> Problem:
    """A linear problem that overstates no hazard. Failures lower p0, and with it the hazard."""
    problem, linear = formulation.problem, Linearisation.of(formulation)
    if linear is None:
        return problem
    least_p0 = linear.supply.p0(formulation.failure_range(problem.allowed)[1])
    return linear.below(problem.allowed, least_p0)
