"""Time and memory of a command as a user runs it, with the solver's processes counted in."""

import json
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL
from typing import Any, NamedTuple

import psutil

_SAMPLING_S = 0.05


class Run(NamedTuple):
    result: dict[str, Any]
    wall_s: float
    peak_bytes: int  # of the processes together

    @property
    def took(self) -> str:
        return f"{self.wall_s:.1f} s, {self.peak_bytes / 1e9:.2f} GB"


def run(command: str, project: Path, *flags: object, module: str = "api.cli") -> Run:
    """For a command that writes `<command>.json` into its `--out` folder."""
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile("w+", encoding="utf-8") as errors:
        started, peak_bytes = time.monotonic(), 0
        arguments = map(str, [sys.executable, "-m", module, command, project, "--out", out, *flags])
        running = psutil.Popen(list(arguments), stdout=DEVNULL, stderr=errors)
        while running.poll() is None:
            with suppress(psutil.Error):
                processes = [running, *running.children(recursive=True)]
                peak_bytes = max(peak_bytes, sum(process.memory_info().rss for process in processes))
            time.sleep(_SAMPLING_S)
        wall_s = time.monotonic() - started
        if running.returncode:
            errors.seek(0)
            sys.exit(f"`{command} {project}` failed:\n{errors.read()}")
        return Run(json.loads((Path(out) / f"{command}.json").read_text("utf-8")), wall_s, peak_bytes)


def measure_plan(project: Path, *flags: object) -> str:
    done = run("plan", project, *flags)
    plan = done.result
    shortfall = f"shortfall {plan['shortfall']:.1f} (bound {plan['shortfall_bound']:.1f})"
    return f"{done.took}, {plan['status']}, gap {plan['gap']:.2%}, {shortfall}"
