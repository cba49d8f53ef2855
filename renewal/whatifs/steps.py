"""Telling a watcher how far a what-if has come."""

import threading
from collections.abc import Callable

from renewal.whatifs.results import Step

OnStep = Callable[[Step], None] | None
ShouldStop = Callable[[], bool] | None


class Steps:
    """Counts finished steps, from any thread."""

    def __init__(self, total: int, on_progress: OnStep) -> None:
        self._total, self._on_progress = total, on_progress
        self._done, self._lock = 0, threading.Lock()

    def finish(self, name: str) -> None:
        with self._lock:
            self._done += 1
            if self._on_progress is not None:
                self._on_progress(Step(done=self._done, total=self._total, name=name))
