"""The network as it stands: each section's figures, risk and rank, and each consumer's P."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from renewal.assets.model import AssetModel, Condition, build_model
from renewal.inputs.project import Project
from renewal.messages import InputError, Notice
from solver_models.arrays import Floats

FORMAT_VERSION = 1
_YEARS_EITHER_WAY = 100
_REGISTER_COLUMNS = (
    "id",
    "from_node",
    "to_node",
    "street",
    "zone",
    "material",
    "length_m",
    "diameter_mm",
    "year_laid",
)


@dataclass(frozen=True, eq=False)
class Assessment:
    """`sections` and `consumers` are the tables of `renewal assess`, in the order of the input."""

    year: int
    sections: pd.DataFrame
    consumers: pd.DataFrame
    p0: float | None
    summary: dict[str, Any]  # the content of assessment.json
    notices: tuple[Notice, ...]

    @property
    def warnings(self) -> list[str]:
        return [notice.text() for notice in self.notices]


def assess(project: Project, year: int | None = None) -> Assessment:
    """The network in a year (by default the plan's first) if nothing is renewed."""
    return assess_model(build_model(project), year)


def assess_model(model: AssetModel, year: int | None = None) -> Assessment:
    scenario = model.scenario
    year = scenario.first_year if year is None else year
    if abs(year - scenario.first_year) > _YEARS_EITHER_WAY:
        raise InputError.of("planning.bad_year", year=year, first=scenario.first_year, span=_YEARS_EITHER_WAY)
    condition = model.condition(year)
    model.notices.raise_errors()
    sections, consumers = _sections(model, condition), _consumers(model, condition)
    notices = tuple({repr(notice): notice for notice in model.notices}.values())
    summary = {
        "format_version": FORMAT_VERSION,
        "kind": scenario.kind,
        "currency": scenario.currency,
        "year": year,
        "sections": len(sections),
        "length_m": float(model.length_m.sum()),
        "failures_per_year": float(sections["failures_per_year"].sum()),
        "damage_per_year": float(sections["damage_per_year"].sum()),
        "consumers": len(consumers),
        "consumers_below_norm": int((consumers["p"] < consumers["target"]).sum()),
        "min_p": float(consumers["p"].min()) if len(consumers) else None,
        "p0": condition.p0,
        **condition.summary,
        "warnings": [notice.text() for notice in notices],
        "notices": [notice.model_dump() for notice in notices],
    }
    return Assessment(year, sections, consumers, condition.p0, summary, notices)


def risk_scores(damage_per_year: Floats, length_m: Floats) -> Floats:
    """Expected damage a year on a kilometre, as a percentage of the worst section's."""
    per_m = damage_per_year / length_m
    return 100 * per_m / per_m.max() if per_m.max() > 0 else np.zeros(len(per_m))


def _sections(model: AssetModel, condition: Condition) -> pd.DataFrame:
    register = model.project.sections.frame
    figures = condition.sections.reset_index(drop=True)
    described = [name for name in _REGISTER_COLUMNS if name in register and name not in figures]
    table = pd.concat([register[described].reset_index(drop=True), figures], axis=1)
    if "year_laid" in table:
        table["year_laid"] = table["year_laid"].round().astype("Int64")
    damage = figures["damage_per_year"].to_numpy(float)
    table["risk_score"] = risk_scores(damage, model.length_m)
    failures = figures["failures_per_year"].to_numpy(float)
    # Rounded, so that sections which differ only by floating-point noise are told apart by their damage.
    order = np.lexsort((-failures, -damage, -table["risk_score"].to_numpy().round(9)))
    table["rank"] = order.argsort() + 1
    return table


def _consumers(model: AssetModel, condition: Condition) -> pd.DataFrame:
    if model.supply is None or condition.consumers is None:
        return pd.DataFrame({name: [] for name in ("id", "node", "p", "availability", "target")})
    table = condition.consumers.reset_index(drop=True).drop(columns=["id", "node"], errors="ignore")
    table.insert(0, "id", model.supply.consumer_ids)
    table.insert(1, "node", model.project.tables["consumers"].texts("node"))
    return table.assign(target=model.supply.target)
