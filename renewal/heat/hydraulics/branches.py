"""The dead-end branches that hang on rings, each reduced to one curve of flow against head.

A branch meets the rest of the network at one junction, its tap, so the head there settles every flow
in it. All branches are solved together at a few heads, and no failure of a ring solves them again.
"""

from dataclasses import dataclass

import numpy as np

from renewal.heat.hydraulics.design import RETURN, Design
from renewal.heat.hydraulics.newton import Circuit, Law, State, joined
from solver_models.arrays import Floats, Integers

# Levels are √(head / design head). Were friction factors constant, every flow would be in proportion.
_LOG_LEVELS = np.log(2) * np.arange(-7, 1.5, 0.5)
_LEVELS = np.exp(_LOG_LEVELS)


@dataclass(frozen=True, eq=False)
class Branches:
    """Each table has a column for each level."""

    tap_flow: Floats  # [junction]: the design flow of the branches that hang on it
    tap_head: Floats  # [junction]
    resistance: Floats  # [junction, flow / design flow]: head / flow², as a multiple of the design figure
    consumer_tap: Integers  # [consumer]: RETURN for those whom no ring can affect
    share: Floats  # [consumer, level]: q / level

    def law(self, taps: Integers) -> Law:
        """Each tap's branches as one link to the return pipe."""
        design_flow, table = self.tap_flow[taps], self.resistance[taps]
        resistance = self.tap_head[taps] / design_flow**2
        rows = np.arange(len(taps))
        return lambda flow: _square_law(resistance * _at_level(table, rows, np.abs(flow) / design_flow), flow)

    def shares(self, consumers: Integers, head: Floats) -> Floats:
        """q of these consumers, given the head at the tap of each."""
        level = np.sqrt(np.maximum(head, 0) / self.tap_head[self.consumer_tap[consumers]])
        shares: Floats = level * _at_level(self.share, consumers, level)
        return shares


def reduce_branches(design: Design, tap: Integers) -> Branches | None:
    """`tap` is each vertex's nearest tap on its way to a source. None where the flows do not converge."""
    consumer_tap = tap[design.topology.consumer_vertices]
    inner = np.flatnonzero((tap != RETURN) & (tap != np.arange(len(tap))))
    sections = design.topology.tree.edge[inner]
    drawing = np.flatnonzero((consumer_tap != RETURN) & (design.demand > 0))
    resistance = design.consumer_head[drawing] / design.demand[drawing] ** 2
    to_return = np.column_stack([design.at_consumers[drawing], np.full(len(drawing), RETURN)])
    fixed = np.ones(len(design.head), bool)
    fixed[inner] = False
    law = joined(design.pipes.part(sections).loss, len(sections), lambda flow: _square_law(resistance, flow))
    circuit = Circuit(np.vstack([design.ends[sections], to_return]), fixed, law, design.max_iterations)

    design_flow = np.r_[design.flow[sections], design.demand[drawing]]
    share, drawn = np.empty((len(consumer_tap), len(_LEVELS))), np.empty((len(fixed), len(_LEVELS)))
    for column, level in enumerate(_LEVELS):
        state = circuit.solve(State(level * design_flow, level**2 * design.head))
        if state is None:
            return None
        share[:, column] = np.sqrt(np.maximum(state.head[design.at_consumers], 0) / design.consumer_head)
        drawn[:, column] = np.bincount(consumer_tap, share[:, column] * design.demand, len(fixed))

    tap_flow = np.bincount(consumer_tap[drawing], design.demand[drawing], len(fixed)).astype(float)
    by_flow = np.ones(drawn.shape)
    for junction in np.flatnonzero(tap_flow):
        log_flow = np.log(drawn[junction] / tap_flow[junction])
        by_flow[junction] = np.exp(2 * np.interp(_LOG_LEVELS, log_flow, _LOG_LEVELS - log_flow))
    return Branches(tap_flow, design.head, by_flow, consumer_tap, share / _LEVELS)


def _square_law(resistance: Floats, flow: Floats) -> tuple[Floats, Floats]:
    per_flow = resistance * np.abs(flow)
    return per_flow * flow, 2 * per_flow


def _at_level(table: Floats, rows: Integers, level: Floats) -> Floats:
    """Each row at its own level: linear in the logarithm, flat beyond the table."""
    step = _LOG_LEVELS[1] - _LOG_LEVELS[0]
    position = (np.log(np.clip(level, _LEVELS[0], _LEVELS[-1])) - _LOG_LEVELS[0]) / step
    left = np.minimum(position.astype(int), len(_LEVELS) - 2)
    low = table[rows, left]
    value: Floats = low + (position - left) * (table[rows, left + 1] - low)
    return value
