"""The share of its design supply that each consumer loses when a section fails."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array

from renewal.heat.hydraulics.design import report_heads
from renewal.heat.hydraulics.rings import RingFailure, ring_failures
from renewal.heat.reserve_table import listed_shares
from renewal.heat.system import HeatSystem
from renewal.messages import listed
from renewal.network import Topology
from solver_models.arrays import Flags, Floats, Integers, Sparse

_Column = tuple[int, Integers, Floats]  # a section, the consumers that it affects, and their q


@dataclass(frozen=True, eq=False)
class Reserves:
    """A flagged section has its q from that source; any other on a ring counts as fully backed up."""

    partly_lost: Sparse  # [consumer, section]: 1 − q, for the consumers that the failure does not cut off
    from_table: Flags
    solved: Flags
    unsolved: Flags  # no convergence, so no reserve


def reserves_of(
    system: HeatSystem, failed: Flags, on_solved: Callable[[RingFailure], None] | None = None
) -> Reserves:
    """For the flagged sections: the `reserve_supply` table where it lists them, or else the hydraulics."""
    topology, buildings = system.supplied
    from_table, solved = np.zeros(len(failed), bool), np.zeros(len(failed), bool)
    columns = [column for column in listed_shares(system) if failed[column[0]]]
    from_table[[section for section, *_ in columns]] = True
    columns = [_short_of_heat(system, *column) for column in columns]

    wanted = failed & ~from_table & _in_blocks(topology)
    if wanted.any() and not system.can_solve:
        system.notices.assume("heat.full_reserve", count=wanted.sum())
        wanted[:] = False
    if wanted.any() and from_table.any():
        system.notices.assume("heat.reserve_partly_listed", count=wanted.sum())
    for failure in _solved_failures(system, wanted):
        solved[failure.section] = True
        columns.append(_short_of_heat(system, failure.section, failure.consumers, failure.shares))
        if on_solved is not None:
            on_solved(failure)
    unsolved = wanted & ~solved
    columns += _without_reserve(system, unsolved)
    return Reserves(_matrix(columns, (len(buildings.ids), len(failed))), from_table, solved, unsolved)


def _in_blocks(topology: Topology) -> Flags:
    """[section]: on a ring, but not one that merely joins two sources."""
    one, other = topology.section_vertices.T
    in_blocks: Flags = topology.on_ring & (one != other)
    return in_blocks


def _solved_failures(system: HeatSystem, wanted: Flags) -> Iterator[RingFailure]:
    if wanted.any() and system.design is not None:
        report_heads(system.design, system.supplied[1].ids, system.settings, system.notices)
        yield from ring_failures(system.design, wanted)


def _short_of_heat(system: HeatSystem, section: int, consumers: Integers, shares: Floats) -> _Column:
    short = shares < system.settings.whole_share
    return section, consumers[short].astype(np.int32), shares[short]


def _without_reserve(system: HeatSystem, unsolved: Flags) -> Iterator[_Column]:
    """Cut off whoever gets water through the section; with no design flows, all behind its rings."""
    if not unsolved.any():
        return
    sections, topology = system.project.sections, system.supplied[0]
    names = listed(sections.texts("id")[unsolved], most=50)
    place = sections.place(position=int(unsolved.argmax()))
    system.notices.warn("heat.not_converged", place, count=unsolved.sum(), sections=names)
    for block in topology.blocks:
        inside = np.setdiff1d(topology.section_vertices[block.sections], block.entry)
        behind = np.flatnonzero(topology.exits[:, inside].sum(axis=1))
        for section in block.sections[unsolved[block.sections]].tolist():
            consumers = behind if system.design is None else system.design.served_by(section)
            yield section, consumers, np.zeros(len(consumers))


def _matrix(columns: list[_Column], shape: tuple[int, int]) -> Sparse:
    columns = sorted(columns, key=lambda column: column[0])
    counts = np.zeros(shape[1] + 1, np.int32)
    counts[[section + 1 for section, *_ in columns]] = [len(shares) for *_, shares in columns]
    consumers = np.concatenate([np.zeros(0, np.int32), *(column[1] for column in columns)])
    lost = 1 - np.concatenate([np.zeros(0), *(column[2] for column in columns)])
    return csc_array((lost, consumers, counts.cumsum(dtype=np.int32)), shape).tocsr()
