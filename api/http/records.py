"""The shapes of the answers. The engineering's own records are served as they are."""

from datetime import datetime
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from api.http.languages import ShownNotice
from api.jobs.requests import Body, Name
from api.store.tables import State
from renewal.planning.results import Progress, Work
from renewal.whatifs.results import Step

Item = TypeVar("Item")


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    total: int = Field(description="Of all pages")
    limit: int
    offset: int


class Renaming(Body):
    name: Name = Field(examples=["Autumn register"])


class StoredFile(BaseModel):
    name: str
    size: int = Field(description="Bytes")


class NetworkSummary(BaseModel):
    id: str
    name: str
    kind: str = Field(examples=["heat"])
    version: int = Field(description="One more than that of `previous_id`")
    previous_id: str | None
    created_at: datetime
    product_version: str
    sections: int
    consumers: int
    length_m: float
    has_topology: bool
    tables: list[str] = Field(examples=[["sections", "consumers"]])


class Network(NetworkSummary):
    files: list[StoredFile]
    overrides: dict[str, Any] = Field(description="The `scenario` that was sent beside the files")
    warnings: list[str]
    notices: list[ShownNotice]


class JobError(BaseModel):
    code: str = Field(examples=["service.out_of_memory"])
    detail: str
    notices: list[ShownNotice]


class JobSummary(BaseModel):
    id: str
    type: str = Field(examples=["plan"])
    name: str
    network_id: str
    plan_id: str | None = Field(description="The plan that it started from, while that is kept")
    state: State
    cancel_requested: bool
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    attempts: int = Field(description="How often it was started")
    product_version: str
    request: dict[str, Any] = Field(description="As it was sent, with defaults")
    progress: Progress | Step | None
    summary: dict[str, Any] | None = Field(description="The single figures of the result")
    error: JobError | None


class Job(JobSummary, Generic[Item]):
    scenario: dict[str, Any] = Field(description="Every setting, defaults included")
    history: list[Progress | Step] = Field(description="The progress so far, thinned")
    notices: list[ShownNotice] = Field(description="Those of the result")
    result: Item | None = Field(None, description="As the command writes it; null until the job ends")


class OpenRow(BaseModel):
    """Has further columns, by the kind of asset and by what the files gave."""

    model_config = ConfigDict(extra="allow")


class SectionRow(OpenRow):
    id: str
    length_m: float
    failure_rate_per_km_year: float
    failures_per_year: float
    repair_h: float | None
    damage_per_year: float
    energy_saving_kwh: float | None
    risk_score: float
    rank: int


class ConsumerRow(OpenRow):
    id: str
    node: str
    p: float
    availability: float | None
    target: float


class WorkRow(Work, OpenRow):
    """A work, with what the register says of its section."""


class ConsumerYearRow(BaseModel):
    id: str
    year: int
    p: float
    p_without_works: float
    target: float
    below_norm: bool = Field(description="In a year in which the norm holds")


class AssessmentSummary(OpenRow):
    """`assessment.json`."""

    kind: str
    currency: str
    year: int
    sections: int
    length_m: float
    failures_per_year: float
    damage_per_year: float
    consumers: int
    consumers_below_norm: int
    min_p: float | None
    p0: float | None
    warnings: list[str]
    notices: list[ShownNotice]
