"""A worker: takes jobs from DBOS, says that it is alive, and takes over the jobs of workers that are not."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from dbos import DBOS, DBOSConfig
from sqlalchemy.exc import OperationalError

from api.jobs.queue import APPLICATION, QUEUE, WORKFLOW, WORKFLOW_VERSION
from api.jobs.runner import Runner
from api.settings import Settings
from api.store.attempts import abandon, failure
from api.store.database import Database
from api.store.tables import new_id
from api.store.workers import Workers

log = logging.getLogger("renewal")

_POLL_QUEUE_S = 0.2
_BEATS_PER_TIMEOUT = 6
_STOP_WITHIN_S = 10
_TRIES_AFTER_STORE_ERROR = 8  # with doubling pauses: about two minutes


@contextmanager
def running_worker(settings: Settings, database: Database) -> Iterator[None]:
    """Works in background threads. On leaving, jobs in hand go back to the queue."""
    worker_id = new_id()
    runner, workers = Runner(settings, database), Workers(database, settings.worker_timeout_s)
    workers.beat(worker_id)
    _launch(runner, worker_id)
    heart = threading.Thread(target=_keep_watch, args=(runner, workers, worker_id), daemon=True)
    heart.start()
    log.info("Worker %s is ready", worker_id)
    try:
        yield
    finally:
        runner.stopping.set()
        heart.join(_STOP_WITHIN_S)
        DBOS.destroy(destroy_registry=True, workflow_completion_timeout_sec=_STOP_WITHIN_S)
        runner.children.retire(0)
        with suppress(OperationalError):
            workers.forget(worker_id)


def _launch(runner: Runner, worker_id: str) -> None:
    config = DBOSConfig(
        name=APPLICATION,
        system_database_url=runner.database.url,
        application_version=WORKFLOW_VERSION,
        executor_id=worker_id,
        sys_db_pool_size=5,
        log_level="WARNING",
    )
    DBOS(config=config)

    @DBOS.step(name="attempts", retries_allowed=True, max_attempts=_TRIES_AFTER_STORE_ERROR)
    def attempts(job_id: str) -> None:
        runner.run(job_id)

    # The store counts a job's crashes itself, since a worker that is stopped on purpose is not one.
    @DBOS.workflow(name=WORKFLOW, max_recovery_attempts=None)
    def run_job(job_id: str) -> None:
        attempts(job_id)

    DBOS.launch()
    DBOS.register_queue(
        QUEUE,
        worker_concurrency=runner.settings.jobs_per_worker,
        polling_interval_sec=_POLL_QUEUE_S,
        on_conflict="always_update",
    )


def _keep_watch(runner: Runner, workers: Workers, worker_id: str) -> None:
    judge_from = 0.0
    while not runner.stopping.is_set():
        try:
            workers.beat(worker_id)
            if time.monotonic() >= judge_from:
                _take_over(workers, worker_id)
            _clear_ended(runner.database)
            runner.children.retire()
        except Exception:
            log.exception("Worker %s cannot use the database", worker_id)
            # The others could not report either: give them time before taking them for dead.
            judge_from = time.monotonic() + workers.timeout_s
        runner.stopping.wait(workers.timeout_s / _BEATS_PER_TIMEOUT)


def _take_over(workers: Workers, worker_id: str) -> None:
    pending = DBOS.list_workflows(name=WORKFLOW, status="PENDING", load_input=False, load_output=False)
    holders = {workflow.executor_id for workflow in pending if workflow.executor_id}
    if dead := holders - workers.alive() - {worker_id}:
        log.warning("Taking over the jobs of %s", ", ".join(dead))
        DBOS.recover_workflows(sorted(dead))
    DBOS.wake_queue(QUEUE)  # after contention the engine may otherwise wait for minutes


def _clear_ended(database: Database) -> None:
    """The job's own row is its record. One whose workflow gave up must not stay running for ever."""
    ended = DBOS.list_workflows(
        name=WORKFLOW, status=["SUCCESS", "ERROR"], load_input=False, load_output=False
    )
    for workflow in ended:
        abandon(database, workflow.workflow_id, failure("service.not_stored"))
        DBOS.delete_workflow(workflow.workflow_id)
