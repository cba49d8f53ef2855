"""Telling the user how a table's headers were taken."""

from renewal.inputs.catalogue import TableSpec
from renewal.inputs.cells.units import convertible_units, factors
from renewal.inputs.names import word_key
from renewal.inputs.reporting import quoted
from renewal.inputs.scenario.tables import TableSettings
from renewal.inputs.tables.headers import CHOSEN, HeaderMatcher, Match
from renewal.inputs.tables.layout import Layout
from renewal.messages import Notices, Place, listed

_MOST_HINTS = 50


def report_matches(
    layout: Layout, spec: TableSpec, settings: TableSettings, place: Place, notices: Notices
) -> None:
    matches = [(layout.headers[found.position], found.match) for found in layout.columns.values()]
    guessed = [(header, match) for header, match in matches if match.rank != CHOSEN]
    pairs = [
        f"{quoted(header)} → {match.column.name}"
        for header, match in guessed
        if word_key(header) != word_key(match.column.name)
    ]
    if pairs:
        notices.assume("inputs.headers_read", place, pairs="; ".join(pairs))
    has_feet = any(_is_imperial(match, settings) for _, match in matches)
    for header, match in matches:
        name, at = match.column.name, place._replace(column=header)
        if name in settings.units:
            continue
        if match.qualifier and match.factor is None and convertible_units(match.column.unit):
            continue  # an unknown unit, which is an error
        if match.qualifier and match.rank != CHOSEN:
            notices.warn("inputs.qualified", at, table=spec.name, name=name)
        elif has_feet and match.factor is None and match.column.unit == "m":
            notices.warn("inputs.metres_among_feet", at, table=spec.name, name=name)
    _report_unread(layout, spec, settings, place, notices)


def _is_imperial(match: Match, settings: TableSettings) -> bool:
    sizes, stated = factors(match.column.unit), settings.units.get(match.column.name)
    factor = sizes[word_key(stated)] if stated else match.factor
    return factor is not None and factor in (sizes.get("ft"), sizes.get("in"))


def _report_unread(
    layout: Layout, spec: TableSpec, settings: TableSettings, place: Place, notices: Notices
) -> None:
    kept_by = set(map(word_key, settings.keep))
    unread = [header for header in layout.unread if word_key(header) not in kept_by]
    if not unread:
        return
    notices.assume("inputs.headers_unread", place, table=spec.name, headers=listed(map(quoted, unread), 30))
    matcher = HeaderMatcher(spec, settings)
    for header in unread[:_MOST_HINTS]:
        if (column := matcher.resembled(header)) and column.name not in layout.found:
            at = place._replace(column=header)
            notices.warn("inputs.header_resembles", at, table=spec.name, name=column.name)
