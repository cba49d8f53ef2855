"""Settings that only track reads."""

from typing import Annotated

from pydantic import Field

from renewal.inputs.scenario.base import NonNegative, Positive, Probability, Settings, Year


class Element(Settings):
    """A key left out takes the element's default."""

    population: Annotated[float, Field(ge=2, le=1e6)] | None = Field(None, description="Items on a kilometre")
    limit_share: Probability | None = Field(None, description="The greatest failed share within the limit")
    due_share: Probability | None = Field(None, description="The failed share that enters the due tonnage")
    weight: NonNegative | None = Field(None, description="Its weight in the due tonnage; rails have none")
    repair: NonNegative | None = Field(None, description="Repair of one failure; for rails, prices.repair")
    delay_per_failure: NonNegative | None = Field(None, description="Delay to trains from one failure")
    delay_per_km_mt: NonNegative | None = Field(
        None, description="Delay from speed restrictions, per kilometre and Mt carried beyond the limit"
    )


class Track(Settings):
    tonnage_year: Year | None = Field(
        None, description="The year at whose start tonnage_mt was recorded; default first_year"
    )
    normative_life_mt: Positive = Field(700, description="Normative life of track, for the class criteria")
    least_interval_years: Annotated[int, Field(ge=1, le=50)] = Field(
        2, description="Least time between two works on a section"
    )
    least_repair_tonnage_mt: NonNegative = Field(
        0, description="No capital repair is planned in a year that ends below this tonnage"
    )
    max_sequences: Annotated[int, Field(ge=1, le=5000)] | None = Field(
        None, description="Limit on a section's sequences of works; default 150, and more under 200 sections"
    )
    rails: Element = Field(Element(), description="Rails")
    fastenings: Element = Field(Element(), description="Fastenings")
    mud: Element = Field(Element(), description="Sleepers with mud pumping")
    geometry: Element = Field(Element(), description="Second-degree geometry faults")
