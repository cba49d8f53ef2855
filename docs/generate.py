"""Write columns.md from the catalogue and scenario.md from the schema: `python docs/generate.py`."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from renewal.inputs.catalogue import Column, TableSpec, catalogue
from renewal.inputs.cells.units import convertible_units
from renewal.inputs.schema import ANY_NAME, ANY_POSITION, Key, scenario_keys

_MARK = "<!-- Written by docs/generate.py. -->"
_COLUMNS_INTRODUCTION = """\
Every table and column that is read. Only `sections` is required; within a table, the columns in bold are.
[Inputs](inputs.md) says how files are found and how headers are matched. A model may need more than its
table does: `renewal check` says so."""
_SCENARIO_INTRODUCTION = """\
Every key of `scenario.toml`. Only `kind` is required; planning also needs `budget`, here or as `--budget`.
An unknown key is an error that suggests the nearest known one. Prices and actions that are left out take the
defaults of the kind of asset, and `renewal check` lists them as assumptions.

```toml
kind = "heat"
sources = ["Boiler house"]
first_year = 2027
budget = 80_000_000

[reliability]
from_year = 2030

[[actions]]
name = "relay"
cost_per_m = { 50 = 22_000, 400 = 95_000 }
```

Where a price or an amount may be a table, like this `cost_per_m`, its keys are diameters in mm. It is linear
between its points and flat beyond them. The keys of the top level must stand above the first `[table]`."""
_SIGNS = {"exclusiveMinimum": ">", "minimum": "≥", "exclusiveMaximum": "<", "maximum": "≤"}
_TYPES = {"integer": "whole number", "string": "text", "boolean": "true or false"}
_NO_REAL_BOUND = 1e15


def pages() -> dict[str, str]:
    tables = [part for table in catalogue().values() for part in _table_parts(table)]
    return {
        "columns.md": _page("Tables and columns", _COLUMNS_INTRODUCTION, [*tables, *_unit_parts()]),
        "scenario.md": _page("The scenario", _SCENARIO_INTRODUCTION, _scenario_parts()),
    }


def _page(title: str, introduction: str, parts: Iterable[str]) -> str:
    return "\n\n".join([f"# {title}", _MARK, introduction, *parts]) + "\n"


def _grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _table_parts(table: TableSpec) -> list[str]:
    kinds = f" Read for {_code(table.kinds)}." if table.kinds else ""
    names = f" Its file or sheet may also be called: {', '.join(table.synonyms)}." if table.synonyms else ""
    parts = [f"## {table.name}", f"{table.en}.{kinds}{names}"]
    by_kinds: dict[tuple[str, ...], list[Column]] = defaultdict(list)
    for column in table.columns.values():
        by_kinds[tuple(sorted(column.kinds))].append(column)
    for only, columns in by_kinds.items():
        parts += [f"For {_code(only)}:"] if only else []
        parts.append(
            _grid(["Column", "Unit", "Meaning", "If empty", "Other headers"], map(_column_row, columns))
        )
    return parts


def _column_row(column: Column) -> list[str]:
    name = f"**`{column.name}`**" if column.required else f"`{column.name}`"
    meaning = f"{column.en}. Values: {_code(column.values)}" if column.values else column.en
    default = f"{column.default:g}" if isinstance(column.default, float) else column.default or ""
    return [name, column.unit, meaning, default, "; ".join(column.synonyms)]


def _unit_parts() -> list[str]:
    units = (column.unit for table in catalogue().values() for column in table.columns.values())
    families = dict.fromkeys(_code(family) for unit in units if len(family := convertible_units(unit)) > 1)
    introduction = (
        "A column may be given in any unit of its line, in English or Russian: in its header, in a cell,\n"
        "or in `units` of the scenario. A tonne of water is taken for a cubic metre."
    )
    return ["## Units", introduction, "\n".join(f"- {family}" for family in families)]


def _scenario_parts() -> list[str]:
    by_table: dict[tuple[str, ...], list[Key]] = defaultdict(list)
    for key in scenario_keys():
        if not key.is_table:
            by_table[key.path[:-1]].append(key)
    meanings = {key.path: key.field.description for key in scenario_keys()}
    # Tables with the same keys, like the elements of track, are shown once.
    alike: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for table, keys in by_table.items():
        alike[_grid(["Key", "Value", "Default", "Meaning"], map(_key_row, keys))].append(table)
    parts = []
    for grid, tables in sorted(alike.items(), key=lambda item: item[1] != [()]):
        said = [
            meanings.get(tuple(part for part in table if part not in (ANY_NAME, ANY_POSITION)))
            for table in tables
        ]
        parts += [
            f"## {', '.join(map(_heading, tables))}",
            *([f"{'. '.join(filter(None, said))}."] * any(said)),
            grid,
        ]
    return parts


def _heading(table: tuple[str, ...]) -> str:
    name = ".".join(part for part in table if part != ANY_POSITION).replace(ANY_NAME, "NAME")
    return "The top level" if not table else f"`[[{name}]]`" if table[-1] == ANY_POSITION else f"`[{name}]`"


def _key_row(key: Key) -> list[str]:
    field = key.field
    default = "required" if field.is_required() else ""
    if not (field.is_required() or field.default_factory or field.default in (None, [], {})):
        default = f"`{json.dumps(field.default)}`"
    schema = TypeAdapter(field.rebuild_annotation()).json_schema()
    return [f"`{key.path[-1]}`", _value(schema), default, field.description or ""]


def _value(schema: dict[str, Any]) -> str:
    if "anyOf" in schema:
        choices = [choice for choice in schema["anyOf"] if choice.get("type") != "null"]
        shown = [_value(choice) for choice in choices]
        return " or ".join([shown[0], *(other.removesuffix(f" of {shown[0]}") for other in shown[1:])])
    if "enum" in schema:
        return ", ".join(f'`"{choice}"`' for choice in schema["enum"])
    if schema["type"] == "array":
        return f"list of {_value(schema['items'])}"
    if schema["type"] == "object":
        return f"table of {_value(schema['additionalProperties'])}"
    bounds = [
        f"{sign} {schema[name]:g}"
        for name, sign in _SIGNS.items()
        if abs(schema.get(name, _NO_REAL_BOUND)) < _NO_REAL_BOUND
    ]
    return f"{_TYPES.get(schema['type'], schema['type'])} {', '.join(bounds)}".strip()


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8", newline="\n")
