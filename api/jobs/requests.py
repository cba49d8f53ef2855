"""What each type of job is asked to do. Requests are stored with their jobs, so their keys stay."""

import json
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, JsonValue

from api.store.tables import JobRow
from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S
from renewal.inputs.scenario.base import ByYear, NonNegative, Year

PLAIN_TEXT = r"^[^\x00-\x1f\x7f]*$"
_EXAMPLE_ID = "5f0c7c1e9b1d4c53a6a1d0e2f3b4c5d6"


def _storable(overrides: dict[str, Any]) -> dict[str, Any]:
    """Python reads NaN and lone surrogates as JSON; databases and browsers do not."""
    json.dumps(overrides, allow_nan=False, ensure_ascii=False).encode()
    return overrides


Name = Annotated[str, Field(min_length=1, max_length=200, pattern=PLAIN_TEXT)]
Text = Annotated[str, Field(max_length=1000)]
Id = Annotated[str, Field(max_length=64, pattern=PLAIN_TEXT, examples=[_EXAMPLE_ID])]
Share = Annotated[float, Field(ge=0, lt=1)]
Overrides = Annotated[
    dict[str, JsonValue],
    AfterValidator(_storable),
    Field(
        description="Keys of the `Scenario` to change. Tables merge key by key; a list is replaced",
        examples=[{"budget": 80_000_000, "reliability": {"from_year": 2030}}],
    ),
]


class Body(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class JobRequest(Body):
    job_type: ClassVar[str]

    name: Name | None = Field(None, examples=["Base case"])
    time_limit: float = Field(DEFAULT_TIME_LIMIT_S, gt=0, description="Seconds; the best so far is then kept")

    def most_seconds(self) -> float:
        return self.time_limit


class Search(JobRequest):
    gap: Share = Field(DEFAULT_GAP, description="Stop when the plan is proven this near the best")


class NetworkRequest(Search):
    network_id: Id
    scenario: Overrides = {}


class PlanRequest(NetworkRequest):
    """Choose each year's works within the budget, keeping every consumer at the norm."""

    job_type = "plan"


class ComparisonRequest(NetworkRequest):
    """Set the best plan beside rules of thumb and other scenarios. `time_limit` holds for each plan."""

    job_type = "comparison"

    scenarios: dict[Name, Overrides] = Field(
        {},
        max_length=20,
        description="By name; each is laid over `scenario`",
        examples=[{"lean": {"years": 5}}],
    )
    strategies: list[Text] | None = Field(None, description="Default: all that apply", examples=[None])

    def most_seconds(self) -> float:
        return self.time_limit * (1 + len(self.scenarios))


class FrontierRequest(NetworkRequest):
    """Damage and compliance against budget, and the least budget that holds the norm."""

    job_type = "frontier"

    points: int = Field(10, ge=2, le=50)
    budgets: list[NonNegative] | None = Field(
        None, min_length=1, max_length=50, description="Flat budgets, in place of `points`", examples=[None]
    )


class FromPlan(JobRequest):
    plan_id: Id


class NextYearRequest(FromPlan, Search):
    """Mark a plan's first year as done and plan from the next, keeping its works where little is lost."""

    job_type = "plan"

    not_done: list[Text] = Field([], description="Sections whose first-year work did not happen")
    budget: ByYear | None = Field(None, examples=[None])
    tolerance: float = Field(
        0.01, ge=0, le=0.5, description="Share of the objective that may be lost by keeping works"
    )


class ExplanationRequest(FromPlan, Search):
    """What forcing another choice on a section would cost, and the worth of one more million."""

    job_type = "explanation"

    section: Text | None = Field(None, description="Without it: only the worth of one more million")
    action: Text | None = Field(None, description="Force this action instead", examples=[None])
    year: Year | None = Field(None, description="Force this year instead", examples=[None])


class UncertaintyRequest(FromPlan):
    """Seeded Monte Carlo on a finished plan."""

    job_type = "uncertainty"

    runs: int = Field(1000, ge=1, le=100_000)
    seed: int = Field(1, ge=0, lt=2**63)
    rate_spread: float = Field(0.2, ge=0, le=3, description="Coefficient of variation of all rates together")
    section_spread: float = Field(0.5, ge=0, le=3, description="The same of each section's own rate")
    price_spread: float = Field(0.15, ge=0, le=3, description="The same of prices")


_REQUESTS = (
    PlanRequest,
    NextYearRequest,
    ComparisonRequest,
    FrontierRequest,
    ExplanationRequest,
    UncertaintyRequest,
)
JOB_TYPES = tuple(dict.fromkeys(model.job_type for model in _REQUESTS))


def request_of(job: JobRow) -> JobRequest:
    form = (job.type, "plan_id" in job.request)
    model = next(model for model in _REQUESTS if (model.job_type, issubclass(model, FromPlan)) == form)
    return model.model_validate(job.request)
