"""Which pipe or track sections to renew in which year.

The names in `__all__` are the Python interface; the modules below this package are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from renewal.inputs import load
    from renewal.inputs.project import Project
    from renewal.messages import InputError
    from renewal.planning.assessment import Assessment, assess
    from renewal.planning.planner import plan
    from renewal.planning.results import Plan, Progress

__all__ = ["Assessment", "InputError", "Plan", "Progress", "Project", "assess", "load", "plan"]

# Imported on first use, so that a command pays only for the libraries it needs.
_HOMES = {
    "Assessment": "planning.assessment",
    "InputError": "messages",
    "Plan": "planning.results",
    "Progress": "planning.results",
    "Project": "inputs.project",
    "assess": "planning.assessment",
    "load": "inputs",
    "plan": "planning.planner",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'renewal' has no attribute {name!r}")
    return getattr(import_module(f"renewal.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
