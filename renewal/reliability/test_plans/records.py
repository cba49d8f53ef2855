"""Test plans and their figures as users and programs see them. Times are in units of Tα."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from renewal.messages import InputError, Notice, Notices, Place
from renewal.messages.notices import NOWHERE
from renewal.reliability.test_plans.evaluation import Boundaries, behaviour
from solver_models.arrays import Floats

PlanKind = Literal["fixed", "sequential", "combined"]

MOST_FAILURES = 200
_LONGEST_LISTS = 2000
_LEAST_MEAN, _GREATEST_TIME = 1e-3, 1e6


class OperatingPoint(BaseModel):
    """How a plan behaves at one true mean time between failures."""

    t: float = Field(description="The true mean time between failures")
    accept_probability: float
    expected_time: float = Field(description="To a decision")
    expected_time_to_accept: float | None = Field(description="Null where acceptance is all but impossible")


class CompliancePlan(BaseModel):
    """A designed plan. Times are in units of the acceptable mean time between failures."""

    kind: PlanKind
    alpha: float = Field(description="The supplier's nominal risk")
    beta: float = Field(description="The buyer's nominal risk")
    ratio: float = Field(description="Acceptable over rejectable mean time between failures")
    accept: list[float] = Field(description="By count: accept once the time reaches it")
    reject: list[float] = Field(description="By count: reject if that failure comes before it; 0 for never")
    time: float = Field(description="The longest that the test can last")
    reject_at: int = Field(description="The count of failures that always rejects")
    true_alpha: float
    true_beta: float
    true_risk: float = Field(description="true_alpha, as the standard's table of fixed plans names it")
    published: list[OperatingPoint] = Field(description="At means of 0.6, 1 and 2, which the standard prints")
    notices: list[Notice] = []


def evaluate_test_plan(
    accept: Sequence[float], reject: Sequence[float], at: Sequence[float], place: Place = NOWHERE
) -> list[OperatingPoint]:
    """The exact figures of any plan at each true mean in `at`; `place` names the plan's file in errors."""
    plan = _checked(np.array(accept, float), np.array(reject, float), place)
    for mean in at:
        if not _LEAST_MEAN <= mean <= _GREATEST_TIME:
            raise InputError.of(
                "test_plans.bad_mean", value=float(mean), least=_LEAST_MEAN, most=_GREATEST_TIME
            )
    return [OperatingPoint(t=mean, **behaviour(plan, mean)._asdict()) for mean in at]


def _checked(accept: Floats, reject: Floats, place: Place) -> Boundaries:
    if not 0 < len(accept) == len(reject) <= _LONGEST_LISTS:
        raise InputError.of(
            "test_plans.bad_lengths", place, accept=len(accept), reject=len(reject), most=_LONGEST_LISTS
        )
    notices = Notices()
    in_range = (accept > 0) & (accept <= _GREATEST_TIME) & (reject >= 0) & (reject <= _GREATEST_TIME)
    for code, faulty in (
        ("test_plans.bad_time", ~in_range),
        ("test_plans.crossing", in_range & (reject > accept)),
        ("test_plans.accept_falls", np.append(False, in_range[:-1] & (accept[1:] < accept[:-1]))),
        ("test_plans.rejects_without_failure", reject[:1] > 0),
    ):
        for count in np.flatnonzero(faulty)[:1]:
            notices.error(code, place, count=count, accept=accept[count], reject=reject[count])
    notices.raise_errors()
    # A later failure that comes before an earlier one's reject time has been rejected already.
    return Boundaries(accept, np.maximum.accumulate(reject))
