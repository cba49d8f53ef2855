"""Which column of the catalogue a header names, and in what unit."""

import re
from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

from renewal.inputs.catalogue import Column, TableSpec
from renewal.inputs.cells.units import factors
from renewal.inputs.names import nearest, word_key, words
from renewal.inputs.scenario.tables import TableSettings

CHOSEN = -1
_LONGEST_HEADER = 300
# "LENGTHKM" is a name and a unit, but "DIN" is no diameter in inches, nor "Dia mm" one in metres.
_SHORTEST_GLUED_NAME = 4
_QUALIFIER = re.compile(r"[,(\[]")
_PREPOSITIONS = ("", word_key("in"), word_key("в"))
_MULTIPLES = {
    word_key(word): size
    for size, spellings in ((1e3, "тыс тысяч тысячах thousand thousands"), (1e6, "млн million millions mln"))
    for word in spellings.split()
}
_POWER_OF_TEN = re.compile(r"(?<!\d)(?:10\d*|000s?|1e\d+)$")


class Match(NamedTuple):
    column: Column
    rank: int  # of two headers for one column the lower wins; `CHOSEN` if the scenario names it
    factor: float | None = None  # into the column's unit; None where the header names no unit
    qualifier: str = ""  # what follows the name and is not understood


class HeaderMatcher:
    def __init__(self, spec: TableSpec, settings: TableSettings) -> None:
        self.spec = spec
        self._chosen: dict[str, list[Column]] = defaultdict(list)
        self._names: dict[str, list[Match]] = defaultdict(list)
        self._spellings: list[str] = []
        self._known: dict[str, list[Match]] = {}
        for column in spec.columns.values():
            if column.name not in settings.columns:
                self._learn(column)
            elif header := settings.columns[column.name]:
                self._chosen[header_key(header)].append(column)

    def matches(self, header: str) -> list[Match]:
        """The column that the whole header names; several only if the scenario says so."""
        if header not in self._known:
            self._known[header] = self._find(header) if 0 < len(header) <= _LONGEST_HEADER else []
        return self._known[header]

    def partial_matches(self, header: str) -> list[Match]:
        """The column named before a comma or a bracket, where the rest is not understood."""
        name, qualifier = split_header(header)
        found = [match for match in self.matches(name) if match.rank != CHOSEN] if qualifier else []
        return [_with_unit_at_end(match._replace(qualifier=qualifier), header) for match in found]

    def resembled(self, header: str) -> Column | None:
        """The column whose name a header seems to misspell."""
        spelling = nearest(split_header(header)[0].replace("_", " "), self._spellings, closeness=0.8)
        return self._names[word_key(spelling)][0].column if spelling else None

    def _learn(self, column: Column) -> None:
        spellings = [column.name.replace("_", " "), *column.synonyms]
        for rank, spelling in enumerate(spellings):
            # A unit at the end of a spelling is implied by it, and may be replaced by another.
            parts = words(spelling)
            cuts = [cut for cut in range(1, len(parts)) if "".join(parts[cut:]) in factors(column.unit)]
            factor = factors(column.unit)["".join(parts[cuts[0] :])] if cuts else None
            self._names["".join(parts)].append(Match(column, rank, factor))
            if cuts:
                self._names["".join(parts[: cuts[0]])].append(
                    Match(column, rank + 1, factor if rank else None)
                )
        self._spellings += spellings

    def _find(self, header: str) -> list[Match]:
        if chosen := self._chosen.get(header_key(header)):
            return [_with_unit_at_end(Match(column, CHOSEN), header) for column in chosen]
        parts = words(header)
        key, word_ends = "".join(parts), set(accumulate(map(len, parts), initial=0))
        for cut in range(len(key), 0, -1):
            if key[:cut] in self._names and not 0 < _into_word(cut, word_ends) < _SHORTEST_GLUED_NAME:
                for match in sorted(self._names[key[:cut]], key=lambda match: match.rank):
                    if whole := self._with_rest(match, key[cut:], is_word=cut in word_ends):
                        return [whole]
        return []

    def _with_rest(self, match: Match, rest: str, *, is_word: bool) -> Match | None:
        """A name may be followed by its symbol and its unit, as in «Длина участка L, м»."""
        units = factors(match.column.unit)
        for cut in range(len(rest) + 1 if is_word else 1):
            between, unit = rest[:cut], rest[cut:]
            is_symbol = any(other.column is match.column for other in self._names.get(between, ()))
            if unit in units and (is_symbol or between in _PREPOSITIONS):
                return match._replace(factor=units[unit])
            if not unit and (is_symbol or not between):
                return match
        return None


def header_key(header: str) -> str:
    return word_key(header) or header.strip()


def split_header(header: str) -> tuple[str, str]:
    """The name, and what follows its first comma or bracket."""
    name, *rest = _QUALIFIER.split(header, maxsplit=1)
    return name.strip(), "".join(rest).strip(" ()[]")


def _into_word(position: int, word_ends: set[int]) -> int:
    return position - max(end for end in word_ends if end <= position)


def _with_unit_at_end(match: Match, header: str) -> Match:
    """With «thousand» or «млн» before the unit. A power of ten may multiply or divide, so it is left open."""
    parts, units = words(header), factors(match.column.unit)
    cut = next((cut for cut in range(1, len(parts)) if "".join(parts[cut:]) in units), None)
    multiple = next((_MULTIPLES[part] for part in parts[:cut] if part in _MULTIPLES), None)
    if cut is None:
        return match if units else match._replace(factor=multiple)
    if _POWER_OF_TEN.search("".join(parts[:cut])):
        return match._replace(factor=None, qualifier=split_header(header)[1] or header)
    if multiple and words(match.qualifier)[1:] == parts[cut:]:
        match = match._replace(qualifier="")
    return match._replace(factor=units["".join(parts[cut:])] * (multiple or 1))
