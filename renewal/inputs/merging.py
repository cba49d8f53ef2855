"""Laying one nested dictionary over another."""

from collections.abc import Mapping
from typing import Any


def merged(base: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Tables merge key by key. Neither argument is changed.

    Anything else is replaced: a list too, and a table by diameter, whose points make one curve.
    """
    result = dict(base)
    for key, value in overrides.items():
        both_tables = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both_tables and not _is_curve(value) else value
    return result


def without_nulls(settings: Mapping[str, Any], depth: int = 5) -> dict[str, Any]:
    """None, which only an override can hold, gives a key back its default."""
    return {
        key: without_nulls(value, depth - 1) if depth and isinstance(value, Mapping) else value
        for key, value in settings.items()
        if value is not None
    }


def _is_curve(table: Mapping[Any, Any]) -> bool:
    return bool(table) and all(str(key).replace(".", "", 1).isdigit() for key in table)
