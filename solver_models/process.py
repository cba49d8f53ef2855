"""Searching in a child process, so that a deadline or a cancellation takes effect at once."""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from solver_models.problem import Problem
    from solver_models.solution import Effort, Solution

_POLL_S = 0.02
_MOST_IDLE = 2
# Ctrl-C reaches the whole process group; only the parent may act on it.
_CHILD = (
    "import gc, signal, sys; gc.set_threshold(200_000, 20, 100);"
    "signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path.append(sys.argv[1]);"
    "from solver_models.worker import serve; serve()"
)


class SolverCrashError(RuntimeError):
    """The solver's process failed or was killed."""


class _Worker:
    """A child that solves one problem after another, and exits when its parent's pipe closes."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD, str(Path(__file__).parent.parent)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
        )
        self.replies: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, request: object) -> None:
        """From a thread, because a large request blocks until the child has started and read it."""
        threading.Thread(target=self._write, args=(request,), daemon=True).start()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        assert self.process.stdin is not None
        with suppress(OSError):
            self.process.stdin.close()

    def _write(self, request: object) -> None:
        assert self.process.stdin is not None
        with suppress(OSError, ValueError):  # a dead child is reported by `_listen`
            pickle.dump(request, self.process.stdin, protocol=5)
            self.process.stdin.flush()

    def _listen(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.replies.put(pickle.load(self.process.stdout))
        self.replies.put(("ended", SolverCrashError("The solver's process ended; it may be out of memory.")))


_idle: list[_Worker] = []
_idle_lock = threading.Lock()


def warm_up() -> None:
    """Start a solver now, so that it loads its libraries while the caller reads its input."""
    with _idle_lock:
        if not _idle:
            _idle.append(_Worker())


def solve(
    problem: "Problem",
    effort: "Effort",
    known: "Solution",
    report: Callable[["Solution"], None],
    should_stop: Callable[[], bool],
) -> "Solution":
    """Improve on `known` until the gap is closed, the time is up or `should_stop` says so."""
    if known.proven(effort.gap) or effort.seconds <= 0 or should_stop():
        return known
    deadline = time.monotonic() + effort.seconds
    worker, is_free = _borrow(), False
    try:
        worker.send((problem, effort, known, time.time() + effort.seconds))
        while not is_free and time.monotonic() < deadline and not should_stop():
            with suppress(queue.Empty):
                state, reply = worker.replies.get(timeout=_POLL_S)
                is_free = state in ("done", "failed")
                if state in ("failed", "ended"):
                    raise reply
                known = reply
                report(known)
        return known
    finally:
        _give_back(worker, is_free)


def _borrow() -> _Worker:
    with _idle_lock:
        while _idle:
            worker = _idle.pop()
            if worker.process.poll() is None:
                return worker
    return _Worker()


def _give_back(worker: _Worker, is_free: bool) -> None:
    with _idle_lock:
        if is_free and len(_idle) < _MOST_IDLE:
            _idle.append(worker)
            return
    worker.kill()


@atexit.register
def _stop_idle() -> None:
    while _idle:
        _idle.pop().kill()
