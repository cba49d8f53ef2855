"""The three objectives, as weights on loss and on money spent."""

from dataclasses import dataclass

import numpy as np

from renewal.economics.discounting import residual_shares
from renewal.planning.terms import Terms
from solver_models.arrays import Floats


@dataclass(frozen=True, eq=False)
class Weights:
    """objective = loss × discounted loss + Σ price × work[action, year] + Σ site price × site[year]."""

    loss: float
    work: Floats  # [action, plan year]
    site: Floats  # [plan year]


def objective_weights(terms: Terms) -> Weights:
    model, objective = terms.model, terms.model.scenario.objective
    counts_cost, counts_loss = objective != "damage", objective != "least_spend"
    paid = counts_cost * terms.price_index * model.discount[: model.scenario.years]
    left = np.array([residual_shares(model.scenario, action) for action in model.actions])
    return Weights(float(counts_loss), paid - (counts_cost and counts_loss) * terms.price_index * left, paid)
