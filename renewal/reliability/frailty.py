"""What a section's own record, and its neighbours', add to the rate of its like."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from renewal.reliability.regression import likeliest_shape, log_likelihood, own_shape
from solver_models.arrays import Floats, Texts

# Neighbours are taken to have little in common until the log shows otherwise.
_TYPICAL_PLACE_SHAPE = 10.0


@dataclass(frozen=True, eq=False)
class Frailty:
    """Factors on the rate of like sections, [section]; each is 1 where nothing is known."""

    place: Floats
    own: Floats
    shape: float  # k of the gamma law of `own`; its variance is 1 / k


def frailty(counts: Floats, expected: Floats, places: Texts) -> Frailty:
    """Gamma updates (k + failures) / (k + expected): by the section's place, then by the section itself."""
    place = _place_factor(counts, expected, places)
    shape = own_shape(counts, expected * place)
    return Frailty(place, (shape + counts) / (shape + expected * place), shape)


def _place_factor(counts: Floats, expected: Floats, names: Texts) -> Floats:
    """From the other sections of the same place, so that no failure is counted twice."""
    place, shape = pd.factorize(names)[0], own_shape(counts, expected)
    # One bad section says more about itself than about its street.
    weight = np.where(names != "", shape / (shape + expected), 0)

    def of_others(values: Floats) -> Floats:
        return np.maximum(0, np.bincount(place, values * weight)[place] - values * weight)

    seen, due = of_others(counts), of_others(expected)
    place_shape = likeliest_shape(
        lambda k: log_likelihood(counts, expected * (k + seen) / (k + due), shape), _TYPICAL_PLACE_SHAPE
    )
    return (place_shape + seen) / (place_shape + due)
