import numpy as np
import pytest

import renewal
from renewal.reports.documents import printed, report
from renewal.reports.documents.charts import COLOURS, Chart, round_ticks
from tests.reports.documents import YEARS, Page, village


def number(text):
    return float(text.replace(",", ""))


def test_the_report_needs_no_script_and_no_other_file(planned):
    content = report(*planned)
    page = Page(content)
    assert not {"script", "img", "iframe", "object"} & {tag for tag, _ in page.tags}
    assert {values[name] for _, values in page.tags for name in ("href", "src") if name in values} == {
        "data:,"
    }
    assert b"url(" not in content and b"@import" not in content


@pytest.mark.parametrize(
    ("language", "title", "row"),
    [
        ("en", "Works by year", ["a", "S", "A", "200", "1980", "relay", "300.0", "3,000,000"]),
        (
            "ru",
            "Работы по годам",
            ["a", "S", "A", "200", "1980", "перекладка", "300,0", "3\xa0000\xa0000"],
        ),
    ],
)
def test_numbers_take_the_local_format_and_years_none(planned, language, title, row):
    years = [str(year) for year in YEARS]
    assert row in [
        cells[1:-1] for cells in Page(report(*planned, language)).tables[title] if cells[0] in years
    ]


def test_bars_are_in_proportion_to_spend_and_the_line_crosses_the_norm(planned):
    project, plan = planned
    tags = Page(report(project, plan)).tags
    heights = [float(values["height"]) for tag, values in tags if tag == "rect"]
    shares = [year.spend / year.budget for year in plan.years]
    assert np.divide(heights[3:], heights[:3]) == pytest.approx(shares, abs=0.002)
    norm = [values["d"] for _, values in tags if values.get("stroke") == COLOURS["norm"]][-1]
    norm_y = float(norm.split()[1].removesuffix(f"H{Chart.width}"))
    line = [values["points"] for tag, values in tags if tag == "polyline"][1]
    above = [float(point.split(",")[1]) < norm_y for point in line.split()]
    assert above == [year.min_p > 0.9 for year in plan.years] == [False, True, True]


@pytest.mark.parametrize("seed", range(50))
def test_ticks_enclose_the_range_and_print_exactly(seed):
    rng = np.random.default_rng(seed)
    low, high = np.sort(rng.random(2)) * 10.0 ** rng.integers(-6, 9) * [seed % 2, seed > 1]
    high = max(low, high)
    ticks, decimals = round_ticks(low, high)
    assert ticks[0] <= low <= high <= ticks[-1]
    assert 2 <= len(ticks) <= 7
    assert ticks.round(decimals) == pytest.approx(ticks)


def test_a_long_programme_is_cut_but_keeps_its_totals(planned, monkeypatch):
    project, plan = planned
    monkeypatch.setattr(printed, "_MOST_WORKS", 3)
    page = Page(report(project, plan))
    _, *rows, total = page.tables["Works by year"]
    assert any("other works: " in cell for row in rows for cell in row)
    assert sum(number(row[-2]) for row in rows if row[0].isdigit()) == number(total[-2]) == plan.spend
    assert "programme.xlsx lists them all" in page.text


def test_a_long_table_keeps_its_riskiest_rows_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(printed, "_MOST_WHOLE_ROWS", 1)
    monkeypatch.setattr(printed, "_ROWS_OF_A_CUT_TABLE", 1)
    project = village(tmp_path, budget=0)
    project.sections.frame.loc[2, "failure_rate_per_km_year"] = 50
    page = Page(report(project, renewal.plan(project)))
    assert [row[0] for row in page.tables["Reliability of the sections of the heat network"][1:]] == ["c"]
    assert [row[0] for row in page.tables["Reliability of heat supply to consumers"][1:]] == ["farm"]
    assert "Rows of most concern: 1 of 4." in page.text


def test_a_missed_norm_is_called_unavoidable_only_where_that_is_proven(planned):
    project, _ = planned
    plan = renewal.plan(project, budget=1e6)
    assert "not proven" not in Page(report(project, plan)).text
    assert "not proven" in Page(report(project, plan.model_copy(update={"shortfall_bound": 0.0}))).text


def test_a_missed_norm_leads_the_report_with_its_reasons(planned):
    project, _ = planned
    page = Page(report(project, renewal.plan(project, budget=1e6)))
    assert "The reliability norm is not met" in page.text
    reasons = {row[0]: row[4] for row in page.tables["Consumers left below the norm"][1:]}
    assert reasons == dict.fromkeys(["school", "farm"], "a section costs more than any year's budget")
    assert page.tables["Spend by year"][0][1] == "Budget, thousand RUB"
    assert number(page.tables["Spend by year"][1][1]) == 1000
