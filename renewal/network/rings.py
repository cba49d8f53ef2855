"""Rings listed for the user to confirm: two chambers of one name look just like a ring."""

from typing import TYPE_CHECKING

import numpy as np

from renewal.messages import Notices
from renewal.network.topology import SOURCE, Topology

if TYPE_CHECKING:
    from renewal.inputs.project import Table

_MOST_RINGS = 25
_MOST_NODES = 30


def report_rings(topology: Topology, sections: "Table", notices: Notices) -> None:
    """One warning for each independent ring, at the row that closes it; on a mesh, for the first few."""
    chords = topology.tree.chords(topology.section_vertices)
    for chord in chords[:_MOST_RINGS].tolist():
        nodes = ring_nodes(topology, chord)
        ends = [nodes[0], nodes[-1]]
        joins_sources = ends[0] != ends[1] and bool((topology.vertex[ends] == SOURCE).all())
        code = "network.ring_between_sources" if joins_sources else "network.ring"
        notices.warn(code, sections.place(position=chord), nodes=_spelled(list(topology.node_names[nodes])))
    if len(chords) > _MOST_RINGS:
        notices.warn(
            "network.more_rings",
            sections.place(),
            rings=len(chords),
            shown=_MOST_RINGS,
            sections=int(np.count_nonzero(topology.on_ring)),
        )


def ring_nodes(topology: Topology, chord: int) -> list[int]:
    """The nodes in order round the ring that a section outside the shortest-path tree closes."""
    tree = topology.tree
    down, up = (tree.way_up(vertex) for vertex in topology.section_vertices[chord].tolist())
    shared = len(set(down) & set(up))
    at = down[-shared]
    nodes: list[int] = []
    for section in [*tree.edge[down[:-shared]][::-1], chord, *tree.edge[up[:-shared]]]:
        near, far = topology.section_nodes[section].tolist()
        if topology.vertex[near] != at:
            near, far = far, near
        nodes += [far] if nodes[-1:] == [near] else [near, far]
        at = int(topology.vertex[far])
    return nodes


def _spelled(names: list[str]) -> str:
    if len(names) > _MOST_NODES:
        names = [*names[: _MOST_NODES // 2], "…", *names[-_MOST_NODES // 2 :]]
    return " – ".join(names)
