"""Prices by diameter, and the defaults that stand in for those not given."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from renewal.inputs.scenario import Scenario
from renewal.inputs.scenario.base import Settings
from renewal.inputs.scenario.money import Action, Prices
from renewal.messages import Notices, listed
from solver_models.arrays import Floats

DEFAULTS_CURRENCY = "RUB"


def by_diameter(table: float | Mapping[float, float] | None, diameter_mm: Floats) -> Floats:
    """One figure, or a table that is linear between its points and flat beyond; None is zero."""
    if not isinstance(table, Mapping):
        return np.full(len(diameter_mm), float(table or 0))
    points = sorted(table)
    return np.interp(diameter_mm, points, [table[point] for point in points])


class PriceList(Settings):
    """The `[prices]` and `[[actions]]` in force."""

    prices: Prices
    actions: list[Action]


def price_list(scenario: Scenario, defaults_file: Path, notices: Notices) -> PriceList:
    """The scenario's prices and actions, completed from a kind's defaults; each default is reported."""
    defaults = PriceList.model_validate(tomllib.loads(defaults_file.read_text(encoding="utf-8")))
    given = scenario.prices.model_dump(exclude_none=True)
    missing = {
        key: value for key, value in defaults.prices.model_dump(exclude_none=True).items() if key not in given
    }
    assumed = {key: value for key, value in missing.items() if value}
    if assumed and scenario.currency != DEFAULTS_CURRENCY:
        # A price in roubles would be misread as one in the user's currency.
        notices.assume("economics.prices_left_out", keys=listed(assumed), currency=scenario.currency)
        missing = dict.fromkeys(missing, 0.0)
    elif assumed:
        notices.assume("economics.default_prices", prices="; ".join(map(_shown, assumed.items())))
    if not scenario.actions:
        costs = [(action.name, action.cost_per_m) for action in defaults.actions]
        notices.assume("economics.default_actions", actions="; ".join(map(_shown, costs)))
        if scenario.currency != DEFAULTS_CURRENCY:
            notices.warn("economics.actions_in_roubles", currency=scenario.currency)
    return PriceList(prices=Prices(**missing, **given), actions=scenario.actions or defaults.actions)


def _shown(setting: tuple[str, float | Mapping[float, float]]) -> str:
    name, value = setting
    if isinstance(value, Mapping):
        return f"{name} = {min(value.values()):.10g}–{max(value.values()):.10g}"
    return f"{name} = {value:.10g}"
