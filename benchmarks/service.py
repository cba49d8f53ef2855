"""Reading a finished plan while the service solves another: python -m benchmarks.service [SECTIONS]."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.city import write_city
from tests.api.service import Service, wait_for

PAGE_ROWS = 100
IDLE_READS = 500
PAUSE_S = 0.01
# With no gap allowed, the search runs to its time limit.
BUSY_JOB = {"gap": 0, "time_limit": 60}


def read_page_ms(service: Service, plan: str, offset: int) -> float:
    time.sleep(PAUSE_S)
    start = time.perf_counter()
    service.client.get(f"{plan}/works", params={"limit": PAGE_ROWS, "offset": offset}).raise_for_status()
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    sections = int(sys.argv[1]) if len(sys.argv) > 1 else 30_000
    random = np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as folder, Service(Path(folder) / "service") as service:
        network_id = service.upload(write_city(Path(folder) / "city", sections))
        plan = service.submit(network_id=network_id, gap=0.05)
        works = len(service.ended(plan)["result"]["works"])
        offsets = range(0, works, PAGE_ROWS)
        first_ms = read_page_ms(service, plan, 0)
        idle = [read_page_ms(service, plan, random.choice(offsets)) for _ in range(IDLE_READS)]

        job = service.submit(network_id=network_id, **BUSY_JOB)
        wait_for(lambda: service.get(job, result=False)["state"] != "queued")
        busy = []
        while (state := service.get(job, result=False)["state"]) == "running":
            busy += [read_page_ms(service, plan, random.choice(offsets)) for _ in range(10)]
    if state != "done":
        sys.exit(f"The solve ended as {state}.")
    print(
        f"{sections} sections, {works} works in pages of {PAGE_ROWS}; the first read took {first_ms:.0f} ms"
    )
    print(f"{'':8}{'reads':>8}{'median ms':>12}{'95th ms':>12}{'most ms':>12}")
    for name, times in (("idle", idle), ("solving", busy)):
        figures = "".join(f"{value:12.1f}" for value in np.percentile(times, [50, 95, 100]))
        print(f"{name:8}{len(times):8}{figures}")
    print(f"95th percentile, solving over idle: {np.percentile(busy, 95) / np.percentile(idle, 95):.2f}")


if __name__ == "__main__":
    main()
