"""Made-up heat networks of any size and of several shapes. Every price and load here is assumed.

python -m benchmarks.city FOLDER SECTIONS [--seed 1] [--budget-share 0.012] [--shape districts]
"""

import argparse
import math
from pathlib import Path

import numpy as np
import pandas as pd
import tomli_w

from solver_models.arrays import Floats, Integers

FIRST_YEAR = 2027
DISTRICT_SECTIONS = 300
REACH_M = 1900
BORES_MM = np.array([40, 50, 70, 80, 100, 125, 150, 200, 250, 300, 400, 500])
RELAY_PER_M = {50: 21_000, 150: 38_000, 300: 70_000, 500: 118_000}
RENOVATE_PER_M = {100: 16_000, 300: 39_000, 500: 65_000}
SEASON_HOURS = {-40: 15, -35: 55, -30: 130, -25: 270, -20: 470, -15: 700, -10: 870, -5: 890, 0: 880, 5: 980}
SHAPES = ("districts", "one_source", "chain", "grid")


def _grow_trees(
    sections: int, sources: int, random: np.random.Generator
) -> tuple[Integers, Floats, Integers]:
    """Node k + `sources` hangs off `parent[k]`. Streets of a few chambers, most with a house."""
    parent, length_m, street = [], [], []
    distance_m = [0.0] * sources
    for source, quota in enumerate(np.linspace(0, sections, sources + 1)[1:].round()):
        junctions = [source]
        while len(parent) < quota:
            node = junctions[int(len(junctions) * random.random() ** 0.5)]
            for _ in range(random.integers(3, 10)):
                house = [random.uniform(10, 55)] if random.random() < 0.8 else []
                for metres in [min(240.0, random.gamma(3.2, 22) + 5), *house]:
                    parent.append(node)
                    length_m.append(metres)
                    distance_m.append(distance_m[node] + metres)
                    street.append(len(junctions) // 6 + source * sections)
                    node = node if [metres] == house else len(distance_m) - 1
                if distance_m[node] > REACH_M:
                    break
                junctions.append(node)
        del parent[int(quota) :], length_m[int(quota) :], street[int(quota) :]
        del distance_m[sources + int(quota) :]
    return np.array(parent), np.array(length_m), np.unique(street, return_inverse=True)[1]


def _radial(sections: int, shape: str, random: np.random.Generator) -> tuple[pd.DataFrame, pd.DataFrame, int]:
    sources = max(1, round(sections / DISTRICT_SECTIONS)) if shape == "districts" else 1
    if shape == "chain":
        parent, street = np.arange(sections), np.arange(sections) // 10
        length_m = random.uniform(0.5, 1.5, sections) * max(2, REACH_M / sections)
    else:
        parent, length_m, street = _grow_trees(sections, sources, random)
    if shape == "one_source":  # through one main, so that no part of the city is independent of another
        parent[1:][parent[1:] == 0] = 1
    nodes = sources + np.arange(sections)
    served = nodes if shape == "chain" else np.setdiff1d(nodes, parent)
    carried = np.zeros(sources + sections)
    carried[served] = random.gamma(3, 0.16, len(served)) * (
        DISTRICT_SECTIONS / sections if shape == "chain" else 1
    )
    consumers = pd.DataFrame({"node": served, "load_gcal_h": np.maximum(carried[served].round(4), 1e-4)})
    for section in reversed(range(sections)):
        carried[parent[section]] += carried[sources + section]
    bore = BORES_MM[np.searchsorted(BORES_MM[:-1], 100 * carried[nodes] ** 0.4)]
    table = {
        "from_node": parent,
        "to_node": nodes,
        "length_m": length_m,
        "diameter_mm": bore,
        "street": street,
    }
    return pd.DataFrame(table), consumers, sources


def _grid(sections: int, random: np.random.Generator) -> tuple[pd.DataFrame, pd.DataFrame, int]:
    side = max(2, round(math.sqrt(sections / 2)))
    nodes = np.arange(side * side).reshape(side, side)
    start = np.r_[nodes[:, :-1].ravel(), nodes.T[:, :-1].ravel()]
    table = {
        "from_node": start,
        "to_node": np.r_[nodes[:, 1:].ravel(), nodes.T[:, 1:].ravel()],
        "length_m": random.uniform(80, 400, len(start)),
        "diameter_mm": random.choice(BORES_MM[6:], len(start)),
        "street": np.arange(len(start)) // 5,
    }
    loads = random.gamma(3, 0.16, side * side - 1).round(3) + 0.001
    return pd.DataFrame(table), pd.DataFrame({"node": nodes.ravel()[1:], "load_gcal_h": loads}), 1


def write_city(
    folder: Path,
    sections: int,
    seed: int = 1,
    budget_share: float = 0.012,
    shape: str = "districts",
    **settings: object,
) -> Path:
    """Write a project whose yearly budget is a share of the cost of relaying everything.

    `settings` are further keys of its scenario.
    """
    random = np.random.default_rng(seed)
    table, consumers, sources = (
        _grid(sections, random) if shape == "grid" else _radial(sections, shape, random)
    )
    street_year = random.integers(1978, 2021, table["street"].max() + 1)[table["street"]]
    patched = random.random(len(table)) < 0.35
    table["year_laid"] = np.where(patched, random.integers(street_year, 2026), street_year)
    table["length_m"] = table["length_m"].round(2)
    table.insert(0, "id", [f"S{number}" for number in range(1, len(table) + 1)])
    for frame, column in [(table, "from_node"), (table, "to_node"), (consumers, "node")]:
        frame[column] = "N" + frame[column].astype(str)
    consumers.insert(0, "id", consumers["node"])
    worth = table["length_m"] @ np.interp(table["diameter_mm"], list(RELAY_PER_M), list(RELAY_PER_M.values()))
    scenario = {
        "kind": "heat",
        "sources": [f"N{number}" for number in range(sources)],
        "first_year": FIRST_YEAR,
        "budget": round(worth * budget_share),
        "reliability": {"method": "path", "from_year": FIRST_YEAR + 3, "base_rate_per_km_year": 0.12},
        "prices": {
            "repair": 340_000,
            "environment_per_failure": 60_000,
            "unserved_per_gcal": 18_000,
            "electricity_per_kwh": 7,
        },
        "actions": [
            {"name": "relay", "cost_per_m": _keyed(RELAY_PER_M), "energy_kwh_per_m": {"50": 2, "500": 35}},
            {
                "name": "renovate",
                "cost_per_m": _keyed(RENOVATE_PER_M),
                "age_after": 10,
                "rate_factor": 1.5,
                "min_diameter_mm": 100,
                "energy_kwh_per_m": {"100": 3, "500": 24},
            },
        ],
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "scenario.toml").write_text(tomli_w.dumps(scenario | settings), encoding="utf-8")
    climate = pd.DataFrame(list(SEASON_HOURS.items()), columns=["temperature_c", "hours"])
    for name, frame in {"sections": table, "consumers": consumers, "climate": climate}.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    return folder


def _keyed(by_diameter: dict[int, int]) -> dict[str, int]:
    return {str(diameter): price for diameter, price in by_diameter.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sections", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--budget-share", type=float, default=0.012)
    parser.add_argument("--shape", choices=SHAPES, default=SHAPES[0])
    write_city(**vars(parser.parse_args()))


if __name__ == "__main__":
    main()
