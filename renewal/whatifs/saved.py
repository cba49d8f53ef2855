"""A finished plan, joined again to its project."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import isclose
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from renewal.inputs import load
from renewal.inputs.project import Project
from renewal.messages import InputError, Place
from renewal.planning.evaluation import Evaluation
from renewal.planning.formulation import Formulation
from renewal.planning.planner import formulate, with_budget
from renewal.planning.results import Plan, Work
from renewal.whatifs.results import Difference
from renewal.whatifs.source import SOURCE_FILE, Source
from solver_models.arrays import Integers


@dataclass(frozen=True, eq=False)
class Programme:
    formulation: Formulation
    evaluation: Evaluation

    @classmethod
    def of(cls, project: Project, plan: Plan) -> "Programme":
        """Raises `InputError` unless the project still gives the plan's figures and admits its works."""
        formulation = formulate(with_budget(project, plan.scenario["budget"]))
        scenario = formulation.terms.model.scenario
        if [year.year for year in plan.years] != list(scenario.plan_years):
            raise InputError.of("whatifs.plan_outdated")
        try:
            programme = cls(formulation, Evaluation.of_works(formulation.terms, plan.works))
        except (KeyError, IndexError):
            raise InputError.of("whatifs.plan_outdated") from None
        evaluation = programme.evaluation
        figures = zip(
            (plan.objective, plan.shortfall, plan.spend),
            (evaluation.objective, evaluation.shortfall, evaluation.spend.sum()),
            strict=True,
        )
        same = all(isclose(saved, now, rel_tol=1e-7, abs_tol=1e-9) for saved, now in figures)
        if not same or not formulation.problem.admits(programme.choice):
            raise InputError.of("whatifs.plan_outdated")
        return programme

    @cached_property
    def choice(self) -> Integers:
        return self.formulation.choice_of(self.evaluation.schedule)


@dataclass(frozen=True, eq=False)
class SavedPlan:
    folder: Path
    plan: Plan
    project: Project
    path: Path  # of the project
    overrides: dict[str, Any]


def open_plan(folder: Path, project_path: Path | None = None) -> SavedPlan:
    """The plan in a folder, with the project that `source.json` names unless another is given."""
    folder = folder.parent if folder.is_file() else folder
    file = folder / "plan.json"
    try:
        plan = Plan.model_validate_json(file.read_bytes())
        file = folder / SOURCE_FILE
        given = project_path is not None and not file.exists()
        source = Source(project="") if given else Source.model_validate(json.loads(file.read_bytes()))
    except OSError:
        code = "whatifs.no_source" if file.name == SOURCE_FILE else "whatifs.no_plan"
        raise InputError.of(code, Place(str(file))) from None
    except (ValidationError, ValueError):
        raise InputError.of("whatifs.unreadable_plan", Place(str(file))) from None
    path = project_path or (folder / source.project).resolve()
    if project_path is None and not path.exists():
        raise InputError.of("whatifs.project_moved", Place(str(file)), path=str(path))
    project, first_year = load(path, source.overrides), plan.scenario["first_year"]
    if "first_year" not in project.scenario.model_fields_set and project.scenario.first_year != first_year:
        # The default is next year, which has moved since the plan was made.
        project = load(path, source.overrides | {"first_year": first_year})
    return SavedPlan(folder, plan, project, path, source.overrides)


def differences(before: Iterable[Work], after: Iterable[Work]) -> list[Difference]:
    """The sections whose works differ. The pieces of a section are alike, so their numbers do not count."""
    old, new = _by_section(before), _by_section(after)
    return [
        Difference(
            section=section,
            change="added" if section not in old else "changed" if section in new else "dropped",
            before=old.get(section, []),
            after=new.get(section, []),
        )
        for section in old | new
        if old.get(section) != new.get(section)
    ]


def _by_section(works: Iterable[Work]) -> dict[str, list[tuple[str, int]]]:
    sections: dict[str, list[tuple[str, int]]] = {}
    for work in sorted(works, key=lambda work: (work.year, work.action)):
        sections.setdefault(work.section, []).append((work.action, work.year))
    return sections
