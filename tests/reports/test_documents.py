"""What holds for both documents."""

import csv
import io
import re

import pytest

import renewal
from renewal.kinds import KINDS
from renewal.messages import LANGUAGES, InputError
from renewal.reports.documents import document_files, report, workbook
from renewal.reports.results import plan_files
from tests.reports.documents import Page, opened, records, village
from tests.support import ROOT, write_project

IMAGE = "<img src=x onerror=alert(1)>"
NAMES = (IMAGE, "=1+1", "<r>a & b</r>", "007")


def test_names_that_look_like_markup_or_formulas_stay_text(tmp_path):
    actions = [{"name": "{=2+2}", "cost_per_m": 10_000}]
    project = village(tmp_path, NAMES, ("@SUM(1)", "{{ 7*7 }}"), actions=actions, currency=IMAGE)
    plan = renewal.plan(project)
    files = document_files(project, plan) | plan_files(project, plan)

    page = Page(files["report.html"])
    assert "img" not in {tag for tag, _ in page.tags}
    assert set(NAMES) <= {row[1] for row in page.tables["Works by year"]}
    assert "{{ 7*7 }}" in page.text

    cells = [cell for sheet in opened(files["programme.xlsx"], values=False) for row in sheet for cell in row]
    assert {*NAMES, "{=2+2}", "@SUM(1)"} <= {cell.value for cell in cells if cell.data_type == "s"}
    assert all(cell.value.startswith("=SUBTOTAL(") for cell in cells if cell.data_type == "f")

    rows = csv.DictReader(io.StringIO(files["programme.csv"].decode("utf-8-sig")))
    assert {row["section"] for row in rows} == {IMAGE, "'=1+1", "<r>a & b</r>", "007"}


@pytest.mark.parametrize("example", ["metlino", *(kind for kind in KINDS if kind != "heat")])
def test_every_kind_has_both_documents_wholly_in_each_language(example):
    project = renewal.load(ROOT / "data" / example, {"years": 2, "reliability": {"from_year": 2028}})
    plan = renewal.plan(project, gap=0.5)
    for language in LANGUAGES:
        files = document_files(project, plan, language)
        book, page = opened(files["programme.xlsx"]), Page(files["report.html"])
        works = records(book.worksheets[2])
        assert len(works) == len(plan.works) + len({work.year for work in plan.works}) + 1
        labels = [cell.value for sheet in book.worksheets[1:] for cell in sheet[3]]
        labels += [cell for rows in page.tables.values() for row in rows[:1] for cell in row]
        labels += [cell.value for cell in book.worksheets[0]["A"][6:] if cell.value]
        foreign = "[a-z]{2}" if language == "ru" else "_|[а-я]"
        assert [label for label in labels if re.search(foreign, label)] == []
        assert book.worksheets[0]["A3"].value is None, "A fresh plan is not stale."
        assert not re.search(r"\b(nan|None|inf)\b|<NA>", page.text)


def test_a_register_without_nodes_or_money_still_has_documents(tmp_path):
    sections = [{"id": "1", "length_m": 100, "diameter_mm": 100, "year_laid": 1970}]
    project = renewal.load(
        write_project(tmp_path, {"kind": "water", "budget": 0, "years": 1}, sections=sections)
    )
    files = document_files(project, renewal.plan(project))
    assert opened(files["programme.xlsx"]).sheetnames == [
        *("Summary", "Years", "Works", "Comparison", "Sections", "Ranking", "Settings", "Assumptions")
    ]
    assert "the norm for consumers is not checked" in Page(files["report.html"]).text


def test_every_assumption_and_the_prices_in_force_are_stated(planned):
    project, plan = planned
    book, page = opened(workbook(project, plan)), Page(report(project, plan))
    assert {row["Text"] for row in records(book["Assumptions"])} == set(plan.warnings) != set()
    assert {text for _, text in page.tables["Assumptions and warnings"][1:]} == set(plan.warnings)
    settings = dict(page.tables["Settings and prices"])
    assert settings["Work: relay"] == "Price, RUB/m: 10,000."
    assert settings["Heating season, h"] == "5,256"
    assert settings["Environmental damage of a failure, RUB"] == "50,000"


def test_a_setting_without_a_name_is_stated_by_its_key_in_local_numbers(tmp_path):
    project = village(tmp_path, budget=0, heat={"loss_w_per_m": {"100": 42.5}})
    settings = dict(Page(report(project, renewal.plan(project), "ru")).tables["Параметры расчёта и цены"])
    assert settings["Параметр heat.loss_w_per_m"] == "(100: 42,5)"


def test_a_plan_of_changed_data_is_flagged_and_one_of_another_network_refused(planned, tmp_path):
    project, plan = planned
    changed = village(tmp_path / "changed", pipe={"failure_rate_per_km_year": 2})
    assert "Plan again before" not in Page(report(project, plan)).text
    assert "Plan again before" in Page(report(changed, plan)).text
    assert "Plan again before" in opened(workbook(changed, plan))["Summary"]["A3"].value
    with pytest.raises(InputError, match="on sections a"):
        workbook(village(tmp_path / "other", names="zbcd"), plan)
