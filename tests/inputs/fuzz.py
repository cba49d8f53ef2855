"""A coverage-guided fuzzer of the project's own parsers; it needs `pip install atheris`.

    python -m tests.inputs.fuzz TARGET [-max_total_time=60 and other flags of libFuzzer]

Each target returns whether its input was accepted. Any error but the one meant for users is a finding.
"""

import json
import math
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
TOKENS = [
    *(
        text.encode()
        for text in ("Итого", "н/д", "Ду ", "×", " г.", "км", "ТК-1", "\u00a0", "1e999", "-0", "nan")
    ),
    *(
        text.encode()
        for text in ("length_m", "year_laid", "material", "id", "node", "true", "[]", "{}", "99999")
    ),
    *(bytes([mark]) for mark in b',;\t\n"\0.:/-[]='),
]
SECTIONS = (
    "id,from_node,to_node,length_m,diameter_mm,year_laid\n1,S,A,90,150,1986\n2,A,B,3.5,,\n3,A,C,9,50,2001\n"
)
UNTIDY = (
    "Реестр\n№;Узел;;Длина;Диаметр, м;Материал;Год\n;начало;конец;км;;;\n1;2;3;4;5;6;7\n"
    "01;S;ТК-1;1 250,5e-3;0,15;CI;1986 г.\n;TK 1;дом;0,09;н/д;ПНД;31616\n"
    "3;-//-;дом;0,1;0,1;;08.06.1905\nИтого;;;1,3;;;\nв т.ч.;;;1;;;\n;;;1,4405;;;\n"
)
PARTED = (
    "№;Улица;Длина, тыс. м;;Год\n;;всего;ветхих;\nА;Б;1;2;3\n1;Мира;9;1;1986\n"
    ";Мира Итог;9;;\nИнженер;;И.И.;;\n"
)
SCENARIO = (
    'kind = "heat"\nsources = ["S"]\nyears = 2\nbudget = [1, 2]\n[prices]\nrepair = { 50 = 1 }\n'
    '[[actions]]\nname = "a"\ncost_per_m = 1\n[tables.sections]\nfile = "sections.csv"\nheader_row = 1\n'
    'encoding = "utf-8"\ndelimiter = ","\nunits = { length_m = "km" }\nfill = { year_laid = 1990 }\n'
    'columns = { zone = "id" }\nkeep = { id = ["1", "2"] }\n'
)
LINE = {
    "geometry": {"type": "LineString", "coordinates": [[0, 0], [500, 9]]},
    "properties": {"DN": 150, "id": "a"},
}
SHEET = (
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>'
    '<row r="1"><c r="A1" t="str"><v>length</v></c><c r="B1" t="str"><v>DN</v></c></row>'
    '<row r="2"><c r="A2"><v>90</v></c><c r="B2"><v>150</v></c></row><row r="3"><c r="A3"><v>9</v></c></row>'
    '</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells></worksheet>'
)


def loads(kind, name, data):
    from renewal.inputs import load
    from renewal.messages import InputError

    files = {"scenario.toml": f'kind = "{kind}"'.encode()}
    if not name.startswith("sections"):
        files["sections.csv"] = SECTIONS.encode()
    with tempfile.TemporaryDirectory() as folder:
        for file, content in (files | {name: data}).items():
            Path(folder, file).write_bytes(content)
        try:
            project = load(folder, confined=True)
        except InputError as error:
            assert any(notice.level == "error" for notice in error.notices)
            assert all(notice.text("ru").encode() for notice in error.notices)
            return False
    assert all(project.warnings)
    assert (project.sections.numbers("length_m") > 0).all()
    assert len(set(project.sections.texts("id")) - {""}) == len(project.sections) > 0
    return True


def parses(data):
    from renewal.inputs.cells.dates import parse_moment
    from renewal.inputs.cells.faults import CellError
    from renewal.inputs.cells.numbers import parse_diameter, parse_number
    from renewal.inputs.cells.units import factors
    from renewal.inputs.names import name_keys

    text, values = data.decode(errors="replace").strip(), []
    assert len(name_keys([text, text])) == 2
    for parse, unit in ((parse_number, "h"), (parse_diameter, "mm")):
        with suppress(CellError):
            values.append(parse(text, factors(unit)).value)
    with suppress(CellError):
        values.append(parse_moment(text).year)
    assert not any(map(math.isnan, values))
    return bool(values)


@cache
def section_headers():
    from renewal.inputs.catalogue import readable_tables
    from renewal.inputs.scenario.tables import TableSettings
    from renewal.inputs.tables.headers import HeaderMatcher

    return HeaderMatcher(readable_tables("heat")["sections"], TableSettings())


def finds_rows(data):
    """Only as far as the rows of data, which is several times quicker than loading."""
    from renewal.inputs.files.decoding import decode
    from renewal.inputs.files.delimited import read_delimited
    from renewal.inputs.limits import Limits
    from renewal.inputs.tables.layout import find_layout
    from renewal.inputs.tables.rows import data_rows, with_dittos_filled
    from renewal.messages import InputError, Notices

    notices = Notices()
    try:
        grid = read_delimited(decode(data, "file", notices), "file", ";", len, Limits())
    except InputError:
        return False
    layout = find_layout(grid, section_headers())
    rows = data_rows(grid, layout, notices)
    assert set(rows) <= set(range(layout.body, len(grid.rows)))
    assert with_dittos_filled(grid, rows, notices).cells.shape == grid.cells.shape
    return bool(layout.found)


def loads_sheet(data):
    """The bytes are a sheet's XML inside a sound workbook, so that they get past the zip's checksums."""
    import io
    import zipfile

    from xlsxwriter import Workbook

    blank, changed = io.BytesIO(), io.BytesIO()
    Workbook(blank, {"in_memory": True}).close()
    with zipfile.ZipFile(blank) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, data if name.endswith("sheet1.xml") else source.read(name))
    return loads("heat", "sections.xlsx", changed.getvalue())


def loading(kind, name):
    return lambda data: loads(kind, name, data)


def encoded(*texts):
    return [text.encode() for text in texts]


TARGETS = {
    "cells": (parses, encoded("1 250,5", "2×Ø108х4,5 мм", "7/23/86 1:30:00 PM", "1 мая 1986 г.", "5:30")),
    "rows": (finds_rows, encoded(UNTIDY, PARTED)),
    "sections": (
        loading("heat", "sections.csv"),
        [SECTIONS.encode(), UNTIDY.encode(), UNTIDY.encode("cp1251")],
    ),
    "consumers": (loading("heat", "consumers.csv"), encoded("id;node;Load, MW;category\na;b;1,5;1\n;C;;\n")),
    "failures": (
        loading("water", "failures.csv"),
        encoded("section,date,repair_h,count\n01,25/03/2020,4,2\n2,43862,,\n"),
    ),
    "attributes": (loading("water", "attributes.csv"), encoded("id,year,material,DN\n2,1950,CI,100\n9,,,\n")),
    "scenario": (loading("heat", "scenario.toml"), encoded(SCENARIO)),
    "sheet": (loads_sheet, encoded(SHEET)),
    "inp": (
        loading("water", "sections.inp"),
        [(HERE / "networks" / name).read_bytes() for name in ("water.inp", "sewer.inp")],
    ),
    "geojson": (loading("water", "sections.geojson"), encoded(json.dumps({"features": [LINE]}))),
}


def main():
    import atheris

    run, seeds = TARGETS[sys.argv[1]]
    with atheris.instrument_imports(include=["renewal"]):
        import renewal.inputs.networks  # noqa: F401
    with tempfile.TemporaryDirectory() as folder:
        corpus, dictionary = Path(folder, "corpus"), Path(folder, "tokens")
        corpus.mkdir()
        for number, seed in enumerate(seeds):
            (corpus / str(number)).write_bytes(seed)
        dictionary.write_text(
            "".join('"' + "".join(f"\\x{byte:02x}" for byte in token) + '"\n' for token in TOKENS)
        )
        flags = [f"-dict={dictionary}", "-timeout=20", "-max_total_time=60", *sys.argv[2:]]
        atheris.Setup([sys.argv[0], *flags, str(corpus)], run)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
