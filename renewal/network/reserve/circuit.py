"""Formulas for the probabilities of events, built once and evaluated for many cases at a time.

Every event is one step of factoring on an earlier, independent event c:
q = q_c × q(if c happens) + (1 − q_c) × q(if not). The leaves are the failures of sections.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csc_array, eye_array
from scipy.sparse.linalg import spsolve_triangular

from solver_models.arrays import Floats, Integers, Sparse

NEVER, ALWAYS = 0, 1
FIRST_LEAF = 2
_LEAST_P = 1e-300


@dataclass(frozen=True, eq=False)
class Circuit:
    """Events numbered so that each level needs only the levels before it."""

    leaves: Integers  # the sections whose failures are the events from FIRST_LEAF on
    inputs: Integers  # [3, event]: the condition, the event if it happens, the event if not
    level_starts: Integers
    outputs: Integers

    def __len__(self) -> int:
        return int(self.inputs.shape[1])

    def hazard(self, leaf_hazard: Floats) -> Floats:
        """−ln(1 − q) of the outputs as [output, case], from that of the leaves as [leaf, case]."""
        q, p = (values[self.outputs] for values in self._probabilities(leaf_hazard))
        return np.where(q < p, -np.log1p(-np.minimum(q, 0.5)), -np.log(np.maximum(p, _LEAST_P)))

    def slopes(self, leaf_hazard: Floats) -> "Slopes":
        """The derivatives of `hazard` at one case [leaf]."""
        q, p = (values[:, 0] for values in self._probabilities(leaf_hazard[:, None]))
        events = np.arange(self.level_starts[0], len(self))
        condition, then, otherwise = inputs = self.inputs[:, events]
        rise = np.where(q[then] < 0.5, q[then] - q[otherwise], p[otherwise] - p[then])
        partials = np.concatenate([np.maximum(rise, 0), q[condition], p[condition]])
        steps = csc_array((partials, (np.tile(events, 3), inputs.ravel())), (len(self), len(self)))
        return Slopes(self, eye_array(len(self), format="csc") - steps, np.maximum(p, _LEAST_P))

    @property
    def leaf_events(self) -> slice:
        return slice(FIRST_LEAF, FIRST_LEAF + len(self.leaves))

    def _probabilities(self, leaf_hazard: Floats) -> tuple[Floats, Floats]:
        """q and 1 − q as [event, case], each computed apart so that a tiny one keeps its digits."""
        q, p = np.empty((2, len(self), leaf_hazard.shape[1]))
        q[NEVER], p[NEVER], q[ALWAYS], p[ALWAYS] = 0, 1, 1, 0
        q[self.leaf_events], p[self.leaf_events] = -np.expm1(-leaf_hazard), np.exp(-leaf_hazard)
        for start, stop in pairwise(self.level_starts.tolist()):
            level = self.inputs[:, start:stop]
            q_in, p_in = q.take(level, axis=0), p.take(level, axis=0)
            q[start:stop] = q_in[0] * q_in[1] + p_in[0] * q_in[2]
            p[start:stop] = q_in[0] * p_in[1] + p_in[0] * p_in[2]
        return q, p


@dataclass(frozen=True, eq=False)
class Slopes:
    """The chain rule through a circuit, as one triangular system: `chain` @ dq = dq of the leaves."""

    circuit: Circuit
    chain: Sparse
    p: Floats

    def along(self, leaf_change: Floats) -> Floats:
        """[output]: how fast the hazards change as those of the leaves change at these rates."""
        leaves, outputs = self.circuit.leaf_events, self.circuit.outputs
        seed = np.zeros(len(self.p))
        seed[leaves] = self.p[leaves] * leaf_change
        change: Floats = spsolve_triangular(self.chain, seed, unit_diagonal=True)
        return change[outputs] / self.p[outputs]

    def of_sums(self, weights: Sparse) -> Floats:
        """[sum, leaf]: the gradients of sums of the outputs' hazards, weighted as [sum, output]."""
        leaves, terms = self.circuit.leaf_events, weights.tocoo()
        events = self.circuit.outputs[terms.col]
        seeds = np.zeros((len(self.p), weights.shape[0]), order="F")
        np.add.at(seeds, (events, terms.row), terms.data / self.p[events])
        pull: Floats = spsolve_triangular(
            self.chain.T, seeds, lower=False, overwrite_b=True, unit_diagonal=True
        )
        return pull[leaves].T * self.p[leaves]


class Builder:
    """Collects events. `typical` holds their probabilities at a typical failure rate, to choose routes by."""

    def __init__(self, typical_q: Floats) -> None:
        self.typical: list[float] = [0.0, 1.0, *typical_q.tolist()]
        self.level = [0] * len(self.typical)
        self._inputs = [NEVER, NEVER, NEVER] * len(self.typical)

    def branch(self, condition: int, then: int, otherwise: int) -> int:
        """The event that is `then` if the condition happens and `otherwise` if not."""
        if then == otherwise or condition == NEVER:
            return otherwise
        if condition == ALWAYS:
            return then
        if (then, otherwise) == (ALWAYS, NEVER):
            return condition
        level, typical = self.level, self.typical
        level.append(1 + max(level[condition], level[then], level[otherwise]))
        typical.append(typical[condition] * typical[then] + (1 - typical[condition]) * typical[otherwise])
        self._inputs += (condition, then, otherwise)
        return len(level) - 1

    def both(self, one: int, other: int) -> int:
        """Parallel elements fail: q = q₁ q₂."""
        return self.branch(one, other, NEVER)

    def either(self, one: int, other: int) -> int:
        """Elements in series fail: 1 − q = (1 − q₁)(1 − q₂)."""
        return self.branch(one, ALWAYS, other)

    def any_of(self, events: Sequence[int]) -> int:
        """A long series, paired off so that it takes few levels."""
        queue = list(events)
        for first in range(0, 2 * len(events) - 2, 2):
            queue.append(self.either(queue[first], queue[first + 1]))
        return queue[-1]

    def circuit(self, outputs: Integers) -> Circuit:
        """Only what these events need, ordered by level."""
        inputs, level = np.array(self._inputs).reshape(-1, 3).T, np.array(self.level)
        order = np.argsort(level, kind="stable")
        needed = np.zeros(len(level), bool)
        needed[[NEVER, ALWAYS]] = needed[outputs] = True
        for events in reversed(np.split(order, np.cumsum(np.bincount(level))[:-1])):
            needed[inputs[:, events[needed[events]]]] = True
        kept = order[needed[order]]
        number = np.zeros(len(level), np.int64)
        number[kept] = np.arange(len(kept))
        starts = np.cumsum(np.bincount(level[kept]))
        leaves = kept[FIRST_LEAF : starts[0]] - FIRST_LEAF
        return Circuit(leaves, np.ascontiguousarray(number[inputs[:, kept]]), starts, number[outputs])
