"""Registers that would load without an error and give wrong figures, if read naively."""

from datetime import datetime

import pytest

from tests.inputs.registers import CLEAN, columns, loaded, places, refused, said, settings, xlsx

REGISTER = "№;Улица;Длина, м;Диаметр;Год\n1;Ленина;100;150;1980\n2;Ленина;250;100;1990\n"
NODES = "Начало;Конец;Длина;Ду\n"


def warned(project):
    return [notice.code.removeprefix("inputs.") for notice in project.notices if notice.level == "warning"]


@pytest.mark.parametrize(
    ("tail", "skipped", "further_m"),
    [
        ("3;Итого;350;;", "4", []),
        ("Total mains;;350;;", "4", []),
        (";Ленина Итог;350;;\n3;Мира;70;100;1970\n;Мира Итог;70;;\n;Общий итог;420;;", "4, 6, 7", [70]),
        (";Всего;350;х;х\n;в том числе:;;;\n;сталь;100;;\n;чугун;250;;\n3;Мира;70;100;", "4, 5, 6, 7", [70]),
        (";Всего, в т.ч.;350;;\n;ветхие;100;;", "4, 5", []),
        (";;350;;\n3;Мира;70;100;1970\n4;Мира;30;100;1970\n;;100;;\n;;450;;", "4, 7, 8", [70, 30]),
    ],
)
def test_totals_are_not_taken_for_sections(tmp_path, tail, skipped, further_m):
    project = loaded(tmp_path, sections=REGISTER + tail)
    assert columns(project)["length_m"] == [100, 250, *further_m]
    assert said(project, "total_rows").values["rows"] == skipped


@pytest.mark.parametrize("row", ["3;АЗС Total;350;100;", ";;351;;", "3;Итоговая;350;;"])
def test_a_section_with_gaps_is_not_taken_for_a_total(tmp_path, row):
    assert len(loaded(tmp_path, sections=REGISTER + row).sections) == 3


def test_equal_lengths_between_gaps_are_no_subtotals(tmp_path):
    assert len(loaded(tmp_path, sections="length;DN\n70;150\n90;150\n50;\n100;150\n100;\n").sections) == 5


def test_the_sum_of_a_seasons_hours_is_a_total(tmp_path):
    project = loaded(tmp_path, sections=CLEAN, climate="t;hours\n-20;300\n-5;4000\n;4300\n")
    assert columns(project, "climate")["hours"] == [300, 4000]


@pytest.mark.parametrize("mark", ["-//-", '-"-', "то же", '""""', "〃"])
def test_a_ditto_mark_is_the_cell_above_even_if_that_row_is_not_kept(tmp_path, mark):
    sections = f"{NODES.strip()};Статус\nК;ТК;90;150;да\nТК;А;80;100;нет\n{mark};Б;70;{mark};да\n"
    project = loaded(tmp_path, settings(keep={"Статус": ["да"]}), sections=sections)
    assert (columns(project)["from_node"], columns(project)["diameter_mm"]) == (["К", "ТК"], [150, 100])
    assert said(project, "dittos").values["rows"] == "4"


def test_two_stray_quotes_do_not_swallow_a_row(tmp_path):
    sections = f'{REGISTER}3;";90;100;1990\n4;";80;200;1991\n'
    assert places(refused(tmp_path, sections=sections)) == [("open_quote", 4, None)]


def test_ids_protected_from_excel_lose_their_wrapping(tmp_path):
    assert columns(loaded(tmp_path, sections='id,length,DN\n="007",90,150\n'))["id"] == ["007"]


def test_a_web_page_named_as_a_workbook_is_told_for_what_it_is(tmp_path):
    assert places(refused(tmp_path, sections_xls="<html><table><tr><td>id")) == [("markup", None, None)]


@pytest.mark.parametrize(
    ("header", "cell", "diameter_mm"),
    [("Dia (mm)", "150", 150), ("Диам., мм", "150", 150), ("DN", '2 1/2"', 63.5), ("DIAMETERIN", "4", 101.6)],
)
def test_diameters_under_short_headers(tmp_path, header, cell, diameter_mm):
    project = loaded(tmp_path, sections=f"length_m;{header}\n90;{cell}\n")
    assert columns(project)["diameter_mm"] == [diameter_mm]


def test_thousands_in_a_header_multiply(tmp_path):
    project = loaded(
        tmp_path,
        sections=CLEAN,
        consumers="Узел;Нагрузка, тыс. ккал/ч\nB;120\n",
        candidates="from;to;length;DN;Стоимость, млн руб.\nB;C;90;100;2,5\n",
    )
    assert columns(project, "consumers")["load_gcal_h"] == [0.12]
    assert columns(project, "candidates")["cost"] == [2_500_000]


@pytest.mark.parametrize("scenario", [{}, settings(columns={"length_m": "Length, 100 m"})])
def test_a_power_of_ten_in_a_header_is_left_to_the_user(tmp_path, scenario):
    errors = refused(tmp_path, scenario, sections="Length, 100 m;DN\n12;150\n")
    assert places(errors) == [("unknown_unit", None, "Length, 100 m")]


def test_a_header_that_says_more_than_is_understood_is_doubted_until_confirmed(tmp_path):
    header = "Протяженность (в однотрубном исчислении), км"
    assert said(loaded(tmp_path, sections=f"{header};Ду\n0,2;100\n"), "qualified").column == header
    project = loaded(tmp_path, settings(columns={"length_m": header}))
    assert (columns(project)["length_m"], warned(project)) == ([200], [])


@pytest.mark.parametrize(
    ("unstated", "stated", "body", "warning"),
    [
        ("length_m,diameter", "length_m,diameter_mm", "90,24", "unit_doubtful"),
        ("length,DN", "length_m,DN", "1.2,300", "unit_doubtful"),
        ("length,diameter_in", "length_m,diameter_in", "500,8", "metres_among_feet"),
    ],
)
def test_a_unit_that_no_header_states_is_doubted(tmp_path, unstated, stated, body, warning):
    assert warned(loaded(tmp_path, sections=f"{unstated}\n{body}\n")) == [warning]
    assert warned(loaded(tmp_path, sections=f"{stated}\n{body}\n")) == []


def test_shares_under_a_header_of_percentages_are_doubted(tmp_path):
    header = ["length_m", "tonnage_mt", "annual_tonnage_mt", "Негодные шпалы, %"]
    project = loaded(tmp_path, {"kind": "track"}, sections_xlsx=xlsx(track=[header, [1000, 500, 40, 0.15]]))
    assert said(project, "unit_doubtful").column == header[-1]


@pytest.mark.parametrize(
    ("cells", "years", "warnings"),
    [
        (["08.06.1905", "1990"], [1986, 1990], []),
        ([datetime(1905, 6, 8), datetime(1905, 6, 20)], [1986, 1998], []),
        ([1905, datetime(1905, 1, 1)], [1905, 1905], []),
        (["1905-06-08", "1990-04-03"], [1905, 1990], ["doubtful_dates"]),
        (["1900-01-01", "1990-04-03"], [1900, 1990], ["doubtful_dates"]),
        (["30.12.1899", "00.01.1900", "1990"], [1990, 1990, 1990], []),
    ],
)
def test_years_spoilt_by_a_date_format(tmp_path, cells, years, warnings):
    content = xlsx(pipes=[["length", "DN", "year"], *([90, 150, cell] for cell in cells)])
    project = loaded(tmp_path, sections_xlsx=content)
    assert (columns(project)["year_laid"], warned(project)) == (years, warnings)


def test_age_counts_from_a_relaying_that_is_done(tmp_path):
    rows = "90;150;1960;2020\n90;150;1970;\n90;150;;2001\n90;150;1980;2028\n"
    project = loaded(tmp_path, sections=f"Длина;Ду;Год ввода;Год последней перекладки\n{rows}")
    assert columns(project)["year_laid"] == [2020, 1970, 2001, 1980]
    assert said(project, "relaid").values == {"count": 2, "planned": 1}


def test_a_name_turned_into_a_date_and_a_merged_length_are_pointed_out(tmp_path):
    rows = [["id", "length", "DN"], [datetime(2026, 2, 1), 90, 150], ["13-14", None, 100]]
    project = loaded(tmp_path, sections_xlsx=xlsx(["B2:B3"], pipes=rows))
    assert (said(project, "names_as_dates").row, said(project, "merged_figures").values["rows"]) == (2, "3")


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("ТК-1", "ТК №1", True),
        ("ТК-1", "ТК_1", True),
        ("т.5", "Т5", True),
        ("7", "7.0", True),
        ("ТК-1.1", "ТК-11", False),
        ("1.0.2", "1.2", False),
        ("7", "70", False),
    ],
)
def test_which_spellings_are_one_node(tmp_path, one, other, same):
    project = loaded(tmp_path, sections=f"{NODES}К;{one};90;150\n{other};А;80;100\n")
    assert project.sources == (("К",) if same else ("К", other))
    assert warned(project) == ["names_joined" if same else "sources_guessed"]


@pytest.mark.parametrize("name", ["б/н", "#ССЫЛКА!", "#REF!"])
def test_a_mark_of_no_name_joins_no_nodes(tmp_path, name):
    errors = refused(tmp_path, sections=f"{NODES}К;А;90;150\nА;{name};80;100\n")
    assert places(errors) == [("no_node", 3, "Конец")]


def test_a_return_pipe_in_a_row_of_its_own_is_pointed_out(tmp_path):
    sections = f"{NODES}К;ТК;90;150\nТК;К;90;150\nТК;А;80;100\nТК;А;81;100\n"
    assert said(loaded(tmp_path, {"sources": ["К"]}, sections=sections), "twins").values["sections"] == "2"


def test_a_log_is_not_matched_to_row_numbers_in_silence(tmp_path):
    files = {"sections": "REF,length,DN\n2,90,150\n1,80,100\n", "failures": "pipe,date\n2,2020\n"}
    assert warned(loaded(tmp_path, **files)) == ["matched_by_position"]
    assert warned(loaded(tmp_path, settings(columns={"id": "REF"}))) == []


@pytest.mark.parametrize(
    ("parts", "length_m", "warnings"),
    [
        (["всего", "ветхих"], 500, []),
        (["обратный", "подающий"], 100, []),
        (["надземная", "подземная"], 500, ["qualified"]),
    ],
)
def test_a_header_divided_into_parts(tmp_path, parts, length_m, warnings):
    rows = [["№", "Протяженность, км", None, "Ду"], [None, *parts], [1, 2, 3, 4], [1, 0.5, 0.1, 150]]
    project = loaded(tmp_path, sections_xlsx=xlsx(["A1:A2", "B1:C1", "D1:D2"], pipes=rows))
    assert (columns(project)["length_m"], warned(project)) == ([length_m], warnings)


@pytest.mark.parametrize("row", ["1;2;4;5;6", "А;Б;1;2;3", "Котельная №1;;;;", ";Центр;;;"])
def test_rows_under_the_header_that_are_no_sections(tmp_path, row):
    project = loaded(tmp_path, sections=REGISTER.replace("Год\n", f"Год\n{row}\n"))
    assert columns(project)["length_m"] == [100, 250]


def test_a_section_with_nothing_but_its_id_is_no_subheading(tmp_path):
    assert places(refused(tmp_path, sections=f"{REGISTER}Участок 3;;;;\n")) == [("empty_cell", 4, "Длина, м")]


def test_a_signature_is_no_section(tmp_path):
    project = loaded(tmp_path, sections=f"{REGISTER}\nГлавный инженер;;_______;Иванов И.И.;\n")
    assert (len(project.sections), said(project, "note_rows").values["rows"]) == (2, "5")


def test_a_length_that_lost_its_decimal_mark_is_pointed_out(tmp_path):
    project = loaded(tmp_path, sections=f"{REGISTER}3;Мира;98125;100;1990\n")
    assert said(project, "odd_lengths").values["sections"] == "3 (98125)"


def test_failures_counted_by_year_are_that_many_failures(tmp_path):
    log = "Участок;Год;Количество аварий\n1;2019;3\n2;2019;0\n3;2020;\n"
    failures = loaded(tmp_path, sections=CLEAN, failures=log).tables["failures"]
    assert (failures.texts("section").tolist(), failures.rows.tolist()) == (
        ["1", "1", "1", "3"],
        [2, 2, 2, 4],
    )
