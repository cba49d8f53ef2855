"""The files of `renewal assess` and `renewal plan`, by name."""

import json

import pandas as pd

from renewal.inputs.project import Project
from renewal.planning.assessment import Assessment
from renewal.planning.results import Plan, Work
from renewal.reports.tables import csv_bytes

_DESCRIPTIVE_COLUMNS = ("from_node", "to_node", "street", "zone", "material", "diameter_mm", "year_laid")


def assessment_files(assessment: Assessment) -> dict[str, bytes]:
    return {
        "sections.csv": csv_bytes(assessment.sections),
        "consumers.csv": csv_bytes(assessment.consumers),
        "assessment.json": json.dumps(assessment.summary, indent=1, ensure_ascii=False).encode(),
    }


def plan_files(project: Project, plan: Plan) -> dict[str, bytes]:
    return {
        "plan.json": plan.model_dump_json(indent=1).encode(),
        "programme.csv": csv_bytes(programme_table(project, plan)),
    }


def programme_table(project: Project, plan: Plan) -> pd.DataFrame:
    """The works, each with what the register says of its section."""
    works = pd.DataFrame([vars(work) for work in plan.works], columns=list(Work.model_fields))
    register = project.sections.frame.set_index("id")
    described = register.loc[works["section"], [name for name in _DESCRIPTIVE_COLUMNS if name in register]]
    if "year_laid" in described:
        described = described.assign(year_laid=described["year_laid"].round().astype("Int64"))
    return pd.concat([works, described.reset_index(drop=True)], axis=1)
