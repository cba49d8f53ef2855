"""The child's side of `solver_models.process`."""

import os
import pickle
import queue
import sys
import threading
import time
import traceback
from dataclasses import replace
from types import ModuleType
from typing import Any

import highspy

from solver_models.process import SolverCrashError
from solver_models.search import search
from solver_models.solution import NoPlanError


def serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # nothing that a library prints may enter the pipe
    _keep_highs_to_one_thread()
    # Pyomo would load these for features that no model here uses, which takes longer than most searches.
    for name in ("scipy.stats", "scipy.integrate", "scipy.spatial"):
        sys.modules.setdefault(name, ModuleType(name))
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_read_until_parent_is_gone, args=(requests,), daemon=True).start()

    def reply(state: str, content: object) -> None:
        try:
            pickle.dump((state, content), replies, protocol=5)
            replies.flush()
        except OSError:
            os._exit(0)

    def answer(problem: Any, effort: Any, known: Any, finish_at: float) -> None:
        effort = replace(effort, seconds=finish_at - time.time())
        try:
            reply("done", search(problem, effort, known, lambda better: reply("better", better)))
        except (NoPlanError, MemoryError) as error:
            reply("failed", error)
        except Exception:
            reply("failed", SolverCrashError(traceback.format_exc()))

    while True:
        answer(*requests.get())


def _keep_highs_to_one_thread() -> None:
    """The first run settles it for good. The models name no number, as another would make them fail."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.run()


def _read_until_parent_is_gone(requests: "queue.SimpleQueue[Any]") -> None:
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
