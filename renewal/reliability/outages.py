"""How long a repair lasts."""

import numpy as np

from solver_models.arrays import Floats


def outage_probability(allowed_h: float | Floats, mean_repair_h: float | Floats) -> Floats:
    """Pr(an Erlang-2 repair outlasts the allowed outage) = (1 + x) e^(−x), x = 2 × allowed / mean."""
    x = 2 * np.asarray(allowed_h, float) / np.maximum(mean_repair_h, 1e-9)
    probability: Floats = (1 + x) * np.exp(-x)
    return probability
