"""Units as headers and cells spell them."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from renewal.inputs.names import word_key


@cache
def _families() -> list[dict[str, Any]]:
    return list(tomllib.loads(Path(__file__).with_name("units.toml").read_text("utf-8")).values())


def _family(unit: str) -> dict[str, Any]:
    return next((family for family in _families() if unit in family), {})


def convertible_units(unit: str) -> list[str]:
    """The units that a column in this one may be given in; none if it is only a label."""
    return list(_family(unit))


@cache
def factors(unit: str) -> dict[str, float]:
    """By the `word_key` of each spelling, what turns a value so written into this unit."""
    family = _family(unit)
    if not family:
        return {word_key(unit): 1.0} if unit else {}
    return {
        word_key(spelling): entry["size"] / family[unit]["size"]
        for name, entry in family.items()
        for spelling in (name, *entry["spellings"])
    }
