"""The damage of failures, N·З + У, with У parted into harm to the environment and water lost."""

import numpy as np

from renewal.economics.prices import by_diameter
from renewal.inputs.project import Project
from renewal.inputs.scenario.money import Prices
from renewal.messages import Notices
from renewal.water.defaults import KindDefaults
from solver_models.arrays import Floats

_DAYS_PER_YEAR = 365


class Losses:
    """Failures and volumes are [section, year]."""

    def __init__(self, project: Project, prices: Prices, defaults: KindDefaults, notices: Notices) -> None:
        settings, diameter_mm = project.scenario.water, project.sections.numbers("diameter_mm")
        self._prices = prices
        self._repair = by_diameter(prices.repair, diameter_mm)[:, None]
        self._environment = by_diameter(prices.environment_per_failure, diameter_mm)[:, None]
        self._measured_m3 = _DAYS_PER_YEAR * project.sections.numbers("hidden_leak_m3_day")[:, None]
        priced = bool(prices.water_per_m3 or prices.environment_per_m3)

        def volume_m3(key: str) -> Floats:
            given = getattr(settings, key)
            by_section = by_diameter(getattr(defaults, key) if given is None else given, diameter_mm)
            if given is None and priced and by_section.any():
                notices.assume("water.default_volume", key=key, mean=float(by_section.mean()))
            return by_section[:, None]

        self._burst_m3, self._hidden_m3 = volume_m3("burst_m3"), volume_m3("hidden_leak_m3")
        if prices.water_per_m3 is None and prices.environment_per_m3 is None:
            notices.assume("water.losses_not_priced")

    def standing_m3(self, failures: Floats) -> Floats:
        """Lost a year in bursts and hidden leaks; measured leaks stand in for the estimate."""
        hidden_m3 = np.where(np.isnan(self._measured_m3), failures * self._hidden_m3, self._measured_m3)
        return failures * self._burst_m3 + hidden_m3

    def renewed_m3(self, failures: Floats) -> Floats:
        return failures * self._burst_m3 + np.fmin(failures * self._hidden_m3, self._measured_m3)

    def damage_parts(self, failures: Floats, lost_m3: Floats) -> dict[str, Floats]:
        return {
            "repairs": failures * self._repair,
            "environment": failures * self._environment + lost_m3 * (self._prices.environment_per_m3 or 0),
            "lost_water": lost_m3 * (self._prices.water_per_m3 or 0),
        }
