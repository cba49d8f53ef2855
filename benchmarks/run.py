"""`renewal plan` at city scale, beside the plain Pyomo model and worst-first ranking.

python -m benchmarks.run [--sections 3000 30000 100000] [--seed 1]
"""

import argparse
import tempfile
from pathlib import Path
from typing import Any

import renewal
from benchmarks.city import write_city
from benchmarks.commands import Run, run

MOST_PLAIN_SECTIONS = 3000


def show(sections: int, method: str, plan: dict[str, Any], done: Run | None = None) -> None:
    figures = [
        f"{done.wall_s:.1f}" if done else "",
        f"{done.peak_bytes / 1e6:,.0f}" if done else "",
        f"{plan['objective'] / 1e6:,.0f}" if plan else "no plan",
        f"{100 * plan['gap']:.2f}" if plan.get("gap") is not None else "",
        f"{plan['shortfall']:.1f}" if plan else "",
    ]
    print(f"| {sections:,} | {method} | {' | '.join(figures)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sections", type=int, nargs="+", default=[3000, 30_000, 100_000])
    parser.add_argument("--seed", type=int, default=1)
    given, runs = parser.parse_args(), {}
    print("| Sections | Method | Time, s | Memory, MB | Objective, million | Proven gap, % | Shortfall |")
    print("|---|---|---|---|---|---|---|")
    for sections in given.sections:
        with tempfile.TemporaryDirectory() as folder:
            city = write_city(Path(folder), sections, given.seed)
            done = runs[sections] = run("plan", city, "--time-limit", 600)
            show(sections, "Renewal", done.result, done)
            if sections <= MOST_PLAIN_SECTIONS:
                plain = run("plan", city, "--near", done.result["objective"], module="benchmarks.plain")
                show(sections, "Plain model", plain.result, plain)
            compared = renewal.compare(renewal.load(city), strategies=["worst_first"], gap=0.5)
            show(sections, "Worst first", compared.strategies[-1].model_dump())
    for sections, small in runs.items():
        if large := runs.get(10 * sections):
            growth = (
                f"{large.wall_s / small.wall_s:.1f} × the time, {large.peak_bytes / small.peak_bytes:.1f} ×"
            )
            print(f"\nTen times {sections:,} sections: {growth} the memory")


if __name__ == "__main__":
    main()
