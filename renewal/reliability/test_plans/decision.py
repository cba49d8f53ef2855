"""A verdict on a group of sections from the failure log."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from pydantic import BaseModel, Field

from renewal.inputs.project import Project
from renewal.messages import InputError, Notice, Notices
from renewal.reliability.log import required_log
from renewal.reliability.test_plans.groups import Group, Unit, service_record
from renewal.reliability.test_plans.records import CompliancePlan

Verdict = Literal["accept", "reject", "continue"]
_RATES = (1e-9, 1e6)
_INSTANT = 1e-9  # a failure on 1 January belongs to the new year


class Decision(BaseModel):
    """The test so far. Operating times are in `unit`, and rates are failures per `unit`."""

    verdict: Verdict
    unit: Unit
    sections: int
    length_km: float
    required_rate: float
    rejectable_rate: float
    failures: int = Field(description="In the whole log")
    operating_time: float = Field(description="In the whole log")
    observed_rate: float | None
    failure_times: list[float] = Field(
        description="Of each failure, in the plan's units: time × required_rate"
    )
    decided_failures: int | None = Field(description="When the verdict was reached")
    decided_time: float | None
    decided_year: int | None
    time_needed: float | None = Field(description="To go on: further time that accepts if nothing more fails")
    years_needed: float | None
    plan: CompliancePlan
    notices: list[Notice]


class Standing(NamedTuple):
    verdict: Verdict
    failures: int
    time: float  # of the verdict; for "continue", the time that would accept


def follow(plan: CompliancePlan, failure_times: Sequence[float], elapsed: float) -> Standing:
    """Walk a record along a plan, all in the plan's units; the first boundary reached decides."""
    for count, time in enumerate(failure_times):
        if time >= plan.accept[count]:
            return Standing("accept", count, plan.accept[count])
        if count + 1 == plan.reject_at or time < plan.reject[count + 1]:
            return Standing("reject", count + 1, time)
    count = len(failure_times)
    return Standing("accept" if elapsed >= plan.accept[count] else "continue", count, plan.accept[count])


def decide_test_plan(
    project: Project,
    plan: CompliancePlan,
    required_rate: float,
    *,
    laid_since: int | None = None,
    materials: Sequence[str] = (),
    zones: Sequence[str] = (),
    sections: Sequence[str] = (),
) -> Decision:
    """Whether a group fails as rarely as required, per km and year or, for track, per km and Mt.

    The group is the sections that meet every condition given; with none, the whole network.
    """
    if not _RATES[0] <= required_rate <= _RATES[1]:
        raise InputError.of("test_plans.bad_rate", value=float(required_rate))
    notices = Notices([*project.notices, *plan.notices])
    group = Group(laid_since, materials, zones, sections)
    record = service_record(project, required_log(project, notices), group, notices)
    failures, total = len(record.failure_times), float(record.time_by_year[-1])
    failure_times = (record.failure_times * required_rate).tolist()
    standing = follow(plan, failure_times, total * required_rate)
    time = standing.time / required_rate
    decided = standing.verdict != "continue"
    if standing.verdict == "accept" and failures > plan.ratio * required_rate * total:
        notices.warn("test_plans.worse_since", rate=failures / total)
    if standing.verdict == "reject" and failures < required_rate * total:
        notices.warn("test_plans.better_since", rate=failures / total)
    year = record.first_year + int(np.searchsorted(record.time_by_year[:-1], time + _INSTANT))
    return Decision(
        verdict=standing.verdict,
        unit=record.unit,
        sections=record.sections,
        length_km=record.length_km,
        required_rate=required_rate,
        rejectable_rate=required_rate * plan.ratio,
        failures=failures,
        operating_time=total,
        observed_rate=failures / total if total else None,
        failure_times=failure_times,
        decided_failures=standing.failures if decided else None,
        decided_time=time if decided else None,
        decided_year=year if decided else None,
        time_needed=None if decided else time - total,
        years_needed=None if decided or not record.time_a_year else (time - total) / record.time_a_year,
        plan=plan,
        notices=list(notices),
    )
