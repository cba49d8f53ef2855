"""The names of nodes: one spelling for each, and one node for each dead end."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from renewal.inputs.names import name_keys
from renewal.inputs.project import Table
from renewal.inputs.register.sections import distinct_names
from renewal.inputs.reporting import quoted, report_rows
from renewal.messages import Notices, listed
from solver_models.arrays import Flags, Integers, Texts

ENDS = ("from_node", "to_node")


def ends_of(links: Mapping[str, Table]) -> Texts:
    """[link, 2]: the nodes of the sections, then of the connectors."""
    return np.vstack([np.column_stack([table.texts(end) for end in ENDS]) for table in links.values()])


def has_both_ends(sections: Table, notices: Notices) -> bool:
    """Whether every section has its two nodes; a register must give all of them or none."""
    if sections.has(ENDS[0]) != sections.has(ENDS[1]):
        notices.error("inputs.one_end_only", sections.place(), name=ENDS[sections.has(ENDS[0])])
    if not all(map(sections.has, ENDS)):
        return False
    ids, gaps = sections.texts("id"), {end: sections.texts(end) == "" for end in ENDS}
    for end, empty in gaps.items():
        report_rows(
            notices, "inputs.no_node", sections, end, empty, lambda row: {"section": quoted(ids[row])}
        )
    return not any(empty.any() for empty in gaps.values())


def with_names_joined(links: Mapping[str, Table], notices: Notices) -> dict[str, Table]:
    """Each node under its most frequent spelling."""
    codes, names = pd.factorize(ends_of(links).ravel())
    keys = name_keys(names.tolist())
    if len(set(keys)) == len(keys):
        return dict(links)
    spellings: dict[str, list[str]] = defaultdict(list)
    for position in np.argsort(-np.bincount(codes), kind="stable").tolist():
        spellings[keys[position]].append(names[position])
    groups = [group for group in spellings.values() if len(group) > 1]
    shown = listed((" = ".join(map(quoted, group[:5])) for group in groups), 20)
    notices.warn("inputs.names_joined", links["sections"].place(), count=len(groups), names=shown)
    usual = {other: group[0] for group in groups for other in group[1:]}
    return {
        name: table.with_columns(
            **{end: np.array([usual.get(node, node) for node in table.texts(end)], object) for end in ENDS}
        )
        for name, table in links.items()
    }


def check_self_loops(sections: Table, notices: Notices, *, drawn: bool) -> None:
    """Typed by hand, such a section is a slip; in a drawing it is a closed line or a very short one."""
    ids, start = sections.texts("id"), sections.texts(ENDS[0])
    looped = start == sections.texts(ENDS[1])
    if not drawn:
        report_rows(
            notices,
            "inputs.self_loop",
            sections,
            ENDS[1],
            looped,
            lambda row: {"section": quoted(ids[row]), "node": quoted(start[row])},
        )
    elif looped.any():
        notices.warn(
            "inputs.drawn_loops",
            sections.place(),
            count=looped.sum(),
            sections=listed(map(quoted, ids[looped])),
        )


def check_twins(sections: Table, ends: Integers, notices: Notices) -> None:
    """A supply and a return pipe in two rows, or a row entered twice, would pass for a reserve."""
    length_m = sections.numbers("length_m")
    same = pd.DataFrame({"one": ends.min(axis=1), "other": ends.max(axis=1), "length_m": length_m})
    rows = np.flatnonzero(same.duplicated().to_numpy() & (length_m > 0))
    if len(rows):
        shown = listed(map(quoted, sections.texts("id")[rows]))
        notices.warn("inputs.twins", sections.place(position=int(rows[0])), count=len(rows), sections=shown)


def with_dead_ends_split(links: Mapping[str, Table], far_end: str, shared: Flags, notices: Notices) -> Table:
    sections = links["sections"]
    names = sections.texts(far_end).copy()
    groups = pd.Series(names[shared], dtype=object).groupby(names[shared], sort=False)
    numbered = [f"{name} ({count + 1})" for name, count in zip(names[shared], groups.cumcount(), strict=True)]
    others = pd.unique(ends_of(links).ravel())
    given = np.concatenate([np.full(len(numbered), "", object), others])
    names[shared] = distinct_names(given, np.array(numbered, object))[: len(numbered)]
    place = sections.place(far_end, int(shared.argmax()))
    notices.assume(
        "inputs.dead_ends_split",
        place,
        names=listed(f"{quoted(name)} × {size}" for name, size in groups.size().items()),
    )
    return sections.with_columns(**{far_end: names})
