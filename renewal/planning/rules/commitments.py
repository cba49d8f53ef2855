"""Works that must be done: in a given year, by a given year, or at some time in the plan."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from renewal.inputs.scenario.rules import Committed, Due
from renewal.inputs.selection import SCENARIO
from renewal.messages import Place, listed
from renewal.planning.rules.scope import Scope
from renewal.planning.terms import Restriction
from solver_models.arrays import Flags, Integers

_WHOLE = 1 - 1e-6


@dataclass(frozen=True, eq=False)
class _Demand:
    """Each section has one of the actions in `year` or, unless `exact`, before it."""

    rule: str
    place: Place
    sections: Integers
    actions: Flags
    year: int
    exact: bool


def apply(scope: Scope) -> None:
    demands: dict[str, Sequence[Committed | Due]] = {
        "committed": scope.rules.committed,
        "due": scope.rules.due,
    }
    for key, entries in demands.items():
        for number, entry in enumerate(entries, 1):
            rule = f"rules.{key}[{number}]"
            sections = scope.selector.select(entry, rule)
            actions = scope.actions(None if entry.action is None else [entry.action], rule)
            if entry.year is None:
                still_open = sections[scope.model.open_share[sections] > 0]
                _restrict(scope, rule, still_open, actions, np.ones(len(scope.years), bool))
            else:
                _add(scope, _Demand(rule, SCENARIO, sections, actions, entry.year, key == "committed"))
    for column, exact in (("committed_year", True), ("latest_year", False)):
        given = scope.register.numbers(column)
        for year in np.unique(given[~np.isnan(given)]):
            sections = np.flatnonzero(given == year)
            rule, place = f"{column} = {year:.0f}", scope.register.place(column, sections[0])
            _add(scope, _Demand(rule, place, sections, scope.actions(None, rule), int(year), exact))


def _add(scope: Scope, demand: _Demand) -> None:
    years, ids, place = scope.years, scope.model.section_ids, demand.place
    if demand.year > years[-1]:
        scope.notices.warn("rules.after_plan", place, rule=demand.rule, year=demand.year, last=years[-1])
        return
    done = _fulfilled(scope, demand)
    if done.any():
        scope.notices.assume(
            "rules.fulfilled", place, rule=demand.rule, sections=listed(ids[demand.sections[done]])
        )
    left, year = demand.sections[~done], max(demand.year, years[0])
    if demand.year < year and len(left):
        scope.notices.warn("rules.late", place, rule=demand.rule, sections=listed(ids[left]), year=year)
    _restrict(scope, demand.rule, left, demand.actions, years == year if demand.exact else years <= year)


def _fulfilled(scope: Scope, demand: _Demand) -> Flags:
    """[section of the demand]: whether it was met before the plan, by `[[done]]` or by being laid anew."""
    model, share = scope.model, np.zeros(len(scope.register))
    names = {action.name for action, counts in zip(model.actions, demand.actions, strict=True) if counts}
    for work in scope.scenario.done:
        if work.action in names and (not demand.exact or work.year >= demand.year):
            share[model.section_index[work.section]] += work.share
    relaid = (demand.year < scope.years[0]) & (scope.register.numbers("year_laid") >= demand.year)
    fulfilled: Flags = ((share >= _WHOLE) | relaid)[demand.sections]
    return fulfilled


def _restrict(scope: Scope, rule: str, sections: Integers, actions: Flags, years: Flags) -> None:
    counts = np.append(False, actions)

    def allows(schedules: Integers) -> Flags:
        return np.asarray(counts[schedules[:, :, years]].any(axis=2))

    if len(sections):
        scope.terms.restrictions.append(Restriction(rule, scope.pieces_of(sections), allows))
