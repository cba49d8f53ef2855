"""What a design must achieve, and the two searches that the stepped plans share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammainc, gammainccinv

from renewal.reliability.test_plans.evaluation import Boundaries, behaviour

RISK_TOLERANCE = 5e-4
_ROOT_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Goal:
    alpha: float
    beta: float
    ratio: float
    max_time: float = np.inf

    @property
    def slope(self) -> float:
        """Time per failure along a line of equal likelihood ratio: ln D / (D − 1)."""
        return float(np.log(self.ratio) / (self.ratio - 1))

    def true_alpha(self, plan: Boundaries) -> float:
        return 1 - behaviour(plan, 1.0).accept_probability

    def true_beta(self, plan: Boundaries) -> float:
        return behaviour(plan, 1 / self.ratio).accept_probability

    def shortest_time(self, count: int) -> float:
        """The least time that keeps the buyer's risk when only `count` failures reject."""
        return float(gammainccinv(count, self.beta) / self.ratio)

    @property
    def least_count(self) -> int:
        """No plan with a lower limit keeps both risks: a fixed plan is the most powerful (Neyman–Pearson)."""
        count = 1
        while gammainc(count, self.shortest_time(count)) > self.alpha:
            count += 1
        return count

    def at_buyers_risk(self, plan_for: Callable[[float], Boundaries], latest: float) -> Boundaries:
        """Of plans that accept later as their argument rises from 0, the one with β′ = β, or the last."""
        if self.true_beta(plan_for(latest)) >= self.beta:
            return plan_for(latest)
        return plan_for(root(lambda shift: self.true_beta(plan_for(shift)) - self.beta, 0.0, latest))

    def at_suppliers_risk(
        self, plan_for: Callable[[float], Boundaries], points: Iterable[float]
    ) -> Boundaries:
        """Go through the points until α′ passes α, and return the plan at α′ = α.

        If it never does, the plan tried that accepts soonest: its supplier's risk is below the nominal.
        """
        tried: dict[float, Boundaries] = {}
        for point in points:
            plan = plan_for(point)
            if self.true_alpha(plan) >= self.alpha:
                if not tried:
                    return plan
                last = next(reversed(tried))
                return plan_for(root(lambda x: self.true_alpha(plan_for(x)) - self.alpha, last, point))
            tried[point] = plan
        return min(tried.values(), key=lambda plan: (not self.is_kept_by(plan), time_to_accept(plan)))

    def is_kept_by(self, plan: Boundaries) -> bool:
        """Whether neither true risk is above the nominal."""
        return max(self._excesses(plan)) <= RISK_TOLERANCE

    def is_met_by(self, plan: Boundaries) -> bool:
        """Whether both true risks equal the nominal."""
        return max(map(abs, self._excesses(plan))) <= RISK_TOLERANCE

    def _excesses(self, plan: Boundaries) -> tuple[float, float]:
        return self.true_alpha(plan) - self.alpha, self.true_beta(plan) - self.beta


def flat_plan(count: int, time: float) -> Boundaries:
    """Accept at one time; reject at `count` failures."""
    return Boundaries(np.full(count, time), np.zeros(count))


def root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=_ROOT_TOLERANCE))


def time_to_accept(plan: Boundaries) -> float:
    """The expected time to acceptance at Tα."""
    return behaviour(plan, 1.0).expected_time_to_accept or np.inf
