"""Which workers are alive. Times are the database's, so that the machines' clocks need not agree."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlmodel import Session, UTCDateTime, col, delete, func, select

from api.store.database import Database
from api.store.tables import WorkerRow


@dataclass(frozen=True)
class Workers:
    database: Database
    timeout_s: float

    def beat(self, worker_id: str) -> None:
        with self.database.writing() as session:
            moment = _clock(session)
            session.merge(WorkerRow(id=worker_id, seen_at=moment))

    def alive(self) -> set[str]:
        with self.database.reading() as session:
            since = _clock(session) - timedelta(seconds=self.timeout_s)
            return set(session.exec(select(WorkerRow.id).where(WorkerRow.seen_at >= since)))

    def forget(self, worker_id: str) -> None:
        """This worker, and any that died more than a day ago."""
        with self.database.writing() as session:
            is_old = col(WorkerRow.seen_at) < _clock(session) - timedelta(days=1)
            session.exec(delete(WorkerRow).where((col(WorkerRow.id) == worker_id) | is_old))


def _clock(session: Session) -> datetime:
    moment: datetime = session.exec(select(func.current_timestamp(type_=UTCDateTime()))).one()
    return moment
