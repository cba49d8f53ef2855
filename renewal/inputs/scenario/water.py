"""Settings for failure logs, water mains and sewers."""

from pydantic import Field

from renewal.inputs.scenario.base import Settings, Year


class History(Settings):
    first_year: Year | None = Field(None, description="First year that the failure log covers")
    last_year: Year | None = Field(None, description="Last year that the failure log covers")


class Water(Settings):
    pass
