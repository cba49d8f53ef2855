"""How failures of sections turn into each consumer's hazard, −ln P."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from solver_models.arrays import Floats, Integers, Sparse, Texts


class Loops(Protocol):
    """The hazard from several ring sections failing together. It never falls when failures rise."""

    @property
    def sections(self) -> Integers:
        """The sections on which it depends."""

    def hazard(self, failures: Floats) -> Floats:
        """[consumer, case] from failures a year as [section, case]."""

    def gradient(self, failures: Floats, consumers: Integers) -> Sparse:
        """d hazard / d failures at one case [section], as [consumer, section]; other rows are empty."""


@dataclass(frozen=True, eq=False)
class Supply:
    """hazard = p0 × (exposure @ failures + loops), with p0 = 1 unless `downtime` is given."""

    consumer_ids: Texts
    weight: Floats  # [consumer], positive
    target: Floats  # [consumer]
    exposure: Sparse  # [consumer, section]: hazard of one failure a year
    loops: Loops | None = None
    downtime: Floats | None = None  # [section]: share of a year that one failure lasts

    @property
    def is_linear(self) -> bool:
        return self.loops is None and self.downtime is None

    @property
    def allowance(self) -> Floats:
        """The hazard at which P equals the target."""
        return -np.log(self.target)

    def p0(self, failures: Floats) -> Floats:
        """[case]: the factor of the `state` method, 1 / (1 + Σ ω z)."""
        if self.downtime is None:
            return np.ones(failures.shape[1])
        return 1 / (1 + self.downtime @ failures)

    def hazard(self, failures: Floats) -> Floats:
        """[consumer, case] from failures a year as [section, case]; a case is usually a year."""
        total: Floats = self.exposure @ failures
        if self.loops is not None:
            total = total + self.loops.hazard(failures)
        return total * self.p0(failures)
