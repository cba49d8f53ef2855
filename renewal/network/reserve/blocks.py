"""All ring blocks of a network as one circuit: exact where that is affordable, bounded elsewhere."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from renewal.network.reserve.bound import bound
from renewal.network.reserve.circuit import FIRST_LEAF, Builder, Circuit
from renewal.network.reserve.factoring import factor
from renewal.network.reserve.reduction import Core, Element, inner_cuts, reduce_block
from renewal.network.topology import Block, Topology
from solver_models.arrays import Integers, Sparse

_TYPICAL_FAILURES_PER_M = 1e-4
# States that exact factoring may take: shared among the blocks that need it, but never fewer for one.
_NETWORK_STATES = 200_000
_LEAST_STATES = 1_000


@dataclass(frozen=True, eq=False)
class Reserve:
    """A consumer's hazard from rings is the sum of the circuit's outputs that `exits` marks."""

    circuit: Circuit
    exits: Sparse  # [consumer, output]
    bounded_sections: Integers


_compiled: WeakKeyDictionary[Topology, Reserve] = WeakKeyDictionary()


def reserve_of(topology: Topology) -> Reserve:
    if topology not in _compiled:
        _compiled[topology] = _compile(topology)
    return _compiled[topology]


def _compile(topology: Topology) -> Reserve:
    builder = Builder(-np.expm1(-_TYPICAL_FAILURES_PER_M * topology.length_m))
    is_exit = topology.exits.sum(axis=0) > 0
    cores = {
        block: _reduced(builder, topology, block)
        for block in topology.blocks
        if is_exit[np.setdiff1d(topology.section_vertices[block.sections], block.entry)].any()
    }
    irreducible = sum(len(core) > 2 for core in cores.values())
    most_states = max(_LEAST_STATES, _NETWORK_STATES // max(irreducible, 1))
    cut_event = np.zeros(len(is_exit), np.int64)
    bounded = np.zeros(len(topology.length_m), bool)
    for block, core in cores.items():
        exact = factor(builder, core, block.entry, most_states)
        bounded[block.sections] = exact is None
        cuts, outsides = exact or bound(builder, core, block.entry)
        for element, outside in outsides.items():
            cuts.update(inner_cuts(builder, element, outside))
        del cuts[block.entry]
        cut_event[list(cuts)] = list(cuts.values())
    exits = np.flatnonzero(is_exit)
    return Reserve(builder.circuit(cut_event[exits]), topology.exits[:, exits], np.flatnonzero(bounded))


def _reduced(builder: Builder, topology: Topology, block: Block) -> Core:
    ends = topology.section_vertices[block.sections].tolist()
    sections = (
        Element((one, other), FIRST_LEAF + section)
        for section, (one, other) in zip(block.sections.tolist(), ends, strict=True)
    )
    return reduce_block(builder, sections, block.entry)
