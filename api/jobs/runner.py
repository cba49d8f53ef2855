"""Seeing one job through: its attempts, deadline, memory cap, progress and cancellation."""

import logging
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy.exc import OperationalError

from api.jobs.child import STOP
from api.jobs.processes import Child, Children
from api.jobs.requests import request_of
from api.jobs.sources import Source, overrides_of, reading_limits
from api.jobs.tasks import Task
from api.settings import Settings
from api.store.attempts import Attempt, Ending, SupersededError, begin_attempt, failure
from api.store.database import Database
from api.store.jobs import Jobs
from api.store.networks import Networks
from api.store.tables import JobRow

log = logging.getLogger("renewal")

_WATCH_EVERY_S = 0.25
_CANCEL_WITHIN_S = 20


class WorkerStopping(BaseException):
    """Not an `Exception`, so that the engine leaves the job pending instead of recording an error."""


@dataclass(frozen=True)
class Runner:
    settings: Settings
    database: Database
    children: Children = field(default_factory=Children)
    stopping: threading.Event = field(default_factory=threading.Event)

    def run(self, job_id: str) -> None:
        with suppress(SupersededError):
            while not self.stopping.is_set():
                if (attempt := begin_attempt(self.database, job_id, self.settings.job_attempts)) is None:
                    return
                log.info("Job %s: attempt %d begins", job_id, attempt.job.attempts)
                task = self._task(attempt.job)
                with self.children.borrow() as child:
                    child.start(task)
                    deadline = time.monotonic() + task.request.most_seconds() + self.settings.job_overrun_s
                    watch = _Watch(attempt, child, deadline, self.settings.job_memory_mb)
                    watch.follow(self.stopping)
            raise WorkerStopping

    def _task(self, job: JobRow) -> Task:
        files = Networks(self.database).files(job.network_id)
        source = Source(files, overrides_of(job), reading_limits(self.settings))
        jobs = Jobs(self.database, self.settings.max_queued_jobs)
        return Task(request_of(job), source, jobs.result(job.plan_id) if job.plan_id else None)


@dataclass
class _Watch:
    attempt: Attempt
    child: Child
    deadline: float
    most_memory_mb: int
    is_cancelled: bool = False
    progress: list[dict[str, Any]] = field(default_factory=list)  # not stored yet

    def follow(self, stopping: threading.Event) -> None:
        """Until the attempt is over and recorded."""
        kind, content = self._wait(stopping)
        log.info(
            "Job %s: %s", self.attempt.job.id, content.state if kind == "ended" else f"{kind}: {content}"
        )
        self._store_progress()
        if kind == "ended":
            self.attempt.end(content)
        elif stopping.is_set():
            self.attempt.release()
        elif kind == "died":
            self.attempt.crash("service.job_died", status=str(content))
        else:
            self.attempt.crash("service.job_crashed", reason=content.strip().rpartition("\n")[2])

    def _wait(self, stopping: threading.Event) -> tuple[str, Any]:
        while not stopping.is_set():
            for kind, content in self.child.receive(_WATCH_EVERY_S):
                if kind != "progress":
                    return kind, content
                self.progress.append(content)
            with suppress(OperationalError):  # the solve goes on while the database is away
                self._store_progress()
                self._pass_on_cancellation()
            if ending := self._broken_limit():
                return "ended", ending
        return "given back", "the worker is stopping"

    def _store_progress(self) -> None:
        if self.progress:
            self.attempt.report(self.progress)
            self.progress = []

    def _pass_on_cancellation(self) -> None:
        if self.attempt.is_cancelled() and not self.is_cancelled:
            self.is_cancelled = True
            self.deadline = min(self.deadline, time.monotonic() + _CANCEL_WITHIN_S)
            self.child.send(STOP)

    def _broken_limit(self) -> Ending | None:
        if self.child.memory_mb() > self.most_memory_mb:
            return failure("service.out_of_memory", most=self.most_memory_mb)
        if time.monotonic() > self.deadline:
            return Ending("cancelled") if self.is_cancelled else failure("service.past_deadline")
        return None
