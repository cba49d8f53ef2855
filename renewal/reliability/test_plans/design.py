"""Designing a plan of any kind for given risks, within optional limits."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, get_args

import numpy as np

from renewal.messages import InputError, Notices, listed
from renewal.reliability.test_plans import combined, fixed, sequential
from renewal.reliability.test_plans.evaluation import Boundaries
from renewal.reliability.test_plans.goal import Goal, flat_plan, time_to_accept
from renewal.reliability.test_plans.records import MOST_FAILURES, CompliancePlan, PlanKind, evaluate_test_plan

_RISKS = (0.05, 0.30)
_RATIOS = (1.5, 5.0)
_PUBLISHED_MEANS = (0.6, 1.0, 2.0)
_DECIMALS = 6


class _Stepped(NamedTuple):
    default_count: Callable[[Goal], int]
    solve: Callable[[Goal, int], Boundaries]


_STEPPED = {
    "sequential": _Stepped(sequential.default_count, sequential.solve),
    "combined": _Stepped(combined.default_count, combined.solve),
}


def design_test_plan(
    alpha: float,
    beta: float,
    ratio: float,
    kind: PlanKind = "combined",
    *,
    max_failures: int | None = None,
    max_time: float | None = None,
) -> CompliancePlan:
    """A GOST 27.402-95 plan. `max_failures` always rejects; `max_time` is in units of Tα."""
    _check(alpha, beta, ratio, kind, max_failures, max_time)
    goal = Goal(float(alpha), float(beta), float(ratio), float(max_time or np.inf))
    notices = Notices()
    if kind in _STEPPED:
        plan = _stepped(goal, _STEPPED[kind], max_failures)
        if not goal.is_met_by(plan):
            notices.warn("test_plans.risk_below_nominal", risk=goal.true_alpha(plan), nominal=goal.alpha)
        if max_failures is not None and len(plan.accept) < max_failures:
            notices.warn("test_plans.fewer_failures", count=len(plan.accept), asked=max_failures)
    else:
        plan = _fixed(goal, max_failures)
    accept, reject = (np.round(times, _DECIMALS).tolist() for times in plan)
    return CompliancePlan(
        kind=kind,
        alpha=alpha,
        beta=beta,
        ratio=ratio,
        accept=accept,
        reject=reject,
        time=accept[-1],
        reject_at=len(accept),
        true_alpha=goal.true_alpha(plan),
        true_beta=goal.true_beta(plan),
        true_risk=goal.true_alpha(plan),
        published=evaluate_test_plan(accept, reject, _PUBLISHED_MEANS),
        notices=list(notices),
    )


def _check(
    alpha: float, beta: float, ratio: float, kind: str, max_failures: int | None, max_time: float | None
) -> None:
    notices = Notices()
    for name, risk in (("alpha", alpha), ("beta", beta)):
        if not _RISKS[0] <= risk <= _RISKS[1]:
            notices.error(
                "test_plans.bad_risk", name=name, value=float(risk), least=_RISKS[0], most=_RISKS[1]
            )
    if not _RATIOS[0] <= ratio <= _RATIOS[1]:
        code = "test_plans.ratio_not_above_one" if ratio <= 1 else "test_plans.bad_ratio"
        notices.error(code, value=float(ratio), least=_RATIOS[0], most=_RATIOS[1])
    if kind not in get_args(PlanKind):
        notices.error("test_plans.bad_kind", kind=kind, known=listed(get_args(PlanKind)))
    if max_failures is not None and not 1 <= max_failures <= MOST_FAILURES:
        notices.error("test_plans.bad_max_failures", value=max_failures, most=MOST_FAILURES)
    if max_time is not None and not max_time > 0:
        notices.error("test_plans.bad_max_time", value=float(max_time))
    notices.raise_errors()


def _fixed(goal: Goal, max_failures: int | None) -> Boundaries:
    """The standard's plan, or one that is shortened to the cap and still keeps both risks."""
    plan = fixed.nearest(goal)
    count, time = len(plan.accept), float(plan.accept[0])
    if max_failures is not None and max_failures < count:
        raise InputError.of("test_plans.too_few_failures", asked=max_failures, least=count)
    if time <= goal.max_time:
        return plan
    shortened = flat_plan(count, goal.max_time)
    if goal.is_kept_by(shortened):
        return shortened
    least = min(time, goal.shortest_time(goal.least_count))
    raise _too_short(goal, least)


def _stepped(goal: Goal, kind: _Stepped, max_failures: int | None) -> Boundaries:
    least = goal.least_count
    if max_failures is not None:
        if max_failures < least:
            raise InputError.of("test_plans.too_few_failures", asked=max_failures, least=least)
        plan = kind.solve(goal, max_failures)
        if goal.is_met_by(plan):
            return plan
    # Where stopping at the first failure already keeps both risks, any longer plan only lowers them.
    count = 1 if least == 1 else kind.default_count(replace(goal, max_time=np.inf))
    count = min(count, max_failures or count)
    while count > least and goal.shortest_time(count - 1) > goal.max_time:
        count -= 1
    plan = _best_up_to(goal, kind, count)
    if not goal.is_kept_by(plan):
        raise _too_short(goal, goal.shortest_time(least))
    return plan


def _best_up_to(goal: Goal, kind: _Stepped, highest: int) -> Boundaries:
    """A cap on the time calls for fewer failures: lower the count for as long as that helps."""

    def rank(plan: Boundaries) -> tuple[bool, bool, float]:
        return not goal.is_kept_by(plan), not goal.is_met_by(plan), time_to_accept(plan)

    best = kind.solve(goal, highest)
    if goal.is_met_by(best) and best.accept[-1] < goal.max_time:
        return best
    for count in range(highest - 1, goal.least_count - 1, -1):
        plan = kind.solve(goal, count)
        if goal.is_met_by(best) and rank(plan) > rank(best):
            break
        best = min(best, plan, key=rank)
    return best


def _too_short(goal: Goal, least_time: float) -> InputError:
    # Rounded up, so that the figure shown is itself enough.
    return InputError.of("test_plans.too_short", asked=goal.max_time, least=np.ceil(least_time * 100) / 100)
