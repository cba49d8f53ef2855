"""All the tables of a project, each read on its own."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from renewal.inputs.catalogue import readable_tables
from renewal.inputs.files.folder import Folder
from renewal.inputs.files.grid import Cell, Grid, padded
from renewal.inputs.project import Table
from renewal.inputs.scenario.tables import TableSettings
from renewal.inputs.tables.finding import Finder, Source, open_source
from renewal.inputs.tables.headers import HeaderMatcher
from renewal.inputs.tables.layout import find_layout
from renewal.inputs.tables.reading import TableReader
from renewal.inputs.tables.surveys import TableSurvey, survey_of
from renewal.kinds import KINDS
from renewal.messages import InputError, Notices, Place, listed
from solver_models.arrays import Integers, Texts

# Said of a drawing's ends, and idle where the features name their nodes.
_ABOUT_DRAWN_ENDS = tuple(
    f"network_files.{name}" for name in ("near_miss", "ends_in_mid_line", "more_near_misses")
)


@dataclass
class Collected:
    tables: dict[str, Table] = field(default_factory=dict)
    empty: dict[str, Table] = field(default_factory=dict)  # those with a header and no rows
    surveys: list[TableSurvey] = field(default_factory=list)
    unused: list[Source] = field(default_factory=list)
    failed: set[str] = field(default_factory=set)  # the tables that are there but could not be read
    sources: tuple[str, ...] = ()  # those that a model names
    exact_nodes: bool = False  # the nodes are a model's or a drawing's, not typed by hand


class Collector:
    def __init__(
        self, folder: Folder, kind: str | None, settings: Mapping[str, TableSettings], notices: Notices
    ) -> None:
        self._folder, self._settings, self._notices = folder, settings, notices
        self._kind, self._specs = kind, readable_tables(kind)
        self._result = Collected()

    def collect(self) -> Collected:
        finder, result = Finder(self._folder, self._specs, self._settings, self._notices), self._result
        result.failed, result.unused = finder.failed, finder.unused()
        # The attributes come first: required columns of the sections may stand among them.
        for name, source in sorted(finder.sources.items(), key=lambda item: item[0] != "attributes"):
            try:
                if source.is_network and name == "sections":
                    self._read_network(source, own_tables=set(finder.sources) - {name})
                else:
                    self._read_table(name, source)
            except InputError as error:
                result.failed.add(name)
                self._notices.extend(error.notices)
        if result.unused:
            values = {"files": listed(result.unused), "tables": ", ".join(self._specs)}
            self._notices.warn("inputs.files_unread", **values)
        return result

    def _settings_of(self, name: str) -> TableSettings:
        return self._settings.get(name, TableSettings())

    def _read_table(self, name: str, source: Source) -> None:
        spec, settings = self._specs[name], self._settings_of(name)
        grid, layout = open_source(self._folder, source, spec, settings, self._notices)
        reader = TableReader(grid, layout, spec, settings, self._notices)
        self._result.surveys.append(survey_of(name, source, grid, layout, reader.missing(self._joined())))
        # Like a sheet of the blank workbook left as it was, a table without rows counts as absent.
        if len(grid.rows) > layout.body or (len(grid.rows) and not layout.found):
            self._keep(name, reader, grid)
        elif name == "sections":
            self._notices.error("inputs.no_rows", Place(grid.file))
        else:
            if source.sheet is None:
                self._notices.warn("inputs.empty_table", Place(grid.file))
            if layout.found:
                self._result.empty[name] = Table(pd.DataFrame(), grid.file)

    def _read_network(self, source: Source, own_tables: set[str]) -> None:
        from renewal.inputs.networks import read_network_file

        settings, remarks = self._settings_of("sections"), Notices()
        text = self._folder.text(source.file, settings.encoding, self._notices)
        network = read_network_file(text, source.file, settings, remarks)
        if network.drains and self._kind and not KINDS[self._kind].drains:
            self._notices.warn("inputs.sewer_model", Place(source.file), kind=self._kind)
        self._result.sources, self._result.exact_nodes = network.sources, True
        for name, frame in network.tables.items():
            if name in own_tables or name not in self._specs:
                continue
            if len(frame) > self._folder.limits.rows:
                raise InputError.of("inputs.too_many_rows", Place(source.file), most=self._folder.limits.rows)
            spec, own = self._specs[name], settings if name == "sections" else TableSettings()
            grid = _grid_of(frame, network.rows[name], source.file)
            layout = find_layout(Grid(grid.file, grid.cells[:1], grid.rows[:1]), HeaderMatcher(spec, own))
            drawn = (
                None
                if network.fallback is None
                else {str(key): _cells(cells) for key, cells in network.fallback.items()}
            )
            reader = TableReader(grid, layout, spec, own, self._notices, drawn or {})
            self._result.surveys.append(survey_of(name, source, grid, layout, reader.missing(self._joined())))
            self._keep(name, reader, grid)
            if drawn and "from_node" in layout.found:
                self._result.exact_nodes = False
        self._notices.extend(
            each for each in remarks if self._result.exact_nodes or each.code not in _ABOUT_DRAWN_ENDS
        )

    def _joined(self) -> list[str]:
        attributes = self._result.tables.get("attributes")
        return [] if attributes is None else list(attributes.frame.columns)

    def _keep(self, name: str, reader: TableReader, grid: Grid) -> None:
        table = reader.read(self._joined())
        if table is not None and len(table):
            self._result.tables[name] = table
        elif table is None or self._notices.has_errors:
            self._result.failed.add(name)
        elif name == "sections":
            self._notices.error("inputs.no_rows", Place(grid.file))


def _cells(column: "pd.Series[float]") -> Texts:
    values: list[Cell] = [
        value.strip() if isinstance(value, str) else "" if pd.isna(value) else float(value)
        for value in column.tolist()
    ]
    return np.array(values, object)


def _grid_of(frame: pd.DataFrame, rows: Integers, file: str) -> Grid:
    body = np.column_stack([_cells(cells) for _, cells in frame.items()])
    return Grid(file, np.vstack([padded([list(frame.columns)], frame.shape[1]), body]), np.r_[1, rows])
