"""Sources and consumers: checked where they are given, guessed where they are not."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from renewal.inputs.catalogue import catalogue
from renewal.inputs.project import Table
from renewal.inputs.register import nodes
from renewal.inputs.register.references import report_unknown, resolved
from renewal.inputs.register.sections import distinct_names
from renewal.inputs.reporting import MOST_REPEATS, quoted, report_rows
from renewal.inputs.scenario import Scenario
from renewal.inputs.scenario.tables import TableSettings
from renewal.inputs.tables.collecting import Collected
from renewal.kinds import KINDS
from renewal.messages import Notices, Place, listed
from renewal.network.graph import components
from solver_models.arrays import Flags, Integers, Texts


class _Graph(NamedTuple):
    ends: Integers  # [link, 2]
    names: Texts

    @classmethod
    def of(cls, links: Mapping[str, Table]) -> "_Graph":
        codes, names = pd.factorize(nodes.ends_of(links).ravel())
        return cls(codes.reshape(-1, 2), np.asarray(names, object))

    def marked(self, names: Sequence[str] | Texts) -> Flags:
        return pd.Index(self.names, dtype=object).isin(names)


class SupplyBuilder:
    """Makes the network of `collected.tables` whole, in place."""

    def __init__(
        self, collected: Collected, scenario: Scenario, scenario_file: str, notices: Notices
    ) -> None:
        self._collected, self._tables, self._scenario = collected, collected.tables, scenario
        self._place, self._notices = Place(scenario_file), notices
        self._settings = scenario.tables.get("sections", TableSettings())
        self._is_directed = scenario.kind in catalogue()["sections"].directed_in
        self._far_end = 0 if KINDS[scenario.kind].drains else 1

    def build(self) -> tuple[str, ...]:
        """The sources; none where the sections make no network."""
        tables, notices = self._tables, self._notices
        if not nodes.has_both_ends(tables["sections"], notices):
            return self._without_network()
        if self._settings.join_names and not self._collected.exact_nodes:
            tables.update(nodes.with_names_joined(self._links, notices))
        nodes.check_self_loops(tables["sections"], notices, drawn=self._collected.exact_nodes)
        graph = _Graph.of(self._links)
        sources = self._sources(graph)
        if "consumers" in tables:
            tables["consumers"] = self._named_consumers(tables["consumers"])
        if not sources or self._collected.failed & {"consumers", "connectors"}:
            return ()
        if self._split_dead_ends(graph, sources):
            graph = _Graph.of(self._links)
        if not self._collected.exact_nodes:
            nodes.check_twins(tables["sections"], graph.ends[: len(tables["sections"])], notices)
        reached = self._check_islands(graph, sources)
        if "consumers" not in tables:
            self._guess_consumers(graph, reached & ~graph.marked(sources))
        return sources

    @property
    def _links(self) -> dict[str, Table]:
        return {name: self._tables[name] for name in ("sections", "connectors") if name in self._tables}

    def _without_network(self) -> tuple[str, ...]:
        sections = self._tables["sections"]
        idle = self._tables.pop("consumers", None) is not None or self._scenario.sources
        if not any(map(sections.has, nodes.ENDS)):
            (self._notices.warn if idle else self._notices.assume)("inputs.no_topology", sections.place())
        return ()

    def _sources(self, graph: _Graph) -> tuple[str, ...]:
        if stated := self._scenario.sources:
            given = np.array([" ".join(name.split()) or '""' for name in stated], object)
            names, unknown = resolved(given, graph.names, self._place, self._notices)
            report_unknown(
                "inputs.unknown_source", names, unknown, graph.names, lambda _: self._place, self._notices
            )
            return () if unknown.any() else tuple(dict.fromkeys(names))
        if linked := graph.names[graph.marked(self._collected.sources)].tolist():
            return tuple(linked)
        only_near = np.bincount(graph.ends[:, self._far_end], minlength=len(graph.names)) == 0
        guessed = graph.names[only_near].tolist()
        # Where rows have no set direction, several such nodes prove nothing.
        if len(guessed) == 1 or (guessed and self._is_directed):
            say = self._notices.assume if len(guessed) == 1 else self._notices.warn
            say("inputs.sources_guessed", count=len(guessed), names=listed(map(quoted, guessed), 20))
            return tuple(guessed)
        report = self._notices.error if "consumers" in self._tables else self._notices.warn
        report("inputs.no_sources", self._place, names=listed(map(quoted, guessed)) or "–")
        return ()

    def _named_consumers(self, consumers: Table) -> Table:
        ids, at = consumers.texts("id"), consumers.texts("node")
        report_rows(
            self._notices, "inputs.nameless_consumer", consumers, None, (ids == "") & (at == ""), lambda _: {}
        )
        return consumers.with_columns(id=distinct_names(ids, at), node=np.where(at == "", ids, at))

    def _consumer_nodes(self, graph: _Graph) -> Texts:
        """As the sections spell them; the spelling is reported later, with that of the other tables."""
        given = (
            self._tables["consumers"].texts("node") if "consumers" in self._tables else np.empty(0, object)
        )
        return resolved(given, graph.names, self._place, Notices())[0]

    def _split_dead_ends(self, graph: _Graph, sources: tuple[str, ...]) -> bool:
        """A name that only ever ends sections, several of them, and is no source or listed consumer."""
        asked, far_end = self._settings.split_dead_ends, nodes.ENDS[self._far_end]
        if asked is False or (self._collected.exact_nodes and not asked):
            return False
        ends, count = graph.ends, len(self._tables["sections"])
        far = ends[:count, self._far_end]
        ending, touching = (np.bincount(some, minlength=len(graph.names)) for some in (far, ends.ravel()))
        only_ends = (ending > 1) & (ending == touching)
        if only_ends.any():
            only_ends &= ~graph.marked([*sources, *self._consumer_nodes(graph)])
        shared = only_ends[far]
        if not shared.any():
            return False
        if asked or self._is_directed:
            self._tables["sections"] = nodes.with_dead_ends_split(self._links, far_end, shared, self._notices)
            return True
        if "consumers" not in self._tables:
            sections = self._tables["sections"]
            names = listed(map(quoted, pd.unique(sections.texts(far_end)[shared])))
            self._notices.warn("inputs.dead_ends_kept", sections.place(far_end), names=names)
        return False

    def _check_islands(self, graph: _Graph, sources: tuple[str, ...]) -> Flags:
        """[node]: whether a source reaches it. An island is an error if a listed consumer is on it."""
        sections, consumers = self._tables["sections"], self._tables.get("consumers")
        label = components(len(graph.names), graph.ends)
        reached = np.isin(label, label[graph.marked(sources)])
        of_section = label[graph.ends[: len(sections), 0]]
        islands = pd.unique(of_section[~reached[graph.ends[: len(sections), 0]]])
        for island in islands[:MOST_REPEATS].tolist():
            rows = np.flatnonzero(of_section == island)
            self._notices.warn(
                "inputs.island",
                sections.place(position=int(rows[0])),
                count=len(rows),
                sections=listed(map(quoted, sections.texts("id")[rows])),
                nodes=listed(map(quoted, graph.names[label == island])),
            )
        if len(islands) > MOST_REPEATS:
            self._notices.warn("inputs.more_islands", sections.place(), count=len(islands) - MOST_REPEATS)
        if consumers is not None and not reached.all():
            stranded = np.flatnonzero(
                pd.Index(self._consumer_nodes(graph), dtype=object).isin(graph.names[~reached])
            )
            if len(stranded):
                place, ids = (
                    consumers.place("node", int(stranded[0])),
                    map(quoted, consumers.texts("id")[stranded]),
                )
                self._notices.error(
                    "network.stranded_consumers", place, count=len(stranded), consumers=listed(ids)
                )
        return reached

    def _guess_consumers(self, graph: _Graph, possible: Flags) -> None:
        names = graph.names[possible & (np.bincount(graph.ends.ravel()) == 1)]
        if len(names):
            self._notices.assume(
                "inputs.consumers_guessed", count=len(names), names=listed(map(quoted, names), 5)
            )
        else:
            # A ring without dead ends still serves somebody.
            names = graph.names[possible]
            self._notices.assume("inputs.consumers_everywhere", count=len(names))
        self._tables["consumers"] = Table(pd.DataFrame(index=pd.RangeIndex(len(names)))).with_columns(
            id=names, node=names
        )
