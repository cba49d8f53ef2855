import math
import zipfile
from io import BytesIO

import pytest

import renewal
from renewal.messages import InputError
from renewal.reports.documents import sheets, workbook
from tests.reports.documents import YEARS, opened, records, village

SEASON_SHARE = 5256 / 8760


def test_works_add_up_to_each_years_spend_with_mobilisation_and_inflation(tmp_path):
    rules = {"mobilisation": 20_000, "inflation": 0.1, "max_piece_m": 200}
    project = village(tmp_path, pipe={"street": "High Street"}, rules=rules)
    plan = renewal.plan(project)
    rows = records(opened(workbook(project, plan))["Works"])
    listed = [(row["Year"], row["Section"], row["Piece"]) for row in rows if row["Section"]]
    assert listed == [(work.year, work.section, work.piece) for work in plan.works]
    cost = {row["Year"]: row["Cost, RUB"] for row in rows}
    assert cost["Total"] == pytest.approx(plan.spend)
    for year in (year for year in plan.years if year.works):
        assert cost[f"Total {year.year}"] == pytest.approx(year.spend)
        assert sum(row["Cost, RUB"] for row in rows if row["Year"] == year.year) == pytest.approx(year.spend)


def test_each_total_is_a_formula_over_the_rows_that_give_its_value(planned):
    content = workbook(*planned)
    formulas, values = opened(content, values=False), opened(content)
    totals = [cell for sheet in formulas for row in sheet for cell in row if cell.data_type == "f"]
    assert {cell.parent.title for cell in totals} == {"Years", "Works", "Sections"}
    for cell in totals:
        summed = cell.parent[cell.value.removeprefix("=SUBTOTAL(9,").removesuffix(")")]
        summed = [one for (one,) in summed] if isinstance(summed, tuple) else [summed]
        expected = sum(one.value for one in summed if one.data_type == "n")
        assert values[cell.parent.title][cell.coordinate].value == pytest.approx(expected)


def test_consumers_p_before_and_after(planned):
    project, plan = planned
    school, farm = records(opened(workbook(project, plan))["Consumers"])
    assert school["P at the start"] == pytest.approx(math.exp(-0.5 * SEASON_SHARE))
    assert farm["P at the start"] == pytest.approx(math.exp(-0.45 * SEASON_SHARE))
    assert school["Lowest P without works"] == pytest.approx(plan.without_works.years[-1].min_p)
    for year in plan.years:
        column = f"P in {year.year} with the programme"
        assert min(school[column], farm[column]) == pytest.approx(year.min_p)
    in_norm_years = [school[f"P in {year} with the programme"] for year in YEARS[1:]]
    assert school["Lowest P with the programme"] == min(in_norm_years) > 0.9
    assert school["Norm met"] == "yes"


def test_the_tables_of_a_heat_supply_scheme_follow_the_formulas(planned):
    book = opened(workbook(*planned))
    sections, (school, _) = records(book["Reliability of sections"]), records(book["Reliability of supply"])
    flows = [length_km / 8760 for length_km in (0.3, 0.2, 0.1, 0.05)]
    hours = [2.913 * (1 + (20.89 - 1.88 * length_km) * 0.2**1.2) for length_km in (0.3, 0.2, 0.1, 0.05)]
    p0 = 1 / (1 + sum(flow * z for flow, z in zip(flows, hours, strict=True)))
    expected = [300, 200, 47, 1 / 8760, flows[0], hours[0], 1 / hours[0], flows[0] * hours[0] * p0]
    assert list(sections[0].values())[3:] == pytest.approx(expected)
    assert school["Distance from the source, m"] == 500
    assert school["Availability K"] == pytest.approx(1 - p0 * (flows[0] * hours[0] + flows[1] * hours[1]))


def test_the_programme_stands_beside_rules_of_thumb(planned):
    project, plan = planned
    rows = {
        row["How works are chosen"]: row for row in records(opened(workbook(project, plan))["Comparison"])
    }
    damage = "Damage less energy savings, discounted, RUB"
    assert rows["this programme"][damage] == pytest.approx(plan.discounted_damage)
    assert rows["only the required works"][damage] == pytest.approx(plan.without_works.discounted_damage)
    assert 0 < rows["worst first"]["Spend, RUB"] <= 3 * 3_500_000


def test_headers_are_frozen_numbers_formatted_and_charts_drawn_from_the_years(planned):
    content = workbook(*planned, "ru")
    summary, *tables = opened(content)
    assert all(sheet.freeze_panes.endswith("4") for sheet in tables)
    assert (tables[0]["B4"].value, tables[0]["B4"].number_format) == (3_500_000, "#,##0")
    assert (tables[0]["A4"].value, tables[0]["A4"].number_format) == (2027, "0")
    assert summary["A1"].value == "Программа обновления, 2027–2029"
    assert "'По годам'!$C$4:$C$6" in zipfile.ZipFile(BytesIO(content)).read("xl/charts/chart1.xml").decode()


def test_a_table_too_long_for_a_sheet_is_refused_rather_than_cut(planned, monkeypatch):
    monkeypatch.setattr(sheets, "_MOST_ROWS", 8)
    with pytest.raises(InputError, match="does not fit a worksheet"):
        workbook(*planned)
