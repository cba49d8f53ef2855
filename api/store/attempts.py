"""Jobs as workers see them.

A job may be started more than once, but only its latest attempt can write to it, and only while it runs.
So it ends exactly once, even if a worker that was given up for dead comes back.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from sqlmodel import Session

from api.store.database import Database
from api.store.tables import ACTIVE_STATES, PRODUCT_VERSION, JobRow, ResultRow, State, now
from renewal.messages import Notice

_LONGEST_HISTORY = 200


class SupersededError(Exception):
    """The job has been taken over, ended or deleted."""


@dataclass(frozen=True)
class Ending:
    state: State
    notices: Iterable[Notice] = ()
    result: bytes | None = field(default=None, repr=False)
    summary: dict[str, Any] | None = None
    changes: dict[str, Any] = field(default_factory=dict)  # of other columns of the job


def failure(code: str, /, **values: Any) -> Ending:
    return Ending("failed", [Notice(level="error", code=code, values=values)])


@dataclass(frozen=True)
class Attempt:
    database: Database
    job: JobRow  # as it was when the attempt began
    most_crashes: int

    def is_cancelled(self) -> bool:
        with self.database.reading() as session:
            return self._own(session.get(JobRow, self.job.id)).cancel_requested

    def report(self, progress: list[dict[str, Any]]) -> None:
        with self._changing() as (_, job):
            history = job.history + progress
            while len(history) > _LONGEST_HISTORY:
                history = [*history[:-1:2], history[-1]]
            job.history = history

    def end(self, ending: Ending) -> None:
        with self._changing() as (session, job):
            _end(session, job, ending)

    def crash(self, code: str, /, **values: Any) -> None:
        """Queue the job again or, after too many crashes, fail it for this reason."""
        with self._changing() as (session, job):
            _crash(session, job, self.most_crashes, failure(code, **values))

    def release(self) -> None:
        """Give the job back unharmed."""
        with self._changing() as (_, job):
            job.state = "queued"

    @contextmanager
    def _changing(self) -> Iterator[tuple[Session, JobRow]]:
        with self.database.writing() as session:
            yield session, self._own(session.get(JobRow, self.job.id, with_for_update=True))

    def _own(self, job: JobRow | None) -> JobRow:
        if job is None or job.state != "running" or job.attempts != self.job.attempts:
            raise SupersededError
        return job


def begin_attempt(database: Database, job_id: str, most_crashes: int) -> Attempt | None:
    """None if nothing is left to do."""
    with database.writing() as session:
        job = session.get(JobRow, job_id, with_for_update=True)
        if job is not None and job.state in ACTIVE_STATES and job.cancel_requested:
            _end(session, job, Ending("cancelled"))
        if job is not None and job.state == "running":
            _crash(session, job, most_crashes, failure("service.worker_lost"))
        if job is None or job.state != "queued":
            return None
        job.state, job.started_at, job.history = "running", now(), []
        job.product_version = PRODUCT_VERSION
        job.attempts += 1
    return Attempt(database, job, most_crashes)


def abandon(database: Database, job_id: str, ending: Ending) -> None:
    """End a job that no attempt will."""
    with database.writing() as session:
        job = session.get(JobRow, job_id, with_for_update=True)
        if job is not None and job.state in ACTIVE_STATES:
            _end(session, job, ending)


def _crash(session: Session, job: JobRow, most_crashes: int, ending: Ending) -> None:
    job.crashes += 1
    job.state = "queued"
    if job.crashes >= most_crashes:
        _end(session, job, ending)


def _end(session: Session, job: JobRow, ending: Ending) -> None:
    job.state, job.finished_at, job.summary = ending.state, now(), ending.summary
    job.notices = [notice.model_dump(mode="json") for notice in ending.notices]
    job.sqlmodel_update(ending.changes)
    if ending.result is not None:
        session.add(ResultRow(job_id=job.id, content=ending.result))
