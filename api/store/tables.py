"""The stored format. A change here needs a migration in `migrations/versions`."""

import uuid
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any, Literal

from sqlalchemy import JSON, Double
from sqlmodel import Field, SQLModel

State = Literal["queued", "running", "done", "failed", "cancelled"]
Role = Literal["read", "planner"]
ACTIVE_STATES = ("queued", "running")
PRODUCT_VERSION = version("renewal")


def new_id() -> str:
    return uuid.uuid4().hex


def now() -> datetime:
    return datetime.now(UTC)


class NetworkRow(SQLModel, table=True):
    """One version of a network. Only its name ever changes."""

    __tablename__ = "networks"

    id: str = Field(default_factory=new_id, primary_key=True)
    name: str
    kind: str
    version: int = 1
    previous_id: str | None = Field(None, foreign_key="networks.id", ondelete="SET NULL")
    created_at: datetime = Field(default_factory=now)
    product_version: str = PRODUCT_VERSION
    overrides: dict[str, Any] = Field(sa_type=JSON)  # the scenario given beside the files
    sections: int
    consumers: int
    length_m: float = Field(sa_type=Double)
    has_topology: bool
    tables: list[str] = Field(sa_type=JSON)
    notices: list[dict[str, Any]] = Field(sa_type=JSON)


class FileRow(SQLModel, table=True):
    """A file as it was uploaded."""

    __tablename__ = "files"

    network_id: str = Field(primary_key=True, foreign_key="networks.id", ondelete="CASCADE")
    name: str = Field(primary_key=True)
    content: bytes


class JobRow(SQLModel, table=True):
    __tablename__ = "jobs"

    id: str = Field(default_factory=new_id, primary_key=True)
    type: str
    name: str
    network_id: str = Field(foreign_key="networks.id", ondelete="CASCADE", index=True)
    plan_id: str | None = Field(None, foreign_key="jobs.id", ondelete="SET NULL")  # the plan it starts from
    idempotency_key: str | None = Field(None, unique=True)
    request: dict[str, Any] = Field(sa_type=JSON)
    overrides: dict[str, Any] = Field(sa_type=JSON)  # the network's, then the request's
    scenario: dict[str, Any] = Field(sa_type=JSON)  # every setting
    product_version: str = PRODUCT_VERSION
    state: str = Field("queued", index=True)
    cancel_requested: bool = False
    attempts: int = 0  # only the latest attempt may write
    crashes: int = 0
    created_at: datetime = Field(default_factory=now)
    started_at: datetime | None = None
    finished_at: datetime | None = None
    history: list[dict[str, Any]] = Field(default_factory=list, sa_type=JSON)
    summary: dict[str, Any] | None = Field(None, sa_type=JSON)
    notices: list[dict[str, Any]] = Field(default_factory=list, sa_type=JSON)  # of the result or the failure


class ResultRow(SQLModel, table=True):
    """Apart from its job, so that polling and listing do not read it."""

    __tablename__ = "results"

    job_id: str = Field(primary_key=True, foreign_key="jobs.id", ondelete="CASCADE")
    content: bytes  # JSON in UTF-8, as the command writes it


class KeyRow(SQLModel, table=True):
    __tablename__ = "api_keys"

    digest: str = Field(primary_key=True)
    name: str
    role: str
    created_at: datetime = Field(default_factory=now)
    revoked_at: datetime | None = None


class WorkerRow(SQLModel, table=True):
    __tablename__ = "workers"

    id: str = Field(primary_key=True)
    seen_at: datetime
