"""Time and memory to assess and plan a made-up heat network whose rings are solved for every failure.

python -m benchmarks.hydraulics [--sections 10000] [--ring-sections 1000] [--seed 1] [--budget-share 0.02]
    [--target 0.975] [--time-limit 180]

At the default target some consumers are beyond any renewal; at 0.9 the norm can be held.
"""

import argparse
import math
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import tomli_w

import renewal
from benchmarks.city import BORES_MM, FIRST_YEAR, RELAY_PER_M, SEASON_HOURS

_STREET_CHAMBERS = 5
_SECTIONS_IN_A_SIDE = 9
_MAIN_BORES_MM = np.array([200, 250, 300, 400, 500, 600, 700, 800, 1000])

Row = tuple[str, str, float, float]  # both nodes, length and diameter


def _mesh(count: int, random: np.random.Generator) -> tuple[list[Row], list[str]]:
    """One grid of mains, fed at two places and growing thinner away from them; and its sources."""
    side = max(3, math.ceil(0.5 + math.sqrt(0.25 + count / _SECTIONS_IN_A_SIDE / 2)))
    fed = [(side // 4, side // 4), (3 * side // 4, 3 * side // 4)]
    rows: list[Row] = []
    for x, y in np.ndindex(side, side):
        for far_x, far_y in ((x + 1, y), (x, y + 1)):
            if max(far_x, far_y) < side:
                away = min(math.dist(((x + far_x) / 2, (y + far_y) / 2), source) for source in fed)
                bore = _MAIN_BORES_MM[np.searchsorted(_MAIN_BORES_MM[:-1], 580 / away**0.65)]
                between = [f"M{len(rows)}x{step}" for step in range(1, _SECTIONS_IN_A_SIDE)]
                nodes = [f"G{x}x{y}", *between, f"G{far_x}x{far_y}"]
                rows += [(*ends, random.uniform(60, 140), bore) for ends in pairwise(nodes)]
    return rows, [f"G{x}x{y}" for x, y in fed]


def _streets(taps: list[str], count: int, random: np.random.Generator) -> tuple[list[Row], dict[str, float]]:
    """Dead-end streets with a house at each chamber; and the houses' loads."""
    rows: list[Row] = []
    loads = {}
    while len(rows) < count:
        node, street_loads = str(random.choice(taps)), random.gamma(3, 0.08, _STREET_CHAMBERS) + 0.01
        for at, load in enumerate(street_loads[: (count - len(rows) + 1) // 2]):
            chamber, house = f"T{len(rows)}", f"H{len(rows)}"
            main, lead = BORES_MM[
                np.searchsorted(BORES_MM, 100 * np.array([street_loads[at:].sum(), load]) ** 0.4)
            ]
            rows += [
                (node, chamber, random.uniform(40, 110), main),
                (chamber, house, random.uniform(10, 55), lead),
            ]
            node, loads[house] = chamber, load
    return rows, loads


def write_meshed_city(
    folder: Path, sections: int, ring_sections: int, seed: int, budget_share: float, target: float
) -> Path:
    """Every figure is made up. All rings form one mesh, so any failure there may reach any consumer."""
    random = np.random.default_rng(seed)
    mains, sources = _mesh(ring_sections, random)
    streets, loads = _streets(sorted({row[0] for row in mains}), sections - len(mains), random)
    table = pd.DataFrame(mains + streets, columns=["from_node", "to_node", "length_m", "diameter_mm"])
    table = table.round(1)
    table["year_laid"] = random.integers(1980, FIRST_YEAR - 1, len(table))
    price_per_m = np.interp(table["diameter_mm"], list(RELAY_PER_M), list(RELAY_PER_M.values()))
    worth = (table["length_m"] * price_per_m).sum()
    scenario = {
        "kind": "heat",
        "sources": sources,
        "first_year": FIRST_YEAR,
        "budget": round(worth * budget_share),
        "reliability": {
            "method": "state",
            "target": target,
            "from_year": FIRST_YEAR + 3,
            "base_rate_per_km_year": 0.15,
        },
    }
    (folder / "scenario.toml").write_text(tomli_w.dumps(scenario), encoding="utf-8")
    tables = {
        "sections": table,
        "consumers": pd.DataFrame({"id": list(loads), "node": list(loads), "load_gcal_h": loads.values()}),
        "climate": pd.DataFrame(SEASON_HOURS.items(), columns=["temperature_c", "hours"]),
    }
    for name, frame in tables.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    print(f"{len(table)} sections, {len(mains)} of them on rings; {len(loads)} consumers")
    return folder


@contextmanager
def _measured(name: str) -> Iterator[None]:
    """Wall time, and the CPU time and peak memory of this process and the solver's together."""
    process, done, peak = psutil.Process(), threading.Event(), [0]

    def family() -> list[psutil.Process]:
        return [process, *process.children(recursive=True)]

    def cpu_s() -> float:
        return sum(sum(member.cpu_times()[:4]) for member in family())

    def watch() -> None:
        while not done.wait(0.1):
            with suppress(psutil.Error):
                peak[0] = max(peak[0], sum(member.memory_info().rss for member in family()))

    threading.Thread(target=watch, daemon=True).start()
    started, started_cpu = time.perf_counter(), cpu_s()
    yield
    done.set()
    seconds, cpu = time.perf_counter() - started, cpu_s() - started_cpu
    print(f"{name}: {seconds:.1f} s ({cpu:.1f} s of CPU), {peak[0] / 2**20:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sections", type=int, default=10_000)
    parser.add_argument("--ring-sections", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--budget-share", type=float, default=0.02)
    parser.add_argument("--target", type=float, default=0.975)
    parser.add_argument("--time-limit", type=float, default=180)
    options = vars(parser.parse_args())
    time_limit = options.pop("time_limit")
    with tempfile.TemporaryDirectory() as scratch:
        folder = write_meshed_city(Path(scratch), **options)
        with _measured("assess"):
            summary = renewal.assess(renewal.load(folder)).summary
        print({key: summary[key] for key in ("min_p", "consumers_below_norm", "consumers_below_outage_norm")})
        with _measured("plan, with its own hydraulics"):
            plan = renewal.plan(renewal.load(folder), gap=0.01, time_limit=time_limit)
        print(plan.model_dump(include={"status", "norm_met", "gap", "shortfall", "shortfall_bound"}))


if __name__ == "__main__":
    main()
