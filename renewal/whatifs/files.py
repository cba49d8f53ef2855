"""The scenario files that a comparison reads, and the files that the what-ifs write, by name."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import tomli_w

from renewal.inputs import load
from renewal.inputs.merging import merged
from renewal.inputs.project import Project
from renewal.inputs.scenario_file import read_toml
from renewal.messages import InputError, Notices, Place
from renewal.planning.results import Result
from renewal.reports.results import plan_files
from renewal.reports.tables import csv_bytes
from renewal.whatifs.comparison import named_error
from renewal.whatifs.results import (
    Comparison,
    ConsumerChance,
    Difference,
    Frontier,
    Point,
    Replan,
    Uncertainty,
)
from renewal.whatifs.saved import SavedPlan
from renewal.whatifs.source import SOURCE_FILE, source_bytes
from renewal.whatifs.wording import shown

_DIFFERENCE_COLUMNS = list(Difference.model_fields)


def load_scenarios(project: Path, paths: Sequence[Path], budget: float | None) -> dict[str, Project]:
    """Each TOML file is laid over the project's scenario; anything else is a project of its own.

    `budget` replaces that of every project, but not one that such a file sets.
    """
    scenarios, common = {}, {} if budget is None else {"budget": budget}
    for path in paths:
        name = path.resolve().parent.name if path.name == "scenario.toml" else path.resolve().stem
        if name in scenarios:
            raise InputError.of("whatifs.name_taken", Place(str(path)), name=name)
        is_overlay = path.suffix.lower() == ".toml" and path.name != "scenario.toml"
        try:
            scenarios[name] = load(project, common | _overlay(path)) if is_overlay else load(path, common)
        except InputError as error:
            raise named_error(name, error) from None
    return scenarios


def comparison_files(comparison: Comparison) -> dict[str, bytes]:
    totals = [row.model_dump(exclude={"years", "works", "differences"}) for row in comparison.strategies]
    differing = [
        {"name": row.name, **cells} for row in comparison.strategies for cells in _flat(row.differences)
    ]
    return {
        "compare.json": _json(comparison),
        "compare.csv": csv_bytes(pd.DataFrame(totals).set_index("name").reset_index()),
        "differences.csv": csv_bytes(pd.DataFrame(differing, columns=["name", *_DIFFERENCE_COLUMNS])),
    }


def frontier_files(frontier: Frontier) -> dict[str, bytes]:
    return {"frontier.json": _json(frontier), "frontier.csv": _csv(frontier.points, Point)}


def uncertainty_files(uncertainty: Uncertainty) -> dict[str, bytes]:
    return {
        "uncertainty.json": _json(uncertainty),
        "chances.csv": _csv(uncertainty.consumers, ConsumerChance),
    }


def replan_files(earlier: SavedPlan, replan: Replan, folder: Path) -> dict[str, bytes]:
    overrides = merged(earlier.overrides, replan.overrides)
    return {
        **plan_files(earlier.project, replan.plan),
        "changes.csv": csv_bytes(pd.DataFrame(_flat(replan.differences), columns=_DIFFERENCE_COLUMNS)),
        "next_year.toml": tomli_w.dumps(overrides).encode(),
        SOURCE_FILE: source_bytes(earlier.path, folder, overrides),
    }


def _overlay(path: Path) -> dict[str, Any]:
    try:
        return read_toml(path.read_bytes(), path.name, Notices())
    except OSError:
        raise InputError.of("whatifs.unreadable_scenario", Place(str(path))) from None


def _flat(differences: Iterable[Difference]) -> list[dict[str, str]]:
    return [
        row.model_dump() | {"before": shown(row.before), "after": shown(row.after)} for row in differences
    ]


def _json(result: Result) -> bytes:
    return result.model_dump_json(indent=1).encode()


def _csv(rows: Iterable[Result], form: type[Result]) -> bytes:
    return csv_bytes(pd.DataFrame([row.model_dump() for row in rows], columns=list(form.model_fields)))
