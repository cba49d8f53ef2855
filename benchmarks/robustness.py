"""`renewal plan` over seeds, sizes, budgets, objectives and shapes. A run that fails ends the benchmark.

python -m benchmarks.robustness [--seeds 20] [--time-limit 30]
"""

import argparse
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.city import write_city
from benchmarks.commands import measure_plan

SIZES = (100, 300, 1000, 3000, 10_000, 30_000)
BUDGET_SHARES = (0.002, 0.004, 0.008, 0.012, 0.02, 0.05)
OBJECTIVES = ("damage", "life_cycle_cost", "least_spend")
ODD_CASES = (
    {"sections": 30_000, "shape": "one_source"},
    {"sections": 5000, "shape": "chain"},
    {"sections": 3000, "shape": "grid"},
    {"sections": 3000, "years": 30},
    {"sections": 3000, "budget_share": 0},
    {"sections": 3000, "budget_share": 1000},
)


def cases(seeds: int) -> Iterator[dict[str, Any]]:
    yield from ODD_CASES
    for seed in range(seeds):
        draw = random.Random(seed)
        sized = {"sections": SIZES[seed % len(SIZES)], "budget_share": draw.choice(BUDGET_SHARES)}
        yield sized | {"seed": seed, "objective": draw.choice(OBJECTIVES)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--time-limit", type=float, default=30)
    given = parser.parse_args()
    for case in cases(given.seeds):
        with tempfile.TemporaryDirectory() as folder:
            figures = measure_plan(write_city(Path(folder), **case), "--time-limit", given.time_limit)
        print(f"{', '.join(f'{key} {value}' for key, value in case.items())}: {figures}", flush=True)


if __name__ == "__main__":
    main()
