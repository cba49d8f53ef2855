"""The worth of later money."""

import numpy as np

from renewal.inputs.scenario import Scenario
from renewal.inputs.scenario.money import Action
from solver_models.arrays import Floats


def discount_factors(scenario: Scenario) -> Floats:
    """(1 + rate)^−t for each appraisal year; the first is not discounted."""
    return (1 + scenario.discount_rate) ** -np.arange(scenario.appraisal_years, dtype=float)


def residual_shares(scenario: Scenario, action: Action) -> Floats:
    """[plan year]: discounted share of a work's cost left after the appraisal, written off evenly."""
    if action.life_years is None:
        return np.zeros(scenario.years)
    served_years = scenario.appraisal_years - np.arange(scenario.years)
    left: Floats = np.maximum(0, 1 - served_years / action.life_years)
    return left / float((1 + scenario.discount_rate) ** scenario.appraisal_years)
