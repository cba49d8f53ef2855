"""The truncated sequential plan: two parallel lines, cut off at a time and a count."""

import numpy as np

from renewal.reliability.test_plans.evaluation import Boundaries
from renewal.reliability.test_plans.goal import Goal, root, time_to_accept

# The cut-offs may use up this share of the supplier's risk; the rest is left for the reject line.
_CUT_OFF_SHARE = 0.999
# A lower limit leaves next to no reject line, so it must shorten the time to acceptance by this much.
_GAIN_WORTH_A_FAILURE = 0.005


def default_count(goal: Goal) -> int:
    """The least limit on failures at which the accept line needs no cut-off in time, or one fewer."""
    count = goal.least_count
    while _spare_risk(goal, count, np.inf) < 0:
        count += 1
    if count == goal.least_count:
        return count
    gain = 1 - time_to_accept(solve(goal, count - 1)) / time_to_accept(solve(goal, count))
    return count - 1 if gain > _GAIN_WORTH_A_FAILURE else count


def solve(goal: Goal, count: int) -> Boundaries:
    """Move both intercepts to the nominal risks, under the latest cut-off, which accepts soonest."""
    cut_off = _latest_cut_off(goal, count)
    # From a reject line that is never reached to one that rejects at the first failure.
    intercepts = (-count * goal.slope, goal.shortest_time(1))
    plan = goal.at_suppliers_risk(lambda reject_at: _lines(goal, count, cut_off, reject_at), intercepts)
    reachable = 1 + int(np.cumprod(plan.reject[1:] < plan.accept[:-1]).sum())
    return Boundaries(plan.accept[:reachable], plan.reject[:reachable])


def _lines(goal: Goal, count: int, cut_off: float, reject_intercept: float) -> Boundaries:
    """The plan with this reject line whose accept line gives the buyer's risk."""
    rise = goal.slope * np.arange(count)
    reject = np.where(rise > 0, np.maximum(0, rise + reject_intercept), 0.0)

    def plan_for(accept_intercept: float) -> Boundaries:
        accept = np.minimum(rise + accept_intercept, cut_off)
        return Boundaries(accept, np.minimum(reject, accept))

    return goal.at_buyers_risk(plan_for, goal.shortest_time(count))


def _spare_risk(goal: Goal, count: int, cut_off: float) -> float:
    return _CUT_OFF_SHARE * goal.alpha - goal.true_alpha(_lines(goal, count, cut_off, -np.inf))


def _latest_cut_off(goal: Goal, count: int) -> float:
    earliest = goal.shortest_time(count)
    latest = min(goal.max_time, earliest + count * goal.slope)
    if latest <= earliest or _spare_risk(goal, count, latest) >= 0:
        return latest
    if _spare_risk(goal, count, earliest) <= 0:
        return earliest
    return root(lambda cut_off: _spare_risk(goal, count, cut_off), earliest, latest)
