"""From a project's files to a checked `Project`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from renewal.inputs.catalogue import readable_tables
from renewal.inputs.editing import apply_edits
from renewal.inputs.files.folder import Folder
from renewal.inputs.limits import DEFAULT_LIMITS, Limits
from renewal.inputs.merging import merged, without_nulls
from renewal.inputs.project import Project
from renewal.inputs.register.failures import with_a_row_each
from renewal.inputs.register.references import check_ids_given, with_all_references
from renewal.inputs.register.sections import (
    check_pipes,
    with_attributes,
    with_gaps_filled,
    with_ids,
    with_relaying,
)
from renewal.inputs.register.supply import SupplyBuilder
from renewal.inputs.scenario import Scenario
from renewal.inputs.scenario.tables import TableSettings
from renewal.inputs.scenario_file import SCENARIO_FILE, read_toml, validate_scenario
from renewal.inputs.tables.collecting import Collected, Collector
from renewal.inputs.tables.finding import Source, open_source
from renewal.inputs.tables.surveys import Survey, TableSurvey, survey_of
from renewal.kinds import KINDS
from renewal.messages import InputError, Notices, Place, listed

# What is enough to go on to the tables when the rest of a scenario is faulty; each is tried in turn.
_ESSENTIAL_KEYS = (("kind", "tables", "sources", "first_year"), ("kind", "tables"))


def load(
    path: str | Path,
    overrides: Mapping[str, Any] | None = None,
    *,
    confined: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Project:
    """Read and check a project: its folder, a scenario file in it, or its workbook.

    `overrides` are laid over the scenario. A `confined` scenario may name only files inside its folder.
    Raises `InputError` with every problem found.
    """
    loader = _Loader(Path(path), overrides or {}, confined, limits)
    if loader.project is None:
        raise InputError(loader.notices)
    return loader.project


def survey(
    path: str | Path,
    overrides: Mapping[str, Any] | None = None,
    *,
    confined: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Survey:
    """The headers of each file and how `load` takes them, whether or not the project can be loaded."""
    loader = _Loader(Path(path), overrides or {}, confined, limits)
    unread = [loader.glance(source) for source in loader.collected.unused]
    notices = loader.project.notices if loader.project else loader.notices
    return Survey(tables=[*loader.collected.surveys, *unread], notices=list(notices))


class _Loader:
    def __init__(self, path: Path, overrides: Mapping[str, Any], confined: bool, limits: Limits) -> None:
        self.notices, self.collected = Notices(), Collected()
        self.project: Project | None = None
        with self._noted():
            is_folder = _is_folder(path)
            self._folder = Folder(path if is_folder else path.parent, limits, confined=confined)
            self._scenario_file, given = self._given(None if is_folder else path)
            self.project = self._load(without_nulls(merged(given, overrides)))

    def glance(self, source: Source) -> TableSurvey:
        """The header of a file that is not read."""
        if not source.is_network:
            with suppress(InputError):
                spec = readable_tables(None)["sections"]
                return survey_of(
                    None, source, *open_source(self._folder, source, spec, TableSettings(), Notices()), []
                )
        return TableSurvey(table=None, file=source.file, sheet=source.sheet)

    @contextmanager
    def _noted(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            said = list(self.notices)
            self.notices.extend(notice for notice in error.notices if notice not in said)

    def _given(self, file: Path | None) -> tuple[str, dict[str, Any]]:
        """The scenario's file and what it says; a table given in place of the folder holds the sections."""
        if file and file.suffix.lower() == ".toml":
            return file.name, read_toml(self._folder.read(file.name), file.name, self.notices)
        # Notepad adds ".txt" unasked.
        names = [*([f"{file.stem}.toml"] if file else []), SCENARIO_FILE, f"{SCENARIO_FILE}.txt"]
        name = next((name for name in map(self._folder.spelled, names) if name in self._folder.names), None)
        given = read_toml(self._folder.read(name), name, self.notices) if name else {}
        return name or SCENARIO_FILE, merged(
            given, {"tables": {"sections": {"file": file.name}}} if file else {}
        )

    def _load(self, given: dict[str, Any]) -> Project | None:
        scenario = self._scenario(given)
        if scenario is None:
            if "tables" not in given:
                self.collected = Collector(self._folder, None, {}, Notices()).collect()
            return None
        if "first_year" not in given:
            self.notices.assume(
                "inputs.default_first_year", Place(self._scenario_file), year=scenario.first_year
            )
        self.collected = Collector(self._folder, scenario.kind, scenario.tables, self.notices).collect()
        attachments = {}
        if passport := scenario.water.passport:
            with self._noted():
                attachments[passport] = self._folder.read(passport)
        tables = self.collected.tables
        if "sections" not in tables:
            return None
        if "failures" in self.collected.empty and scenario.history.first_year and scenario.history.last_year:
            tables["failures"] = self.collected.empty["failures"]  # nothing failed in those years
        if "failures" in tables:
            tables["failures"] = with_a_row_each(tables["failures"], self._folder.limits.rows, self.notices)
        self._complete_sections(scenario)
        sources = SupplyBuilder(self.collected, scenario, self._scenario_file, self.notices).build()
        tables = with_all_references(tables, scenario.kind, self.notices)
        if self.notices.has_errors:
            return None
        name = self._folder.path.resolve().name
        return apply_edits(Project(scenario, tables, sources, tuple(self.notices), name, attachments))

    def _scenario(self, given: dict[str, Any]) -> Scenario | None:
        if "kind" not in given and self._scenario_file not in self._folder.names:
            self.notices.error("inputs.no_scenario", Place(SCENARIO_FILE), known=listed(KINDS))
            return None
        with self._noted():
            return validate_scenario(given, self._scenario_file, self._folder.limits)
        for keys in _ESSENTIAL_KEYS:
            with suppress(InputError):
                return validate_scenario({key: given[key] for key in keys if key in given})
        return None

    def _complete_sections(self, scenario: Scenario) -> None:
        tables = self.collected.tables
        check_ids_given(tables, scenario.kind, self.notices)
        sections = with_ids(tables["sections"], self.notices)
        if "attributes" in tables:
            sections = with_attributes(sections, tables.pop("attributes"), self.notices)
        if KINDS[scenario.kind].is_pipe and "attributes" not in self.collected.failed:
            sections = with_relaying(sections, scenario.first_year, self.notices)
            check_pipes(sections, scenario.first_year, self.notices)
            if not self.notices.has_errors:
                sections = with_gaps_filled(sections, self.notices)
        tables["sections"] = sections
        if "connectors" in tables:
            tables["connectors"] = with_ids(tables["connectors"], Notices())


def _is_folder(path: Path) -> bool:
    with suppress(OSError, ValueError):
        if path.exists():
            return path.is_dir()
    raise InputError.of("inputs.no_project", Place(str(path)))
