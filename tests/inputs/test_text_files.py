"""Encodings, delimiters, and what stands round a table."""

import pytest

from renewal import load
from tests.inputs.registers import (
    BODY,
    CLEAN,
    COLUMNS,
    HEADER,
    columns,
    loaded,
    places,
    refused,
    said,
    settings,
    write,
)

RUSSIAN = "Номер;Начало;Конец;Длина, м;Диаметр, мм\n1;Котельная;Школа №1;90,5;150\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866"]
)
def test_tables_and_the_scenario_in_any_encoding(tmp_path, encoding):
    write(tmp_path, sections=RUSSIAN.encode(encoding))
    (tmp_path / "scenario.toml").write_bytes('kind = "heat"\r\nsources = ["Котельная"]\r\n'.encode(encoding))
    project = load(tmp_path)
    assert project.sources == ("Котельная",)
    assert (columns(project)["to_node"], columns(project)["length_m"]) == (["Школа №1"], [90.5])


@pytest.mark.parametrize(
    ("street", "encoding"),
    [("Rue de l'Église", "cp1252"), ("Straße", "cp1252"), ("ул. Мира", "cp1251"), ("ТК", "cp866")],
)
def test_one_word_is_enough_to_tell_the_code_page(tmp_path, street, encoding):
    project = loaded(tmp_path, sections=f"length_m,diameter_mm,street\n90,150,{street}\n".encode(encoding))
    assert columns(project)["street"] == [street]
    assert said(project, "code_page").values["encoding"] == encoding


def test_a_model_in_a_code_page(tmp_path):
    model = "[RESERVOIRS]\nРека 9\n[JUNCTIONS]\nДом 0 1\n[PIPES]\n1 Река Дом 90 150\n[OPTIONS]\nUNITS LPS\n"
    project = loaded(tmp_path, {"kind": "water"}, model_inp=model.encode("cp1251"))
    assert (project.sources, columns(project, "consumers")["id"]) == (("Река",), ["Дом"])


def test_a_stated_encoding_is_obeyed(tmp_path):
    project = loaded(
        tmp_path, settings(encoding="koi8-r"), sections=RUSSIAN.replace("№", "").encode("koi8-r")
    )
    assert project.sources == ("Котельная",)


FORMS = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "declared delimiter": "sep=|\n" + CLEAN.replace(",", "|"),
    "quoted decimal comma": CLEAN.replace("1250.5", '"1250,5"'),
    "space in thousands": CLEAN.replace("1250.5", "1 250.5"),
    "no-break space in thousands": CLEAN.replace("1250.5", "1\u00a0250.5"),
    "comma in thousands": CLEAN.replace("1250.5", '"1,250.5"'),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "padding": CLEAN.replace(",", " , ").replace("A ", "A\0"),
    "titles": f"Table 3. Mains, by district\n\nAs of 2026,,,\n{CLEAN}",
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,\n-,-,-,-,-,-\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "column numbers": f"{HEADER}\n1,2,3,4,5,6\n{BODY}",
    "header repeated": CLEAN.replace("3,A", f"{HEADER}\n3,A"),
    "total": f"{CLEAN}Total,,,1373.5,,\n",
    "total under a node": f"{CLEAN},ИТОГО по сети:,,1373.5,-,-\n",
    "total without a label": f"{CLEAN},,,1373.5,,\n",
    "subheading and footnote": f"{HEADER}\nMains of boiler house 2\n{BODY}* from the survey\n",
    "row of units": "id,from,to,length,diameter,year\n,,,km,m,\n"
    "1,S,A,1.2505,0.3,1986\n2,A,B,.09,.15,1994\n3,A,C,.033,.1,2001",
    "merged header": f"Участок,Узел,,Длина,Диаметр,Год\n,начало,конец,м,мм,прокладки\n{BODY}",
    "header split in two": '№,Наименование,,Длина,"Диаметр, мм",Год\n'
    f",начала участка,конца участка,,внутренний,\n{BODY}",
    "case and spacing": f"ID,From Node,TO-NODE,Length (m),DIAMETER MM,YearLaid\n{BODY}",
    "look-alike letters": f"Hомер,Hачало,Kонец,Длинa,Диaмeтp,Гoд ввoдa\n{BODY}",
    "line break in a header": f'id,from,to,"Длина\nучастка L, м",diameter,year\n{BODY}',
}


@pytest.mark.parametrize("form", FORMS)
def test_an_untidy_file_gives_the_clean_table(tmp_path, form):
    assert columns(loaded(tmp_path, sections=FORMS[form])) == COLUMNS


def test_a_clean_file_draws_no_remark(tmp_path):
    assert loaded(tmp_path, {"sources": ["S"]}, sections=CLEAN, consumers="id,node\n1,B\n").notices == ()


def test_skipped_rows_are_named(tmp_path):
    project = loaded(
        tmp_path, sections=f"{HEADER}\n1,2,3,4,5,6\n{BODY}Всего,,,1373.5,,\nSigned by the engineer\n"
    )
    rows = [said(project, name).values["rows"] for name in ("numbering_rows", "total_rows", "note_rows")]
    assert rows == ["2", "6", "7"]


def test_data_that_looks_like_furniture_is_kept(tmp_path):
    sections = "from,to,length,diameter\n1,2,90,150\n2,3,90,150\n"
    project = loaded(tmp_path, sections=sections, consumers="id,node\n1,2\n2,3\nTotal,3\n")
    assert columns(project, "consumers")["id"] == ["1", "2", "Total"]


def test_a_section_with_only_a_name_is_not_dropped(tmp_path):
    errors = refused(tmp_path, sections="id,length_m,diameter_mm\nTK 1,90,150\nTK 2\n")
    assert places(errors) == [("empty_cell", 3, "length_m")]


@pytest.mark.parametrize(
    ("content", "code", "row"),
    [
        (CLEAN.replace("1250.5", "1250,5"), "extra_cells", 2),
        (CLEAN.replace("2,A,B", '2,"A,B'), "open_quote", 3),
        (RUSSIAN.encode() + b"2;\xe9;A;9;9\n", "undecodable", 3),
        (b"%PDF\0\0\1\2 stream", "not_text", None),
        (b"PK\3\4 cut short", "workbook_broken", None),
        (BODY, "no_header", 1),
        (HEADER, "no_rows", None),
        ("", "no_rows", None),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isidentifier() else "",
)
def test_a_damaged_file_is_refused_with_its_cause(tmp_path, content, code, row):
    assert places(refused(tmp_path, sections=content))[0][:2] == (code, row)


def test_a_row_that_may_be_shifted_or_cut_is_pointed_out(tmp_path):
    assert said(loaded(tmp_path, sections=CLEAN + "4,C,D,33,10"), "uneven_rows").values["rows"] == "5"


def test_rows_are_numbered_as_in_a_spreadsheet_across_chunks(tmp_path):
    sections = "Title\n\nlength_m,diameter_mm\n" + "90,150\n\n" * 15_000 + "x1,150\n"
    assert places(refused(tmp_path, sections=sections)) == [("not_a_number", 30_004, "length_m")]
