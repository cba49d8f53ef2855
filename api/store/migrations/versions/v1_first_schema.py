"""The first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None

_MOMENT = sa.DateTime(timezone=True)


def _required(**types: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name, kind in types.items()]


def _owner(name: str, table: str, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, sa.String, sa.ForeignKey(f"{table}.id", ondelete="CASCADE"), **options)


def upgrade() -> None:
    op.create_table(
        "networks",
        sa.Column("id", sa.String, primary_key=True),
        sa.Column("previous_id", sa.String, sa.ForeignKey("networks.id", ondelete="SET NULL")),
        *_required(name=sa.String, kind=sa.String, version=sa.Integer, created_at=_MOMENT),
        *_required(product_version=sa.String, overrides=sa.JSON, sections=sa.Integer, consumers=sa.Integer),
        *_required(length_m=sa.Double, has_topology=sa.Boolean, tables=sa.JSON, notices=sa.JSON),
    )
    op.create_table(
        "files",
        _owner("network_id", "networks", primary_key=True),
        sa.Column("name", sa.String, primary_key=True),
        *_required(content=sa.LargeBinary),
    )
    op.create_table(
        "jobs",
        sa.Column("id", sa.String, primary_key=True),
        _owner("network_id", "networks", nullable=False, index=True),
        sa.Column("plan_id", sa.String, sa.ForeignKey("jobs.id", ondelete="SET NULL")),
        sa.Column("idempotency_key", sa.String, unique=True),
        sa.Column("state", sa.String, nullable=False, index=True),
        *_required(type=sa.String, name=sa.String, product_version=sa.String, created_at=_MOMENT),
        *_required(cancel_requested=sa.Boolean, attempts=sa.Integer, crashes=sa.Integer),
        sa.Column("started_at", _MOMENT),
        sa.Column("finished_at", _MOMENT),
        sa.Column("summary", sa.JSON),
        *_required(request=sa.JSON, overrides=sa.JSON, scenario=sa.JSON, history=sa.JSON, notices=sa.JSON),
    )
    op.create_table("results", _owner("job_id", "jobs", primary_key=True), *_required(content=sa.LargeBinary))
    op.create_table(
        "api_keys",
        sa.Column("digest", sa.String, primary_key=True),
        *_required(name=sa.String, role=sa.String, created_at=_MOMENT),
        sa.Column("revoked_at", _MOMENT),
    )
    op.create_table("workers", sa.Column("id", sa.String, primary_key=True), *_required(seen_at=_MOMENT))
