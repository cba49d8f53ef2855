"""From files to documents, as a planner goes."""

import csv
import io

import openpyxl
import pytest

from tests.api.service import Service
from tests.api.web.village import FORMULA, MARKUP, SCHOOL, SECTIONS, write_village
from tests.support import write_project

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.browser


def shown_job(visit, service, name):
    """The job behind the overview, once that has this name."""
    expect(visit.page.locator(".screenful h1")).to_have_text(name)
    return service.get("/v1/plans/" + visit.page.url.split("/plans/")[1][:32])


def years_of(job):
    return {work["section"]: work["year"] for work in job["result"]["works"]}


def test_upload_plan_pin_and_download(visit, web_service, tmp_path):
    page = visit.open()
    visit.drop(write_village(tmp_path))
    expect(page.locator("h1")).to_have_text("Data check")
    expect(page.get_by_text("sections 6, length 0.66 km, consumers 3")).to_be_visible()
    page.get_by_role("link", name="Make a plan").click()
    page.get_by_label("Budget a year").fill("5,000,000")
    visit.press("Find the plan")
    first = shown_job(visit, web_service, "Plan 1")
    assert first["request"]["scenario"] == {"budget": 5_000_000}
    assert MARKUP in years_of(first)
    assert years_of(first).get("branch-2") != 2028

    visit.menu("Works").get_by_role("button", name=MARKUP).click()
    expect(page.locator("#details li").first).to_be_visible()
    visit.press("Pin out")
    visit.menu("Map").get_by_label("Find by name").fill("branch-2")
    page.keyboard.press("Enter")
    visit.press("Pin in")
    page.locator("#details").get_by_label("Year").select_option("2028")
    page.reload()
    expect(page.get_by_text("not in this plan yet (2)")).to_be_visible()
    visit.press("Plan again")
    second = shown_job(visit, web_service, "Plan 2")
    assert MARKUP not in years_of(second)
    assert years_of(second)["branch-2"] == 2028
    assert second["result"]["years"][0]["budget"] == 5_000_000

    book = openpyxl.load_workbook(io.BytesIO(visit.download("Workbook")))
    assert "branch-2" in {cell.value for row in book["Works"] for cell in row}
    page.locator(".banner").get_by_role("link", name="Comparison").click()
    expect(page.get_by_role("row", name=MARKUP)).to_contain_text("only in the other")

    visit.menu("Sections by risk").get_by_role("button", name=MARKUP).wait_for()
    visit.open(f"plans/{second['id']}/map?section=branch-2")
    expect(page.get_by_role("button", name="Pin in")).to_have_attribute("aria-pressed", "true")
    visit.press("Let it choose")
    visit.press("Plan again")
    rules = shown_job(visit, web_service, "Plan 3")["scenario"]["rules"]
    assert (rules["committed"], rules["forbidden"]) == ([], [{"sections": [MARKUP]}])


def test_names_stay_text_in_the_page(visit, village_plan):
    plan = f"plans/{village_plan['id']}"
    page = visit.open(f"{plan}/works")
    for name in (MARKUP, FORMULA):
        page.get_by_role("button", name=name).click()
        expect(page.locator("#details h2")).to_have_text(name)
        visit.settled()
        assert page.locator("#view img, #details img").count() == 0
    visit.menu("Consumers").get_by_role("button", name=SCHOOL).click()
    expect(page.locator("#details .path button")).to_have_text(["main-1", MARKUP, "main-3", "branch-3"])

    # The middle of the village, and so of its map, is on the section named as markup.
    visit.open(f"{plan}/map").locator(".ground").hover()
    expect(page.locator(".map-tip b")).to_have_text(MARKUP)
    page.locator(".ground").click()
    expect(page.locator("#details h2")).to_have_text(MARKUP)
    assert page.locator("#view img, #details img").count() == 0


def test_a_plans_name_stays_text_in_a_charts_tooltip(visit, web_service, village_plan):
    job = web_service.ended(web_service.submit(network_id=village_plan["network_id"], name=MARKUP))
    page = visit.open(f"plans/{job['id']}/compare")
    page.locator(".plot").first.hover()
    expect(page.locator(".tip")).to_contain_text(MARKUP)
    assert page.locator("#view img, #side img").count() == 0


def test_names_stay_text_in_what_is_downloaded(visit, village_plan, tmp_path):
    page = visit.open(f"plans/{village_plan['id']}/works")
    rows = csv.DictReader(io.StringIO(visit.download("CSV").decode("utf-8-sig")))
    assert {MARKUP, f"'{FORMULA}"} <= {row["section"] for row in rows}
    book = openpyxl.load_workbook(io.BytesIO(visit.download("Workbook")))
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value in (MARKUP, FORMULA)]
    assert {(cell.value, cell.data_type) for cell in cells} == {(MARKUP, "s"), (FORMULA, "s")}

    visit.menu("Overview")
    (tmp_path / "report.html").write_bytes(visit.download("Report"))
    page.goto((tmp_path / "report.html").as_uri())
    for name in (MARKUP, FORMULA):
        expect(page.get_by_role("cell", name=name, exact=True).first).to_be_visible()
    assert page.locator("img[src=x]").count() == 0


def test_an_unknown_header_is_matched_and_a_bad_cell_is_shown_by_row(visit, web_service, tmp_path):
    rows = [
        {"id": row["id"], "Xq": row["length_m"], "diameter_mm": 100, "year_laid": 1990, "Zw": "Elm"}
        for row in SECTIONS
    ]
    faulty = write_project(tmp_path / "faulty", {}, sections=[*rows[:2], rows[2] | {"Xq": "long"}])
    mended = write_project(tmp_path / "mended", {}, sections=rows)
    page = visit.open()
    page.locator("input[type=file]").set_input_files(faulty / "sections.csv")
    page.get_by_label("Kind of network").select_option(label="Water mains")
    visit.press("Read the files")
    page.get_by_label("Xq").select_option(label="Length along the route *")
    visit.press("Read again")
    cells = page.get_by_role("row", name="long").filter(has_text="Error").get_by_role("cell")
    expect(cells).to_contain_text(["Error", "sections.csv", "4", "Xq"])
    page.locator("input[type=file]").set_input_files(mended / "sections.csv")
    expect(page.get_by_text("sections 6, length 0.66 km")).to_be_visible()
    visit.refused(422)

    page.get_by_label("Zw").select_option(index=street_option(web_service))
    visit.press("Read again")
    expect(page.get_by_text("columns not read")).to_have_count(0)
    expect(page.locator("summary")).to_have_count(1)
    expect(visit.menu("Sections by risk").get_by_role("cell", name="Elm")).to_have_count(6)


def street_option(service):
    sections = service.get("/v1/columns", kind="water")[0]
    return 1 + [column["name"] for column in sections["columns"]].index("street")


def test_an_example_is_planned_in_one_click(visit, web_service):
    visit.open().get_by_role("button", name="Metlino").click()
    plan = shown_job(visit, web_service, "Plan 1")["result"]
    expect(visit.page.locator(".tile").first).to_contain_text("Met" if plan["norm_met"] else "Not met")
    expect(visit.page.get_by_text("A schematic")).to_be_visible()


def test_a_plan_is_cancelled_and_its_link_survives_a_reload(visits, tmp_path):
    with Service(tmp_path / "service", worker=False) as idle:
        network = idle.upload(write_village(tmp_path / "village"))
        visit = visits(service=idle)
        page = visit.open(f"networks/{network}/new")
        visit.press("Find the plan")
        expect(page.get_by_text("Waiting for its turn")).to_be_visible()
        page.reload()
        visit.press("Stop and keep the best")
        expect(page.get_by_text("stopped before the first plan")).to_be_visible()
        assert [job["state"] for job in idle.get("/v1/plans")["items"]] == ["cancelled"]


def test_a_key_is_asked_for_and_a_read_only_one_cannot_plan(visits, tmp_path):
    with Service(tmp_path / "service", keys=True, worker=False) as locked:
        network = locked.upload(write_village(tmp_path / "village"))
        visit = visits(service=locked)
        page = visit.page
        page.goto(f"{locked.url}/#/networks/{network}/sections")
        page.get_by_label("Key", exact=True).fill("not-the-key")
        visit.press("Continue")
        expect(page.get_by_text("did not accept that key")).to_be_visible()
        page.get_by_label("Key", exact=True).fill(locked.new_key("read"))
        visit.press("Continue")
        assert b"branch-2" in visit.download("sections.csv")
        page.reload()
        expect(visit.menu("New plan").get_by_role("button", name="Find the plan")).to_be_disabled()
        visit.press("Forget the key")
        expect(page.get_by_label("Key", exact=True)).to_be_visible()
        visit.refused(401)
