"""Numbers with either decimal mark, gaps in their thousands and a unit after them."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from renewal.inputs.cells.faults import CellError
from renewal.inputs.files.grid import Cell
from renewal.inputs.names import word_key

LARGEST = 1e15
_GAP = "[ \u00a0\u2007\u2009\u202f'’]"
_NUMBER = re.compile(
    rf"(?P<sign>[-+−–]?)(?P<whole>[1-9]\d{{0,2}}(?P<group>[.,]|{_GAP})\d{{3}}(?:(?P=group)\d{{3}})*(?!\d)|\d*)"
    r"(?:(?P<mark>[.,])(?P<fraction>\d*))?(?P<exponent>[eEеЕ][-+]?\d+)?\s*(?P<unit>.*)",
    re.ASCII | re.DOTALL,
)
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_DIAMETER_SIGN = re.compile(r"(?:[dд]\s?(?:вн|[nyуунh])?|[øØ⌀∅ф])\s*[.=:-]?\s*(?=\d)", re.IGNORECASE)
_TIMES = re.compile(r"(?<=\d)\s*[xXхХ×*]\s*(?=\d)")
_INCH_FRACTION = re.compile(r'(?:(\d\d?)[ -])?([1-7])/([248]) ?(?:["″]|in\.?)', re.ASCII)
_MOST_PIPES = 4
_ORDINALS = {
    word_key(word): float(number)
    for words in ("I II III IV V", "первая вторая третья")
    for number, word in enumerate(words.split(), 1)
}


class Written(NamedTuple):
    """A number and what its spelling shows of the marks that its author uses."""

    value: float
    decimal: str = ""  # a mark that can only be the decimal one
    group: str = ""  # a mark that can only be parting thousands
    doubtful: str = ""  # a mark that may be either, as in 1,234; `value` takes it for the decimal one
    factor: float | None = None  # from a unit written in the cell itself


def parse_number(cell: Cell, units: Mapping[str, float]) -> Written:
    if isinstance(cell, float):
        return Written(cell)
    if isinstance(cell, str) and "h" in units and (clock := _CLOCK.fullmatch(cell)):
        return Written(int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600, factor=units["h"])
    found = _NUMBER.fullmatch(cell) if isinstance(cell, str) else None
    if found is None:
        raise CellError("inputs.not_a_number")
    sign, whole, group, mark, fraction, exponent, unit = found.groups("")
    factor = units.get(word_key(unit)) if unit else None
    if not (whole or fraction) or (group and group == mark) or (unit and factor is None):
        raise CellError("inputs.not_a_number")
    doubtful = ""
    if group in (".", ",") and not mark and whole.count(group) == 1:
        (whole, fraction), doubtful, group = whole.split(group), "" if exponent else group, ""
    elif group:
        whole = whole.replace(group, "")
    value = float(f"{'-' if sign.strip('+') else ''}{whole}.{fraction}e{exponent[1:] or 0}")
    return Written(value, mark, group, doubtful, factor)


def parse_class(cell: Cell, units: Mapping[str, float]) -> Written:
    """A category or a class, which is also written II or «вторая»."""
    ordinal = _ORDINALS.get(word_key(cell)) if isinstance(cell, str) else None
    return Written(ordinal) if ordinal else parse_number(cell, units)


def parse_diameter(cell: Cell, units: Mapping[str, float]) -> Written:
    """Also «Ду 100», «2×150» (two pipes of 150) and «108х4» (outer diameter and wall, so 100 inside)."""
    if not isinstance(cell, str):
        return parse_number(cell, units)
    if inches := _INCH_FRACTION.fullmatch(cell):
        return Written(int(inches[1] or 0) + int(inches[2]) / int(inches[3]), factor=units["in"])
    bare = _DIAMETER_SIGN.sub(lambda sign: "x" if _follows_digit(cell, sign.start()) else "", cell)
    parts = [parse_number(part, units) for part in _TIMES.split(bare)]
    if len(parts) > 1 and parts[0].value in range(1, _MOST_PIPES + 1):
        parts = parts[1:]
    if len(parts) == 1:
        return parts[0]
    outer, wall = parts[:2]
    if len(parts) > 2 or outer.doubtful or wall.doubtful or not 0 < wall.value < outer.value / 4:
        raise CellError("inputs.not_a_diameter")
    return wall._replace(value=outer.value - 2 * wall.value)


def is_compound_diameter(cell: Cell) -> bool:
    return isinstance(cell, str) and _TIMES.search(cell) is not None


def _follows_digit(text: str, position: int) -> bool:
    return text[max(0, position - 3) : position].rstrip()[-1:].isdigit()


class Marks(NamedTuple):
    """The marks that some numbers show to be in use."""

    decimal: frozenset[str]
    group: frozenset[str]

    @classmethod
    def of(cls, numbers: Iterable[Written]) -> "Marks":
        pairs = {(number.decimal, number.group) for number in numbers}
        return cls(frozenset(pair[0] for pair in pairs), frozenset(pair[1] for pair in pairs))

    def is_decimal(self, mark: str) -> bool | None:
        """None where the numbers do not tell."""
        as_decimal, as_group = mark in self.decimal, mark in self.group
        return as_decimal if as_decimal != as_group else None


def usual_reading(mark: str, in_file: Marks, delimiter: str) -> bool | None:
    """Whether a mark that no other number explains is the decimal one; None if only the user can tell."""
    other_is_decimal = ("," if mark == "." else ".") in in_file.decimal
    if mark == ".":
        return None if other_is_decimal else True
    if other_is_decimal:
        return False if delimiter == "," else None
    return True if delimiter == ";" else None
