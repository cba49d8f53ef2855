"""Connections, transactions and migrations."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from filelock import FileLock
from pydantic_core import to_json
from sqlalchemy import URL, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlmodel import Session

from renewal.messages import InputError

_DRIVERS = {"sqlite": "sqlite", "postgresql": "postgresql+psycopg", "postgres": "postgresql+psycopg"}
_LOCK_NUMBER = int.from_bytes(b"renewal")
_BUSY_TIMEOUT_S = 60
_CONNECT_TIMEOUT_S = 10


class Database:
    """Open one with `open_database`."""

    def __init__(self, url: URL) -> None:
        self.url = url.render_as_string(hide_password=False)
        self.is_sqlite = url.drivername == "sqlite"
        self.place = _place(url)
        waits = {"timeout": _BUSY_TIMEOUT_S} if self.is_sqlite else {"connect_timeout": _CONNECT_TIMEOUT_S}
        self.engine = create_engine(
            url,
            connect_args=waits,
            pool_pre_ping=not self.is_sqlite,
            max_overflow=15,
            hide_parameters=True,
            json_serializer=_json_text,
        )
        if self.is_sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)

    def reading(self) -> Session:
        return Session(self.engine, expire_on_commit=False)

    @contextmanager
    def writing(self, *, alone: bool = False) -> Iterator[Session]:
        """A transaction. Those that are `alone` take turns across all processes, as all do on SQLite."""
        with self.reading() as session, session.begin():
            if self.is_sqlite:
                session.connection().execute(text("BEGIN IMMEDIATE"))
            elif alone:
                session.connection().execute(text(f"SELECT pg_advisory_xact_lock({_LOCK_NUMBER})"))
            yield session

    def migrate(self) -> None:
        """Bring the schema up to date in one transaction."""
        config = Config()
        config.set_main_option("script_location", "api.store:migrations")
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        with self.writing(alone=True) as session:
            config.attributes["connection"] = session.connection()
            current = MigrationContext.configure(session.connection()).get_current_revision()
            if current is not None and current not in known:
                raise InputError.of("service.newer_database", revision=current)
            command.upgrade(config, "head")


def open_database(address: str) -> Database:
    """Connect, and create or migrate the schema. Raises `InputError` if that cannot be done."""
    url = _checked(address)
    try:
        database = Database(url)
        if database.is_sqlite:
            _create_sqlite_file(database, Path(str(url.database)))
        database.migrate()
    except (DBAPIError, OSError) as error:
        reason = str(getattr(error, "orig", error)).strip().partition("\n")[0]
        raise InputError.of("service.cannot_open_database", url=_place(url), reason=reason) from None
    return database


def _place(url: URL) -> str:
    """Where the data is, fit for a log: a password may stand in the query too."""
    if url.drivername == "sqlite":
        return str(Path(str(url.database)).absolute())
    return str(url.difference_update_query(["password", "sslpassword"]))


def _json_text(value: object) -> str:
    """A bound may be infinite, which JSON can hold only as a string."""
    return to_json(value, inf_nan_mode="strings").decode()


def _checked(address: str) -> URL:
    try:
        url = make_url(address)
        driver = _DRIVERS[url.get_backend_name()]
    except (ArgumentError, KeyError, ValueError):
        raise InputError.of("service.bad_database_url") from None
    if not url.database or url.database == ":memory:":
        raise InputError.of("service.bad_database_url")
    return url.set(drivername=driver)


def _create_sqlite_file(database: Database, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # With a write-ahead log readers never wait. Switching to it ignores the busy timeout, hence the lock.
    with FileLock(f"{path}.lock"), database.engine.connect() as connection:
        connection.execute(text("PRAGMA journal_mode=WAL"))


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.execute("PRAGMA foreign_keys=ON")
    # SQLite's own function knows no Cyrillic.
    connection.create_function("lower", 1, str.lower, deterministic=True)
