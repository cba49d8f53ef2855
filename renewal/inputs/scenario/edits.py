"""What-if edits of the network."""

from typing import Annotated

from pydantic import Field

from renewal.inputs.scenario.base import NonNegative, Settings, Year
from renewal.inputs.scenario.rules import Selection

Factor = Annotated[float, Field(gt=0, le=1000)]
Metres = Annotated[float, Field(gt=0, le=1e6)]


class Link(Settings):
    id: Annotated[str, Field(min_length=1)] | None = Field(None, description="Its name; default link-1, …")
    from_node: str = Field(description="An existing node")
    to_node: str = Field(description="Another existing node")
    length_m: Metres = Field(description="Length along the route")
    diameter_mm: Annotated[float, Field(ge=5, le=10_000)] | None = Field(
        None, description="Default: the smaller of the widest pipes at its two ends"
    )
    year_laid: Year | None = Field(None, description="Default first_year; it cannot be later")
    cost: NonNegative | None = Field(
        None, description="Price of building it, shown beside the budget; default that of the first action"
    )


class SectionEdit(Selection):
    valve_spacing_m: Metres | None = Field(None, description="New distance between valves")
    repair_h: Annotated[float, Field(gt=0, le=8760)] | None = Field(None, description="New mean repair time")
    failure_rate_factor: Factor | None = Field(
        None, description="Multiplies failure rates, before and after any work"
    )
    price_factor: Factor | None = Field(None, description="Multiplies the prices of works")


class Edits(Settings):
    links: list[Link] = Field([], description="Reserve links, in service from the plan's start")
    sections: list[SectionEdit] = Field([], description="Changes to some or all sections, in order")
