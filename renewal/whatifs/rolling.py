"""The scenario a year on: works marked as done, lists moved along, prices and money brought forward."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from renewal.inputs.editing import apply_edits
from renewal.inputs.merging import merged
from renewal.inputs.project import Project
from renewal.inputs.scenario import Scenario
from renewal.inputs.scenario.edits import Edits, SectionEdit
from renewal.inputs.selection import Selector
from renewal.messages import Notices
from renewal.planning.evaluation import Evaluation
from renewal.planning.terms import Terms
from solver_models.arrays import Integers


def first_year_done(evaluation: Evaluation, not_done: Collection[str]) -> Integers:
    """[piece, plan year]: the schedule's first year alone, without these sections."""
    terms, done = evaluation.terms, evaluation.terms.no_works()
    skipped = np.isin(terms.section, [terms.model.section_index[name] for name in not_done])
    done[~skipped, 0] = evaluation.schedule[~skipped, 0]
    return done


def next_overrides(terms: Terms, done: Integers) -> dict[str, Any]:
    """The keys of the scenario that change once the works in `done` are finished and a year has passed."""
    scenario, register = terms.model.scenario, terms.model.project.sections
    unspent = {
        limit.name: max(0.0, float((limit.most - terms.use(limit, done))[0])) for limit in terms.limits
    }
    carried = {name: left * scenario.rules.carry_over for name, left in unspent.items()}
    overrides: dict[str, Any] = {
        "first_year": scenario.first_year + 1,
        "budget": _moved(scenario.budget, scenario.years, carried["budget"]),
        "done": [work.model_dump() for work in scenario.done] + _done_works(terms, done),
        "rules": _next_rules(terms, done, unspent, carried),
        "edits": _next_edits(scenario),
    }
    if register.has("tonnage_mt"):
        overrides["track"] = {"tonnage_year": scenario.track.tonnage_year or scenario.first_year}
    return {key: value for key, value in overrides.items() if value != {}}


def next_project(project: Project, overrides: dict[str, Any]) -> Project:
    """What `load` gives with these overrides, without reading the files again."""
    earlier, notices = project.scenario, Notices(project.notices)
    scenario = Scenario.model_validate(merged(earlier.model_dump(exclude_unset=True), overrides))
    if np.isfinite(project.sections.numbers("failure_rate_per_km_year")).any():
        notices.assume("whatifs.rates_as_given", year=scenario.first_year)
    further = Edits(sections=scenario.edits.sections[len(earlier.edits.sections) :])
    edited = apply_edits(replace(project, scenario=scenario.model_copy(update={"edits": further})))
    return replace(edited, scenario=scenario, notices=tuple(notices))


def _done_works(terms: Terms, done: Integers) -> list[dict[str, Any]]:
    model, shares = terms.model, dict[tuple[int, int], float]()
    for piece in np.flatnonzero(done[:, 0]):
        key = terms.section[piece], done[piece, 0] - 1
        shares[key] = shares.get(key, 0) + terms.share[piece] * model.open_share[key[0]]
    return [
        {
            "section": model.section_ids[section],
            "action": model.actions[action].name,
            "year": model.scenario.first_year,
            "share": min(1.0, float(share)),
        }
        for (section, action), share in shares.items()
    ]


def _moved(by_year: Any, years: int, carried: float = 0.0) -> Any:
    """A list by year loses its first figure and repeats its last; carried money joins the new first year."""
    if not carried and not isinstance(by_year, list):
        return by_year
    figures = by_year if isinstance(by_year, list) else [by_year] * years
    first, *later = [*figures[1:], figures[-1]]
    return [first + carried, *later]


def _growth(scenario: Scenario) -> float:
    return 1 + float(np.ravel(scenario.rules.inflation)[0])


def _next_rules(
    terms: Terms, done: Integers, unspent: dict[str, float], carried: dict[str, float]
) -> dict[str, Any]:
    scenario = terms.model.scenario
    earlier, rules = (scenario.rules.model_dump(exclude_none=True) for _ in range(2))
    for table in (rules, *rules["caps"]):
        for key in table.keys() & {"inflation", "max_km_per_year", "budget", "km_per_year"}:
            table[key] = _moved(table[key], scenario.years)
    for number, cap in enumerate(rules["caps"], 1):
        if "total" in cap:
            cap["total"] = unspent[f"rules.caps[{number}].total"]
    for number, pot in enumerate(rules["pots"], 1):
        pot["budget"] = _moved(
            pot["budget"], scenario.years, carried[f"rules.pots[{number}] ({pot['name']})"]
        )
    rules["mobilisation"] *= _growth(scenario)
    rules["committed"] = _still_committed(terms, done)
    return {key: value for key, value in rules.items() if value != earlier[key]}


def _still_committed(terms: Terms, done: Integers) -> list[dict[str, Any]]:
    """A commitment without a year speaks of the plan's own years, so what has met it is taken out of it."""
    model, entries = terms.model, []
    selector = Selector(model.project.sections, Notices())
    for entry in model.scenario.rules.committed:
        codes = [code for code, action in enumerate(model.actions, 1) if entry.action in (None, action.name)]
        met = np.logical_and.reduceat(np.isin(done[:, 0], codes), terms.first_piece)
        sections, table = selector.select(entry, ""), entry.model_dump(exclude_none=True)
        if entry.year is not None or not met[sections].any():
            entries.append(table)
        elif not met[sections].all():
            entries.append(table | {"sections": model.section_ids[sections[~met[sections]]].tolist()})
    return entries


def _next_edits(scenario: Scenario) -> dict[str, Any]:
    edits, changes = scenario.edits, {}
    if edits.links:
        laid = {"year_laid": scenario.first_year}
        changes["links"] = [laid | link.model_dump(exclude_none=True) for link in edits.links]
    if _growth(scenario) != 1:
        dearer = SectionEdit(price_factor=_growth(scenario))
        changes["sections"] = [edit.model_dump(exclude_none=True) for edit in (*edits.sections, dearer)]
    return changes
