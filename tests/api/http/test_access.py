import re

import httpx
import pytest
from fastapi.testclient import TestClient
from prometheus_client.parser import text_string_to_metric_families

from api.http.app import create_app
from api.settings import Settings
from api.store.database import open_database
from api.store.keys import Keys
from tests.api.service import Service


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("locked"), keys=True, worker=False, max_queued_jobs=2) as running:
        yield running


@pytest.fixture
def keys(locked):
    return Keys(open_database(locked.environment["RENEWAL_DATABASE_URL"]))


@pytest.fixture
def stranger(locked):
    with httpx.Client(base_url=locked.url, trust_env=False, timeout=60) as client:
        yield client


def operations(service):
    paths = service.get("/openapi.json")["paths"]
    found = [(method, re.sub(r"{\w+}", "x", path)) for path in paths for method in paths[path]]
    return [(method.upper(), path) for method, path in found if path.startswith("/v1")]


def test_every_route_refuses_a_missing_wrong_or_revoked_key(locked, keys, stranger):
    revoked = keys.create("old", "planner")
    assert stranger.get("/v1/service", headers={"X-API-Key": revoked}).json()["role"] == "planner"
    keys.revoke("old")
    routes = operations(locked)
    assert len(routes) > 50
    for headers in ({}, {"Authorization": "Bearer wrong"}, {"X-API-Key": revoked}):
        for method, path in routes:
            response = stranger.request(method, path, headers=headers)
            assert (response.status_code, response.headers["www-authenticate"]) == (401, "Bearer"), path


def test_a_read_only_key_changes_nothing(locked, keys, stranger):
    stranger.headers["Authorization"] = f"Bearer {keys.create('viewer', 'read')}"
    for method, path in operations(locked):
        may = method == "GET" or path.startswith("/v1/test-plans")
        assert (stranger.request(method, path).status_code not in (401, 403)) == may, (method, path)


def test_the_page_and_its_texts_need_no_key(stranger):
    page = stranger.get("/")
    assert "default-src 'self'" in page.headers["content-security-policy"]
    assert "unsafe" not in page.headers["content-security-policy"]
    assert stranger.get("/messages?language=ru").json()["common.error"] == "Ошибка"
    assert stranger.get("/health").json()["workers"] == 0
    for text in (page.text, stranger.get("/docs").text):
        links = re.findall(r'(?:src|href)="([^"#]+)"', text)
        assert links and "//" not in "".join(links)
        assert {stranger.get(link).status_code for link in links} == {200}


def test_a_full_queue_is_refused_until_a_job_leaves_it(locked, village):
    network_id = locked.upload(village)
    first, _ = (locked.submit(network_id=network_id) for _ in range(2))
    refused = locked.client.post("/v1/plans", json={"network_id": network_id})
    assert (refused.status_code, refused.headers["retry-after"]) == (429, "10")
    for path in (first, f"/v1/networks/{network_id}"):
        assert locked.client.delete(path).status_code == 409
    assert locked.client.post(f"{first}/cancel").json()["state"] == "cancelled"
    locked.submit(network_id=network_id)

    families = text_string_to_metric_families(locked.client.get("/metrics").text)
    values = {(s.name, *sorted(s.labels.values())): s.value for family in families for s in family.samples}
    assert (values["renewal_jobs", "plan", "queued"], values["renewal_jobs", "cancelled", "plan"]) == (2, 1)
    assert values["renewal_request_seconds_count", "/v1/plans", "429", "POST"] == 1


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8000"}, 200),
        ({"Host": "[::1]:8000", "Origin": "http://[::1]:8000"}, 200),
        ({"Host": "foreign.example"}, 403),
        ({"Host": "localhost.foreign.example"}, 403),
        ({"Origin": "https://foreign.example"}, 403),
        ({"Origin": "http://localhost:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_on_loopback_foreign_hosts_and_origins_are_refused(service, headers, status):
    assert service.client.get("/v1/networks", headers=headers).status_code == status


def test_a_listed_origin_may_call(service):
    origin = {"Origin": "https://bi.example"}
    asking = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "authorization"}
    for response in (
        service.client.options("/v1/plans", headers=origin | asking),
        service.client.get("/v1/plans", headers=origin),
    ):
        assert (response.status_code, response.headers["access-control-allow-origin"]) == (
            200,
            origin["Origin"],
        )


def test_off_loopback_deleting_every_key_does_not_open_the_service(tmp_path):
    database = open_database(f"sqlite:///{tmp_path / 'open.sqlite'}")
    client = TestClient(create_app(Settings(), database, on_loopback=False))
    assert (client.get("/health").status_code, client.get("/v1/networks").status_code) == (200, 401)
