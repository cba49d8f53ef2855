"""The tonnage at which capital repair falls due."""

import numpy as np
from numpy.typing import ArrayLike

from solver_models.arrays import Floats


def due_tonnage(reference_mt: ArrayLike, reached_mt: ArrayLike, weights: ArrayLike) -> Floats:
    """T_ref − Σ P (T_ref − T) / Σ P over the elements that reach their share before the rails reach theirs.

    The elements other than rails lie along the last axis of `reached_mt` and `weights`.
    """
    reference = np.asarray(reference_mt, float)
    lead = reference[..., None] - np.asarray(reached_mt, float)
    counted = np.where(lead > 0, weights, 0.0)
    total = counted.sum(axis=-1)
    due: Floats = reference - (counted * lead).sum(axis=-1) / np.where(total > 0, total, 1.0)
    return due
