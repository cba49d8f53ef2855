"""What rings add to each consumer's hazard, and the one element that stands for its whole supply."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array, vstack

from renewal.messages import Notices
from renewal.network.reserve.blocks import Reserve, reserve_of
from renewal.network.topology import Topology
from solver_models.arrays import Floats, Integers, Sparse

# Numbers in one working array: this caps memory however many classes or consumers are asked for.
_BATCH_CELLS = 4_000_000


@dataclass(frozen=True, eq=False)
class RingLoops:
    """−ln of the chance of being fed through the ring blocks, with p = exp(−exposure × failures)."""

    reserve: Reserve
    exposure: Floats  # [class, leaf of the circuit]
    consumer_class: Integers

    @property
    def sections(self) -> Integers:
        return self.reserve.circuit.leaves

    def hazard(self, failures: Floats) -> Floats:
        """[consumer, case] from failures a year as [section, case]."""
        circuit, cases = self.reserve.circuit, failures.shape[1]
        on_rings = failures[self.sections]
        total = np.zeros((len(self.consumer_class), cases))
        for classes in _batches(np.array(list(self._members)), len(circuit) * cases):
            leaf_hazard = self.exposure[classes].T[:, :, None] * on_rings[:, None, :]
            at_exits = circuit.hazard(leaf_hazard.reshape(len(on_rings), -1))
            for group, part in zip(classes.tolist(), np.hsplit(at_exits, len(classes)), strict=True):
                consumers, exits = self._members[group]
                total[consumers] = exits @ part
        return total

    def gradient(self, failures: Floats, consumers: Integers) -> Sparse:
        """d hazard / d failures at one case [section], as [consumer, section]; other rows are empty."""
        circuit, shape = self.reserve.circuit, (len(self.consumer_class), len(failures))
        asked = np.intersect1d(consumers, self._behind_rings)
        if not len(asked):
            return csr_array(shape)
        asked = asked[np.argsort(self.consumer_class[asked], kind="stable")]
        parts = []
        for group in np.unique(self.consumer_class[asked]):
            exposure = self.exposure[group]
            slopes = circuit.slopes(exposure * failures[self.sections])
            for batch in _batches(asked[self.consumer_class[asked] == group], len(circuit)):
                parts.append(coo_array(slopes.of_sums(self.reserve.exits[batch]) * exposure))
        found = vstack(parts, format="coo")
        return csr_array((found.data, (asked[found.row], self.sections[found.col])), shape)

    @cached_property
    def _behind_rings(self) -> Integers:
        return np.flatnonzero(np.diff(self.reserve.exits.indptr))

    @cached_property
    def _members(self) -> dict[int, tuple[Integers, Sparse]]:
        """The consumers of each class that depend on a ring, and their exits."""
        classes = self.consumer_class[self._behind_rings]
        members = {int(group): self._behind_rings[classes == group] for group in np.unique(classes)}
        return {group: (consumers, self.reserve.exits[consumers]) for group, consumers in members.items()}


def loops_of(
    topology: Topology, exposure: Floats, consumer_class: Integers, notices: Notices
) -> RingLoops | None:
    """The rings' part of the hazard; None where no consumer depends on a ring.

    `exposure` [class, section] is a section's hazard from one failure a year for a class of consumers.
    """
    if not topology.exits.nnz:
        return None
    reserve = reserve_of(topology)
    if len(reserve.bounded_sections):
        notices.assume("network.mesh_bounded", count=len(reserve.bounded_sections))
    distinct, same_as = np.unique(exposure[:, reserve.circuit.leaves], axis=0, return_inverse=True)
    return RingLoops(reserve, distinct, same_as.ravel()[consumer_class])


@dataclass(frozen=True, eq=False)
class Equivalents:
    """[consumer]: its supply as one element. Times are NaN where nothing can cut it off."""

    flow_per_h: Floats
    between_failures_h: Floats
    repair_h: Floats


def equivalents(topology: Topology, flow_per_h: Floats, repair_h: Floats) -> Equivalents:
    """In series ω = Σ ωᵢ and z = Σ ωᵢ zᵢ / ω; a ring block is one element of that series.

    A block's ω and z are those of the steady state with each section down for ω z / (1 + ω z) of the time.
    For two routes they come to ω ≈ ω₁ ω₂ (z₁ + z₂) and z = z₁ z₂ / (z₁ + z₂).
    """
    down = flow_per_h * repair_h
    flow, downtime = topology.cuts @ flow_per_h, topology.cuts @ down
    if topology.exits.nnz:
        reserve = reserve_of(topology)
        circuit = reserve.circuit
        leaf_hazard = np.log1p(down[circuit.leaves])
        flow += reserve.exits @ circuit.slopes(leaf_hazard).along(flow_per_h[circuit.leaves])
        downtime += reserve.exits @ np.expm1(circuit.hazard(leaf_hazard[:, None])[:, 0])
    between_h = 1 / np.where(flow > np.finfo(float).tiny, flow, np.nan)
    return Equivalents(flow, between_h, downtime * between_h)


def _batches(items: Integers, cells_each: int) -> Iterator[Integers]:
    size = max(1, _BATCH_CELLS // max(cells_each, 1))
    return (items[start : start + size] for start in range(0, len(items), size))
