import pytest

from tests.api.service import DATABASES, Service, empty_database
from tests.support import write_project

ODD_NAMES = ["=1+1", "<img src=x onerror=alert(1)>", "ТК-1/ТК-2?", "d", "e"]


@pytest.fixture(scope="session", params=DATABASES)
def service(request, tmp_path_factory):
    """One service with a worker, shared by the tests that only add to it."""
    folder = tmp_path_factory.mktemp("service")
    limits = {"max_upload_mb": 1, "max_unpacked_mb": 2, "max_rows": 5000, "max_years": 20}
    with (
        empty_database(request.param, folder) as url,
        Service(folder, database_url=url, cors_origins="https://bi.example", **limits) as running,
    ):
        yield running


@pytest.fixture(scope="session")
def village(tmp_path_factory):
    """A main of three sections with two branches; the budget relays about one section a year."""
    links = [("S", "1"), ("1", "2"), ("2", "3"), ("1", "4"), ("2", "5")]
    sections = [
        {
            "id": name,
            "from_node": start,
            "to_node": end,
            "length_m": 100 + 10 * row,
            "diameter_mm": 150,
            "year_laid": 1990 + 3 * row,
            "street": "Лесная" if row < 2 else "Mill Lane",
        }
        for row, (name, (start, end)) in enumerate(zip(ODD_NAMES, links, strict=True))
    ]
    scenario = {
        "kind": "heat",
        "sources": ["S"],
        "first_year": 2027,
        "years": 3,
        "budget": 1_500_000,
        "actions": [{"name": "relay", "cost_per_m": 10_000}],
    }
    return write_project(
        tmp_path_factory.mktemp("village"),
        scenario,
        sections=sections,
        consumers=[{"id": f"house {node}", "node": node, "load_gcal_h": 0.2} for node in "345"],
        nodes=[{"id": node, "x": 1000 + 100 * row, "y": 50 * row} for row, node in enumerate("S12345")],
        climate=[{"temperature_c": -30, "hours": 1000}, {"temperature_c": -5, "hours": 4000}],
    )


@pytest.fixture(scope="session")
def network_id(service, village):
    return service.upload(village)


@pytest.fixture(scope="session")
def plan(service, network_id):
    job = service.ended(service.submit(network_id=network_id, gap=0, time_limit=150))
    assert job["state"] == "done", job["error"]
    return job
