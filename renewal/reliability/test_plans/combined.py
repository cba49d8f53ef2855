"""The combined plan: the accept boundary with the least expected time to acceptance, and a count.

With multipliers λ and μ on the two risks, this is a problem of optimal stopping at T = Tα. Rejecting
costs nothing, and accepting with r failures at time t costs

    g(r, t) = t − λ + w(r, t),   w = μ D^r e^(−(D − 1) t),

w being μ times the likelihood ratio. If V(r, t) is the expected cost of going on, the best time to accept
has V(r + 1, t) − g + ∂g/∂t = 0, which is solved from the last count down. Shifting every time alike only
changes λ and μ, so the boundary's shape has one parameter, found from α, and its shift is found from β.
"""

import numpy as np

from renewal.reliability.test_plans.evaluation import Boundaries, poisson
from renewal.reliability.test_plans.goal import Goal, root, time_to_accept
from solver_models.arrays import Floats

# Values of −ln((D − 1) w) at the last step, from a boundary that is flat to one whose last step is far off.
# At 0, accepting at the last step costs just as much as rejecting.
_STEEPNESS = (-16.0, -4.0, 0.0, 0.25, 0.5, 1.0, 1.5, 2.0, 4.0, 8.0, 16.0, 32.0)


def default_count(goal: Goal) -> int:
    """The limit on failures with the least expected time to acceptance."""
    count = goal.least_count
    shape = _shape(goal, 2 * count + 8, 0.0)  # its last steps are the shape of any shorter plan
    while count < len(shape) and goal.true_alpha(_shifted(goal, shape[-count - 1 :])) >= goal.alpha:
        count += 1
    plans = [solve(goal, count), solve(goal, count + 1)]
    return len(min(plans, key=lambda plan: (not goal.is_met_by(plan), time_to_accept(plan))).accept)


def solve(goal: Goal, count: int) -> Boundaries:
    return goal.at_suppliers_risk(
        lambda steepness: _shifted(goal, _shape(goal, count, steepness)), _STEEPNESS
    )


def _shifted(goal: Goal, shape: Floats) -> Boundaries:
    def plan_for(first: float) -> Boundaries:
        return Boundaries(np.minimum(shape - shape[0] + first, goal.max_time), np.zeros(len(shape)))

    return goal.at_buyers_risk(plan_for, goal.shortest_time(len(shape)))


def _shape(goal: Goal, count: int, steepness: float) -> Floats:
    """The accept times, counted from the last one."""
    last_weight = np.exp(-steepness) / (goal.ratio - 1)
    reward = goal.ratio * last_weight - 1  # λ, from the condition at the last step, where V = 0
    times = [0.0]
    values = np.array([last_weight - reward])  # V at the latest time found, for its count and those above

    def weight(time: float) -> float:
        return float(last_weight * np.exp((1 - goal.ratio) * (time + len(times) * goal.slope)))

    def cost_of_waiting(time: float) -> float:
        after_failure = float(poisson(times[-1] - time, len(values)) @ values)
        return float(after_failure + reward + 1 - time - goal.ratio * weight(time))

    while len(times) < count:
        early = times[-1] - goal.slope
        while cost_of_waiting(early) > 0:
            early -= goal.slope
        time = root(cost_of_waiting, early, times[-1])
        carried = np.convolve(values[::-1], poisson(times[-1] - time, len(values)))[: len(values)]
        values = np.concatenate([[time - reward + weight(time)], carried[::-1]])
        times.append(time)
    return np.array(times[::-1])
