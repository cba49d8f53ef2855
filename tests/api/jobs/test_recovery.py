"""Killing real processes in mid-solve."""

import time

import pytest

from benchmarks.city import write_city
from tests.api.service import DATABASES, Service, database_away, empty_database, still_running, wait_for

# With no gap allowed, the search runs to its time limit.
SHORT = {"gap": 0, "time_limit": 4}
ENDLESS = {"gap": 0, "time_limit": 900}


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    return write_city(tmp_path_factory.mktemp("city"), 1500)


@pytest.fixture(params=DATABASES)
def database_url(request, tmp_path):
    with empty_database(request.param, tmp_path) as url:
        yield url


def in_mid_solve(service, path, attempt=1):
    def is_solving():
        job = service.get(path, result=False)
        assert job["state"] in ("queued", "running"), job
        return job["attempts"] == attempt and job["state"] == "running" and job["progress"]

    wait_for(is_solving)


def job_process(command):
    """The one that has started a solver."""
    return next(process for process in command.process.children() if process.children())


def assert_no_orphan(family):
    assert len(family) >= 2, "a job's process and its solver were expected"
    wait_for(lambda: not still_running(family), seconds=30)


def assert_done_once(service, path, attempts):
    job = service.ended(path)
    assert (job["state"], job["attempts"]) == ("done", attempts)
    assert job["result"]["years"] and service.get("/v1/plans")["total"] == 1
    logs = "".join(command.log.read_text("utf-8") for command in service.commands)
    assert logs.count(f"Job {job['id']}: done") == 1


def test_the_whole_service_is_killed_and_restarted(database_url, city, tmp_path):
    with Service(tmp_path, database_url=database_url, worker_timeout_s=3) as service:
        path = service.submit(network_id=service.upload(city), **SHORT)
        in_mid_solve(service, path)
        assert_no_orphan(service.server.kill())
        service.serve()
        assert_done_once(service, path, attempts=2)


def test_workers_that_are_stopped_or_killed(city, tmp_path):
    """A stop on purpose is no crash; the second kill is one too many."""
    with Service(tmp_path, worker=False, worker_timeout_s=3, job_attempts=2) as service:
        path = service.submit(network_id=service.upload(city), **ENDLESS)
        worker = service.start_worker()
        in_mid_solve(service, path)
        family = worker.family()
        worker.stop()
        assert (worker.process.returncode, service.get(path)["state"]) == (0, "queued")
        assert_no_orphan(family)
        for attempt in (2, 3):
            worker = service.start_worker()
            in_mid_solve(service, path, attempt)
            assert_no_orphan(worker.kill())
        service.start_worker()
        job = service.ended(path)
        assert (job["state"], job["error"]["code"]) == ("failed", "service.worker_lost")


@pytest.mark.postgres
def test_a_second_worker_takes_over_with_no_restart(city, tmp_path):
    with (
        empty_database("postgres", tmp_path) as url,
        Service(tmp_path, worker=False, database_url=url) as service,
    ):
        workers = [service.start_worker(), service.start_worker()]
        path = service.submit(network_id=service.upload(city), **SHORT)
        in_mid_solve(service, path)
        killed_at = time.monotonic()
        assert_no_orphan(next(worker for worker in workers if worker.family()).kill())
        wait_for(lambda: service.get(path, result=False)["attempts"] == 2)
        assert time.monotonic() - killed_at < 60
        assert_done_once(service, path, attempts=2)


@pytest.mark.postgres
def test_a_worker_that_was_given_up_for_dead_cannot_end_the_job_again(city, tmp_path):
    with (
        empty_database("postgres", tmp_path) as url,
        Service(tmp_path, worker=False, database_url=url, worker_timeout_s=3) as service,
    ):
        sleeper = service.start_worker()
        path = service.submit(network_id=service.upload(city), **SHORT)
        in_mid_solve(service, path)
        sleeper.process.suspend()
        try:
            service.start_worker()
            job = service.ended(path)
        finally:
            sleeper.process.resume()
        wait_for(lambda: service.get("/health")["workers"] == 2)
        sleeper.stop()
        assert (job["state"], job["attempts"]) == ("done", 2)
        assert service.get(path) == job


@pytest.mark.postgres
def test_a_solve_goes_on_while_the_database_is_away(city, tmp_path):
    with empty_database("postgres", tmp_path) as url, Service(tmp_path, database_url=url) as service:
        path = service.submit(network_id=service.upload(city), **ENDLESS)
        in_mid_solve(service, path)
        with database_away(url):
            assert [service.client.get(route).status_code for route in ("/health", path)] == [503, 503]
            wait_for(lambda: "cannot use the database" in service.server.log.read_text("utf-8"))
        service.client.post(f"{path}/cancel").raise_for_status()
        job = service.ended(path)
        assert (job["state"], job["attempts"], job["result"]["status"]) == ("cancelled", 1, "cancelled")


def test_crashes_cancellation_and_the_deadline(city, tmp_path):
    with Service(tmp_path, job_attempts=2, job_overrun_s=3) as service:
        network_id = service.upload(city)
        path = service.submit(network_id=network_id, **ENDLESS)
        for attempt in (1, 2):
            in_mid_solve(service, path, attempt)
            process = job_process(service.server)
            family = [process, *process.children()]
            process.kill()
            assert_no_orphan(family)
        job = service.ended(path)
        assert (job["state"], job["attempts"], job["error"]["code"]) == ("failed", 2, "service.job_died")

        path = service.submit(network_id=network_id, **ENDLESS)
        wait_for(lambda: len({step["objective"] for step in service.get(path)["history"]}) > 1)
        seen = service.client.post(f"{path}/cancel").json()["progress"]
        job = service.ended(path)
        assert job["state"] == job["result"]["status"] == "cancelled"
        assert service.get(f"{path}/works")["total"] == len(job["result"]["works"]) > 0
        assert job["result"]["shortfall"] <= seen["shortfall"] + 1e-6

        path = service.submit(network_id=network_id, **SHORT)
        in_mid_solve(service, path)
        hung = job_process(service.server)
        family = [hung, *hung.children()]
        hung.suspend()
        assert service.ended(path)["error"]["code"] == "service.past_deadline"
        assert_no_orphan(family)


def test_a_job_past_the_memory_cap_fails_with_that_reason(city, tmp_path):
    with Service(tmp_path, job_memory_mb=40) as service:
        job = service.ended(service.submit(network_id=service.upload(city), **ENDLESS))
        assert (job["state"], job["attempts"]) == ("failed", 1)
        assert "RENEWAL_JOB_MEMORY_MB" in job["error"]["detail"]
