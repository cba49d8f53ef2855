"""Settings that only heat networks read."""

from pydantic import Field

from renewal.inputs.scenario.base import Positive, Settings


class Climate(Settings):
    design_c: float | None = Field(None, description="Design outdoor temperature")
    mean_c: float | None = Field(None, description="Mean outdoor temperature of the heating season")
    season_h: Positive | None = Field(None, description="Length of the season; default: the table's total")


class Heat(Settings):
    pass


class Hydraulics(Settings):
    pass
