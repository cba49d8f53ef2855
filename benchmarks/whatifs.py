"""The what-ifs on made-up heat networks, each timed as a whole command.

python -m benchmarks.whatifs [--city PROJECT] [--district PROJECT] [--streets PROJECT]

`--city` replaces the 3,000 sections that are compared and put on a frontier, `--district` the 300 that are
planned in pieces, and `--streets` the network that is planned with and without mobilisation.
"""

import argparse
import shutil
import tempfile
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import tomli_w

import renewal
from benchmarks.city import write_city
from benchmarks.commands import run
from renewal.planning.rules.mobilisation import sites_of

PIECE_M = 50
GAP_WITH_SITES = 0.02


@contextmanager
def with_rules(project: Path, **rules: object) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(shutil.copytree(project, Path(folder) / "project")) / "scenario.toml"
        scenario = tomllib.loads(file.read_text("utf-8"))
        file.write_text(tomli_w.dumps(scenario | {"rules": scenario.get("rules", {}) | rules}), "utf-8")
        yield file.parent


def compare(city: Path) -> None:
    compared = run("compare", city)
    rows = compared.result["strategies"]
    print(f"compare: {compared.took}")
    for row in rows:
        saved = 1 - rows[0]["objective"] / row["objective"]
        print(
            f"  {row['name']:15}{row['objective'] / 1e6:8.1f} million, optimised is {saved:5.1%} less;"
            f" {row['consumers_below_norm']} consumers below the norm"
        )


def frontier(city: Path) -> None:
    plan, curve = run("plan", city), run("frontier", city)
    points, least, bound = (curve.result[key] for key in ("points", "least_budget", "least_budget_bound"))
    print(f"one plan: {plan.took}")
    print(f"frontier of {len(points)} points: {curve.took}; {curve.wall_s / plan.wall_s:.1f} times one plan")
    print("  gaps:", *(f"{point['gap']:.1%}" for point in points))
    if not least or not bound:
        print(f"  least budget {least}, bound {bound}")
        return
    print(f"  least budget {least:,.0f}, {least / bound - 1:.1%} above its bound")
    at_least = run("plan", city, "--budget", least)
    print(f"  a plan at that budget: norm met {at_least.result['norm_met']}, {at_least.took}")


def pieces(district: Path) -> None:
    for rules in ({}, {"max_piece_m": PIECE_M}, {"max_piece_m": PIECE_M, "carry_over": True}):
        with with_rules(district, **rules) as project:
            plan = run("plan", project)
        figures = "norm met {norm_met}, shortfall {shortfall:.3g}, gap {gap:.2%}".format(**plan.result)
        print(f"{', '.join(rules) or 'whole sections'}: {figures}, {plan.took}")


def mobilisation(streets: Path, price: float) -> None:
    loaded = renewal.load(streets)
    site = dict(zip(loaded.sections.texts("id"), sites_of(loaded), strict=True))
    for paid in (0, price):
        with with_rules(streets, mobilisation=paid) as project:
            plan = run("plan", project, "--gap", GAP_WITH_SITES)
        works = plan.result["works"]
        sites = {(site[work["section"]], work["year"]) for work in works}
        figures = f"{len(works)} works on {len(sites)} sites, gap {plan.result['gap']:.2%}"
        print(f"mobilisation {paid:,.0f}: {figures}, {plan.took}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("--city", "--district", "--streets"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--mobilisation", type=float, default=300_000, help="Its price for a street and year")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        city = given.city or write_city(Path(folder) / "city", 3000)
        compare(city)
        frontier(city)
        pieces(given.district or write_city(Path(folder) / "district", 300))
        mobilisation(given.streets or city, given.mobilisation)


if __name__ == "__main__":
    main()
