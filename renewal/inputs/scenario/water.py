"""Settings for failure logs, water mains and sewers."""

from typing import Annotated

from pydantic import Field

from renewal.inputs.scenario.base import ByDiameter, NonNegative, Positive, Settings, Year


class History(Settings):
    first_year: Year | None = Field(None, description="First year that the failure log covers")
    last_year: Year | None = Field(None, description="Last year that it covers; later failures are not seen")


class Water(Settings):
    passport: str | None = Field(None, description="Your own ranking passport: a TOML file of the project")
    new_material: str | None = Field(
        None, description="What open cut lays; default: what was laid most in the 15 years before the plan"
    )
    repair_h: Annotated[float, Field(gt=0, le=8760)] | None = Field(
        None, description="Mean repair time; default: the log's mean, or else 15"
    )
    allowed_outage_h: NonNegative = Field(
        24, description="Outage that a consumer can bear, unless it has its own"
    )
    burst_m3: ByDiameter | None = Field(None, description="Lost in one failure")
    hidden_leak_m3: ByDiameter | None = Field(None, description="Lost unseen for each failure that is seen")
    pump_efficiency: Annotated[float, Field(ge=0.05, le=1)] = Field(0.75, description="Of pump and motor, η")
    pumping_h: Annotated[float, Field(ge=0, le=8784)] = Field(8760, description="Hours of pumping a year")
    allowable_stress_mpa: Positive = Field(140, description="Of steel, for the required wall")
