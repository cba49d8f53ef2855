"""xlsx, xls and ods, and which file or sheet holds which table."""

import io
from datetime import date

import openpyxl
import pandas as pd
import pytest
import xlwt

from renewal import InputError, load
from renewal.inputs import survey
from renewal.inputs.limits import Limits
from tests.inputs.registers import (
    CLEAN,
    COLUMNS,
    columns,
    loaded,
    places,
    refused,
    said,
    settings,
    write,
    xlsx,
)

ROWS = [
    list(COLUMNS),
    [1, "S", "A", 1250.5, 300, 1986],
    [2, "A", "B", 90, 150, 1994],
    [3, "A", "C", 33, 100, 2001],
]


def xls(**sheets):
    book, content = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for position, value in enumerate(row):
                sheet.write(number, position, value)
    book.save(content)
    return content.getvalue()


def ods(**sheets):
    content = io.BytesIO()
    with pd.ExcelWriter(content, engine="odf") as book:
        for name, rows in sheets.items():
            pd.DataFrame(rows).to_excel(book, sheet_name=name, header=False, index=False)
    return content.getvalue()


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_one_workbook_with_a_sheet_for_each_table(tmp_path, save):
    book = save(Notes=[["From the archive"]], Участки=ROWS, Потребители=[["Узел"], ["B"]])
    write(tmp_path, **{f"net_{save.__name__}": book})
    for path in (tmp_path, tmp_path / f"net.{save.__name__}"):
        project = load(path)
        assert (columns(project), columns(project, "consumers")["node"]) == (COLUMNS, ["B"])
        assert said(project, "files_unread").values["files"] == f"net.{save.__name__} [Notes]"


def test_merged_cells_under_a_title_and_true_dates(tmp_path):
    rows = [
        ["Register of mains"],
        [],
        ["№", "Узел", None, "Длина, м", "Диаметр, мм", "Дата ввода"],
        [None, "начало", "конец"],
        [1, 2, 3, 4, 5, 6],
        [1, "S", "A", 1250.5, 300, date(1986, 7, 23)],
        [2, "A", "B", "90", 150, "1994 г."],
        [3, None, "C", 33, 100, 2001],
        ["Итого", None, None, 1373.5],
    ]
    merges = ["A1:F1", "A3:A4", "B3:C3", "D3:D4", "E3:E4", "F3:F4", "B7:B8"]
    assert columns(loaded(tmp_path, sections_xlsx=xlsx(merges, Лист1=rows))) == COLUMNS


def test_an_error_names_the_sheet_and_its_row(tmp_path):
    book = xlsx(sections=[[], [], *ROWS, [4, "C", "D", 0, 100, 2001]], climate=[])
    (error,) = refused(tmp_path, net_xlsx=book)
    assert (error.file, error.row, error.column) == ("net.xlsx [sections]", 7, "length_m")


def test_the_format_is_told_by_content(tmp_path):
    assert columns(loaded(tmp_path / "a", sections=xlsx(Sheet1=ROWS))) == COLUMNS
    assert columns(loaded(tmp_path / "b", sections_xls=CLEAN.replace(",", "\t"))) == COLUMNS


def test_a_register_under_its_own_name_is_found_by_its_headers(tmp_path):
    project = loaded(tmp_path, export=CLEAN, prices="item,price\npipe,9\n")
    assert columns(project) == COLUMNS
    assert said(project, "sections_found").file == "export.csv"


def test_two_files_for_one_table_are_left_to_the_user(tmp_path):
    assert places(refused(tmp_path, sections=CLEAN, sections_xlsx=xlsx(a=ROWS[:2]))) == [
        ("rival_files", None, None)
    ]
    assert len(loaded(tmp_path, settings(file="Sections.XLSX")).sections) == 1


def test_two_sheets_for_one_table_are_left_to_the_user(tmp_path):
    assert places(refused(tmp_path, net_xlsx=xlsx(North=ROWS, South=ROWS[:2]))) == [
        ("rival_files", None, None)
    ]
    assert len(loaded(tmp_path, settings(sheet="South")).sections) == 1


def test_results_and_stray_workbooks_in_the_folder_are_not_read(tmp_path):
    book = xlsx(sections=ROWS, consumers=[["node"], ["A"]])
    project = loaded(tmp_path, sections=CLEAN, programme_xlsx=book, old_xlsx=book)
    assert columns(project, "consumers")["node"] == ["B", "C"]


def test_a_far_stray_cell_is_refused_before_it_takes_the_memory(tmp_path):
    book, content = openpyxl.load_workbook(io.BytesIO(xlsx(sections=ROWS))), io.BytesIO()
    book.active["XFD1000000"] = 1
    book.save(content)
    assert places(refused(tmp_path, sections_xlsx=content.getvalue())) == [("far_cell", None, None)]


@pytest.mark.parametrize("files", [{"sections": CLEAN}, {"sections_xlsx": xlsx(a=ROWS)}], ids=["csv", "xlsx"])
@pytest.mark.parametrize(
    ("limits", "code"),
    [
        (Limits(rows=2), "too_many_rows"),
        (Limits(unpacked_bytes=100), "too_large"),
        (Limits(years=9), "too_many_years"),
    ],
)
def test_limits(tmp_path, files, limits, code):
    write(tmp_path, **files)
    assert len(load(tmp_path, limits=Limits(rows=3, years=10)).sections) == 3
    with pytest.raises(InputError) as caught:
        load(tmp_path, limits=limits)
    assert caught.value.notices[0].code == f"inputs.{code}"


@pytest.mark.parametrize("name", ["../sections.csv", "..\\sections.csv", "{outside}"])
@pytest.mark.parametrize("key", ["file", "passport"])
def test_a_confined_scenario_names_only_its_own_files(tmp_path, name, key):
    name = name.format(outside=write(tmp_path, sections=CLEAN) / "sections.csv")
    scenario = settings(file=name) if key == "file" else {"kind": "water", "water": {"passport": name}}
    folder = write(tmp_path / "upload", scenario, sections=CLEAN)
    assert columns(load(folder)) == COLUMNS
    with pytest.raises(InputError, match="only the project's own files"):
        load(folder, confined=True)


def test_a_survey_shows_the_headers_of_a_project_that_does_not_load(tmp_path):
    write(tmp_path, sections="Mains\nid;Extent;Ду\n007;90;150\n", extra="a,b\n1,2\n")
    found = survey(tmp_path)
    sections, extra = found.tables
    assert (sections.header_row, sections.headers, sections.sample) == (
        2,
        ["id", "Extent", "Ду"],
        [["007", "90", "150"]],
    )
    assert (sections.matched, sections.unmatched) == ({"id": "id", "diameter_mm": "Ду"}, ["Extent"])
    assert sections.missing == ["length_m"]
    assert (extra.table, extra.file, extra.headers) == (None, "extra.csv", ["a", "b"])
    assert "inputs.missing_column" in [notice.code for notice in found.notices]
    assert survey(tmp_path, settings(columns={"length_m": "Extent"})).tables[0].missing == []
