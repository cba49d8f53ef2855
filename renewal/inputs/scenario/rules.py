"""A planner's own rules."""

from typing import Annotated, Literal

from pydantic import Field

from renewal.inputs.scenario.base import ByYear, NonNegative, Settings, Year

Names = Annotated[list[str], Field(min_length=1)]
Years = Annotated[list[Year], Field(min_length=1)]
Inflation = Annotated[float, Field(gt=-0.5, lt=1)]


class Selection(Settings):
    """The sections that match every key given; with none given, all of them."""

    sections: Names | None = Field(None, description="Only the sections with these ids")
    zones: Names | None = Field(None, description="Only the sections in these zones")
    streets: Names | None = Field(None, description="Only the sections on these streets")


class WorkSelection(Selection):
    actions: Names | None = Field(None, description="Only these actions; default all")


class Committed(Selection):
    action: str | None = Field(None, description="The action; default whichever is best")
    year: Year | None = Field(None, description="The year; default whichever plan year is best")


class Due(Selection):
    action: str | None = Field(None, description="The action; default whichever is best")
    year: Year = Field(description="The last year in which the work may be done")


class Forbidden(WorkSelection):
    years: Years | None = Field(None, description="The years without such works; default all")


class Window(WorkSelection):
    years: Years = Field(description="The only years in which such works may be done")


class Pot(WorkSelection):
    name: Annotated[str, Field(min_length=1)] = Field(description="The name shown in messages")
    budget: ByYear = Field(description="Money a year, beside `budget`; it alone pays for these works")


class Cap(WorkSelection):
    budget: ByYear | None = Field(None, description="Most money a year for these works")
    total: NonNegative | None = Field(None, description="Most money over the whole plan")
    km_per_year: ByYear | None = Field(None, description="Most kilometres a year")


class OwnPrice(Selection):
    action: str | None = Field(None, description="The action; default the first")
    cost: NonNegative | None = Field(None, description="Price of the whole section, in first-year money")
    cost_per_m: NonNegative | None = Field(None, description="Price of a metre, in place of `cost`")


class Rules(Settings):
    max_piece_m: Annotated[float, Field(ge=1, le=1e18)] | None = Field(
        None, description="Longer sections are cut into equal pieces that may be done in different years"
    )
    carry_over: bool = Field(False, description="Whether unspent money passes to later years")
    inflation: Inflation | Annotated[list[Inflation], Field(min_length=1)] = Field(
        0.0, description="Yearly growth of works' prices, as a share; or a list for the years after the first"
    )
    max_km_per_year: ByYear | None = Field(None, description="Most kilometres of works a year")
    mobilisation: NonNegative = Field(0, description="Paid once for each site and year with works")
    mobilisation_by: Literal["street", "zone"] = Field("street", description="The column that names a site")
    together: list[Annotated[list[str], Field(min_length=2)]] = Field(
        [], description="Lists of sections that have their works in the same years, or none"
    )
    committed: list[Committed] = Field([], description="Works that must be in the plan")
    due: list[Due] = Field([], description="Works that must be done by a year")
    forbidden: list[Forbidden] = Field([], description="Works that must not be in the plan")
    windows: list[Window] = Field([], description="Works allowed only in some years")
    pots: Annotated[list[Pot], Field(max_length=50)] = Field([], description="Money set aside for some works")
    caps: Annotated[list[Cap], Field(max_length=100)] = Field([], description="Ceilings on some works")
    prices: list[OwnPrice] = Field([], description="Sections' own prices; a later entry wins")
