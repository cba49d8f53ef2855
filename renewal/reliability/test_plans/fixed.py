"""The fixed plan: one time and one count."""

from scipy.special import gammainc, gammaincc

from renewal.reliability.test_plans.evaluation import Boundaries
from renewal.reliability.test_plans.goal import Goal, flat_plan, root


def balanced(goal: Goal, count: int) -> Boundaries:
    """The plan with this count whose true risks stand in the ratio α : β."""

    def imbalance(time: float) -> float:
        return float(gammainc(count, time) / goal.alpha - gammaincc(count, goal.ratio * time) / goal.beta)

    return flat_plan(count, root(imbalance, 0.0, 2.0 * count))


def nearest(goal: Goal) -> Boundaries:
    """The balanced plan whose risks come nearest the nominal, from above or below."""
    counts = range(max(1, goal.least_count - 1), goal.least_count + 1)
    plans = [balanced(goal, count) for count in counts]
    return min(plans, key=lambda plan: abs(goal.true_alpha(plan) - goal.alpha))
