"""The schema of `scenario.toml`."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from renewal.inputs.scenario.base import ByYear, Positive, Probability, Settings, Year
from renewal.inputs.scenario.edits import Edits
from renewal.inputs.scenario.heat import Climate, Heat, Hydraulics
from renewal.inputs.scenario.money import Action, DoneWork, Prices
from renewal.inputs.scenario.rules import Rules
from renewal.inputs.scenario.tables import TableSettings
from renewal.inputs.scenario.track import Track
from renewal.inputs.scenario.water import History, Water

Objective = Literal["damage", "life_cycle_cost", "least_spend"]


class Reliability(Settings):
    method: Literal["path", "series", "state"] = Field("path", description="Heat: how P is computed")
    target: Probability = Field(0.9, description="The norm: the least P of every consumer")
    from_year: Year | None = Field(None, description="First year in which the norm holds; default first_year")
    base_rate_per_km_year: Positive | None = Field(None, description="Failure rate of a sound section, λ0")
    age_cap: Annotated[float, Field(ge=1, le=60)] = Field(35, description="Heat: ages above it count as it")


class Scenario(Settings):
    kind: str = Field(description="heat, water, pressure_sewer, gravity_sewer or track")
    sources: list[str] = Field([], description="Nodes that feed the network; for sewers, the outfalls")
    first_year: Year = Field(
        default_factory=lambda: date.today().year + 1, description="First year of the plan; default next year"
    )
    years: Annotated[int, Field(ge=1, le=50)] = Field(10, description="Years that have a budget")
    appraisal_years: Annotated[int, Field(ge=1, le=100)] = Field(
        30, description="Years over which damage and savings count; at least `years`"
    )
    discount_rate: Annotated[float, Field(ge=0, lt=1)] = Field(
        0.08, description="A year, as a share; the first year is not discounted"
    )
    objective: Objective = Field("damage", description="What is made least once the shortfall is")
    budget: ByYear | None = Field(None, description="Money a year: one figure, or a list by year")
    currency: str = Field("RUB", description="A label; nothing is converted")
    reliability: Reliability = Reliability()
    climate: Climate = Climate()
    history: History = History()
    prices: Prices = Prices()
    actions: list[Action] = Field([], max_length=20)
    done: list[DoneWork] = Field([])
    heat: Heat = Heat()
    hydraulics: Hydraulics = Hydraulics()
    water: Water = Water()
    track: Track = Track()
    rules: Rules = Rules()
    edits: Edits = Edits()
    tables: dict[str, TableSettings] = Field({})

    @property
    def plan_years(self) -> range:
        return range(self.first_year, self.first_year + self.years)

    @property
    def first_norm_offset(self) -> int:
        """Years from `first_year` to the first one in which the norm holds."""
        return max(0, (self.reliability.from_year or self.first_year) - self.first_year)
