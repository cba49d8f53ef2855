"""Time and size of the documents of a made-up city: python -m benchmarks.documents [SECTIONS]."""

import sys
import tempfile
import time
from pathlib import Path

import renewal
from benchmarks.city import write_city
from renewal.reports.documents import report, workbook


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_city(Path(folder), int(sys.argv[1]) if len(sys.argv) > 1 else 30_000)
        project = renewal.load(folder)
    plan = renewal.plan(project)
    print(f"{len(project.sections)} sections, {len(plan.works)} works")
    for write in (report, workbook):
        start = time.process_time()
        size = len(write(project, plan))
        print(f"{write.__name__:10}{time.process_time() - start:8.1f} s of CPU{size / 1e6:8.1f} MB")


if __name__ == "__main__":
    main()
