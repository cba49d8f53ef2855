"""What every part of the scenario shares."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

Year = Annotated[int, Field(ge=1800, le=2200)]
Positive = Annotated[float, Field(gt=0, le=1e18)]
NonNegative = Annotated[float, Field(ge=0, le=1e18)]
Signed = Annotated[float, Field(ge=-1e18, le=1e18)]
Probability = Annotated[float, Field(gt=0, lt=1)]
# One figure, or a table by diameter in mm: linear between its points, flat beyond.
ByDiameter = NonNegative | Annotated[dict[NonNegative, NonNegative], Field(min_length=1)]
SignedByDiameter = Signed | Annotated[dict[NonNegative, Signed], Field(min_length=1)]
# One figure, or a list with one for each year of the plan.
ByYear = NonNegative | Annotated[list[NonNegative], Field(min_length=1)]


class Settings(BaseModel):
    """A frozen table of `scenario.toml` that refuses unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)
