"""Versions of networks, with their files."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlmodel import col, func, select

from api.store.database import Database
from api.store.queries import ConflictError, Listing, NotFoundError, Window, count, find, newest_first
from api.store.tables import ACTIVE_STATES, FileRow, JobRow, NetworkRow


@dataclass(frozen=True)
class Networks:
    database: Database

    def add(self, network: NetworkRow, files: Mapping[str, bytes]) -> NetworkRow:
        with self.database.writing() as session:
            if network.previous_id is not None:
                network.version = find(session, NetworkRow, network.previous_id, lock=True).version + 1
            session.add(network)
            session.flush()
            session.add_all(FileRow(network_id=network.id, name=name, content=files[name]) for name in files)
        return network

    def get(self, network_id: str) -> NetworkRow:
        with self.database.reading() as session:
            return find(session, NetworkRow, network_id)

    def page(self, window: Window, kind: str | None) -> Listing[NetworkRow]:
        with self.database.reading() as session:
            return newest_first(session, NetworkRow, window, kind=kind)

    def files(self, network_id: str) -> dict[str, bytes]:
        with self.database.reading() as session:
            find(session, NetworkRow, network_id)
            rows = session.exec(select(FileRow).where(FileRow.network_id == network_id))
            return {row.name: row.content for row in rows}

    def file(self, network_id: str, name: str) -> bytes:
        if (content := self.files(network_id).get(name)) is None:
            raise NotFoundError.of("service.not_found", name=name)
        return content

    def file_sizes(self, network_id: str) -> dict[str, int]:
        query = select(FileRow.name, func.length(FileRow.content)).where(FileRow.network_id == network_id)
        with self.database.reading() as session:
            return dict(sorted(session.exec(query)))

    def rename(self, network_id: str, name: str) -> NetworkRow:
        with self.database.writing() as session:
            network = find(session, NetworkRow, network_id, lock=True)
            network.name = name
        return network

    def delete(self, network_id: str) -> None:
        """With its files, jobs and results."""
        with self.database.writing(alone=True) as session:
            network = find(session, NetworkRow, network_id, lock=True)
            is_active = col(JobRow.state).in_(ACTIVE_STATES)
            if count(session, JobRow, col(JobRow.network_id) == network_id, is_active):
                raise ConflictError.of("service.has_active_jobs")
            session.delete(network)
