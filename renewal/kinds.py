"""The kinds of asset. A new one needs a folder and a line here."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    """`model` names the kind's `AssetModel`, which is imported only when needed."""

    model: str
    is_pipe: bool = True  # has a diameter and a year of laying
    drains: bool = False  # flows from its consumers to its `sources`


KINDS = {
    "heat": Kind("renewal.heat.model:HeatModel"),
    "water": Kind("renewal.water.model:WaterModel"),
    "pressure_sewer": Kind("renewal.water.model:WaterModel", drains=True),
    "gravity_sewer": Kind("renewal.water.model:WaterModel", drains=True),
    "track": Kind("renewal.track.model:TrackModel", is_pipe=False),
}
