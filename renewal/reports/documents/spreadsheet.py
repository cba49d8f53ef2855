"""programme.xlsx."""

from dataclasses import replace
from io import BytesIO
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from renewal.reports.documents import basis, listings, summary
from renewal.reports.documents.charts import COLOURS, SERIES, value_ticks
from renewal.reports.documents.dossier import Dossier
from renewal.reports.documents.listings import Listing
from renewal.reports.documents.sheets import HEADER, HEADER_ROW, TITLE, Book, number_code
from renewal.reports.documents.wording import Style

_SUMMARY_WIDTHS = [66, 22, 22]
_CHART_PIXELS = {"width": 780, "height": 300}
_CHART_ROWS = 16


def render_workbook(dossier: Dossier) -> bytes:
    content = BytesIO()
    workbook = Workbook(content, {"in_memory": True})
    workbook.set_properties({"title": summary.title(dossier)})
    book = Book(workbook, dossier.words)
    front = book.add_sheet("summary")
    row = _write_summary(book, front, dossier)
    years = _with_norm(listings.years(dossier), dossier)
    book.add_listing(years, summary.note(dossier, years.name))
    for name, series in SERIES.items():
        if set(series) <= set(years.frame):
            front.insert_chart(
                row, 0, _chart(book, years, name), {"description": book.words(f"chart_{name}")}
            )
            row += _CHART_ROWS
    book.add_listing(listings.works(dossier), summary.note(dossier, "works"))
    further = [listings.consumers(dossier), listings.below_norm(dossier), listings.overdue(dossier)]
    for listing in [
        *further,
        listings.strategies(dossier),
        listings.sections(dossier),
        *listings.forms(dossier),
    ]:
        if len(listing.frame):
            book.add_listing(listing, summary.note(dossier, listing.name))
    for listing in (basis.settings(dossier), basis.notices(dossier)):
        book.add_listing(listing, summary.note(dossier, listing.name), prose=True)
    workbook.close()
    return content.getvalue()


def _with_norm(years: Listing, dossier: Dossier) -> Listing:
    """A chart draws only what stands in cells."""
    if not dossier.has_consumers:
        return years
    in_force = years.frame.index >= dossier.norm_offset
    target = np.where(in_force, dossier.scenario.reliability.target, np.nan)
    return replace(years, frame=years.frame.assign(target=target))


def _write_summary(book: Book, sheet: Any, dossier: Dossier) -> int:
    """Returns the first free row."""
    words = book.words
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)
    sheet.hide_gridlines(2)
    for column, width in enumerate(_SUMMARY_WIDTHS):
        sheet.set_column(column, column, width)
    book.write(sheet, 0, 0, summary.title(dossier), book.format(**TITLE))
    book.write_paragraph(sheet, 1, summary.subject(dossier), _SUMMARY_WIDTHS)
    if dossier.is_stale:
        book.write_paragraph(sheet, 2, words("stale"), _SUMMARY_WIDTHS, bold=True, font_color=COLOURS["norm"])
    book.write_paragraph(sheet, 3, summary.verdict(dossier), _SUMMARY_WIDTHS, bold=True)
    book.write_paragraph(sheet, 4, summary.proof(dossier), _SUMMARY_WIDTHS)
    row = 6
    for column, name in enumerate(("figure", "with_works", "without_works")):
        book.write(
            sheet, row, column, words(name), book.format(**HEADER, align="right" if column else "left")
        )
    lines = [(words.label(fact.name), *fact) for fact in summary.facts(dossier).values()]
    lines += [
        (words("saving_on", loss=loss), "saving", amount, None)
        for loss, amount in listings.savings(dossier).frame.itertuples(index=False)
    ]
    for label, name, *values in lines:
        row += 1
        book.write(sheet, row, 0, label, book.format(text_wrap=True))
        for column, value in enumerate(values, 1):
            book.write(sheet, row, column, value, book.number_format(name))
    return row + 2


def _chart(book: Book, years: Listing, name: str) -> Any:
    words, names = book.words, list(years.frame)
    colours = dict(zip(SERIES[name], (COLOURS["against"], COLOURS["programme"]), strict=True))
    if name == "p":
        colours["target"] = COLOURS["norm"]
    sheet, last_row = words("years_sheet"), HEADER_ROW + len(years.frame)
    chart = book.workbook.add_chart({"type": "column" if name == "spend" else "line"})
    for column, colour in colours.items():
        place, paint = names.index(column), {"color": colour}
        marker = {"type": "circle", "fill": paint, "border": paint}
        chart.add_series(
            {
                "name": [sheet, HEADER_ROW, place],
                "categories": [sheet, HEADER_ROW + 1, 0, last_row, 0],
                "values": [sheet, HEADER_ROW + 1, place, last_row, place],
                **({"fill": paint, "gap": 60} if name == "spend" else {"line": paint, "marker": marker}),
            }
        )
    ticks, decimals = value_ticks(name, years.frame[list(colours)].to_numpy(float))
    chart.set_y_axis(
        {
            "min": ticks[0],
            "max": ticks[-1],
            "major_unit": ticks[1] - ticks[0],
            "num_format": number_code(Style(decimals)),
            "major_gridlines": {"visible": True, "line": {"color": "#E0E0E0"}},
        }
    )
    chart.set_title({"name": words(f"chart_{name}"), "name_font": {"size": 12}})
    chart.set_legend({"position": "bottom"})
    chart.set_size(_CHART_PIXELS)
    return chart
