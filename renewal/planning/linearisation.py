"""Linear stand-ins for a norm that is not linear: rings multiply failures, and p0 divides by their sum."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from renewal.assets.supply import Supply
from renewal.planning.formulation import Formulation
from solver_models.arrays import Flags, Floats, Integers, Sparse
from solver_models.problem import Norm, Problem

# Slopes are worked out for consumers within this share of their allowance, the nearest first.
_NEAR = 0.9
_MOST_SLOPES = 5_000_000
_NEGLIGIBLE_SLOPE = 1e-4  # as a share of the consumer's steepest


@dataclass(frozen=True, eq=False)
class Linearisation:
    """Arrays of failures are [section, norm year], and those of hazard [consumer, norm year]."""

    formulation: Formulation
    supply: Supply

    @classmethod
    def of(cls, formulation: Formulation) -> "Linearisation | None":
        """None where the formulation's own problem is exact."""
        supply = formulation.terms.model.supply
        if supply is None or supply.is_linear or not formulation.problem.norm.allowance.size:
            return None
        return cls(formulation, supply)

    def excess(self, choice: Integers, p0: Floats | None = None) -> Floats:
        """The exact hazard above the allowance; with another plan's `p0` if that is given."""
        failures = self.formulation.failures_of(choice)
        scale = 1 if p0 is None else p0 / self.supply.p0(failures)
        return self.supply.hazard(failures) * scale - self.supply.allowance[:, None]

    def shortfall(self, choice: Integers, excess: Floats) -> float:
        problem = self.formulation.problem
        own = problem.penalty.flat[problem.columns(choice)].sum()
        return float(self.supply.weight @ np.maximum(excess, 0).sum(axis=1) + own)

    def p0(self, choice: Integers) -> Floats:
        return self.supply.p0(self.formulation.failures_of(choice))

    def below(self, allowed: Flags, p0: Floats) -> Problem:
        """No allowed choice has less hazard, at this `p0`: the rings are taken at their fewest failures."""
        problem = self._through(self.formulation.failure_range(allowed)[0], p0)
        return replace(problem, allowed=allowed)

    def about(self, choice: Integers, p0: Floats, watched: Floats, margin: Floats) -> Problem:
        """Exact at `choice` and its `p0`, but for a `margin`. `watched` is each consumer's worst excess."""
        failures, loops, slopes = self.formulation.failures_of(choice), self.supply.loops, None
        if loops is not None:
            near = np.flatnonzero(watched > (_NEAR - 1) * self.supply.allowance)
            near = near[np.argsort(-watched[near], kind="stable")[: _MOST_SLOPES // len(loops.sections)]]
            slopes = _thinned(loops.gradient(failures.mean(axis=1), near), failures.mean(axis=1))
        return self._through(failures, p0, slopes, margin)

    def halves(self, allowed: Flags, choice: Integers) -> tuple[int, Flags] | None:
        """The piece whose failures `below` overlooks most, and its options with fewer than `choice` has."""
        formulation, loops = self.formulation, self.supply.loops
        if loops is None:
            return None
        failures = formulation.failures_of(choice)
        overlooked = loops.hazard(failures) - loops.hazard(formulation.failure_range(allowed)[0])
        overlooked = self.supply.weight[:, None] * np.minimum(overlooked, self.excess(choice))
        if overlooked.max(initial=0) <= 0:
            return None
        consumer, year = np.unravel_index(overlooked.argmax(), overlooked.shape)
        slope = loops.gradient(failures[:, year], np.array([consumer]))[[consumer]].toarray()[0]
        slope[loops.sections] += np.finfo(float).eps
        of_options = formulation.failures[:, :, year]
        chosen = of_options[np.arange(len(choice)), choice]
        avoidable = chosen - of_options.min(axis=1, where=allowed, initial=np.inf)
        piece = int((slope[formulation.terms.section] * avoidable).argmax())
        return (piece, of_options[piece] < chosen[piece]) if avoidable[piece] > 0 else None

    def _through(
        self, failures: Floats, p0: Floats, slopes: Sparse | None = None, margin: Floats | float = 0.0
    ) -> Problem:
        problem, supply = self.formulation.problem, self.supply
        exposure, hazard = problem.norm.exposure, problem.norm.hazard
        rings = 0.0 if supply.loops is None else supply.loops.hazard(failures)
        if slopes is not None:
            exposure, rings = self.formulation.by_piece(supply.exposure + slopes), rings - slopes @ failures
        allowance = problem.norm.allowance - p0 * rings - margin
        hazard = hazard if supply.downtime is None else hazard * p0
        return replace(problem, norm=Norm(exposure, hazard, allowance, supply.weight))


def _thinned(slopes: Sparse, failures: Floats) -> Sparse:
    """In a mesh every section bears a little on every consumer; only those that matter are kept."""
    entries = slopes.tocoo()
    effect, steepest = entries.data * failures[entries.col], np.zeros(slopes.shape[0])
    np.maximum.at(steepest, entries.row, effect)
    kept = effect > _NEGLIGIBLE_SLOPE * steepest[entries.row]
    return sparse.csr_array((entries.data[kept], (entries.row[kept], entries.col[kept])), slopes.shape)
