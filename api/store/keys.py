"""API keys. Each is 256 random bits, so a fast hash is enough to store it."""

import hashlib
import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from sqlmodel import Session, col, delete, select

from api.store.database import Database
from api.store.tables import KeyRow, Role, now
from renewal.messages import InputError


@dataclass(frozen=True)
class Keys:
    database: Database

    def create(self, name: str, role: Role) -> str:
        """The new key, which cannot be read again."""
        key = f"rnw_{secrets.token_urlsafe(32)}"
        with self.database.writing(alone=True) as session:
            if _valid(session, name):
                raise InputError.of("service.key_exists", name=name)
            session.add(KeyRow(digest=_digest(key), name=name, role=role))
        return key

    def revoke(self, name: str) -> None:
        with self.database.writing() as session:
            if (key := _valid(session, name)) is None:
                raise InputError.of("service.no_such_key", name=name)
            key.revoked_at = now()

    def clear(self) -> None:
        with self.database.writing() as session:
            session.exec(delete(KeyRow))

    def every(self) -> Sequence[KeyRow]:
        with self.database.reading() as session:
            return session.exec(select(KeyRow).order_by(col(KeyRow.created_at))).all()

    def are_on(self) -> bool:
        """Revoked keys count, so that revoking the last one does not open the service."""
        with self.database.reading() as session:
            return session.exec(select(KeyRow.digest).limit(1)).first() is not None

    def role_of(self, key: str) -> str | None:
        with self.database.reading() as session:
            row = session.get(KeyRow, _digest(key))
        return None if row is None or row.revoked_at is not None else row.role


def _valid(session: Session, name: str) -> KeyRow | None:
    return session.exec(select(KeyRow).where(KeyRow.name == name, col(KeyRow.revoked_at).is_(None))).first()


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()
