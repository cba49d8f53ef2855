"""Jobs as their owners see them."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlmodel import Session, col, func, or_, select

from api.store.database import Database
from api.store.queries import (
    BusyError,
    ConflictError,
    Listing,
    NotFoundError,
    Window,
    count,
    find,
    newest_first,
)
from api.store.tables import ACTIVE_STATES, JobRow, NetworkRow, ResultRow, now
from renewal.messages import InputError


@dataclass(frozen=True)
class Jobs:
    database: Database
    most_queued: int

    def admit(self, job_type: str, request: object, idempotency_key: str | None) -> JobRow | None:
        """The job that this key has made already, if any. Refuses a new one when the queue is full."""
        with self.database.reading() as session:
            return self._admit(session, job_type, request, idempotency_key)

    def add(self, job: JobRow, enqueue: Callable[[Session, str], None]) -> JobRow:
        """Store the job and hand it to the queue, both or neither."""
        with self.database.writing(alone=True) as session:
            if earlier := self._admit(session, job.type, job.request, job.idempotency_key):
                return earlier
            find(session, NetworkRow, job.network_id)
            if job.plan_id is not None:
                find(session, JobRow, job.plan_id)
            session.add(job)
            enqueue(session, job.id)
        return job

    def get(self, job_type: str, job_id: str) -> JobRow:
        with self.database.reading() as session:
            return _of_type(session, job_type, job_id)

    def page(
        self, job_type: str, window: Window, network_id: str | None, state: str | None
    ) -> Listing[JobRow]:
        with self.database.reading() as session:
            return newest_first(session, JobRow, window, type=job_type, network_id=network_id, state=state)

    def result(self, job_id: str) -> bytes:
        with self.database.reading() as session:
            if (row := session.get(ResultRow, job_id)) is None:
                raise ConflictError.of("service.no_result")
            return row.content

    def count_by_state(self) -> dict[tuple[str, str], int]:
        query = select(JobRow.type, JobRow.state, func.count()).group_by(JobRow.type, JobRow.state)
        with self.database.reading() as session:
            return {(job_type, state): number for job_type, state, number in session.exec(query)}

    def rename(self, job_type: str, job_id: str, name: str) -> JobRow:
        with self.database.writing() as session:
            job = _of_type(session, job_type, job_id, lock=True)
            job.name = name
        return job

    def cancel(self, job_type: str, job_id: str) -> JobRow:
        """A queued job ends at once, and a running one when its worker has stopped it."""
        with self.database.writing() as session:
            job = _of_type(session, job_type, job_id, lock=True)
            if job.state in ACTIVE_STATES:
                job.cancel_requested = True
            if job.state == "queued":
                job.state, job.finished_at = "cancelled", now()
        return job

    def delete(self, job_type: str, job_id: str) -> None:
        with self.database.writing(alone=True) as session:
            job = _of_type(session, job_type, job_id, lock=True)
            related = or_(JobRow.id == job_id, JobRow.plan_id == job_id)
            if count(session, JobRow, related, col(JobRow.state).in_(ACTIVE_STATES)):
                raise ConflictError.of("service.has_active_jobs")
            session.delete(job)

    def _admit(self, session: Session, job_type: str, request: object, key: str | None) -> JobRow | None:
        if key and (earlier := session.exec(select(JobRow).where(JobRow.idempotency_key == key)).first()):
            if (earlier.type, earlier.request) != (job_type, request):
                raise InputError.of("service.idempotency_key_reused")
            return earlier
        if count(session, JobRow, col(JobRow.state) == "queued") >= self.most_queued:
            raise BusyError.of("service.queue_full", most=self.most_queued)
        return None


def _of_type(session: Session, job_type: str, job_id: str, *, lock: bool = False) -> JobRow:
    job = find(session, JobRow, job_id, lock=lock)
    if job.type != job_type:
        raise NotFoundError.of("service.not_found", name=job_id)
    return job
