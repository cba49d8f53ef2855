"""Score the forecast at several cuts and plan the City of Kitchener's 14,124 water mains.

python -m benchmarks.kitchener PROJECT

PROJECT holds the city's open data, Water_Mains.csv and Water_Main_Breaks.csv, with the scenario that
docs/failures.md gives. Any other project with a failure log will do too.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import renewal
from benchmarks.commands import measure_plan
from renewal.inputs.scenario.water import History
from renewal.reliability.backtest import backtest

SCORED_YEARS = 5
LEAST_FITTED_YEARS = 5


def score_cuts(project: renewal.Project) -> None:
    whole = backtest(project)
    print("cut ", *(f"{ranking.name:>13}" for ranking in whole.rankings), "predicted/observed", sep="  ")
    for cut in range(whole.first_year + LEAST_FITTED_YEARS - 1, whole.last_year - SCORED_YEARS + 1):
        history = History(first_year=whole.first_year, last_year=cut + SCORED_YEARS)
        result = backtest(
            replace(project, scenario=project.scenario.model_copy(update={"history": history})), cut
        )
        shares = (f"{ranking.top_10:.3f} / {ranking.top_20:.3f}" for ranking in result.rankings)
        print(cut, *shares, f"{result.predicted / result.failures:.2f}", sep="  ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    folder = parser.parse_args().project
    score_cuts(renewal.load(folder))
    print("plan:", measure_plan(folder))


if __name__ == "__main__":
    main()
