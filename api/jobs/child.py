"""The process in which jobs run. It does one after another, and ends, solvers and all, with its parent."""

import os
import queue
import signal
import threading
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NoReturn

import psutil

STOP = "stop"
_LOWER_PRIORITY = 5


def serve(parent: Connection) -> None:
    """Takes tasks and `STOP`. Sends ("progress", dict), then ("ended", Ending) or ("crashed", traceback)."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group; the worker acts on it
    _leave_room_for_the_api()
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(parent, tasks), daemon=True).start()

    def send(*message: object) -> None:
        try:
            parent.send(message)
        except OSError:
            _leave()

    while True:
        task, stop = tasks.get()
        try:
            send("ended", task.run(lambda progress: send("progress", progress.model_dump()), stop.is_set))
        except Exception:
            send("crashed", traceback.format_exc())


def kill_all(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


def _leave_room_for_the_api() -> None:
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    process = psutil.Process()
    with suppress(psutil.Error):
        process.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", process.nice() + _LOWER_PRIORITY))


def _listen(parent: Connection, tasks: "queue.SimpleQueue[Any]") -> None:
    stop = threading.Event()
    try:
        while True:
            message = parent.recv()
            if message == STOP:
                stop.set()
            else:
                stop = threading.Event()
                tasks.put((message, stop))
    finally:
        _leave()


def _leave() -> NoReturn:
    with suppress(psutil.Error):
        kill_all(psutil.Process().children(recursive=True))
    os._exit(1)
