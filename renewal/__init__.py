"""Which pipe or track sections to renew in which year.

The names in `__all__` are the Python interface; the modules below this package are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from renewal.heat.links import rank_reserve_links
    from renewal.heat.outage import outage
    from renewal.inputs import load
    from renewal.inputs.project import Project
    from renewal.messages import InputError
    from renewal.planning.assessment import Assessment, assess
    from renewal.planning.planner import plan
    from renewal.planning.results import Plan, Progress
    from renewal.reliability.backtest import backtest
    from renewal.reliability.statistics import failure_statistics
    from renewal.reliability.test_plans import decide_test_plan, design_test_plan, evaluate_test_plan
    from renewal.reports.documents import report, workbook
    from renewal.track.report import track_report
    from renewal.whatifs.budgets import frontier
    from renewal.whatifs.comparison import compare
    from renewal.whatifs.explanation import explain
    from renewal.whatifs.monte_carlo import uncertainty
    from renewal.whatifs.next_year import replan

__all__ = [
    "Assessment",
    "InputError",
    "Plan",
    "Progress",
    "Project",
    "assess",
    "backtest",
    "compare",
    "decide_test_plan",
    "design_test_plan",
    "evaluate_test_plan",
    "explain",
    "failure_statistics",
    "frontier",
    "load",
    "outage",
    "plan",
    "rank_reserve_links",
    "replan",
    "report",
    "track_report",
    "uncertainty",
    "workbook",
]

# Imported on first use, so that a command pays only for the libraries it needs.
_HOMES = {
    "Assessment": "planning.assessment",
    "InputError": "messages",
    "Plan": "planning.results",
    "Progress": "planning.results",
    "Project": "inputs.project",
    "assess": "planning.assessment",
    "backtest": "reliability.backtest",
    "compare": "whatifs.comparison",
    "decide_test_plan": "reliability.test_plans",
    "design_test_plan": "reliability.test_plans",
    "evaluate_test_plan": "reliability.test_plans",
    "explain": "whatifs.explanation",
    "failure_statistics": "reliability.statistics",
    "frontier": "whatifs.budgets",
    "load": "inputs",
    "outage": "heat.outage",
    "plan": "planning.planner",
    "rank_reserve_links": "heat.links",
    "replan": "whatifs.next_year",
    "report": "reports.documents",
    "track_report": "track.report",
    "uncertainty": "whatifs.monte_carlo",
    "workbook": "reports.documents",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'renewal' has no attribute {name!r}")
    return getattr(import_module(f"renewal.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
