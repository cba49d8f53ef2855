"""The scenario's `[edits]`, laid over the register."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from renewal.inputs.names import name_key, name_keys
from renewal.inputs.project import Project, Table
from renewal.inputs.scenario.edits import Link, SectionEdit
from renewal.inputs.selection import SCENARIO, Selector, nearest
from renewal.messages import Notices

# What a new link takes from the section that it adjoins; nothing of that section's wear is among them.
_INHERITED = ("diameter_mm", "material", "laying", "zone", "annual_tonnage_mt", "track_class")
_REPLACED = ("valve_spacing_m", "repair_h")
# The edit's key, and the column in which the models find it.
_SCALED = {"failure_rate_factor": "rate_scale", "price_factor": "price_scale"}


def apply_edits(project: Project) -> Project:
    """Links are added as the last sections; then the changes apply, to the links too."""
    edits = project.scenario.edits
    if not edits.links and not edits.sections:
        return project
    notices, sections = Notices(project.notices), project.sections
    if edits.links:
        sections = _with_links(project, notices)
    selector = Selector(sections, notices)
    for number, edit in enumerate(edits.sections, 1):
        sections = _edited(sections, edit, f"edits.sections[{number}]", selector, notices)
    notices.raise_errors()
    return replace(project, tables={**project.tables, "sections": sections}, notices=tuple(notices))


def _edited(sections: Table, edit: SectionEdit, rule: str, selector: Selector, notices: Notices) -> Table:
    rows, changes = selector.select(edit, rule), edit.model_dump(exclude_none=True)
    columns = {}
    for key in changes.keys() & _REPLACED:
        columns[key] = sections.numbers(key)
        columns[key][rows] = changes[key]
    for key in changes.keys() & _SCALED:
        columns[_SCALED[key]] = sections.numbers(_SCALED[key], 1.0)
        columns[_SCALED[key]][rows] *= changes[key]
    if not columns:
        notices.error("rules.needs_one_of", SCENARIO, rule=rule, keys=", ".join([*_REPLACED, *_SCALED]))
    edited = sections.with_columns(**dict(sorted(columns.items())))
    overruled = np.count_nonzero(~np.isnan(edited.numbers("repair_h")[rows]))
    if edit.valve_spacing_m is not None and edit.repair_h is None and overruled:
        notices.warn("rules.valves_without_effect", SCENARIO, rule=rule, count=overruled)
    return edited


def _with_links(project: Project, notices: Notices) -> Table:
    sections, links = project.sections, project.scenario.edits.links
    if not project.has_topology:
        notices.error("rules.link_without_nodes", SCENARIO)
        return sections
    nodes = dict.fromkeys([*sections.texts("from_node"), *sections.texts("to_node")])
    by_key = dict(zip(name_keys(list(nodes)), nodes, strict=True))
    taken, rows = set(sections.texts("id")), []
    for number, link in enumerate(links, 1):
        rule, name = f"edits.links[{number}]", link.id or f"link-{number}"
        ends = {
            end: node if node in nodes else by_key.get(name_key(node), node)
            for end, node in (("from_node", link.from_node), ("to_node", link.to_node))
        }
        link, unknown = link.model_copy(update=ends), [node for node in ends.values() if node not in nodes]
        if unknown:
            notices.error(
                "rules.link_node", SCENARIO, rule=rule, node=unknown[0], near=nearest(unknown[0], nodes)
            )
        elif link.from_node == link.to_node:
            notices.error("rules.link_to_itself", SCENARIO, rule=rule)
        elif (link.year_laid or 0) > project.scenario.first_year:
            notices.error("rules.link_too_late", SCENARIO, rule=rule, first=project.scenario.first_year)
        elif name in taken:
            notices.error("rules.link_id_taken", SCENARIO, rule=rule, id=name)
        else:
            rows.append(_link_row(project, link, name, notices))
        taken.add(name)
    return _extended(sections, rows) if rows else sections


def _link_row(project: Project, link: Link, name: str, notices: Notices) -> dict[str, Any]:
    sections, year = project.sections, link.year_laid or project.scenario.first_year
    diameter_mm = sections.numbers("diameter_mm", 0)
    widest = []
    for node in (link.from_node, link.to_node):
        adjoining = np.flatnonzero(
            (sections.texts("from_node") == node) | (sections.texts("to_node") == node)
        )
        widest.append(adjoining[diameter_mm[adjoining].argmax()])
    like = sections.frame.iloc[min(widest, key=lambda position: diameter_mm[position])]
    notices.assume("rules.link_assumed", SCENARIO, id=name, year=year, like=like["id"])
    inherited = {column: like[column] for column in _INHERITED if sections.has(column)}
    new = {"id": name, "year_laid": float(year), "tonnage_mt": 0.0}
    return inherited | new | link.model_dump(exclude={"id", "cost", "year_laid"}, exclude_none=True)


def _extended(sections: Table, rows: list[dict[str, Any]]) -> Table:
    frame, count = sections.frame, len(rows)
    columns = {}
    for column in frame.columns:
        blank = {"f": np.nan, "b": False, "M": pd.NaT}.get(frame[column].dtype.kind, "")
        added = pd.Series([row.get(column, blank) for row in rows], dtype=frame[column].dtype)
        columns[column] = pd.concat([frame[column], added], ignore_index=True)
    return replace(
        sections,
        frame=pd.DataFrame(columns),
        rows=None if sections.rows is None else np.pad(sections.rows, (0, count)),
        filled={column: np.pad(marks, (0, count)) for column, marks in sections.filled.items()},
    )
