"""What any release stored must open in this one. When this fails, mend the code, never the snapshot."""

import pytest

from renewal.whatifs.results import Comparison, Explanation, Frontier, Uncertainty
from tests.api.service import Service, empty_database
from tests.api.store.snapshots import FILES, KEY, RELEASES, restore

LATER = {path.name.rpartition("-")[0] for path in RELEASES.glob("*.sql.gz")} - {"0.1.0"}
SNAPSHOTS = [
    pytest.param(f"{release}-{kind}", marks=marks)
    for release in ["0.1.0", *sorted(LATER)]
    for kind, marks in (("sqlite", ()), ("postgres", pytest.mark.postgres))
]


@pytest.fixture(scope="module", params=SNAPSHOTS)
def upgraded(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("upgraded")
    with empty_database(request.param.rpartition("-")[2], folder) as url:
        restore(RELEASES / f"{request.param}.sql.gz", url)
        with Service(folder, database_url=url) as service:
            assert service.client.get("/v1/networks").status_code == 401
            service.client.headers["X-API-Key"] = KEY
            yield service


def plan_named(service, name):
    [plan] = service.get("/v1/plans", search=name)["items"]
    return f"/v1/plans/{plan['id']}"


def test_the_network_keeps_its_files_and_is_assessed(upgraded):
    [network] = upgraded.get("/v1/networks", search="посёлок")["items"]
    path = f"/v1/networks/{network['id']}"
    assert {name: upgraded.client.get(f"{path}/files/{name}").content for name in FILES} == FILES
    sections = upgraded.get(f"{path}/sections", sort="id")["items"]
    assert [(row["id"], row["length_m"]) for row in sections] == [
        ("ТК-1", 100.5),
        ("ТК-2", 110),
        ("ТК-3", 120),
    ]


@pytest.mark.parametrize("name", ["first", "next"])
def test_a_plans_tables_and_documents_give_its_stored_figures(upgraded, name):
    path = plan_named(upgraded, name)
    result = upgraded.get(path)["result"]
    works = upgraded.get(f"{path}/works")["items"]
    assert sum(work["cost"] for work in works) == pytest.approx(result["spend"]) and works
    last = result["years"][-1]
    consumers = upgraded.get(f"{path}/consumers", filter=f"year:{last['year']}")["items"]
    assert min(row["p"] for row in consumers) == pytest.approx(last["min_p"], abs=1e-9)
    for part in ("years", "map", "strategies", "explanation?section=ТК-1", "programme.xlsx", "report.html"):
        assert upgraded.client.get(f"{path}/{part}").status_code == 200, part


@pytest.mark.parametrize(
    ("jobs", "form"),
    [
        ("comparisons", Comparison),
        ("frontiers", Frontier),
        ("explanations", Explanation),
        ("uncertainties", Uncertainty),
    ],
)
def test_a_what_if_still_has_the_form_that_openapi_promises(upgraded, jobs, form):
    [job] = upgraded.get(f"/v1/{jobs}")["items"]
    assert form.model_validate(upgraded.get(f"/v1/{jobs}/{job['id']}")["result"]).currency == "RUB"


def test_a_failure_keeps_its_reason(upgraded):
    assert "rules.committed" in upgraded.get(plan_named(upgraded, "failed"))["error"]["detail"]


def test_a_job_that_was_queued_is_solved_to_the_same_plan(upgraded):
    first, queued = (upgraded.ended(plan_named(upgraded, name))["result"] for name in ("first", "queued"))
    assert queued["objective"] == pytest.approx(first["objective"], rel=0.005)
    assert [year["year"] for year in queued["years"]] == [year["year"] for year in first["years"]]
