"""The flows after a section of a ring has failed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from renewal.heat.hydraulics.branches import Branches, reduce_branches
from renewal.heat.hydraulics.design import RETURN, Design
from renewal.heat.hydraulics.newton import Circuit, State, joined
from renewal.network import SOURCE, Topology
from renewal.network.forest import labels_to_root, nearest_marked
from renewal.network.graph import components
from solver_models.arrays import Flags, Floats, Integers


class RingFailure(NamedTuple):
    """Consumers and sections that are not listed keep their design flows, or follow from those listed."""

    section: int
    consumers: Integers
    shares: Floats  # q; above 1 where the failure leaves more head than before
    sections: Integers  # the rings, and the mains that lead to them
    flows: Floats


def ring_failures(design: Design, failed: Flags) -> Iterator[RingFailure]:
    """Solve without each flagged section of a ring block in turn; a case that does not converge is left out.

    Only the rings and the mains that lead to them are solved. The sources hold their heads,
    so they part that core into zones that cannot affect each other.
    """
    topology = design.topology
    core = _core_vertices(topology)
    branches = reduce_branches(design, nearest_marked(topology.tree.parent, core) * _reached(topology))
    if branches is None:
        return
    ends = topology.section_vertices
    sections = np.flatnonzero(core[ends].all(axis=1) & (ends[:, 0] != ends[:, 1]))
    zone = components(len(core), ends[sections][(ends[sections] != SOURCE).all(axis=1)])
    section_zone, consumer_zone = zone[ends[sections].max(axis=1)], zone[branches.consumer_tap]
    for name in np.unique(section_zone[failed[sections]]):
        consumers = np.flatnonzero(consumer_zone == name)
        yield from _zone_failures(design, branches, sections[section_zone == name], consumers, failed)


def _reached(topology: Topology) -> Flags:
    reached: Flags = np.isfinite(topology.tree.distance)
    return reached


def _core_vertices(topology: Topology) -> Flags:
    """[vertex]: on a ring, or on the way from a source to one."""
    tree = topology.tree
    count = len(tree.parent)
    entries = np.array([block.entry for block in topology.blocks])
    core = np.zeros(count, bool)
    core[
        labels_to_root(tree.parent, np.where(tree.edge >= 0, np.arange(count), -1), entries, count).indices
    ] = True
    for block in topology.blocks:
        core[topology.section_vertices[block.sections]] = True
    core[SOURCE] = True
    return core


def _zone_failures(
    design: Design, branches: Branches, sections: Integers, consumers: Integers, failed: Flags
) -> Iterator[RingFailure]:
    taps = np.unique(branches.consumer_tap[consumers])
    taps = taps[branches.tap_flow[taps] > 0]
    ends = np.vstack([design.ends[sections], np.column_stack([taps, np.full(len(taps), RETURN)])])
    junctions = np.unique(ends)
    law = joined(design.pipes.part(sections).loss, len(sections), branches.law(taps))
    circuit = Circuit(np.searchsorted(junctions, ends), design.fixed[junctions], law, design.max_iterations)
    start = State(np.r_[design.flow[sections], branches.tap_flow[taps]], design.head[junctions])
    at_taps = np.searchsorted(junctions, branches.consumer_tap[consumers])
    for link in np.flatnonzero(failed[sections]).tolist():
        state = circuit.solve(start, closed=link)
        if state is not None:
            shares = branches.shares(consumers, state.head[at_taps])
            yield RingFailure(int(sections[link]), consumers, shares, sections, state.flow[: len(sections)])
