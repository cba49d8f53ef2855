"""`source.json`: where a saved plan's project is, so that questions can be asked of the plan later."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

SOURCE_FILE = "source.json"


class Source(BaseModel):
    project: str  # from the plan's folder, so that the two can be moved together
    overrides: dict[str, Any] = {}


def source_bytes(project: Path, plan_folder: Path, overrides: Mapping[str, Any] | None = None) -> bytes:
    try:
        path = Path(os.path.relpath(project.resolve(), plan_folder.resolve()))
    except ValueError:  # on another drive
        path = project.resolve()
    return Source(project=path.as_posix(), overrides=dict(overrides or {})).model_dump_json(indent=1).encode()
