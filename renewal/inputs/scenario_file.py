"""From the text of `scenario.toml` to a checked `Scenario`."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from renewal.inputs.catalogue import readable_tables
from renewal.inputs.cells.units import convertible_units, factors
from renewal.inputs.files.decoding import decode
from renewal.inputs.limits import DEFAULT_LIMITS, Limits
from renewal.inputs.names import nearest, word_key
from renewal.inputs.reporting import quoted
from renewal.inputs.scenario import Scenario
from renewal.inputs.schema import ANY_NAME, ANY_POSITION, scenario_keys
from renewal.kinds import KINDS
from renewal.messages import InputError, Notices, Place, listed

SCENARIO_FILE = "scenario.toml"
KeyPath = tuple[str | int, ...]

_MOST_ERRORS = 30
_AT_LINE = re.compile(r"\s*\(at (?:line (\d+), column \d+|end of document)\)")
# By the first word of pydantic's name for the fault.
_WRONG_TYPE = {
    "float": "inputs.key_needs_number",
    "finite": "inputs.key_needs_number",
    "int": "inputs.key_needs_whole",
    "string": "inputs.key_needs_text",
    "bool": "inputs.key_needs_flag",
    "list": "inputs.key_needs_list",
    "tuple": "inputs.key_needs_list",
    "dict": "inputs.key_needs_table",
    "model": "inputs.key_needs_table",
}
_SIGNS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}


def read_toml(data: bytes, file: str, notices: Notices) -> dict[str, Any]:
    """A TOML file in any of the encodings that tables may have."""
    text = decode(data, file, notices).replace("\N{NO-BREAK SPACE}", " ")  # as copied from a web page
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = _AT_LINE.search(str(error))
        place = Place(file, int(line[1]) if line and line[1] else None)
        raise InputError.of("inputs.bad_toml", place, reason=quoted(_AT_LINE.sub("", str(error)))) from None


def validate_scenario(
    given: Mapping[str, Any], file: str = SCENARIO_FILE, limits: Limits = DEFAULT_LIMITS
) -> Scenario:
    """The scenario, or an `InputError` with all its faults."""
    notices, place = Notices(), Place(file)
    try:
        scenario = Scenario.model_validate(given)
    except ValidationError as error:
        for path, fault in list(_most_telling(error.errors(), given).items())[:_MOST_ERRORS]:
            _report(path, fault, place, notices)
        raise InputError(notices) from None
    if "appraisal_years" not in given and scenario.years > scenario.appraisal_years:
        scenario = scenario.model_copy(update={"appraisal_years": scenario.years})
    _check_years(scenario, limits, place, notices)
    if scenario.kind in KINDS:
        _check_tables(scenario, place, notices)
    else:
        notices.error(
            "inputs.key_needs_one_of", place, key="kind", value=quoted(scenario.kind), known=listed(KINDS)
        )
    notices.raise_errors()
    return scenario


def _most_telling(faults: Iterable[ErrorDetails], given: Any) -> dict[KeyPath, ErrorDetails]:
    """One fault for each key. A key that takes a figure or a list fails as both; the nearer miss is kept."""
    chosen: dict[KeyPath, ErrorDetails] = {}
    for fault in faults:
        path = _path(fault, given)
        if path not in chosen or (
            chosen[path]["type"].endswith("_type") and not fault["type"].endswith("_type")
        ):
            chosen[path] = fault
    parents = {path[:-1] for path in chosen}
    return {path: fault for path, fault in chosen.items() if path not in parents}


def _path(fault: ErrorDetails, given: Any) -> KeyPath:
    """The key as the user wrote it, without the names of types that pydantic adds."""
    path: list[str | int] = []
    for part in fault["loc"]:
        if part in given if isinstance(given, Mapping) else isinstance(given, list) and isinstance(part, int):
            path.append(part)
            given = given[part]
    return (*path, fault["loc"][-1]) if fault["type"] == "missing" else tuple(path)


def _spelled(path: KeyPath) -> str:
    return quoted(
        "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")
    )


def _report(path: KeyPath, fault: ErrorDetails, place: Place, notices: Notices) -> None:
    kind, context = fault["type"], fault.get("ctx", {})
    values = {"key": _spelled(path), "value": quoted(fault["input"])}
    if "." in kind:  # a validator's own message
        notices.error(kind, place, **(values | context))
    elif kind == "extra_forbidden":
        _report_unknown_key(path, place, notices)
    elif kind == "missing":
        code = "inputs.no_kind" if path == ("kind",) else "inputs.key_missing"
        notices.error(code, place, key=values["key"], known=listed(KINDS))
    elif signs := [f"{sign} {quoted(context[name])}" for name, sign in _SIGNS.items() if name in context]:
        notices.error("inputs.key_out_of_range", place, bound=signs[0], **values)
    elif kind == "literal_error":
        notices.error(
            "inputs.key_needs_one_of", place, known=context["expected"].replace(" or ", ", "), **values
        )
    elif kind.endswith(("_type", "_parsing", "_number", "_float")) and kind.split("_")[0] in _WRONG_TYPE:
        notices.error(_WRONG_TYPE[kind.split("_")[0]], place, **values)
    else:
        notices.error(
            "inputs.key_invalid", place, reason=fault["msg"].removeprefix("Value error, "), **values
        )


def _report_unknown_key(path: KeyPath, place: Place, notices: Notices) -> None:
    name, every = str(path[-1]), [key.path for key in scenario_keys()]
    siblings = [known[-1] for known in every if _is_same_table(known[:-1], path[:-1])]
    homes = sorted((known[:-1] for known in every if known[-1] == name), key=len)
    if homes[:1] == [()]:
        notices.error("inputs.key_belongs_on_top", place, key=_spelled(path), name=name)
    elif homes and not nearest(name, siblings, closeness=0.8):
        table = ".".join(homes[0]).replace(ANY_NAME, "NAME")
        table = (
            f"[[{table.removesuffix('.' + ANY_POSITION)}]]" if homes[0][-1] == ANY_POSITION else f"[{table}]"
        )
        notices.error("inputs.key_belongs_under", place, key=_spelled(path), table=table)
    else:
        _report_unknown(path, siblings, place, notices)


def _is_same_table(known: tuple[str, ...], given: KeyPath) -> bool:
    return len(known) == len(given) and all(
        part in (ANY_NAME, ANY_POSITION, other) for part, other in zip(known, given, strict=True)
    )


def _report_unknown(path: KeyPath, known: list[str], place: Place, notices: Notices) -> None:
    if suggestion := nearest(str(path[-1]), known):
        notices.error("inputs.key_misspelt", place, key=_spelled(path), nearest=suggestion)
    else:
        notices.error("inputs.key_unknown", place, key=_spelled(path), known=listed(known, 30))


def _check_years(scenario: Scenario, limits: Limits, place: Place, notices: Notices) -> None:
    years, last = scenario.years, scenario.plan_years[-1]
    if years > limits.years:
        notices.error("inputs.too_many_years", place, years=years, most=limits.years)
    if scenario.appraisal_years < years:
        notices.error("inputs.short_appraisal", place, years=years)
    if isinstance(scenario.budget, list) and len(scenario.budget) != years:
        notices.error("inputs.budget_length", place, count=len(scenario.budget), years=years)
    if (scenario.reliability.from_year or last) > last:
        notices.error("inputs.norm_after_plan", place, year=scenario.reliability.from_year, last=last)


def _check_tables(scenario: Scenario, place: Place, notices: Notices) -> None:
    specs = readable_tables(scenario.kind)
    for table, settings in scenario.tables.items():
        if table not in specs:
            _report_unknown(("tables", table), list(specs), place, notices)
            continue
        columns = specs[table].columns
        for part in ("columns", "units", "fill"):
            for name in [name for name in getattr(settings, part) if name not in columns][:_MOST_ERRORS]:
                _report_unknown(("tables", table, part, name), list(columns), place, notices)
        for name, unit in settings.units.items():
            if name in columns and word_key(unit) not in factors(columns[name].unit):
                known = ", ".join(convertible_units(columns[name].unit)) or columns[name].unit or "–"
                key = _spelled(("tables", table, "units", name))
                notices.error("inputs.key_needs_one_of", place, key=key, value=quoted(unit), known=known)
