"""Names in one table that point at the rows of another."""

import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from renewal.inputs.catalogue import readable_tables
from renewal.inputs.names import name_keys, nearest
from renewal.inputs.project import Table
from renewal.inputs.reporting import MOST_REPEATS, quoted, report_duplicates
from renewal.messages import Notices, Place, listed
from solver_models.arrays import Flags, Texts

# What a spreadsheet does to an id that it takes for a number: 007 becomes 7 or 7.0.
_AS_NUMBER = re.compile(r"0*(\d+?)(?:[.,]0+)?", re.ASCII)
_MOST_COMPARED = 20_000
_UNKNOWN = {
    "sections": "inputs.unknown_section",
    "consumers": "inputs.unknown_consumer",
    "nodes": "inputs.unknown_node",
}


def resolved(names: Texts, known: Texts, place: Place, notices: Notices) -> tuple[Texts, Flags]:
    """The names as `known` spells them, and which are not there. A loose match must be the only one."""
    unknown: Flags = ~pd.Index(names, dtype=object).isin(known) & (names != "")
    if not unknown.any():
        return names, unknown
    by_key: dict[str, str] = {}
    known = pd.unique(known)
    for key, name in zip(_keys(known.tolist()), known.tolist(), strict=True):
        by_key[key] = "" if key in by_key else name
    strays = list(dict.fromkeys(names[unknown].tolist()))
    found = {name: by_key[key] for name, key in zip(strays, _keys(strays), strict=True) if by_key.get(key)}
    if found:
        pairs = listed(f"{quoted(name)} → {quoted(meant)}" for name, meant in found.items())
        notices.warn("inputs.names_matched", place, count=len(found), pairs=pairs)
    spelled = names.copy()
    spelled[unknown] = [found.get(name, name) for name in names[unknown]]
    return spelled, unknown & (spelled == names)


def _with_references(table: Table, column: str, known: Texts, code: str | None, notices: Notices) -> Table:
    """The table with that column resolved; with a `code`, each name that is not there is an error."""
    names, unknown = resolved(table.texts(column), known, table.place(column), notices)
    if code:
        report_unknown(code, names, unknown, known, lambda row: table.place(column, row), notices)
    return table.with_columns(**{column: names})


def with_all_references(tables: Mapping[str, Table], kind: str, notices: Notices) -> dict[str, Table]:
    """Every column that the catalogue says `refers` to something, resolved."""
    links = [tables[name] for name in ("sections", "connectors") if name in tables]
    columns = {
        "sections": [tables["sections"].texts("id")],
        "consumers": [tables["consumers"].texts("id")] if "consumers" in tables else [],
        "nodes": [table.texts(end) for table in links for end in ("from_node", "to_node") if table.has(end)],
    }
    result = dict(tables)
    for name, table in tables.items():
        for column in readable_tables(kind)[name].columns.values():
            if column.refers and table.has(column.name) and columns[column.refers]:
                known = np.concatenate(columns[column.refers])
                code = None if column.strays else _UNKNOWN[column.refers]
                result[name] = _with_references(result[name], column.name, known, code, notices)
                if column.unique and table.frame[column.name].is_unique:  # two spellings may now be one
                    report_duplicates(result[name], column.name, notices)
    return result


def check_ids_given(tables: Mapping[str, Table], kind: str, notices: Notices) -> None:
    """Where the register's own numbers are not read, a log's numbers would find the wrong sections."""
    referring = [
        table.file
        for name, table in tables.items()
        if name == "attributes"
        or any(column.refers == "sections" for column in readable_tables(kind)[name].columns.values())
    ]
    if referring and not tables["sections"].has("id"):
        notices.warn("inputs.matched_by_position", tables["sections"].place(), files=listed(referring))


def report_unknown(
    code: str, names: Texts, unknown: Flags, known: Texts, place: Callable[[int], Place], notices: Notices
) -> None:
    rows = np.flatnonzero(unknown).tolist()
    for row in rows[:MOST_REPEATS]:
        suggestion = nearest(names[row], pd.unique(known)[:_MOST_COMPARED].tolist())
        hint = f" ({quoted(suggestion)}?)" if suggestion else ""
        notices.error(code, place(row), value=quoted(names[row]), hint=hint)
    if rest := rows[MOST_REPEATS:]:
        notices.error(
            "inputs.more_names", place(rest[0]), count=len(rest), names=listed(map(quoted, names[rest]))
        )


def _keys(names: Sequence[str]) -> list[str]:
    return [number[1] if (number := _AS_NUMBER.fullmatch(key)) else key for key in name_keys(names)]
