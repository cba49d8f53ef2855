"""From a project's files to a checked `Project`."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from renewal.inputs.catalogue import catalogue
from renewal.inputs.merging import merged
from renewal.inputs.project import Project, Table
from renewal.inputs.scenario import Scenario


def load(path: str | Path, overrides: Mapping[str, Any] | None = None, *, confined: bool = False) -> Project:
    """Read a project folder of clean CSV files."""
    file = Path(path) / "scenario.toml" if Path(path).is_dir() else Path(path)
    given = tomllib.loads(file.read_text("utf-8")) if file.exists() else {}
    scenario = Scenario.model_validate(merged(given, overrides or {}))
    tables = {}
    for name, spec in catalogue().items():
        own = scenario.tables.get(name)
        source = file.parent / (own.file if own and own.file else f"{name}.csv")
        if not source.exists():
            continue
        raw = pd.read_csv(source, dtype=object, keep_default_na=False)
        if own:
            for header, values in own.keep.items():
                raw = raw[raw[header].isin(values)]
            raw = raw.rename(columns={header: column for column, header in own.columns.items()})
        frame = pd.DataFrame(index=raw.index)
        for column in spec.columns.values():
            if column.name in raw:
                cells: Any = raw[column.name]
                if column.type == "date" or (column.type == "year" and cells.str.contains("/").any()):
                    cells = pd.to_datetime(cells, format="mixed")
                    cells = cells if column.type == "date" else cells.dt.year.astype(float)
                elif column.type not in ("text", "node", "choice"):
                    cells = cells.replace("", np.nan).astype(float)
                frame[column.name] = cells
        tables[name] = Table(frame.reset_index(drop=True), source.name, frame.index.to_numpy() + 2)
    sections, sources = tables["sections"].frame, scenario.sources
    if "id" not in sections:
        sections["id"] = [str(n + 1) for n in range(len(sections))]
    if "year_laid" in sections:
        sections["year_known"] = sections["year_laid"].notna()
    for filled in {"year_laid", "diameter_mm"} & set(sections):
        sections[filled] = sections[filled].replace(0, np.nan).fillna(sections[filled].median())
    if "from_node" in sections:
        sources = sources or sorted(set(sections["from_node"]) - set(sections["to_node"]))
        counts = pd.concat([sections["from_node"], sections["to_node"]]).value_counts()
        ends = [node for node in counts.index[counts == 1] if node not in sources]
        tables.setdefault("consumers", Table(pd.DataFrame({"id": ends, "node": ends})))
    return Project(scenario, tables, tuple(sources), name=file.parent.name)
