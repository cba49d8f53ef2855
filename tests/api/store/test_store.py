import math
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text
from sqlmodel import SQLModel

from api.jobs.sources import overrides_of
from api.store.attempts import Ending, SupersededError, begin_attempt
from api.store.database import open_database
from api.store.jobs import Jobs
from api.store.networks import Networks
from api.store.queries import Window
from api.store.tables import JobRow, NetworkRow
from renewal.messages import InputError
from tests.api.service import DATABASES, empty_database


@pytest.fixture(params=DATABASES)
def url(request, tmp_path):
    with empty_database(request.param, tmp_path) as address:
        yield address


@pytest.fixture
def jobs(url):
    database = open_database(url)
    yield Jobs(database, most_queued=10)
    database.engine.dispose()


def add_job(jobs, enqueue=lambda session, job_id: None):
    figures = {"sections": 1, "consumers": 0, "length_m": 1, "has_topology": False}
    network = NetworkRow(name="n", kind="heat", overrides={}, tables=[], notices=[], **figures)
    Networks(jobs.database).add(network, {"sections.csv": b"\x00"})
    job = JobRow(type="plan", name="p", network_id=network.id, request={}, overrides={}, scenario={})
    return jobs.add(job, enqueue).id


def test_migrations_give_the_schema_of_the_tables(jobs):
    with jobs.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), SQLModel.metadata) == []


def test_several_starting_at_once_migrate_once(url):
    with ThreadPoolExecutor(4) as pool:
        databases = list(pool.map(open_database, [url] * 4))
    for database in databases:
        assert Networks(database).page(Window(1, 0), None).total == 0
        database.engine.dispose()


def test_a_newer_schema_is_left_alone(jobs, url):
    with jobs.database.writing() as session:
        session.connection().execute(text("UPDATE alembic_version SET version_num = '999'"))
    with pytest.raises(InputError, match="999, from a newer release"):
        open_database(url)


def test_a_job_that_cannot_be_queued_is_not_stored(jobs):
    def broken(session, job_id):
        session.flush()
        raise OSError

    with pytest.raises(OSError):
        add_job(jobs, broken)
    assert jobs.count_by_state() == {}


def test_only_the_latest_attempt_ends_a_job(jobs):
    job_id = add_job(jobs)
    lost, latest = (begin_attempt(jobs.database, job_id, 3) for _ in range(2))
    with pytest.raises(SupersededError):
        lost.end(Ending("done", result=b"1"))
    latest.end(Ending("done", result=b"2"))
    with pytest.raises(SupersededError):
        latest.end(Ending("done", result=b"3"))
    assert begin_attempt(jobs.database, job_id, 3) is None
    assert (jobs.result(job_id), jobs.cancel("plan", job_id).state) == (b"2", "done")


def test_a_cancellation_outlives_the_worker(jobs):
    job_id = add_job(jobs)
    begin_attempt(jobs.database, job_id, 3)
    assert jobs.cancel("plan", job_id).state == "running"
    assert begin_attempt(jobs.database, job_id, 3) is None
    assert jobs.get("plan", job_id).state == "cancelled"


def test_a_long_history_is_thinned_and_keeps_both_ends(jobs):
    job_id = add_job(jobs)
    steps = [{"step": step, "bound": -math.inf} for step in range(1000)]
    begin_attempt(jobs.database, job_id, 3).report(steps)
    history = jobs.get("plan", job_id).history
    assert (history[0]["step"], history[-1]["step"], float(history[0]["bound"])) == (0, 999, -math.inf)
    assert 100 <= len(history) <= 200


def test_a_plan_made_last_year_keeps_its_default_first_year():
    this_year = date.today().year
    old, new = (JobRow(overrides={}, scenario={"first_year": year}) for year in (this_year, this_year + 1))
    assert (overrides_of(old), overrides_of(new)) == ({"first_year": this_year}, {})
