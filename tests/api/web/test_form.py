"""The form sends what was typed, as the reader's language means it, and nothing else."""

import pytest

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.browser

NOT_A_NUMBER = None
TYPED = {
    "en-GB": {
        "1,250": 1250,
        "1,250.5": 1250.5,
        "0,9": 0.9,
        "0,125": 0.125,
        "80 000": 80_000,
        "1e6": 1e6,
        "1,25,000": NOT_A_NUMBER,
        "1.250,5": NOT_A_NUMBER,
        "5 M": NOT_A_NUMBER,
    },
    "ru-RU": {
        "1,250": 1.25,
        "1 250,5": 1250.5,
        "0.9": 0.9,
        "80\u00a0000": 80_000,
        "1.000.000": NOT_A_NUMBER,
        "1 2": NOT_A_NUMBER,
        "": NOT_A_NUMBER,
    },
}
PARSE = """async (typed) => {
    const { parseNumber, exact } = await import("/static/js/core/format.js");
    const values = typed.map(parseNumber).map((value) => (Number.isNaN(value) ? null : value));
    return [values, values.map((value) => (value === null ? null : parseNumber(exact(value))))];
}"""


def sent(visit, button):
    with visit.page.expect_response(lambda response: response.request.method == "POST") as answer:
        visit.press(button)
    return answer.value.request.post_data_json, answer.value


@pytest.mark.parametrize("locale", TYPED)
def test_numbers_are_read_as_the_language_writes_them(visits, locale):
    read, read_back = visits(locale).open().evaluate(PARSE, list(TYPED[locale]))
    assert read == read_back == list(TYPED[locale].values())


def test_budget_norm_prices_and_rules_reach_the_service(visit, web_service, village_plan):
    network = village_plan["network_id"]
    page = visit.open(f"networks/{network}/new")
    page.get_by_label("A different budget each year").check()
    page.get_by_label("Number of years").fill("3")
    page.get_by_label("2028", exact=True).fill("7 000 000")
    page.get_by_label("Least P").fill("0.85")
    page.get_by_label("The norm holds from").fill("")
    page.get_by_label("Discount rate").fill("7")
    page.locator("summary", has_text="Prices").click()
    repair = page.get_by_role("group", name="Repair of one failure")
    repair.get_by_label("500 mm").fill("")
    repair.get_by_label("Other, mm").fill("100")
    repair.get_by_role("button", name="Add").click()
    page.keyboard.type("200,000")
    page.locator("summary", has_text="Rules").click()
    visit.press("+ Ban")
    page.keyboard.type("main-1; main-3")
    page.get_by_label("Years", exact=True).fill("2027")
    page.reload()  # the draft is kept
    request, answer = sent(visit, "Find the plan")
    usual = web_service.get(f"/v1/networks/{network}/scenario")["prices"]["repair"]
    prices = {
        float(diameter): price for diameter, price in request["scenario"].pop("prices")["repair"].items()
    }
    assert prices == {float(size): price for size, price in usual.items() if float(size) != 500} | {
        100: 200_000
    }
    assert request["scenario"] == {
        "budget": [9_000_000, 7_000_000, 9_000_000],
        "years": 3,
        "discount_rate": 0.07,
        "reliability": {"target": 0.85, "from_year": None},
        "rules": {"forbidden": [{"sections": ["main-1", "main-3"], "years": [2027]}]},
    }
    assert web_service.ended(answer.headers["location"])["state"] == "done"


def test_a_wrong_field_is_named_and_stops_the_form(visits, village_plan):
    visit = visits("ru-RU")
    page = visit.open(f"networks/{village_plan['network_id']}/new")
    target = page.get_by_label("Наименьшая допустимая P")
    expect(target).to_have_value("0,9")
    target.fill("90")
    visit.press("Рассчитать план")
    expect(target).to_be_focused()
    expect(target).to_have_accessible_description("Нужно меньше 1.")


def test_a_refused_plan_says_why_and_loses_nothing(visit, village_plan):
    page = visit.open(f"networks/{village_plan['network_id']}/new")
    page.locator("summary", has_text="Rules").click()
    visit.press("+ Committed work")
    page.keyboard.type("no-such-pipe")
    _, answer = sent(visit, "Find the plan")
    expect(page.get_by_role("alert")).to_contain_text("no-such-pipe")
    if answer.ok:
        page.get_by_role("link", name="Change settings").click()
    else:
        visit.refused(422)
    expect(page.get_by_label("Sections", exact=True)).to_have_value("no-such-pipe")
