import pytest

import renewal
from renewal.examples import example_folder
from renewal.heat.links import rank_reserve_links
from renewal.heat.outage import outage
from renewal.planning.results import Plan
from renewal.reliability.backtest import backtest
from renewal.reliability.statistics import failure_statistics
from renewal.reliability.test_plans import decide_test_plan, design_test_plan
from renewal.track.report import track_report
from renewal.whatifs.monte_carlo import uncertainty


def figures(data):
    return {key: value for key, value in data.items() if key not in ("notices", "plan")}


def result_of(service, jobs, **body):
    job = service.ended(service.submit(jobs, **body))
    assert job["state"] == "done", job["error"]
    return job["result"]


@pytest.mark.parametrize(
    ("example", "route", "work", "asked"),
    [
        ("water", "failures", failure_statistics, {}),
        ("water", "backtest", backtest, {"cut": 2021}),
        ("track", "track", track_report, {"tonnage_mt": 500}),
        ("oysky", "outage", outage, {"section": "2", "outdoor_c": -20}),
        ("town", "reserve-links", rank_reserve_links, {}),
    ],
)
def test_an_analysis_is_the_librarys(service, example, route, work, asked):
    network_id = service.client.post(f"/v1/examples/{example}").json()["id"]
    served = service.get(f"/v1/networks/{network_id}/{route}", language="ru", **asked)
    expected = work(renewal.load(example_folder(example)), **asked)
    assert figures(served) == figures(expected.model_dump(mode="json"))
    assert [notice["text"] for notice in served["notices"]] == [
        notice.text("ru") for notice in expected.notices
    ]


def test_a_question_for_another_kind_is_refused(service, network_id):
    response = service.client.get(f"/v1/networks/{network_id}/track")
    assert (response.status_code, response.json()["code"]) == (422, "track.not_track")


def test_test_plans(service):
    asked = {"alpha": 0.2, "beta": 0.2, "ratio": 3, "kind": "fixed"}
    designed = service.client.post("/v1/test-plans", json=asked).json()
    assert figures(designed) == figures(design_test_plan(**asked).model_dump())
    boundaries = {"accept": designed["accept"], "reject": designed["reject"], "at": [1]}
    [point] = service.client.post("/v1/test-plans/evaluation", json=boundaries).json()
    assert point["accept_probability"] == pytest.approx(1 - designed["true_alpha"], abs=1e-4)
    assert service.client.post("/v1/test-plans", json=asked | {"ratio": 1}).status_code == 422

    network_id = service.client.post("/v1/examples/water").json()["id"]
    group = {"network_id": network_id, "rate": 0.3, "laid_since": 1990}
    decided = service.client.post("/v1/test-plans/decision", json=asked | group).json()
    project = renewal.load(example_folder("water"))
    expected = decide_test_plan(project, design_test_plan(**asked), 0.3, laid_since=1990)
    assert figures(decided) == figures(expected.model_dump())


def test_a_comparison_holds_the_plan_the_rules_of_thumb_and_the_scenarios(service, network_id, plan):
    compared = result_of(
        service, "comparisons", network_id=network_id, gap=0, scenarios={"нет денег": {"budget": 0}}
    )
    objectives = {row["name"]: row["objective"] for row in compared["strategies"]}
    assert objectives["optimised"] == pytest.approx(plan["result"]["objective"])
    assert objectives.pop("нет денег") == pytest.approx(objectives["run_to_failure"])
    beside = service.get(f"/v1/plans/{plan['id']}/strategies")["strategies"]
    assert {row["name"]: row["objective"] for row in beside} == pytest.approx(objectives)


def test_a_frontiers_points_and_bounds_enclose_the_best_plan(service, network_id, plan):
    idle, funded = result_of(service, "frontiers", network_id=network_id, budgets=[0, 1_500_000])["points"]
    assert idle["objective"] == pytest.approx(plan["result"]["without_works"]["objective"])
    assert funded["bound"] - 1 <= plan["result"]["objective"] <= funded["objective"] + 1 < idle["objective"]


def test_uncertainty_is_the_librarys(service, village, plan):
    served = result_of(service, "uncertainties", plan_id=plan["id"], runs=50, seed=7)
    expected = uncertainty(renewal.load(village), Plan.model_validate(plan["result"]), runs=50, seed=7)
    assert served == expected.model_dump(mode="json")
    assert service.client.get(f"/v1/uncertainties/{plan['id']}").status_code == 404


def test_an_explanation_comes_at_once_and_its_solves_as_a_job(service, plan):
    work = plan["result"]["works"][0]
    quick = service.get(f"/v1/plans/{plan['id']}/explanation", section=work["section"], language="ru")
    assert (quick["works"], quick["forced"]) == ([work], [])
    assert quick["reasons"][0]["text"] != quick["text"][0]
    other_year = 2029 if work["year"] == 2027 else 2027
    whole = result_of(service, "explanations", plan_id=plan["id"], section=work["section"], year=other_year)
    assert [forced["works"] for forced in whole["forced"]] == [[["relay", other_year]]]
    assert len(whole["worth_of_million"]) == 3


def test_next_years_plan_is_a_plan_like_any_other(service, plan):
    path = service.submit("plans/next-year", plan_id=plan["id"])
    later = service.ended(path)
    first_years = [work["section"] for work in plan["result"]["works"] if work["year"] == 2027]
    assert (later["plan_id"], later["scenario"]["first_year"]) == (plan["id"], 2028)
    assert [work["section"] for work in later["scenario"]["done"]] == first_years
    rows = service.get(f"{path}/consumers", filter="year:2028")["items"]
    assert min(row["p"] for row in rows) == later["result"]["years"][0]["min_p"]
