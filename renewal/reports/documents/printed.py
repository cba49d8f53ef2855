"""report.html. Long tables are cut to their weightiest rows, and say so; the workbook has them whole."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from renewal.reports.documents import basis, listings, summary
from renewal.reports.documents.charts import COLOURS, charts
from renewal.reports.documents.dossier import Dossier
from renewal.reports.documents.drawing import drawing
from renewal.reports.documents.listings import Listing
from renewal.reports.documents.wording import Wording

_MOST_WORKS = 500
_MOST_WHOLE_ROWS = 700
_ROWS_OF_A_CUT_TABLE = 100
_MOST_CONSUMERS = 40
_MONEY_BY_YEAR = ("year", "budget", "spend", "mobilisation", "works", "length_km", "energy_saved_kwh")
_WORKBOOK_ONLY = ("zone", "material", "rank")
_TEMPLATES = Environment(
    loader=PackageLoader(__package__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


class Group(NamedTuple):
    rows: list[tuple[str, ...]]
    totals: list[str]


@dataclass(frozen=True)
class PrintedTable:
    title: str
    note: str
    labels: list[str]
    is_text: list[bool]
    groups: list[Group]
    totals: list[str]


def render_report(dossier: Dossier) -> bytes:
    years, facts = listings.years(dossier), summary.facts(dossier)
    effects = ["year", *(name for name in years.frame.columns if name not in _MONEY_BY_YEAR)]
    missed = (listings.below_norm(dossier), listings.overdue(dossier))
    page = _TEMPLATES.get_template("report.html").render(
        words=dossier.words,
        colours=COLOURS,
        plan=dossier.plan,
        stale=dossier.is_stale,
        title=summary.title(dossier),
        subject=summary.subject(dossier),
        verdict=summary.verdict(dossier),
        proof=summary.proof(dossier),
        facts=facts,
        target=dossier.scenario.reliability.target,
        charts=charts(dossier, years.frame),
        drawing=drawing(dossier),
        money=dossier.rounded_words.money,
        spend=_rounded(
            dossier, _columns(years, "money", [name for name in _MONEY_BY_YEAR if name in years.frame])
        ),
        effects=_rounded(dossier, _columns(years, "effects", effects)),
        actions=_rounded(dossier, listings.actions(dossier)),
        savings=_rounded(dossier, listings.savings(dossier)),
        strategies=_rounded(dossier, listings.strategies(dossier)),
        missed=[_first_rows(dossier, listing, _MOST_CONSUMERS) for listing in missed],
        consumers=_consumers(dossier) if dossier.has_consumers else None,
        works=_works(dossier),
        method=basis.method(dossier),
        settings=_table(dossier, basis.settings(dossier)),
        notices=_first_rows(dossier, basis.notices(dossier), _ROWS_OF_A_CUT_TABLE),
        forms=[_form(dossier, form) for form in listings.forms(dossier)],
    )
    return page.encode()


def _table(
    dossier: Dossier, listing: Listing, words: Wording | None = None, cut: str = ""
) -> PrintedTable | None:
    if listing.frame.empty:
        return None
    words = words or dossier.words
    names = [name for name in listing.frame.columns if not (listing.by_year and name in _WORKBOOK_ONLY)]
    texts = listing.text_columns

    def cells(frame: pd.DataFrame) -> list[tuple[str, ...]]:
        blank = frame.isna() & listing.by_year
        columns = (
            [
                "" if empty else words.figure(value, name)
                for value, empty in zip(frame[name], blank[name], strict=True)
            ]
            for name in names
        )
        return list(zip(*columns, strict=True))

    def totals(frame: pd.DataFrame, label: str) -> list[str]:
        """The label, which spans the columns before the first total, then the rest."""
        first = next((place for place, name in enumerate(names) if name in listing.summed), None)
        figures = [words.figure(frame[name].sum(), name) if name in listing.summed else "" for name in names]
        return [] if first is None else [label, *figures[first:]]

    return PrintedTable(
        title=words(listing.name),
        note=f"{summary.note(dossier, listing.name)} {cut}".strip(),
        labels=[words.label(name) for name in names],
        is_text=[name in texts for name in names],
        groups=[
            Group(cells(frame), totals(frame, words("year_total", year=year)) if year else [])
            for year, frame in listing.groups()
        ],
        totals=totals(listing.frame, words("total")),
    )


def _columns(listing: Listing, name: str, columns: list[str]) -> Listing:
    return replace(listing, name=name, frame=listing.frame[columns])


def _rounded(dossier: Dossier, listing: Listing) -> PrintedTable | None:
    return _table(dossier, listing, dossier.rounded_words)


def _first_rows(dossier: Dossier, listing: Listing, most: int) -> PrintedTable | None:
    count = len(listing.frame)
    cut = dossier.words("cut", shown=most, count=float(count)) if count > most else ""
    return _table(dossier, replace(listing, frame=listing.frame.head(most)), cut=cut)


def _consumers(dossier: Dossier) -> PrintedTable | None:
    frame = listings.consumers(dossier).frame
    weakest = frame[[name for name in frame.columns if not name.startswith("p_in")]].sort_values(
        "p_before", kind="stable"
    )
    return _first_rows(dossier, Listing("consumers", weakest), _MOST_CONSUMERS)


def _form(dossier: Dossier, form: Listing) -> PrintedTable | None:
    if len(form.frame) <= _MOST_WHOLE_ROWS:
        return _table(dossier, form)
    return _first_rows(
        dossier, replace(form, frame=form.frame.sort_index(kind="stable")), _ROWS_OF_A_CUT_TABLE
    )


def _works(dossier: Dossier) -> PrintedTable | None:
    """Of a long programme, each year's costliest works and one row for the rest, so that totals hold."""
    listing = listings.works(dossier)
    if len(dossier.plan.works) <= _MOST_WORKS:
        return _table(dossier, listing)
    most = _MOST_WORKS // 2 // len(listing.groups())
    parts = []
    for year, frame in listing.groups():
        is_work = frame["section"].notna()
        ordered = frame[is_work].sort_values("cost", ascending=False, kind="stable")
        parts.append(ordered.head(most))
        if len(rest := ordered.iloc[most:]):
            label = dossier.words("other_works", count=float(len(rest)))
            parts.append(pd.DataFrame([{"year": year, "action": label, **rest[list(listing.summed)].sum()}]))
        parts.append(frame[~is_work])
    shortened = replace(listing, frame=pd.concat(parts, ignore_index=True))
    return _table(dossier, shortened, cut=dossier.words("works_cut", shown=most))
