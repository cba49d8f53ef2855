"""The design case: every consumer draws its design flow."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from renewal.heat.climate import SCENARIO
from renewal.heat.hydraulics.friction import Pipes
from renewal.heat.hydraulics.newton import Circuit, State
from renewal.inputs.names import name_key
from renewal.inputs.scenario.heat import Hydraulics
from renewal.messages import InputError, Notices, listed
from renewal.network import SOURCE, Topology
from renewal.network.graph import components
from solver_models.arrays import Flags, Floats, Integers, Sparse, Texts

RETURN = SOURCE  # the sources get junctions of their own, which frees this one to be the zero of head
_KG_KELVIN_PER_GCAL = 1e6
_START_SPEED_M_S = 0.5
_DOUBTFUL_HEAD_M = 150.0
_LEVEL_M = 1e-7
_STILL_SHARE = 1e-4


@dataclass(frozen=True, eq=False)
class Design:
    """A junction is a vertex of the topology, except that the sources stay apart."""

    topology: Topology
    pipes: Pipes
    ends: Integers  # [section, 2]: junctions
    at_consumers: Integers  # [consumer]: its junction
    at_sources: Integers  # [source]
    fixed: Flags  # [junction]
    demand: Floats  # [consumer], m³/s
    flow: Floats  # [section], m³/s
    head: Floats  # [junction], m
    max_iterations: int

    @property
    def consumer_head(self) -> Floats:
        return self.head[self.at_consumers]

    def served_by(self, section: int) -> Integers:
        """The consumers that any of the section's water reaches."""
        ends = self.ends[section]
        starts = ends[(self.head[ends] <= self.head[ends].min() + _LEVEL_M) & ~self.fixed[ends]]
        reached = np.zeros(len(self.head), bool)
        for start in starts:
            reached[breadth_first_order(self._downhill, start, return_predecessors=False)] = True
        return np.flatnonzero((reached & ~self.fixed)[self.at_consumers])

    @cached_property
    def _downhill(self) -> Sparse:
        one, other = np.vstack([self.ends, self.ends[:, ::-1]]).T
        kept = (self.head[other] <= self.head[one] + _LEVEL_M) & ~self.fixed[one]
        return csr_array((np.ones(kept.sum()), (one[kept], other[kept])), (len(self.head),) * 2)


def design_case(topology: Topology, pipes: Pipes, load_gcal_h: Floats, settings: Hydraulics) -> Design | None:
    """None where the flows do not converge."""
    junction = _junctions(topology)
    ends, at_sources = junction[topology.section_nodes], junction[topology.source_nodes]
    at_consumers = junction[topology.consumer_nodes]
    count = int(junction.max()) + 1
    piece = components(count, ends)
    fixed = ~np.isin(piece, piece[at_sources])
    fixed[at_sources] = True
    kg_per_s = load_gcal_h * _KG_KELVIN_PER_GCAL / (settings.supply_c - settings.return_c) / 3600
    demand = kg_per_s / pipes.water.density_kg_m3

    given = _given_heads(topology, settings)
    highest = np.zeros(count)
    np.fmax.at(highest, piece[at_sources], given)
    head = highest[piece]
    head[at_sources] = np.where(np.isnan(given), head[at_sources], given)
    start = State(_START_SPEED_M_S * pipes.area_m2 * topology.connected, head)
    circuit = Circuit(ends, fixed, pipes.loss, settings.max_iterations)
    state = circuit.solve(start, np.bincount(at_consumers, demand, count).astype(float))
    if state is None:
        return None

    # Where no head is given the sources stand level at zero; raising them together changes no flow.
    lift = np.zeros(count)
    np.maximum.at(lift, piece[at_consumers], settings.consumer_head_m - state.head[at_consumers])
    head = state.head + np.where(highest > 0, 0, lift)[piece]
    return Design(
        topology,
        pipes,
        ends,
        at_consumers,
        at_sources,
        fixed,
        demand,
        state.flow,
        head,
        settings.max_iterations,
    )


def _junctions(topology: Topology) -> Integers:
    """[node]."""
    at_source = topology.vertex == SOURCE
    group = components(len(topology.node_names), topology.connector_nodes)
    junction = topology.vertex.copy()
    junction[at_source] = junction.max() + 1 + np.unique(group[at_source], return_inverse=True)[1]
    return junction


def _given_heads(topology: Topology, settings: Hydraulics) -> Floats:
    """[source]; NaN where the scenario gives none."""
    sources = topology.node_names[topology.source_nodes]
    if not isinstance(settings.head_m, dict):
        return np.full(len(sources), settings.head_m or np.nan)
    keys = [name_key(name) for name in sources]
    if unknown := [name for name in settings.head_m if name_key(name) not in keys]:
        raise InputError.of("heat.unknown_source", SCENARIO, names=listed(unknown), known=listed(sources))
    heads = {name_key(name): head for name, head in settings.head_m.items()}
    return np.array([heads.get(key, np.nan) for key in keys])


def report_heads(design: Design, consumer_ids: Texts, settings: Hydraulics, notices: Notices) -> None:
    """What is assumed of the sources or looks wrong; too low a head is an error."""
    starved = design.consumer_head <= 0
    if starved.any():
        lacking_m = float(np.ceil(-design.consumer_head.min()))
        notices.error("heat.low_head", SCENARIO, consumers=listed(consumer_ids[starved]), lacking_m=lacking_m)
        notices.raise_errors()
    names, head = design.topology.node_names[design.topology.source_nodes], design.head[design.at_sources]
    assumed = np.isnan(_given_heads(design.topology, settings))
    if assumed.any():
        heads = [f"{name} = {value:.0f}" for name, value in zip(names[assumed], head[assumed], strict=True)]
        notices.assume("heat.default_heads", heads=listed(heads), spare_m=float(settings.consumer_head_m))
    if (doubtful := assumed & (head > _DOUBTFUL_HEAD_M)).any():
        worst = consumer_ids[design.consumer_head.argmin()]
        notices.warn("heat.high_head", sources=listed(names[doubtful]), head_m=head.max(), consumer=worst)
    leaving, arriving = (np.bincount(end, design.flow, len(design.head)) for end in design.ends.T)
    drawn = np.bincount(design.at_consumers, design.demand, len(design.head))
    overpowered = (leaving - arriving + drawn)[design.at_sources] < -_STILL_SHARE * design.demand.sum()
    if overpowered.any():
        notices.warn("heat.reverse_flow", SCENARIO, sources=listed(names[overpowered]))
