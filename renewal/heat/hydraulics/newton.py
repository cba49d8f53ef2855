"""Newton's method on flows and heads together: the gradient algorithm of Todini and Pilati."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from solver_models.arrays import Flags, Floats, Integers

Law = Callable[[Floats], tuple[Floats, Floats]]  # flows to head losses and their slopes, by link

_FLOW_TOLERANCE = 1e-6  # of the largest flow
_LEAST_FLOW = 1e-4  # m³/s; stands in for the largest where all is at rest
_HEAD_TOLERANCE_M = 1e-5
# A short wide pipe at rest has almost no slope; the floor alters the steps, not the solution.
_LEAST_SLOPE = 1e-4


class State(NamedTuple):
    flow: Floats  # [link]: positive from its first junction to its second
    head: Floats  # [junction]


def joined(first: Law, count: int, second: Law) -> Law:
    """One law for the first `count` links and another for the rest."""

    def law(flow: Floats) -> tuple[Floats, Floats]:
        (loss, slope), (more_loss, more_slope) = first(flow[:count]), second(flow[count:])
        return np.concatenate([loss, more_loss]), np.concatenate([slope, more_slope])

    return law


class Circuit:
    """Links between junctions. Each junction must have a way to one whose head is fixed."""

    def __init__(self, ends: Integers, fixed: Flags, law: Law, max_iterations: int) -> None:
        self._law, self._max_iterations = law, max_iterations
        links = np.arange(len(ends))
        signs = np.tile([1.0, -1.0], len(ends))
        self._drop = csr_array((signs, (np.repeat(links, 2), ends.ravel())), (len(ends), len(fixed)))
        self._free = np.flatnonzero(~fixed)
        self._free_drop = self._drop[:, self._free]
        self._outflow = self._free_drop.T.tocsr()

        # The matrix keeps its pattern, so each step only adds conductances into ready places.
        size = len(self._free)
        one, other = np.where(fixed, -1, np.cumsum(~fixed) - 1)[ends].T
        rows, columns = np.r_[one, other, one, other], np.r_[one, other, other, one]
        kept = (rows >= 0) & (columns >= 0)
        cells, cell = np.unique(columns[kept] * size + rows[kept], return_inverse=True)
        terms = np.repeat([1.0, -1.0], 2 * len(ends))[kept]
        self._assembly = csr_array((terms, (cell, np.tile(links, 4)[kept])), (len(cells), len(ends)))
        self._matrix = csc_array((np.ones(len(cells)), np.divmod(cells, max(size, 1))[::-1]), (size, size))

    def solve(self, start: State, demand: Floats | None = None, closed: int | None = None) -> State | None:
        """The steady state, with the fixed heads of `start` and one link closed; None if none is found."""
        flow, head = start.flow.copy(), start.head.copy()
        drawn = 0.0 if demand is None else demand[self._free]
        is_open = np.arange(len(flow)) != closed
        flow *= is_open
        for _ in range(self._max_iterations):
            loss, slope = self._law(flow)
            conductance = is_open / np.maximum(slope, _LEAST_SLOPE)
            step = conductance * (self._drop @ head - loss)
            rise = self._head_step(conductance, -drawn - self._outflow @ (flow + step))
            if not np.isfinite(rise).all():
                return None
            step += conductance * (self._free_drop @ rise)
            flow += step
            head[self._free] += rise
            settled = np.abs(step).max(initial=0) <= _FLOW_TOLERANCE * np.abs(flow).max(initial=_LEAST_FLOW)
            if settled and np.abs(step * slope).max(initial=0) <= _HEAD_TOLERANCE_M:
                return State(flow, head)
        return None

    def _head_step(self, conductance: Floats, surplus: Floats) -> Floats:
        self._matrix.data = self._assembly @ conductance
        try:
            # The matrix is symmetric, positive and very sparse: pivots and supernodes would only cost time.
            factors = splu(self._matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=1)
        except RuntimeError:  # singular in floating point
            return np.full(len(surplus), np.nan)
        rise: Floats = factors.solve(surplus)
        return rise
