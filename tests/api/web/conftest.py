import pytest

from tests.api.service import Service
from tests.api.web.browser import Visit, chromium
from tests.api.web.village import write_village


@pytest.fixture(scope="session")
def web_service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("web")) as service:
        yield service


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    with chromium() as running:
        yield running


@pytest.fixture
def visits(browser, web_service):
    """Opens visits, and fails the test if any of them met an error or left the service."""
    opened = []

    def visit(locale="en-GB", service=web_service):
        opened.append(Visit(browser, service.url, locale))
        return opened[-1]

    yield visit
    for one in opened:
        one.page.context.close()
    assert [fault for one in opened for fault in one.faults] == []


@pytest.fixture
def visit(visits):
    return visits()


@pytest.fixture(scope="session")
def village_plan(web_service, tmp_path_factory):
    """A finished job, which tests only read."""
    network = web_service.upload(write_village(tmp_path_factory.mktemp("village")), name="Village")
    job = web_service.ended(web_service.submit(network_id=network, name="Base"))
    assert job["state"] == "done", job["error"]
    return job
