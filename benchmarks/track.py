"""Plan a made-up railway line over ten years, with money for every due year, for most and for few.

python -m benchmarks.track [--km 5000] [--seed 1] [--spread-m 50] [--write DIR]
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import tomli_w

from benchmarks.commands import measure_plan

ROUTE_KM, STATION_KM = 125, 25
# Roubles a kilometre and year. Capital repair every 790 Mt at 40 Mt a year costs about 1.6 million.
BUDGETS_PER_KM = {"ample": 4_000_000, "tight": 2_000_000, "short": 1_200_000}


def write_line(folder: Path, km: int, budget_per_km: float, seed: int = 1, spread_m: int = 50) -> Path:
    """Routes of 125 km from their own junctions; a fifth of the track lies on weak ground."""
    random = np.random.default_rng(seed)
    number = np.arange(1, km + 1)
    ids, nodes = np.char.add("km ", number.astype(str)), np.char.add("post ", np.arange(km + 1).astype(str))
    # Track is laid in stretches, and traffic changes only at stations.
    laid_mt = random.uniform(0, 800, km)[(number - 1) // 5]
    sections = pd.DataFrame(
        {
            "id": ids,
            "from_node": nodes[:-1],
            "to_node": nodes[1:],
            "length_m": 1000 + random.integers(-50, 51, km) * spread_m // 50,
            "tonnage_mt": (laid_mt * random.uniform(0.98, 1.02, km)).round(1),
            "annual_tonnage_mt": random.uniform(15, 65, km)[(number - 1) // STATION_KM].round(1),
            "track_class": random.integers(1, 4, km)[(number - 1) // STATION_KM],
        }
    )
    starts = (number - 1) % ROUTE_KM == 0
    sections.loc[starts, "from_node"] = "junction " + sections.loc[starts, "id"]
    weak = random.random(km) < 0.2
    since_tamping = np.minimum(sections["tonnage_mt"], random.uniform(0, 150, km).round(1))
    sections["tonnage_since_tamping_mt"] = np.where(weak, since_tamping, np.nan)
    laws = pd.concat(
        [
            pd.DataFrame({"section": ids, "element": "rails", "law": "normal", "sd": 222}).assign(
                mean=random.normal(1120, 50, km).round()
            ),
            pd.DataFrame({"section": ids[weak], "element": "geometry", "law": "weibull", "shape": 3}).assign(
                scale=random.uniform(150, 300, weak.sum()).round()
            ),
        ]
    )
    scenario = {
        "kind": "track",
        "sources": sections.loc[starts, "from_node"].tolist(),
        "first_year": 2027,
        "budget": budget_per_km * km,
        "reliability": {"from_year": 2030},
        # Geometry on weak ground is left to tamping, as the warning of an early due tonnage advises.
        "track": {"geometry": {"weight": 0}},
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "scenario.toml").write_text(tomli_w.dumps(scenario), encoding="utf-8")
    sections.to_csv(folder / "sections.csv", index=False)
    laws.to_csv(folder / "laws.csv", index=False)
    stations = nodes[STATION_KM::STATION_KM]
    pd.DataFrame({"id": stations, "node": stations}).to_csv(folder / "consumers.csv", index=False)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--km", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--spread-m", type=int, default=50, help="most by which a length differs from 1 km")
    parser.add_argument("--write", type=Path, metavar="DIR", help="only write the projects")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name, budget in BUDGETS_PER_KM.items():
            folder = Path(arguments.write or scratch, name)
            project = write_line(folder, arguments.km, budget, arguments.seed, arguments.spread_m)
            print(project if arguments.write else f"{name:8}{measure_plan(project)}", flush=True)


if __name__ == "__main__":
    main()
