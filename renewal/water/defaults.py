"""The data files of water mains and sewers."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Literal

from renewal.inputs.scenario.base import ByDiameter, Settings, SignedByDiameter

DATA_FOLDER = Path(__file__).with_name("data")
Surface = Literal["rough", "plastic", "cement"]


class DefaultRates(Settings):
    """Per km and year, of a sound 200 mm pipe; other sizes go by a power of the diameter."""

    by_material: dict[str, float]
    other: float
    diameter_exponent: float
    ageing: float


class KindDefaults(Settings):
    pumped: bool
    burst_m3: ByDiameter
    hidden_leak_m3: ByDiameter
    rates: DefaultRates


class Technique(Settings):
    """A way to renew a pipe. With neither `material` nor `keeps_pipe`, it lays the usual material."""

    material: str | None = None
    keeps_pipe: bool = False
    surface: Surface | None = None  # by default that of the material
    suits: list[str] | None = None  # materials, "" being an unknown one; by default all
    wall_mm: ByDiameter = 0  # narrows the bore
    energy_kwh_per_m: SignedByDiameter


@cache
def kind_defaults(kind: str) -> KindDefaults:
    return KindDefaults.model_validate(
        tomllib.loads((DATA_FOLDER / kind / "defaults.toml").read_text("utf-8"))
    )


@cache
def techniques() -> dict[str, Technique]:
    tables = tomllib.loads((DATA_FOLDER / "techniques.toml").read_text("utf-8"))
    return {name: Technique.model_validate(table) for name, table in tables.items()}
