"""Prices and actions. A key left out takes the default of the kind of asset, which is reported."""

from typing import Annotated

from pydantic import Field

from renewal.inputs.scenario.base import ByDiameter, NonNegative, Positive, Settings, SignedByDiameter, Year


class Prices(Settings):
    repair: ByDiameter | None = Field(None, description="Repair of one failure")
    environment_per_failure: ByDiameter | None = Field(None, description="Environmental damage of a failure")
    unserved_per_gcal: NonNegative | None = Field(None, description="Heat: loss per Gcal not delivered")
    heat_per_gcal: NonNegative | None = Field(None, description="Heat: a Gcal lost through insulation")
    water_per_m3: NonNegative | None = Field(None, description="Water: a cubic metre lost")
    environment_per_m3: NonNegative | None = Field(
        None, description="Water and sewers: environmental damage of a cubic metre lost"
    )
    electricity_per_kwh: NonNegative | None = Field(None, description="Electricity for pumping")


class Action(Settings):
    name: Annotated[str, Field(min_length=1)] = Field(description="The name shown in the programme")
    cost_per_m: ByDiameter = Field(description="Price of a metre, in first-year money")
    age_after: NonNegative = Field(0, description="Age of the section just after the work, years")
    rate_factor: NonNegative = Field(1.0, description="Multiplies the failure rate after the work")
    min_diameter_mm: NonNegative = Field(0, description="Smallest diameter that the action suits")
    max_diameter_mm: Positive | None = Field(None, description="Largest diameter that the action suits")
    energy_kwh_per_m: SignedByDiameter | None = Field(
        None, description="Pumping energy saved a year, where the flow is not known"
    )
    life_years: Positive | None = Field(
        None, description="Service life, for the residual value; without it nothing is left after appraisal"
    )
    technique: str | None = Field(None, description="How the work is done; see the page of the kind of asset")


class DoneWork(Settings):
    section: str = Field(description="The section's id")
    action: str = Field(description="The action's name")
    year: Year = Field(description="The year of the work, before first_year")
    share: Annotated[float, Field(gt=0, le=1)] = Field(1.0, description="Share of the length that was done")
