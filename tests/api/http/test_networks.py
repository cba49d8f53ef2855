import io
import json
import shutil
import zipfile

import pytest

import renewal
from renewal.examples import example_names
from tests.support import write_project

REGISTER = "id,length_m,diameter_mm,year_laid\na,100,150,1990\n"
WATER = json.dumps({"kind": "water"})


def send(service, files, query="", **fields):
    parts = [("files", part) for part in files.items()]
    return service.client.post(f"/v1/networks{query}", files=parts, data=fields)


def test_an_upload_keeps_its_files_and_reports_what_check_does(service, village, network_id):
    network = service.get(f"/v1/networks/{network_id}")
    assert (network["kind"], network["sections"], network["consumers"]) == ("heat", 5, 3)
    assert network["length_m"] == 600
    assert set(network["warnings"]) >= set(renewal.load(village).warnings)
    assert {file["name"]: file["size"] for file in network["files"]} == {
        path.name: path.stat().st_size for path in village.iterdir()
    }
    stored = service.client.get(f"/v1/networks/{network_id}/files/sections.csv")
    assert stored.content == (village / "sections.csv").read_bytes()


def test_a_new_version_leaves_the_old_one_as_it_was(service, village, tmp_path):
    first = service.upload(village, name="Северная сеть 50%")
    changed = shutil.copytree(village, tmp_path / "changed")
    sections = changed / "sections.csv"
    sections.write_bytes(sections.read_bytes().replace(b",140,", b",200,"))
    second = service.upload(changed, previous_id=first)
    listed = service.get("/v1/networks", search="северная СЕТЬ 50%")
    assert [(item["id"], item["version"], item["length_m"]) for item in listed["items"]] == [
        (second, 2, 660),
        (first, 1, 600),
    ]
    page = service.get("/v1/networks", search="северная", limit=1, offset=1)
    assert ([item["id"] for item in page["items"]], page["total"]) == ([first], 2)
    assert service.get("/v1/networks", search="северная", kind="track")["total"] == 0
    assert service.get("/v1/networks", search="с%ь")["total"] == 0

    assert service.client.patch(f"/v1/networks/{second}", json={"name": "North"}).json()["name"] == "North"
    assert service.client.delete(f"/v1/networks/{first}").status_code == 204
    assert service.client.get(f"/v1/networks/{first}/sections").status_code == 404
    assert service.get(f"/v1/networks/{second}")["previous_id"] is None


def test_a_bad_cell_is_named_in_the_language_asked_for_and_nothing_is_stored(service):
    before = service.get("/v1/networks")["total"]
    response = send(service, {"sections.csv": REGISTER + "b,long,150,1990\n"}, "?language=ru", scenario=WATER)
    assert (response.status_code, response.headers["content-type"]) == (422, "application/problem+json")
    error = next(notice for notice in response.json()["notices"] if notice["level"] == "error")
    assert (error["file"], error["row"], error["column"]) == ("sections.csv", 3, "length_m")
    assert "строка 3" in response.json()["detail"]
    assert service.get("/v1/networks")["total"] == before


def test_the_survey_of_a_refused_upload_is_enough_to_match_its_columns(service):
    files = {"sections.csv": REGISTER.replace("length_m", "QQQ")}
    [table] = send(service, files, scenario=WATER).json()["survey"]["tables"]
    assert (table["missing"], table["unmatched"]) == (["length_m"], ["QQQ"])
    [sections] = [table for table in service.get("/v1/columns", kind="water") if table["name"] == "sections"]
    assert "length_m" in [column["name"] for column in sections["columns"]]
    matched = {"kind": "water", "tables": {"sections": {"columns": {"length_m": "QQQ"}}}}
    network = send(service, files, scenario=json.dumps(matched)).json()
    assert (network["length_m"], network["overrides"]) == (100, matched)
    assert service.get(f"/v1/networks/{network['id']}/survey")["tables"][0]["matched"]["length_m"] == "QQQ"


def test_a_scenario_cannot_name_a_file_on_the_server(service, village, network_id, tmp_path):
    private = tmp_path / "private.csv"
    private.write_text(REGISTER.replace("\na,", "\nprivate-row,"))
    for name in (str(private), "../" * 12 + private.as_posix().lstrip("/")):
        for scenario in ({"tables": {"sections": {"file": name}}}, {"water": {"passport": name}}):
            answers = [
                service.send(village, scenario=json.dumps(scenario)),
                service.client.post("/v1/plans", json={"network_id": network_id, "scenario": scenario}),
                service.client.post(
                    "/v1/comparisons", json={"network_id": network_id, "scenarios": {"other": scenario}}
                ),
            ]
            assert [answer.status_code for answer in answers] == [422] * 3
            assert not any("private-row" in answer.text for answer in answers)


def test_folders_in_a_files_name_are_dropped(service, tmp_path):
    target = tmp_path / "sections.csv"
    network = send(service, {str(target): REGISTER, "my\\town\\notes.md": "x"}, scenario=WATER).json()
    assert [file["name"] for file in network["files"]] == ["notes.md", "sections.csv"]
    assert not target.exists()


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("..", "bad_file_name"),
        ("nul.csv", "bad_file_name"),
        ("я" * 200, "bad_file_name"),
        ("a/Sections.csv", "file_twice"),
    ],
)
def test_unusable_file_names_are_refused(service, name, code):
    response = send(service, {"sections.csv": REGISTER, name: "x"}, scenario=WATER)
    assert (response.status_code, response.json()["code"]) == (422, f"service.{code}")


def test_an_upload_past_the_limit_is_refused_with_or_without_a_stated_length(service):
    assert send(service, {"sections.csv": "x" * 1_100_000}).status_code == 413
    head = b'--b\r\nContent-Disposition: form-data; name="files"; filename="a.csv"\r\n\r\n'
    chunks = iter([head, *[b"x" * 100_000] * 11])
    response = service.client.post(
        "/v1/networks", content=chunks, headers={"Content-Type": "multipart/form-data; boundary=b"}
    )
    assert (response.status_code, response.json()["code"]) == (413, "service.body_too_large")


def test_limits_on_unpacked_size_rows_years_and_time(service, network_id, tmp_path):
    workbook = io.BytesIO(service.client.get("/v1/templates/water").content)
    with zipfile.ZipFile(workbook, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet99.xml", " " * 3_000_000)
    response = send(service, {"sections.xlsx": workbook.getvalue()}, scenario=WATER)
    assert (response.status_code, response.json()["code"]) == (413, "inputs.too_large")

    rows = [{"id": row, "length_m": 10, "diameter_mm": 100} for row in range(6000)]
    response = service.send(write_project(tmp_path, {"kind": "water"}, sections=rows))
    assert (response.status_code, response.json()["code"]) == (422, "inputs.too_many_rows")

    for body, code in (
        ({"scenario": {"years": 21}}, "inputs.too_many_years"),
        ({"time_limit": 1e6}, "service.time_limit_too_long"),
    ):
        response = service.client.post("/v1/plans", json={"network_id": network_id, **body})
        assert (response.status_code, response.json()["code"]) == (422, code)


def test_every_example_opens_and_has_a_map(service):
    examples = service.get("/v1/examples")["items"]
    assert [example["name"] for example in examples] == example_names()
    for example in examples:
        network = service.client.post(f"/v1/examples/{example['name']}").json()
        drawn = service.get(f"/v1/networks/{network['id']}/map")
        assert network["kind"] == example["kind"]
        assert len(drawn["sections"]["lines"]) == network["sections"]
        assert len(drawn["consumers"]["point"]) == len(drawn["consumers"]["p"]) == network["consumers"]
    assert service.client.post("/v1/examples/atlantis").status_code == 404


def test_the_effective_scenario_shows_default_actions_and_prices(service):
    network = send(service, {"sections.csv": REGISTER}, scenario=WATER).json()
    scenario = service.get(f"/v1/networks/{network['id']}/scenario")
    assert scenario["actions"] and scenario["prices"]["repair"] and scenario["years"] == 10
    response = service.client.post("/v1/plans", json={"network_id": network["id"]})
    assert (response.status_code, response.json()["code"]) == (422, "service.no_budget")
    path = service.submit(network_id=network["id"], scenario=scenario | {"budget": 1e6})
    assert service.ended(path)["result"]["norm_met"] is None
    assert service.get(f"{path}/consumers")["items"] == []
    assert service.get(f"{path}/map")["consumers"] == {"p": [[]] * 10, "target": []}
