"""A small register, and ways to load files as they are written."""

import io

import openpyxl
import pytest
import tomli_w

from renewal import InputError, load

HEADER = "id,from_node,to_node,length_m,diameter_mm,year_laid"
BODY = "1,S,A,1250.5,300,1986\n2,A,B,90,150,1994\n3,A,C,33,100,2001\n"
CLEAN = f"{HEADER}\n{BODY}"
COLUMNS = {
    "id": ["1", "2", "3"],
    "from_node": ["S", "A", "A"],
    "to_node": ["A", "B", "C"],
    "length_m": [1250.5, 90, 33],
    "diameter_mm": [300, 150, 100],
    "year_laid": [1986, 1994, 2001],
}


def write(folder, scenario=None, **files):
    """`sections="…"` is sections.csv; `net_xlsx=b"…"` is net.xlsx."""
    folder.mkdir(parents=True, exist_ok=True)
    given = {"kind": "heat", "first_year": 2027, **(scenario or {})}
    (folder / "scenario.toml").write_text(tomli_w.dumps(given), encoding="utf-8")
    for name, content in files.items():
        file = ".".join(name.rsplit("_", 1)) if "_" in name else f"{name}.csv"
        (folder / file).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def xlsx(merges=(), **sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merges:
            sheet.merge_cells(cells)
    book.save(content)
    return content.getvalue()


def loaded(folder, scenario=None, **files):
    return load(write(folder, scenario, **files))


def refused(folder, scenario=None, **files):
    """The errors of a project that must not load; each must make a sentence in both languages."""
    with pytest.raises(InputError) as caught:
        loaded(folder, scenario, **files)
    assert all(notice.text("en") != notice.text("ru") for notice in caught.value.notices)
    return [notice for notice in caught.value.notices if notice.level == "error"]


def settings(table="sections", **keys):
    return {"tables": {table: keys}}


def columns(project, table="sections"):
    return project.tables[table].frame.to_dict("list")


def said(project, name):
    """The one notice with this code."""
    (notice,) = [notice for notice in project.notices if notice.code == f"inputs.{name}"]
    assert notice.text("en") != notice.text("ru")
    return notice


def places(notices):
    return [(notice.code.removeprefix("inputs."), notice.row, notice.column) for notice in notices]
