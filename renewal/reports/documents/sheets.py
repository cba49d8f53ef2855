"""Writing tables to worksheets: text stays text, and numbers stay numbers."""

import math
from functools import cache
from typing import Any

import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range

from renewal.messages import InputError
from renewal.reports.documents.listings import Listing
from renewal.reports.documents.wording import Style, Wording, style_of

# Every table's sheet has its title, then its note, then the header.
HEADER_ROW = 2
TITLE = {"bold": True, "font_size": 14}
PROSE = {"text_wrap": True, "valign": "top"}
HEADER = {"bold": True, "text_wrap": True, "valign": "vcenter", "bg_color": "#DCE6F1", "bottom": 1}
_TOTAL = {"bold": True, "top": 1, "bg_color": "#F2F2F2"}
_A4 = 9
_MOST_ROWS = 1_048_576
_LINE_POINTS, _MOST_POINTS = 15, 409
_LEAST_WIDTH, _MOST_WIDTH, _MOST_PROSE_WIDTH = 9, 40, 100
_WIDTH_SAMPLE = 2000


class Book:
    """A workbook that makes each cell format once."""

    def __init__(self, workbook: Workbook, words: Wording) -> None:
        self.workbook, self.words = workbook, words
        self.format = cache(lambda **properties: workbook.add_format(properties))

    def number_format(self, column: str, **properties: Any) -> Any:
        return self.format(num_format=number_code(style_of(column)), **properties)

    def add_sheet(self, name: str) -> Any:
        sheet = self.workbook.add_worksheet(self.words(f"{name}_sheet"))
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def write(self, sheet: Any, row: int, column: int, value: Any, cell_format: Any = None) -> None:
        if isinstance(value, str):
            if value.startswith("<r>"):
                # XlsxWriter would take this for its own rich text, and copy it into the XML unescaped.
                sheet.write_rich_string(row, column, value[:1], self.format(), value[1:32_000])
            elif value:
                sheet.write_string(row, column, value, cell_format)
        elif value is not None and value is not pd.NA and math.isfinite(value):
            sheet.write_number(row, column, value, cell_format)

    def write_paragraph(self, sheet: Any, row: int, text: str, widths: list[int], **properties: Any) -> None:
        """Across columns of these widths. The height is set, since Excel fits none to merged cells."""
        cell_format = self.format(**PROSE, **properties)
        sheet.merge_range(row, 0, row, len(widths) - 1, "", cell_format)
        self.write(sheet, row, 0, text, cell_format)
        sheet.set_row(row, _height(text, sum(widths)))

    def add_listing(self, listing: Listing, note: str, *, prose: bool = False) -> Any:
        """A sheet with a frozen header, a filter and totals. With `prose`, long texts wrap."""
        frame = listing.frame
        if HEADER_ROW + len(frame) + len(listing.groups()) + 2 > _MOST_ROWS:
            raise InputError.of("documents.too_many_rows", rows=float(len(frame)), most=float(_MOST_ROWS))
        sheet = self.add_sheet(listing.name)
        widths = [
            self._width(frame[name], _MOST_PROSE_WIDTH if prose else _MOST_WIDTH) for name in frame.columns
        ]
        formats = [
            self.format(quote_prefix=True, align="left", indent=1, **(PROSE if prose else {}))
            if name in listing.text_columns
            else self.number_format(name)
            for name in frame.columns
        ]
        labels = [self.words.label(name) for name in frame.columns]
        for column, (label, width) in enumerate(zip(labels, widths, strict=True)):
            sheet.set_column(column, column, width)
            self.write(sheet, HEADER_ROW, column, label, self.format(**HEADER, align="center"))
        sheet.set_row(HEADER_ROW, max(map(_height, labels, widths)) + _LINE_POINTS)
        self.write(sheet, 0, 0, self.words(listing.name), self.format(**TITLE))
        self.write_paragraph(sheet, 1, note, widths[:10], font_color="#555555")
        end = self._write_rows(sheet, listing, formats)
        if prose:
            for row, texts in enumerate(frame.itertuples(index=False), HEADER_ROW + 1):
                sheet.set_row(row, max(map(_height, texts, widths)))
        sheet.freeze_panes(HEADER_ROW + 1, 0 if prose else 1 + listing.by_year)
        sheet.repeat_rows(HEADER_ROW)
        sheet.autofilter(HEADER_ROW, 0, end - 1, len(widths) - 1)
        if listing.summed and len(frame):
            self._write_totals(sheet, listing, frame, range(HEADER_ROW + 1, end), self.words("total"))
        return sheet

    def _write_rows(self, sheet: Any, listing: Listing, formats: list[Any]) -> int:
        """Returns the first free row."""
        row = HEADER_ROW + 1
        for year, frame in listing.groups():
            for column, name in enumerate(frame.columns):
                for offset, value in enumerate(frame[name].tolist()):
                    self.write(sheet, row + offset, column, value, formats[column])
            rows = range(row, row + len(frame))
            row = rows.stop
            if year is not None:
                self._write_totals(sheet, listing, frame, rows, self.words("year_total", year=year))
                row += 1
        return row

    def _write_totals(
        self, sheet: Any, listing: Listing, frame: pd.DataFrame, rows: range, label: str
    ) -> None:
        """SUBTOTAL follows the filter and skips the years' totals. Its value is stored for plain viewers."""
        for column, name in enumerate(frame.columns):
            cell_format = self.number_format(name, **_TOTAL)
            if name in listing.summed:
                formula = f"=SUBTOTAL(9,{xl_range(rows[0], column, rows[-1], column)})"
                sheet.write_formula(rows.stop, column, formula, cell_format, float(frame[name].sum()))
            else:
                sheet.write_blank(rows.stop, column, None, cell_format)
        self.write(sheet, rows.stop, 0, label, self.format(**_TOTAL))

    def _width(self, column: "pd.Series[Any]", most: int) -> int:
        name = str(column.name)
        if pd.api.types.is_numeric_dtype(column):
            # Room for the total too: Excel shows a number that does not fit as ####.
            longest = len(self.words.figure(column.abs().sum(), name)) + 1
        else:
            longest = max((len(str(text)) for text in column.head(_WIDTH_SAMPLE)), default=0)
        label = self.words.label(name)
        return min(max(_LEAST_WIDTH, longest, len(label) // 3, *map(len, label.split())) + 3, most)


def number_code(style: Style) -> str:
    """Excel shows its marks in the reader's own locale."""
    if style.year:
        return "0"
    if style.scientific:
        return "0.000E+00"
    if style.decimals is None:
        return "General"
    return f"#,##{0:.{style.decimals}f}" + "%" * style.percent


def _height(text: str, width: int) -> int:
    return min(_LINE_POINTS * (int(1.15 * len(text) / width) + 1), _MOST_POINTS)
