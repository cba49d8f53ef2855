"""Who depends on which section."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from renewal.messages import InputError, listed
from renewal.network.forest import labels_to_root
from renewal.network.graph import Tree, components, shortest_tree, tree_blocks
from solver_models.arrays import Flags, Floats, Integers, Sparse, Texts

if TYPE_CHECKING:  # the readers of projects use this package
    from renewal.inputs.project import Project

SOURCE = 0


@dataclass(frozen=True, eq=False)
class Block:
    """Ring sections of which any two share a ring. All supply enters it by one vertex."""

    sections: Integers
    entry: int


@dataclass(frozen=True, eq=False)
class Topology:
    """Sections between named nodes, without direction.

    A *node* is the user's. A *vertex* is a group of nodes that no failure can part: the sources are
    the one vertex `SOURCE`, and the two ends of a connector (a pump, a valve) are one vertex.
    """

    node_names: Texts
    section_nodes: Integers  # [section, 2]
    connector_nodes: Integers  # [connector, 2]
    consumer_nodes: Integers
    source_nodes: Integers
    length_m: Floats

    @cached_property
    def vertex(self) -> Integers:
        """[node]: its vertex."""
        first = self.source_nodes[0]
        between_sources = np.column_stack([self.source_nodes, np.full_like(self.source_nodes, first)])
        group = components(len(self.node_names), np.vstack([self.connector_nodes, between_sources]))
        return np.where(group == group[first], SOURCE, group + (group < group[first]))

    @cached_property
    def section_vertices(self) -> Integers:
        """[section, 2]."""
        return self.vertex[self.section_nodes]

    @cached_property
    def consumer_vertices(self) -> Integers:
        return self.vertex[self.consumer_nodes]

    @cached_property
    def tree(self) -> Tree:
        """The shortest way from each vertex to a source; its edges are sections."""
        count = int(self.vertex.max()) + 1
        return shortest_tree(count, self.section_vertices, self.length_m, np.array([SOURCE]))

    @property
    def distance_m(self) -> Floats:
        """[consumer]: the length of its shortest way to a source."""
        return self.tree.distance[self.consumer_vertices]

    @property
    def connected(self) -> Flags:
        """[section]: whether any source reaches it."""
        reached: Flags = np.isfinite(self.tree.distance[self.section_vertices[:, 0]])
        return reached

    def supply_path(self, consumer: int) -> Integers:
        """The sections of one consumer's shortest way, from the source to the consumer."""
        return self.tree.edge[self.tree.way_up(int(self.consumer_vertices[consumer]))[-2::-1]]

    @cached_property
    def on_ring(self) -> Flags:
        """[section]: whether both its ends keep their supply when it fails."""
        block = self._section_block
        sizes = np.bincount(block[block >= 0], minlength=len(self.tree.parent))
        return self.connected & ((block < 0) | (sizes[block] > 1))

    @cached_property
    def cuts(self) -> Sparse:
        """[consumer, section]: 1 where the failure of that section alone cuts the consumer off."""
        label = np.where(self._fed_by_ring, -1, self.tree.edge)
        return labels_to_root(self.entry, label, self.consumer_vertices, len(self.length_m))

    @cached_property
    def blocks(self) -> tuple[Block, ...]:
        """The ring blocks. A section whose two ends are one vertex is in none: nobody depends on it."""
        sections = np.flatnonzero(self.on_ring & (self._section_block >= 0))
        sections = sections[np.argsort(self._section_block[sections], kind="stable")]
        names, starts = np.unique(self._section_block[sections], return_index=True)
        parts = np.split(sections, starts)[1:]
        return tuple(Block(part, int(self.entry[name])) for name, part in zip(names, parts, strict=True))

    @cached_property
    def exits(self) -> Sparse:
        """[consumer, vertex]: 1 where the consumer's supply leaves a ring block.

        A vertex belongs to only one block other than as its entry, so it names the block too.
        """
        count = len(self.entry)
        label = np.where(self._fed_by_ring, np.arange(count), -1)
        return labels_to_root(self.entry, label, self.consumer_vertices, count)

    @property
    def entry(self) -> Integers:
        """[vertex]: the nearest vertex that all its supply must pass."""
        return self._vertex_blocks[1]

    @cached_property
    def _vertex_blocks(self) -> tuple[Integers, Integers]:
        return tree_blocks(self.tree, self.section_vertices)

    @cached_property
    def _section_block(self) -> Integers:
        one, other = self.section_vertices.T
        deeper = np.where(self.tree.depth[one] >= self.tree.depth[other], one, other)
        return np.where(self.connected & (one != other), self._vertex_blocks[0][deeper], -1)

    @cached_property
    def _fed_by_ring(self) -> Flags:
        return (self.tree.edge >= 0) & self.on_ring[self.tree.edge]


def topology_of(project: "Project") -> Topology | None:
    """The project's topology, or None where it has no nodes. Every consumer must have a way to a source."""
    if not project.has_topology:
        return None
    consumers = project.tables["consumers"]
    groups = [
        end_names(project, "sections"),
        end_names(project, "connectors"),
        consumers.texts("node"),
        np.array(project.sources, object),
    ]
    codes, names = pd.factorize(np.concatenate([group.ravel() for group in groups]))
    sections, connectors, at_consumers, at_sources = np.split(
        codes, np.cumsum([group.size for group in groups[:-1]])
    )
    topology = Topology(
        np.asarray(names, object),
        sections.reshape(-1, 2),
        connectors.reshape(-1, 2),
        at_consumers,
        at_sources,
        project.sections.numbers("length_m"),
    )
    stranded = np.flatnonzero(np.isinf(topology.distance_m))
    if len(stranded):
        place, ids = consumers.place("node", int(stranded[0])), consumers.texts("id")[stranded]
        raise InputError.of("network.stranded_consumers", place, count=len(ids), consumers=listed(ids))
    return topology


def end_names(project: "Project", table_name: str) -> Texts:
    """[row, 2]: the nodes at the ends of the sections or the connectors."""
    table = project.tables.get(table_name)
    if table is None:
        return np.empty((0, 2), object)
    return np.column_stack([table.texts("from_node"), table.texts("to_node")])
