"""A blank project: a workbook with a sheet for each table, and a scenario to fill in."""

import io
from datetime import date
from typing import Any

from renewal.inputs.catalogue import Column, TableSpec, readable_tables
from renewal.inputs.scenario_file import SCENARIO_FILE
from renewal.inputs.tables.finding import GUIDE_SHEETS
from renewal.kinds import KINDS
from renewal.messages import InputError, Language, listed, translate

WORKBOOK_FILE = "network.xlsx"
_LAST_ROW = 1_048_575
_LONGEST_CHOICE_LIST = 255  # Excel's limit
_GUIDE_WIDTHS = {"table": 16, "column": 30, "unit": 14, "required": 14, "meaning": 70, "values": 60}


def blank_files(kind: str, language: Language = "en") -> dict[str, bytes]:
    scenario = translate("projects.blank_scenario", language, kind=kind, year=date.today().year + 1)
    return {SCENARIO_FILE: scenario.encode(), WORKBOOK_FILE: blank_workbook(kind, language)}


def blank_workbook(kind: str, language: Language = "en") -> bytes:
    """Headers are the catalogue's names in either language; their notes and the guide are translated."""
    from xlsxwriter import Workbook

    if kind not in KINDS:
        raise InputError.of("projects.no_kind", name=kind, known=listed(KINDS))
    tables = [table for table in readable_tables(kind).values() if table.name != "attributes"]
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for table in tables:
            _add_sheet(book, table, language)
        _add_guide(book, tables, language)
    return content.getvalue()


def _add_sheet(book: Any, table: TableSpec, language: Language) -> None:
    sheet = book.add_worksheet(table.name)
    sheet.freeze_panes(1, 0)
    for position, column in enumerate(table.columns.values()):
        # Formatted as text, a cell keeps the zeros of 007 and does not turn 1-2 into a date.
        number_format = {"text": "@", "node": "@", "date": "yyyy-mm-dd"}.get(column.type, "General")
        sheet.set_column(
            position, position, max(12, len(column.name) + 3), book.add_format({"num_format": number_format})
        )
        header = {"bold": True, "bottom": 1, "bg_color": "#FFE699" if column.required else "#EDEDED"}
        sheet.write_string(0, position, column.name, book.add_format(header))
        sheet.write_comment(0, position, _meaning(column, language), {"x_scale": 2})
        if column.type == "choice" and len(",".join(column.values)) <= _LONGEST_CHOICE_LIST:
            choices = {"validate": "list", "source": list(column.values), "show_error": False}
            sheet.data_validation(1, position, _LAST_ROW, position, choices)


def _add_guide(book: Any, tables: list[TableSpec], language: Language) -> None:
    sheet = book.add_worksheet(GUIDE_SHEETS[language])
    sheet.freeze_panes(1, 0)
    bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True, "valign": "top"})
    for position, (name, width) in enumerate(_GUIDE_WIDTHS.items()):
        sheet.set_column(position, position, width, wrapped)
        sheet.write_string(0, position, translate(f"projects.guide_{name}", language), bold)
    yes, row = translate("projects.yes", language), 1
    for table in tables:
        sheet.write_row(
            row, 0, [table.name, "", "", yes * (table.name == "sections"), getattr(table, language)], bold
        )
        for column in table.columns.values():
            row += 1
            cells = [
                column.name,
                column.unit,
                yes * column.required,
                getattr(column, language),
                ", ".join(column.values),
            ]
            sheet.write_row(row, 1, cells)
        row += 2


def _meaning(column: Column, language: Language) -> str:
    text: str = getattr(column, language)
    return f"{text} ({column.unit})" if column.unit else text
