"""Finding, listing and renaming rows, and the refusals that may follow."""

import re
from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, func, select

from api.store.tables import JobRow, NetworkRow
from renewal.messages import InputError

Row = TypeVar("Row", NetworkRow, JobRow)
_ID = re.compile("[0-9a-f]{32}")


class NotFoundError(InputError):
    """Nothing has that name."""


class ConflictError(InputError):
    """The present state does not allow it."""


class BusyError(InputError):
    """There is no room now; there may be later."""


class Window(NamedTuple):
    """The part of a list to return: rows whose name contains `search`, from `offset` on."""

    limit: int
    offset: int
    search: str = ""


class Listing(NamedTuple, Generic[Row]):
    rows: Sequence[Row]
    total: int


def find(session: Session, table: type[Row], row_id: str, *, lock: bool = False) -> Row:
    row = session.get(table, row_id, with_for_update=lock or None) if _ID.fullmatch(row_id) else None
    if row is None:
        raise NotFoundError.of("service.not_found", name=row_id)
    return row


def count(session: Session, table: type[Row], *conditions: ColumnElement[bool]) -> int:
    return session.exec(select(func.count()).select_from(table).where(*conditions)).one()


def newest_first(session: Session, table: type[Row], window: Window, **wanted: Any) -> Listing[Row]:
    """Rows whose columns have the `wanted` values; None matches any."""
    conditions = [getattr(table, name) == value for name, value in wanted.items() if value is not None]
    if window.search:
        conditions.append(col(table.name).icontains(window.search, autoescape=True))
    query = select(table).where(*conditions).order_by(col(table.created_at).desc(), col(table.id))
    rows = session.exec(query.limit(window.limit).offset(window.offset)).all()
    return Listing(rows, count(session, table, *conditions))
