"""Each view shows what the API says, in both languages."""

import re

import pytest

from tests.api.web.village import MARKUP, write_village

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.browser

UNFILLED = re.compile(r"undefined|NaN|\bnull\b|\bfalse\b|\[object|\{\w+\}")
COLOURS = """() => {
    const canvas = document.querySelector(".ground canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const drawn = new Set(new Uint32Array(data.buffer));
    const isDrawn = (swatch) => {
        const channels = [...swatch.style.background.match(/\\d+/g), 255];
        return drawn.has(new Uint32Array(Uint8Array.from(channels).buffer)[0]);
    };
    const swatches = [...document.querySelectorAll(".map .swatch.line")];
    return swatches.filter(isDrawn).map((one) => one.parentNode.textContent);
}"""


def tile(page, label):
    return page.locator(".tile", has=page.get_by_text(label, exact=True)).locator(".value")


def column(page, position):
    return page.locator(f"#view tbody td:nth-child({position})").all_inner_texts()


def look_through(visit):
    """Open every view of the menu; none may fail, overflow or leave a gap in a text."""
    names = visit.page.locator("#side a").evaluate_all("(links) => links.map((one) => one.firstChild.data)")
    for name in names:
        page = visit.menu(name)
        assert page.locator(".failure").all_inner_texts() == []
        assert UNFILLED.findall(page.locator("#view").inner_text()) == [], name
        assert page.locator("#view").evaluate("(view) => view.scrollWidth <= view.clientWidth"), name
    return names


@pytest.mark.parametrize(("locale", "first"), [("en-GB", "Condition"), ("ru-RU", "Состояние")])
def test_every_view_of_a_plan(visits, village_plan, locale, first):
    visit = visits(locale)
    visit.open(f"plans/{village_plan['id']}")
    names = look_through(visit)
    assert (names[0], len(names)) == (first, 13)


def test_headlines_are_the_plans_figures_in_the_local_format(visit, web_service, village_plan):
    plan, path = village_plan["result"], f"plans/{village_plan['id']}"
    rival = next(
        one for one in web_service.get(f"/v1/{path}/strategies")["strategies"] if one["name"] == "worst_first"
    )
    gain = 100 * (rival["objective"] - plan["objective"]) / abs(rival["objective"])
    page = visit.open(path)
    expect(tile(page, "Spend")).to_have_text(f"{plan['spend'] / 1e6:.3g} M RUB")
    expect(tile(page, "Gain over worst-first")).to_have_text(f"{gain:.1f} %")
    visit.press("Русский")
    expect(tile(page, "Затраты")).to_have_text(f"{plan['spend'] / 1e6:.3g} млн руб.".replace(".", ",", 1))
    page.reload()
    expect(page.locator("html")).to_have_attribute("lang", "ru")


def test_the_map_follows_its_slider(visit, village_plan):
    years = sorted({str(work["year"]) for work in village_plan["result"]["works"]})
    page = visit.open(f"plans/{village_plan['id']}/map")
    page.locator(".ground canvas").wait_for()
    assert len(years) > 1
    assert [name for name in page.evaluate(COLOURS) if name.isdigit()] == years
    page.get_by_role("slider").press("Home")
    assert page.evaluate(COLOURS) == ["none so far", "2027"]
    visit.press("P")
    page.reload()
    below = village_plan["result"]["years"][0]["consumers_below_norm"]
    expect(page.get_by_text(f"below the norm: {below}")).to_be_visible()


def test_a_map_that_waits_for_the_rest_of_its_view_is_still_drawn(visit, village_plan):
    page, held = visit.page, []
    page.route("**/assessment?*", lambda route: held.append(route))
    with page.expect_response("**/map?*") as answer:
        page.goto(f"{visit.url}/#/networks/{village_plan['network_id']}")
    answer.value.body()
    page.wait_for_timeout(500)  # the map is built, and frames pass without it
    held[0].continue_()
    expect(page.locator(".ground canvas")).to_be_visible()


def test_works_are_sorted_filtered_and_summed(visit, village_plan):
    works = village_plan["result"]["works"]
    page = visit.open(f"plans/{village_plan['id']}/works")
    page.get_by_role("button", name="Cost").click()
    page.get_by_role("button", name="Cost").click()
    assert column(page, 2) == [work["section"] for work in sorted(works, key=lambda work: -work["cost"])]
    page.get_by_label("Year", exact=True).select_option("2027")
    first = [work for work in works if work["year"] == 2027]
    assert sorted(column(page, 2)) == sorted(work["section"] for work in first)
    expect(page.locator("tfoot")).to_contain_text(f"{sum(work['cost'] for work in first):,.0f}")
    page.get_by_label("Search").fill("no such street")
    expect(page.get_by_text("Nothing matches")).to_be_visible()


def test_the_keyboard_alone_picks_and_pins_a_section(visit, village_plan):
    page = visit.open(f"plans/{village_plan['id']}/map")
    ground = page.locator(".ground")

    def tab_to(target):
        for _ in range(40):
            page.keyboard.press("Tab")
            if target.evaluate("(node) => node === document.activeElement"):
                return page.keyboard.press("Enter")
        pytest.fail(f"Tab never reaches {target}")

    tab_to(ground)
    expect(page.locator("#details h2")).to_have_text(MARKUP)
    tab_to(visit.settled().get_by_role("button", name="Pin out"))
    expect(page.get_by_role("button", name="Plan again")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.locator("#details")).to_be_hidden()
    expect(ground).to_be_focused()


def test_the_frontier_is_calculated_once_and_leads_to_a_plan(visit, web_service, village_plan):
    page = visit.open(f"plans/{village_plan['id']}/frontier")
    visit.press("Calculate")
    page.locator("tbody tr").first.wait_for()
    page.reload()
    [job] = web_service.get("/v1/frontiers", network_id=village_plan["network_id"])["items"]
    points = web_service.get(f"/v1/frontiers/{job['id']}")["result"]["points"]
    links = page.locator("tbody").get_by_role("link", name="Plan with this")
    expect(links).to_have_count(len(points))
    links.last.click()
    typed = page.get_by_label("Budget a year").input_value()
    assert float(typed.replace(",", "")) == pytest.approx(points[-1]["budget"], abs=1)


def test_a_frontier_that_ran_out_of_time_is_offered_more(visit, web_service, tmp_path):
    network = web_service.upload(write_village(tmp_path))
    plan = web_service.submit(network_id=network)
    web_service.ended(web_service.submit("frontiers", network_id=network, time_limit=0.01))
    visit.open(f"plans/{web_service.ended(plan)['id']}/frontier")
    with visit.page.expect_response(lambda response: response.status == 202) as answer:
        visit.press("Search longer")
    assert answer.value.json()["request"]["time_limit"] == 0.04


def test_the_backtest(visit, web_service):
    network = web_service.client.post("/v1/examples/water").json()["id"]
    test = web_service.get(f"/v1/networks/{network}/backtest")
    page = visit.open(f"networks/{network}/backtest")
    expect(tile(page, "Forecast")).to_have_text(f"{100 * test['rankings'][0]['top_10']:.0f} %")
    assert "Laws and due point" not in look_through(visit)


def test_a_kilometre_of_track(visit, web_service):
    network = web_service.client.post("/v1/examples/track").json()["id"]
    [row] = web_service.get(f"/v1/networks/{network}/sections", sort="rank", limit=1)["items"]
    page = visit.open(f"networks/{network}/sections")
    page.get_by_role("button", name=row["id"], exact=True).click()
    page.locator("#details").get_by_role("link", name="Laws and due point").click()
    expect(tile(page, "Capital repair is due at")).to_have_text(f"{row['due_tonnage_mt']:,.1f} Mt")
    expect(page.locator(".plot svg")).to_have_count(4)
    look_through(visit)


def test_a_test_plans_boundaries(visit, web_service):
    asked = {"alpha": 0.2, "beta": 0.1, "ratio": 3, "kind": "sequential"}
    plan = web_service.client.post("/v1/test-plans", json=asked).json()
    page = visit.open("test-plans")
    page.get_by_label("Kind of plan").select_option(label="Truncated sequential plan")
    page.get_by_label("Supplier’s risk").fill("0.2")
    visit.press("Calculate")
    page.reload()
    assert column(visit.settled(), 2) == [f"{time:.3f}" for time in plan["accept"]]


def test_a_dead_link_says_so(visit):
    expect(visit.open("plans/0123").get_by_text("Nothing at this address")).to_be_visible()
    visit.refused(404)
