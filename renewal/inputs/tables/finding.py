"""Which file or sheet holds each table."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import PurePath
from typing import NamedTuple

from renewal.inputs.catalogue import TableSpec
from renewal.inputs.files.delimited import read_delimited
from renewal.inputs.files.folder import Folder
from renewal.inputs.files.grid import Grid
from renewal.inputs.names import word_key
from renewal.inputs.scenario.tables import TableSettings
from renewal.inputs.tables.headers import HeaderMatcher
from renewal.inputs.tables.layout import Layout, find_layout
from renewal.messages import InputError, Notices, Place, listed

_NETWORK_SUFFIXES = (".inp", ".geojson", ".json")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_TABLE_SUFFIXES = (".csv", ".tsv", ".inp", ".geojson", *_WORKBOOK_SUFFIXES)
# Such a file is a table only if it is named as one: it may as well be a note or a result.
_VAGUE_SUFFIXES = (".txt", ".json")
_RESULT_STEMS = ("programme",)
GUIDE_SHEETS = {"en": "Guide", "ru": "Пояснения"}


class Source(NamedTuple):
    file: str
    sheet: str | None = None

    def __str__(self) -> str:
        return self.file if self.sheet is None else f"{self.file} [{self.sheet}]"

    @property
    def is_network(self) -> bool:
        return self.file.lower().endswith(_NETWORK_SUFFIXES)


def open_source(
    folder: Folder, source: Source, spec: TableSpec, settings: TableSettings, notices: Notices
) -> tuple[Grid, Layout]:
    matcher = HeaderMatcher(spec, settings)
    if workbook := folder.workbook(source.file):
        grid = workbook.grid(source.sheet or workbook.sheets[0])
    else:
        text = folder.text(source.file, settings.encoding, notices)
        grid = read_delimited(
            text,
            source.file,
            settings.delimiter,
            lambda row: sum(bool(matcher.matches(cell.strip())) for cell in row),
            folder.limits,
        )
    layout = find_layout(grid, matcher, settings.header_row)
    if len(grid.rows) - layout.body > folder.limits.rows:
        raise InputError.of("inputs.too_many_rows", Place(grid.file), most=folder.limits.rows)
    return grid, layout


class Finder:
    """The scenario's word comes first, then the names of files and sheets, then, for sections, headers."""

    def __init__(
        self,
        folder: Folder,
        specs: Mapping[str, TableSpec],
        settings: Mapping[str, TableSettings],
        notices: Notices,
    ) -> None:
        self._folder, self._specs, self._settings, self._notices = folder, specs, settings, notices
        self._files = [
            name
            for name in folder.names
            if name.lower().endswith(_TABLE_SUFFIXES) and PurePath(name).stem not in _RESULT_STEMS
        ]
        self._stated = {folder.spelled(each.file) for each in settings.values() if each.file}
        self.sources: dict[str, Source] = {}
        self.failed: set[str] = set()
        for table in specs:
            try:
                if source := self._find(table):
                    self.sources[table] = source
            except InputError as error:
                self.failed.add(table)
                notices.extend(error.notices)

    def unused(self) -> list[Source]:
        """The files and sheets that look like tables and hold none that is read."""
        used = set(self.sources.values())
        opened = {source.file for source in used}
        whole = [Source(name) for name in self._files if name not in opened and not self.failed]
        parts = [part for name in sorted(opened) for part in self._parts(name)]
        return whole + [
            part for part in parts if part not in used and part.sheet not in GUIDE_SHEETS.values()
        ]

    def _find(self, table: str) -> Source | None:
        settings = self._settings.get(table, TableSettings())
        if settings.file:
            return self._within(self._folder.spelled(settings.file), table, settings)
        vague = [name for name in self._folder.names if name.lower().endswith(_VAGUE_SUFFIXES)]
        files = [name for name in self._files + vague if name not in self._stated]
        found = [
            self._within(name, table, settings)
            for name in files
            if self._is_named(PurePath(name).stem, table)
        ]
        if table != "sections":  # sought only beside the sections, so that a stray workbook adds nothing
            books = [self.sources["sections"].file] if "sections" in self.sources else []
        else:
            books = (
                [] if found else [name for name in self._files if name.lower().endswith(_WORKBOOK_SUFFIXES)]
            )
        taken = [*found, *self.sources.values()]
        found += [
            part for name in books for part in self._sheets_for(name, table, settings) if part not in taken
        ]
        if not found and table == "sections":
            found = self._by_headers(files, settings)
        if not found and table in self._settings:
            raise InputError.of("inputs.no_table", table=table, files=listed(self._folder.names, 20) or "–")
        return self._only(found, table) if found else None

    def _is_named(self, name: str, table: str) -> bool:
        return word_key(name) in map(word_key, (table, *self._specs[table].synonyms))

    def _parts(self, file: str) -> list[Source]:
        workbook = self._folder.workbook(file)
        return [Source(file, sheet) for sheet in workbook.sheets] if workbook else [Source(file)]

    def _sheets_for(self, file: str, table: str, settings: TableSettings) -> list[Source]:
        sheets = [part for part in self._parts(file) if part.sheet]
        if settings.sheet:
            exact = [part for part in sheets if part.sheet == settings.sheet]
            return exact or [
                part for part in sheets if word_key(part.sheet or "") == word_key(settings.sheet)
            ]
        return [part for part in sheets if self._is_named(part.sheet or "", table)]

    def _within(self, file: str, table: str, settings: TableSettings) -> Source:
        parts = self._parts(file)
        if len(parts) == 1 and not (settings.sheet and parts[0].sheet):
            return parts[0]
        found = self._sheets_for(file, table, settings)
        if not found and not settings.sheet:
            found = list(self._fitting(parts, table, settings))
        if not found:
            raise InputError.of(
                "inputs.no_sheet", Place(file), table=table, sheets=listed(part.sheet for part in parts)
            )
        return self._only(found, table)

    def _by_headers(self, files: list[str], settings: TableSettings) -> list[Source]:
        """A register under a name of its own."""
        parts = [part for name in files if name in self._files for part in self._parts(name)]
        free = [
            part
            for part in parts
            if not any(
                self._is_named(name, table)
                for table in self._specs
                for name in (part.sheet or "", PurePath(part.file).stem)
            )
        ]
        found = [part for part in free if part.is_network] or list(self._fitting(free, "sections", settings))
        found = found or (free if len(free) == 1 else [])
        if not found:
            raise InputError.of(
                "inputs.no_table", table="sections", files=listed(self._folder.names, 20) or "–"
            )
        if len(found) == 1:
            self._notices.assume("inputs.sections_found", Place(str(found[0])))
        return found

    def _fitting(self, parts: list[Source], table: str, settings: TableSettings) -> Iterator[Source]:
        spec = self._specs[table]
        required = {name for name, column in spec.columns.items() if column.required}
        for part in parts:
            with suppress(InputError):
                found = open_source(self._folder, part, spec, settings, Notices())[1].found
                if found and required <= set(found) and part.sheet not in GUIDE_SHEETS.values():
                    yield part

    def _only(self, found: list[Source], table: str) -> Source:
        if len(found) > 1:
            raise InputError.of("inputs.rival_files", table=table, files=listed(found))
        return found[0]
