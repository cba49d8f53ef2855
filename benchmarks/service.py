"""Reading a finished plan while the service solves another: python -m benchmarks.service [SECTIONS]."""

import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

import numpy as np

from benchmarks.city import write_city
from tests.api.service import Service, wait_for

PAGE_ROWS = 100
IDLE_READS = 300
PAUSE_S = 0.01
SEARCH_S = 45
# With no gap allowed, the search runs until it is cancelled.
ENDLESS = {"gap": 0, "time_limit": 900}


def first_plan_with_works(service: Service, network_id: str) -> tuple[str, int]:
    """Its path and the number of its works."""
    plan = service.submit(network_id=network_id, **ENDLESS)
    wait_for(lambda: len({step["objective"] for step in service.get(plan)["history"]}) > 1, 900, pause_s=1)
    service.client.post(f"{plan}/cancel").raise_for_status()
    return plan, len(service.ended(plan)["result"]["works"])


def reads_ms(service: Service, plan: str, works: int) -> Iterator[float]:
    """Page after page, round and round."""
    for offset in cycle(range(0, works, PAGE_ROWS)):
        time.sleep(PAUSE_S)
        start = time.perf_counter()
        service.client.get(f"{plan}/works", params={"limit": PAGE_ROWS, "offset": offset}).raise_for_status()
        yield 1000 * (time.perf_counter() - start)


def during_solve(service: Service, network_id: str, reads: Iterator[float]) -> list[float]:
    """While the job loads its network, and for the first seconds of its search."""
    path = service.submit(network_id=network_id, **ENDLESS)
    wait_for(lambda: service.get(path, result=False)["state"] != "queued")
    times: list[float] = []
    until = np.inf
    while (job := service.get(path, result=False))["state"] == "running" and time.monotonic() < until:
        times += islice(reads, 10)
        if job["progress"]:
            until = min(until, time.monotonic() + SEARCH_S)
    if job["error"]:
        sys.exit(job["error"]["detail"])
    return times


def main() -> None:
    sections = int(sys.argv[1]) if len(sys.argv) > 1 else 30_000
    with tempfile.TemporaryDirectory() as folder, Service(Path(folder) / "service") as service:
        network_id = service.upload(write_city(Path(folder) / "city", sections))
        plan, works = first_plan_with_works(service, network_id)
        reads = reads_ms(service, plan, works)
        print(f"{sections} sections, {works} works in pages of {PAGE_ROWS}; first read {next(reads):.0f} ms")
        idle, busy = list(islice(reads, IDLE_READS)), during_solve(service, network_id, reads)
    print(f"{'':8}{'reads':>8}{'median ms':>12}{'95th ms':>12}{'most ms':>12}")
    for name, times in (("idle", idle), ("solving", busy)):
        figures = "".join(f"{value:12.1f}" for value in np.percentile(times, [50, 95, 100]))
        print(f"{name:8}{len(times):8}{figures}")
    print(f"95th percentile, solving over idle: {np.percentile(busy, 95) / np.percentile(idle, 95):.2f}")


if __name__ == "__main__":
    main()
