"""The plain Pyomo model of a radial project, solved by HiGHS alone, with the arguments of `renewal plan`."""

import argparse
import json
from pathlib import Path

import renewal
from renewal.defaults import DEFAULT_GAP
from renewal.planning.planner import formulate
from solver_models.milp import PlainModel
from solver_models.problem import Goal, relative_gap
from solver_models.solution import MilpLimits


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=["plan"])
    parser.add_argument("project", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--time-limit", type=float, default=600)
    parser.add_argument("--near", type=float, required=True, help="The objective, roughly: it scales the gap")
    given = parser.parse_args()
    problem = formulate(renewal.load(given.project)).problem
    goal = Goal.least_value(problem)
    limits = MilpLimits(given.time_limit, DEFAULT_GAP * given.near * goal.value_weight)
    found, plan = PlainModel(problem, goal).solve(None, limits), {}
    if found.choice is not None:
        value = problem.value_of(found.choice)
        gap = relative_gap(value, found.bound / goal.value_weight)
        plan = {"objective": value, "gap": gap, "shortfall": problem.shortfall_of(found.choice)}
    (given.out / "plan.json").write_text(json.dumps(plan), "utf-8")


if __name__ == "__main__":
    main()
