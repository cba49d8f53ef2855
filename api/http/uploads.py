"""From uploaded files to a stored network."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import PureWindowsPath
from typing import Any

from fastapi import UploadFile

from api.http.context import Context
from api.http.problems import UploadError
from api.jobs.sources import Source, reading_limits
from api.store.tables import NetworkRow
from renewal.messages import InputError, Notices
from renewal.planning.planner import check

_LONGEST_NAME_BYTES = 240
# What some system's folders cannot hold: a stored network must open on any worker.
_UNFIT_NAME = re.compile(
    r'[\x00-\x1f\x7f<>:"|?*]|[. ]$|^$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE
)


def uploaded_files(uploads: Iterable[UploadFile]) -> dict[str, bytes]:
    """By name, without the folders that a browser may put before it."""
    files: dict[str, bytes] = {}
    notices = Notices()
    for upload in uploads:
        name = unicodedata.normalize("NFC", PureWindowsPath(upload.filename or "").name)
        if _UNFIT_NAME.search(name) or len(name.encode(errors="replace")) > _LONGEST_NAME_BYTES:
            notices.error("service.bad_file_name", name=upload.filename or "")
        elif name.casefold() in map(str.casefold, files):
            notices.error("service.file_twice", name=name)
        files[name] = upload.file.read()
    notices.raise_errors()
    return files


def add_network(
    service: Context,
    files: Mapping[str, bytes],
    name: str,
    overrides: dict[str, Any],
    previous_id: str | None = None,
) -> NetworkRow:
    """Stores nothing unless the files pass `renewal check`."""
    source = Source(files, overrides, reading_limits(service.settings))
    try:
        project = source.load()
        notices = check(project)
    except InputError as error:
        raise UploadError(error.notices, source.survey()) from None
    network = NetworkRow(
        name=name,
        kind=project.scenario.kind,
        previous_id=previous_id,
        overrides=overrides,
        sections=len(project.sections),
        consumers=len(project.tables.get("consumers", ())),
        length_m=float(project.sections.numbers("length_m").sum()),
        has_topology=project.has_topology,
        tables=list(project.tables),
        notices=[notice.model_dump(mode="json") for notice in notices],
    )
    service.networks.add(network, files)
    service.network_view(network.id, overrides).kept("project", lambda: project)
    return network
