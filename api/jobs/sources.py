"""A project as the service holds it: uploaded files, and the settings laid over them."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from api.settings import BYTES_PER_MB, ServiceLimits
from api.store.tables import JobRow
from renewal.inputs import load, survey
from renewal.inputs.limits import Limits
from renewal.inputs.merging import merged
from renewal.inputs.project import Project
from renewal.inputs.tables.surveys import Survey


@dataclass(frozen=True)
class Source:
    """The files' names must be plain, without folders. The scenario can name no file but these."""

    files: Mapping[str, bytes] = field(repr=False)
    overrides: Mapping[str, Any]
    limits: Limits

    def overlaid(self, overrides: Mapping[str, Any]) -> "Source":
        return replace(self, overrides=merged(self.overrides, overrides))

    def load(self) -> Project:
        with self._folder() as folder:
            return load(folder, self.overrides, confined=True, limits=self.limits)

    def survey(self) -> Survey:
        with self._folder() as folder:
            return survey(folder, self.overrides, confined=True, limits=self.limits)

    @contextmanager
    def _folder(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(prefix="renewal-") as temporary:
            folder = Path(temporary) / "project"
            folder.mkdir()
            for name, content in self.files.items():
                (folder / name).write_bytes(content)
            yield folder


def reading_limits(limits: ServiceLimits) -> Limits:
    unpacked_bytes = limits.max_unpacked_mb * BYTES_PER_MB
    return Limits(rows=limits.max_rows, unpacked_bytes=unpacked_bytes, years=limits.max_years)


def overrides_of(job: JobRow) -> dict[str, Any]:
    """What reproduces a job's project. The first year defaults to next year, which may have moved since."""
    first_year = job.scenario["first_year"]
    return (
        job.overrides if first_year == date.today().year + 1 else job.overrides | {"first_year": first_year}
    )
