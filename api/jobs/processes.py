"""The worker's side of `api.jobs.child`."""

import multiprocessing
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import psutil

from api.jobs import child
from api.settings import BYTES_PER_MB

# Loading the libraries takes longer than a small plan, so a child that stayed small is kept for a while.
_MOST_IDLE_MB = 500
_LONGEST_IDLE_S = 120


class Child:
    """A job's process and all that it starts."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, other_end = context.Pipe()
        self._process = context.Process(target=child.serve, args=(other_end,), daemon=True)
        self._process.start()
        other_end.close()
        self._family = [psutil.Process(self._process.pid)]
        self.is_free = True

    def start(self, task: object) -> None:
        self.is_free = False
        self.send(task)

    def send(self, message: object) -> None:
        with suppress(OSError):  # a dead child is reported by `receive`
            self._pipe.send(message)

    def receive(self, seconds: float) -> Iterator[tuple[str, Any]]:
        """The messages of the next seconds, up to the task's last. ("died", exit code) is one too."""
        until = time.monotonic() + seconds
        try:
            while not self.is_free and (left_s := until - time.monotonic()) > 0 and self._pipe.poll(left_s):
                kind, content = self._pipe.recv()
                self.is_free = kind == "ended"
                yield kind, content
        except (EOFError, OSError):
            self._process.join(1)
            yield "died", self._process.exitcode

    def is_alive(self) -> bool:
        return self._process.is_alive()

    def memory_mb(self) -> float:
        total = 0
        for process in self._find_family():
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / BYTES_PER_MB

    def kill(self) -> None:
        child.kill_all(self._find_family())
        self._process.join()
        self._pipe.close()

    def _find_family(self) -> list[psutil.Process]:
        """Those seen earlier are remembered, since a dead child no longer leads to its solvers."""
        known = [process for process in self._family[1:] if process.is_running()]
        with suppress(psutil.Error):
            known += self._family[0].children(recursive=True)
        self._family[1:] = set(known)
        return self._family


class Children:
    """Lends children to jobs."""

    def __init__(self) -> None:
        self._idle: list[tuple[float, Child]] = []
        self._lock = threading.Lock()

    @contextmanager
    def borrow(self) -> Iterator[Child]:
        borrowed = self._take_idle() or Child()
        try:
            yield borrowed
        finally:
            if borrowed.is_free and borrowed.memory_mb() < _MOST_IDLE_MB:
                with self._lock:
                    self._idle.append((time.monotonic(), borrowed))
            else:
                borrowed.kill()

    def retire(self, idle_for_s: float = _LONGEST_IDLE_S) -> None:
        with self._lock:
            while self._idle and time.monotonic() - self._idle[0][0] >= idle_for_s:
                self._idle.pop(0)[1].kill()

    def _take_idle(self) -> Child | None:
        with self._lock:
            while self._idle:
                _, idle = self._idle.pop()
                if idle.is_alive():
                    return idle
                idle.kill()
        return None
