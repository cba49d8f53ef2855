"""The four elements of track, with their limits, weights and prices."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from renewal.economics.prices import DEFAULTS_CURRENCY
from renewal.inputs.scenario import Scenario
from renewal.messages import Notices, listed

ELEMENT_NAMES = ("rails", "fastenings", "mud", "geometry")
RAILS, FASTENINGS, MUD, GEOMETRY = range(4)
_PRICE_KEYS = ("repair", "delay_per_failure", "delay_per_km_mt")


@dataclass(frozen=True)
class Element:
    """The fields are those of `[track.<element>]`."""

    name: str
    population: float
    limit_share: float
    due_share: float
    weight: float = 0.0
    repair: float = 0.0
    delay_per_failure: float = 0.0
    delay_per_km_mt: float = 0.0
    reset_by_tamping: bool = False


@cache
def _defaults() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("elements.toml").read_text(encoding="utf-8"))


def published_law(name: str) -> dict[str, Any]:
    """The element's law on km 131, as a row of the `laws` table."""
    return dict(_defaults()[name]["law"])


def elements_of(scenario: Scenario, rail_repair: float, notices: Notices) -> tuple[Element, ...]:
    """The scenario's settings over the defaults; assumed prices are reported."""
    elements = []
    assumed: dict[str, float] = {}
    in_roubles = scenario.currency == DEFAULTS_CURRENCY
    for name in ELEMENT_NAMES:
        given = getattr(scenario.track, name).model_dump(exclude_none=True)
        defaults = {key: value for key, value in _defaults()[name].items() if key != "law"}
        prices = [key for key in _PRICE_KEYS if defaults.get(key) and key not in given]
        assumed |= {f"{name}.{key}": defaults[key] for key in prices}
        unpriced = {} if in_roubles else dict.fromkeys(prices, 0.0)
        elements.append(Element(name, **({"repair": rail_repair} | defaults | unpriced | given)))
    if assumed and in_roubles:
        notices.assume("track.default_prices", prices="; ".join(f"{k} = {v}" for k, v in assumed.items()))
    elif assumed:
        notices.assume(
            "track.prices_left_out", keys=listed(assumed, len(assumed)), currency=scenario.currency
        )
    return tuple(elements)
