"""Time and memory of `renewal plan` as a user runs it, with the solver's process counted in."""

import json
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL

import psutil

_SAMPLING_S = 0.05


def measure_plan(project: Path) -> str:
    with tempfile.TemporaryDirectory() as out:
        started, peak_bytes, cpu_s = time.monotonic(), 0, {}
        arguments = [sys.executable, "-m", "api.cli", "plan", str(project), "--out", out]
        command = psutil.Popen(arguments, stdout=DEVNULL, stderr=DEVNULL)
        while command.poll() is None:
            with suppress(psutil.Error):
                processes = [command, *command.children(recursive=True)]
                peak_bytes = max(peak_bytes, sum(process.memory_info().rss for process in processes))
                cpu_s |= {process.pid: sum(process.cpu_times()[:2]) for process in processes}
            time.sleep(_SAMPLING_S)
        wall_s = time.monotonic() - started
        if command.returncode:
            sys.exit(f"`renewal plan {project}` failed with status {command.returncode}.")
        plan = json.loads((Path(out) / "plan.json").read_text("utf-8"))
    return (
        f"{wall_s:.1f} s, {sum(cpu_s.values()):.1f} s of CPU, {peak_bytes / 1e9:.2f} GB, {plan['status']}, "
        f"gap {plan['gap']:.3%}, shortfall {plan['shortfall']:.1f} (bound {plan['shortfall_bound']:.1f})"
    )
