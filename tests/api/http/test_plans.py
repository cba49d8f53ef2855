import io
import json
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from api.store.database import open_database
from api.store.tables import JobRow, ResultRow


@pytest.fixture
def path(plan):
    return f"/v1/plans/{plan['id']}"


def test_the_plan_is_the_command_lines(service, village, plan, path, tmp_path):
    done = service.run("plan", village, "--gap", 0, "--time-limit", 150, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert plan["result"]["works"]
    assert plan["result"] == json.loads((tmp_path / "plan.json").read_bytes())
    assert service.client.get(f"{path}/works?format=csv").content == (tmp_path / "programme.csv").read_bytes()


def test_a_plan_records_how_it_was_made(service, network_id, plan):
    result = plan["result"]
    assert (plan["network_id"], plan["attempts"]) == (network_id, 1)
    assert plan["product_version"] == service.get("/v1/service")["version"]
    assert plan["scenario"] == result["scenario"]
    assert plan["summary"]["objective"] == result["objective"]
    assert plan["history"][0]["objective"] >= plan["progress"]["objective"] >= plan["progress"]["bound"]
    again = service.ended(service.submit(network_id=network_id, scenario=plan["scenario"], gap=0))
    assert again["result"]["works"] == result["works"]


def test_tables_map_and_supply_agree_with_the_plan(service, plan, path):
    years = plan["result"]["years"]
    assert service.get(f"{path}/years")["items"] == years
    drawn, rows = service.get(f"{path}/map"), service.get(f"{path}/consumers", filter="year:2029")["items"]
    assert [min(p) for p in drawn["consumers"]["p"]] == pytest.approx([y["min_p"] for y in years], abs=1e-6)
    assert min(row["p"] for row in rows) == years[-1]["min_p"]
    assert (
        min(row["p_without_works"] for row in rows) == plan["result"]["without_works"]["years"][-1]["min_p"]
    )
    assert service.get(f"{path}/supply", consumer=rows[0]["id"], year=2029)["p"] == pytest.approx(
        rows[0]["p"]
    )
    assert (
        service.client.get(f"{path}/supply", params={"consumer": "house 3", "year": 2040}).status_code == 422
    )

    network = service.get(f"/v1/networks/{plan['network_id']}/map")["sections"]
    [work] = service.get(f"{path}/works", format="geojson", filter="year:2029")["features"]
    position = network["id"].index(work["properties"]["section"])
    start, end = work["geometry"]["coordinates"]
    assert network["lines"][position] == [start + end]
    assert drawn["sections"]["risk_score"][2][position] < drawn["sections"]["risk_score"][1][position]
    assert drawn["network"] is None


def test_a_plan_that_adds_a_link_brings_its_own_map(service, network_id):
    link = {"id": "link", "from_node": "3", "to_node": "4", "length_m": 90, "diameter_mm": 150}
    path = service.submit(network_id=network_id, scenario={"edits": {"links": [link]}})
    assert service.ended(path)["state"] == "done"
    drawn = service.get(f"{path}/map")
    assert drawn["network"]["sections"]["id"][-1] == "link"
    assert len(drawn["sections"]["risk_score"][0]) == 6


def test_documents_carry_the_plans_name_as_text(service, path):
    service.client.patch(path, json={"name": "<b>Весна</b>"})
    report = service.client.get(f"{path}/report.html", headers={"Accept-Language": "de, ru-RU;q=0.8"})
    assert 'lang="ru"' in report.text and "&lt;b&gt;Весна" in report.text
    assert report.headers["content-security-policy"].startswith("default-src 'none'")
    book = openpyxl.load_workbook(io.BytesIO(service.client.get(f"{path}/programme.xlsx").content))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value == "=1+1"]
    assert cells and all(cell.data_type == "s" for cell in cells)


def test_a_message_that_the_catalogue_has_lost_does_not_close_a_plan(service, network_id):
    path = service.submit(network_id=network_id)
    job = service.ended(path)
    notices = [{"level": "warning", "code": "planning.long_gone", "values": {"count": 3}}]
    database = open_database(service.environment["RENEWAL_DATABASE_URL"])
    with database.writing() as session:
        session.get(JobRow, job["id"]).notices = notices
        session.get(ResultRow, job["id"]).content = json.dumps(job["result"] | {"notices": notices}).encode()
    database.engine.dispose()
    for part in ("?result=false", "/report.html"):
        assert "an earlier release: planning.long_gone" in service.client.get(path + part).text


def test_twenty_plans_at_once_all_finish(service, village):
    network_id = service.upload(village)
    budgets = [1_000_000 + 50_000 * step for step in range(20)]
    with ThreadPoolExecutor(20) as pool:
        paths = list(
            pool.map(lambda sum_: service.submit(network_id=network_id, scenario={"budget": sum_}), budgets)
        )
    jobs = [service.ended(path) for path in paths]
    assert [(job["state"], job["attempts"]) for job in jobs] == [("done", 1)] * 20
    assert [job["result"]["years"][0]["budget"] for job in jobs] == budgets
    assert service.get("/v1/plans", network_id=network_id, state="done", limit=1)["total"] == 20

    assert service.client.delete(paths[0]).status_code == 204
    assert service.client.get(f"{paths[0]}/works").status_code == 404
    assert service.client.delete(f"/v1/networks/{network_id}").status_code == 204
    assert service.client.get(paths[1]).status_code == 404


def test_a_repeated_idempotency_key_makes_one_job(service, village):
    body, headers = {"network_id": service.upload(village)}, {"Idempotency-Key": "monday"}
    with ThreadPoolExecutor(10) as pool:
        answers = list(
            pool.map(lambda _: service.client.post("/v1/plans", json=body, headers=headers), range(10))
        )
    assert {answer.status_code for answer in answers} == {202}
    assert len({answer.json()["id"] for answer in answers}) == 1
    assert service.get("/v1/plans", **body)["total"] == 1
    other = service.client.post("/v1/plans", json=body | {"gap": 0.1}, headers=headers)
    assert (other.status_code, other.json()["code"]) == (422, "service.idempotency_key_reused")


@pytest.mark.parametrize(
    "scenario",
    ['{"budjet": 1}', '{"budget": NaN}', '{"currency": "\\ud800"}', '{"a":' * 400 + "1" + "}" * 400],
)
def test_a_bad_scenario_is_refused_at_once(service, network_id, scenario):
    body = f'{{"network_id": "{network_id}", "scenario": {scenario}}}'
    response = service.client.post("/v1/plans", content=body, headers={"Content-Type": "application/json"})
    assert response.status_code == 422


def test_rules_that_cannot_be_kept_fail_the_job_with_their_reason(service, network_id):
    scenario = {"budget": 50, "rules": {"committed": [{"sections": ["d"], "year": 2027}]}}
    path = service.submit(network_id=network_id, scenario=scenario)
    job = service.ended(path)
    assert (job["state"], job["attempts"], job["result"]) == ("failed", 1, None)
    assert "committed" in job["error"]["detail"]
    assert service.client.get(f"{path}/works").status_code == 409
    assert service.client.post("/v1/uncertainties", json={"plan_id": job["id"]}).status_code == 409
