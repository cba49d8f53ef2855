"""Works that are forbidden: altogether, in some years, or outside some years."""

import numpy as np

from renewal.inputs.scenario.rules import WorkSelection
from renewal.inputs.selection import SCENARIO
from renewal.planning.rules.scope import Scope
from renewal.planning.terms import Restriction
from solver_models.arrays import Flags, Integers


def apply(scope: Scope) -> None:
    for number, entry in enumerate(scope.rules.forbidden, 1):
        rule = f"rules.forbidden[{number}]"
        years = np.ones(len(scope.years), bool) if entry.years is None else _years(scope, entry.years, rule)
        _forbid_selected(scope, rule, entry, years)
    for number, window in enumerate(scope.rules.windows, 1):
        rule = f"rules.windows[{number}]"
        _forbid_selected(scope, rule, window, ~_years(scope, window.years, rule))
    earliest = scope.register.numbers("earliest_year")
    for year in np.unique(earliest[earliest > scope.years[0]]):
        rule = f"earliest_year = {year:.0f}"
        _forbid(scope, rule, np.flatnonzero(earliest == year), scope.actions(None, rule), scope.years < year)


def _years(scope: Scope, named: list[int], rule: str) -> Flags:
    years = np.isin(scope.years, named)
    if not years.any():
        scope.notices.warn(
            "rules.no_plan_year", SCENARIO, rule=rule, first=scope.years[0], last=scope.years[-1]
        )
    return years


def _forbid_selected(scope: Scope, rule: str, selection: WorkSelection, years: Flags) -> None:
    _forbid(
        scope, rule, scope.selector.select(selection, rule), scope.actions(selection.actions, rule), years
    )


def _forbid(scope: Scope, rule: str, sections: Integers, actions: Flags, years: Flags) -> None:
    counts = np.append(False, actions)

    def allows(schedules: Integers) -> Flags:
        return np.asarray(~counts[schedules[:, :, years]].any(axis=2))

    scope.terms.restrictions.append(Restriction(rule, scope.pieces_of(sections), allows))
