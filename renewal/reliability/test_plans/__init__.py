"""Compliance test plans of GOST 27.402-95: does a group of sections fail as rarely as required?"""

from renewal.reliability.test_plans.decision import Decision, decide_test_plan
from renewal.reliability.test_plans.design import design_test_plan
from renewal.reliability.test_plans.records import (
    CompliancePlan,
    OperatingPoint,
    PlanKind,
    evaluate_test_plan,
)

__all__ = [
    "CompliancePlan",
    "Decision",
    "OperatingPoint",
    "PlanKind",
    "decide_test_plan",
    "design_test_plan",
    "evaluate_test_plan",
]
