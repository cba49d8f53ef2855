"""Laws F(T): the share of an element's items that has failed by tonnage T."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from solver_models.arrays import Floats, Integers

FAMILIES = ("normal", "exponential", "weibull")
NORMAL, EXPONENTIAL, WEIBULL = range(3)
_GREATEST_EXPONENT = 50.0  # beyond it a Weibull law is 1 to the last digit


@dataclass(frozen=True, eq=False)
class Laws:
    """Many laws side by side; the arrays broadcast against tonnages. Exponential is Weibull of shape 1."""

    family: Integers
    centre_mt: Floats  # the normal law's mean; the others' scale
    spread: Floats  # the normal law's standard deviation in Mt; the others' shape
    offset: Floats
    from_mt: Floats  # the range in which the law is known to hold
    to_mt: Floats

    def __getitem__(self, index: Any) -> "Laws":
        return Laws(**{name: values[index] for name, values in vars(self).items()})

    def __setitem__(self, index: Any, laws: "Laws") -> None:
        for name, values in vars(self).items():
            values[index] = getattr(laws, name)

    def share(self, tonnage_mt: float | Floats) -> Floats:
        """offset + F(T), at most 1."""
        return np.minimum(self.offset + self._distribution(tonnage_mt), 1.0)

    def tonnage_mt(self, share: float | Floats) -> Floats:
        """The tonnage at which a share below 1 is reached; 0 if it is there from the start."""
        excess = np.maximum(share - self.offset, 0.0)
        normal = self.centre_mt + self.spread * ndtri(excess)
        shape = np.where(self.family == NORMAL, 1.0, self.spread)
        weibull = self.centre_mt * (-np.log1p(-excess)) ** (1 / shape)
        return np.maximum(np.where(self.family == NORMAL, normal, weibull), 0.0)

    def failed(self, tonnage_mt: Floats) -> Floats:
        """Failures so far, per item: F(T) up to the median, and from there on at the median's pace.

        Failed items are mended and fail again, so worn-out track does not stop failing when F reaches 1.
        """
        normal = self.family == NORMAL
        median = self.tonnage_mt(self.offset + 0.5)
        pace = np.where(normal, 1 / (self.spread * np.sqrt(2 * np.pi)), self.spread * np.log(2) / 2 / median)
        later: Floats = pace * np.maximum(tonnage_mt - median, 0)
        return self._distribution(np.minimum(tonnage_mt, median)) + later

    def _distribution(self, tonnage_mt: float | Floats) -> Floats:
        result: Floats = ndtr((tonnage_mt - self.centre_mt) / self.spread)
        if (self.family != NORMAL).any():
            exponent = self.spread * np.log(np.maximum(tonnage_mt, 1e-300) / self.centre_mt)
            weibull = -np.expm1(-np.exp(np.minimum(exponent, _GREATEST_EXPONENT)))
            result = np.where(self.family == NORMAL, result, weibull)
        return result
