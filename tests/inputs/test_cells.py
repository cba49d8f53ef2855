"""Headers, units, numbers, years and dates."""

import pandas as pd
import pytest

from renewal.inputs.catalogue import readable_tables
from renewal.inputs.cells.units import factors
from renewal.inputs.names import word_key
from renewal.inputs.scenario.tables import TableSettings
from renewal.inputs.tables.headers import HeaderMatcher
from renewal.kinds import KINDS
from tests.inputs.registers import CLEAN, columns, loaded, places, refused, said, settings


def table(**cells):
    cells = {"length_m": "90", "diameter_mm": "150", **cells}
    cells = {header: value for header, value in cells.items() if value is not None}
    return "\t".join(cells) + "\n" + "\t".join(cells.values()) + "\n"


def failures(*dates):
    return "section;date\n" + "".join(f"1;{day}\n" for day in dates)


@pytest.mark.parametrize(
    ("header", "cell", "column", "expected"),
    [
        ("Length, km", "1,2", "length_m", 1200),
        ("length_ft", "100", "length_m", 30.48),
        ("LENGTHKM", "2", "length_m", 2000),
        ("Протяжённость в км", "0.09", "length_m", 90),
        ("Длина (по трассе), км", "0.09", "length_m", 90),
        ("length_m", "1.2 km", "length_m", 1200),
        ("Diameter (inches)", "6", "diameter_mm", 152.4),
        ("Diameter", '8"', "diameter_mm", 203.2),
        ("Dpod", "0,082", "diameter_mm", 82),
        ("Диаметр", "0,15", "diameter_mm", 150),
        ("Диаметр", "Ду 100", "diameter_mm", 100),
        ("Диаметр", "DN100", "diameter_mm", 100),
        ("Диаметр", "2×150", "diameter_mm", 150),
        ("Диаметр", "2Ду150", "diameter_mm", 150),
        ("Диаметр", "108х4", "diameter_mm", 100),
        ("Диаметр", "2 x Ø159x4,5", "diameter_mm", 150),
        ("Расход воды в подающем трубопроводе, т/ч", "36", "flow_l_s", 10),
        ("Интенсивность отказов, 1/(км*ч)", "1,14E-05", "failure_rate_per_km_year", 0.099864),
        ("Время восстановления", "5:30", "repair_h", 5.5),
        *[("Год ввода", year, "year_laid", 1986) for year in ("1986", "1986.0", "1986 г.", "1 986", "31616")],
        *[
            ("DateExpl", day, "year_laid", 1986)
            for day in ("01.02.1986", "7/23/1986 12:00:00 AM", "июль 1986")
        ],
    ],
)
def test_a_value_arrives_in_the_catalogues_unit(tmp_path, header, cell, column, expected):
    project = loaded(tmp_path, sections=table(**{column: None} | {header: cell}))
    assert columns(project)[column] == [pytest.approx(expected)]


@pytest.mark.parametrize(
    ("header", "cell"), [("Нагрузка, Гкал/ч", "2"), ("Hd_MW", "2.326"), ("Load, kW", "2326")]
)
def test_loads(tmp_path, header, cell):
    project = loaded(
        tmp_path,
        sections=CLEAN,
        consumers=f"node;{header}\nB;{cell}\n",
        scenario=settings("consumers", decimal="."),
    )
    assert columns(project, "consumers")["load_gcal_h"] == [pytest.approx(2)]


@pytest.mark.parametrize(
    ("header", "cell", "column", "code", "unit", "expected"),
    [
        ("diameter_mm", "0.15", "diameter_mm", "unit_implausible", "m", 150),
        ("Diameter", "8", "diameter_mm", "unit_implausible", "in", 203.2),
        ("Diameter, m", "150", "diameter_mm", "unit_implausible", "mm", 150),
        ("Length, chains", "9", "length_m", "unknown_unit", "ft", 2.7432),
    ],
)
def test_a_doubtful_unit_stops_reading_until_it_is_stated(
    tmp_path, header, cell, column, code, unit, expected
):
    sections = table(**{column: None} | {header: cell})
    (error,) = refused(tmp_path, sections=sections)
    assert places([error]) == [(code, None, header)]
    assert f"units = {{ {column} = " in error.text()
    assert columns(loaded(tmp_path, settings(units={column: unit}), sections=sections))[column] == [expected]


def test_an_ambiguous_mark_names_the_setting_that_settles_it(tmp_path):
    sections = table(length_m="1,250")
    assert "decimal" in refused(tmp_path, sections=sections)[0].text()
    for mark, expected in ((",", 1.25), (".", 1250)):
        assert columns(loaded(tmp_path, settings(decimal=mark), sections=sections))["length_m"] == [expected]


@pytest.mark.parametrize(("other", "expected"), [("12,5", 1.25), ("1,250,000e-3", 1250)])
def test_another_number_of_the_column_settles_the_mark(tmp_path, other, expected):
    project = loaded(tmp_path, sections=f"length_m\tdiameter_mm\n1,250\t150\n{other}\t150\n")
    assert columns(project)["length_m"][0] == expected


@pytest.mark.parametrize("mark", ["н/д", "-", "—", "N/A", "нет данных"])
def test_marks_of_an_empty_cell(tmp_path, mark):
    project = loaded(tmp_path, sections=table(year_laid=mark, street=mark, material=mark))
    assert set(columns(project)) == {"id", "length_m", "diameter_mm"}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("CI", "cast_iron"),
        ("Чугун", "cast_iron"),
        ("ВЧШГ", "ductile_iron"),
        ("пнд", "polyethylene"),
        ("ПЭ 100 SDR17", "polyethylene"),
    ],
)
def test_materials(tmp_path, written, meant):
    assert columns(loaded(tmp_path, sections=table(material=written)))["material"] == [meant]


def test_an_unknown_material_is_kept_with_a_warning(tmp_path):
    project = loaded(tmp_path, sections=table(material="Oak"))
    assert columns(project)["material"] == ["Oak"] == [said(project, "own_choices").values["names"]]


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (["01/02/2020", "25/03/2020"], "2020-02-01"),
        (["01/02/2020", "03/25/2020"], "2020-01-02"),
        (["01.02.2020"], "2020-02-01"),
        (["2020-02-01T15:30:00Z"], "2020-02-01 15:30"),
        (["1 февраля 2020 г."], "2020-02-01"),
        (["43862"], "2020-02-01"),
    ],
)
def test_the_order_of_dates_is_decided_for_the_column(tmp_path, dates, first):
    project = loaded(tmp_path, sections=CLEAN, failures=failures(*dates))
    assert columns(project, "failures")["date"][0] == pd.Timestamp(first)


def test_dates_that_do_not_show_their_order_need_the_setting(tmp_path):
    log = failures("01/02/2020", "03/04/2020")
    assert places(refused(tmp_path, sections=CLEAN, failures=log)) == [("date_ambiguous", 2, "date")]
    project = loaded(tmp_path, settings("failures", date_order="month_first"), failures=log)
    assert [day.month for day in columns(project, "failures")["date"]] == [1, 3]


def test_dates_in_both_orders_are_refused(tmp_path):
    log = failures("25/03/2020", "26/03/2020", "03/27/2020")
    assert places(refused(tmp_path, sections=CLEAN, failures=log)) == [("date_out_of_order", 4, "date")]


def test_the_likelier_of_two_headers_is_read_and_the_other_is_named(tmp_path):
    project = loaded(tmp_path, sections="Длина;Наружный диаметр;Внутренний диаметр\n90;159;150\n")
    assert columns(project)["diameter_mm"] == [150]
    assert said(project, "headers_unread").values["headers"] == "Наружный диаметр"


def test_equally_likely_headers_are_left_to_the_user(tmp_path):
    sections = "Length, yd;Length, ft;diameter\n100;300;150\n"
    assert places(refused(tmp_path, sections=sections)) == [("rival_headers", 1, None)]
    project = loaded(tmp_path, settings(columns={"length_m": "Length, ft"}))
    assert columns(project)["length_m"] == [91.44]


def test_a_misspelt_header_is_pointed_out(tmp_path):
    assert (
        said(loaded(tmp_path, sections=table(year_layed="1986")), "header_resembles").values["name"]
        == "year_laid"
    )


@pytest.mark.parametrize("kind", KINDS)
def test_every_name_in_the_catalogue_leads_to_its_own_column(kind):
    for spec in readable_tables(kind).values():
        matcher = HeaderMatcher(spec, TableSettings())
        for column in spec.columns.values():
            for header in (column.name, *column.synonyms):
                assert [match.column.name for match in matcher.matches(header)] == [column.name], header
            assert matcher.matches(column.name)[0].factor in (None, 1)
            assert all(word_key(unit) in factors(column.unit) for unit in column.other_units)


def test_categories_in_roman_numerals_and_words(tmp_path):
    project = loaded(tmp_path, sections=CLEAN, consumers="Name,Kat_P\nA,III\nB,Первая\nC,2\n")
    assert columns(project, "consumers")["category"] == [3, 1, 2]
