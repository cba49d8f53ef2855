"""A plan as it is returned, stored and served: the form of `plan.json`."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from renewal.messages import Notice

FORMAT_VERSION = 1
Status = Literal["optimal", "time_limit", "cancelled"]
Reason = Literal["budget", "section_exceeds_budget", "rules", "needs_reserve_link"]


class Result(BaseModel):
    """A frozen part of a result."""

    model_config = ConfigDict(frozen=True)


class Work(Result):
    section: str
    action: str
    year: int
    cost: float = Field(description="In the money of its year, without mobilisation")
    length_m: float
    piece: int = Field(1, description="Which piece of a long section, from 1")
    share: float = Field(1.0, description="The piece's share of the section")
    damage_avoided: float = Field(
        description="Discounted, with energy savings; shared by cost among a section's several works"
    )


class YearFigures(Result):
    year: int
    budget: float
    spend: float = Field(description="Mobilisation included")
    mobilisation: float
    works: int
    length_m: float
    failures: float
    damage: float
    energy_saving_kwh: float
    min_p: float | None
    consumers_below_norm: int = Field(description="Counted before the norm years too")
    overdue: float = Field(description="Mt past the due tonnage, or years past the residual life")


class BelowNorm(Result):
    consumer: str
    year: int
    p: float
    reason: Reason
    sections: list[str] = Field([], description="For section_exceeds_budget: the sections that do")


class Overdue(Result):
    section: str
    year: int
    amount: float = Field(description="Mt past the due tonnage, or years past the residual life")


class Figures(Result):
    """What the evaluator says of any programme."""

    norm_met: bool | None = Field(description="Null where the network has no topology")
    objective: float
    shortfall: float
    spend: float = Field(description="Over the plan years, undiscounted")
    failures: float = Field(description="Expected, over the plan years")
    damage: float = Field(description="Over the plan years, undiscounted")
    energy_saving_kwh: float = Field(description="Over the plan years")
    discounted_damage: float = Field(description="Less energy savings, over the appraisal years")
    consumers_below_norm: int = Field(description="In at least one norm year")
    years: list[YearFigures]


class Plan(Figures):
    """A programme of works with its figures and the proof of how near the best it is."""

    format_version: int = FORMAT_VERSION
    product_version: str
    status: Status
    bound: float = Field(description="No plan with as little shortfall has a lower objective")
    gap: float
    shortfall_bound: float = Field(description="No plan has a lower shortfall")
    savings: dict[str, float] = Field(description="Against doing nothing, discounted, by kind of loss")
    without_works: Figures
    works: list[Work]
    below_norm: list[BelowNorm]
    overdue: list[Overdue]
    warnings: list[str]
    notices: list[Notice] = Field(description="The warnings as data, for other languages")
    scenario: dict[str, Any] = Field(description="Every setting, defaults included")


class Progress(Result):
    """The state of a search."""

    seconds: float
    objective: float
    bound: float
    gap: float
    shortfall: float
    shortfall_bound: float
