"""The answers about one kilometre, as users and programs see them. Tonnages are the section's, in Mt."""

from typing import Literal

from pydantic import BaseModel, Field

from renewal.messages import Notice
from renewal.track.sources import Source
from renewal.track.states import Event


class LawRecord(BaseModel):
    """As a row of the `laws` table."""

    law: str
    mean: float | None
    sd: float | None
    shape: float | None
    scale: float | None
    offset: float
    from_mt: float
    to_mt: float | None
    source: Source


class EventRecord(BaseModel):
    event: Event
    probability: float
    simulated_probability: float
    count_per_km: float


class ElementRecord(BaseModel):
    element: str
    law: LawRecord
    within_law_range: bool
    share: float = Field(description="Failed at the report's tonnage")
    count_per_km: float
    limit_share: float
    limit_per_km: float
    events: list[EventRecord]
    first_failure_mt: float
    limit_mt: float
    asked_count_per_km: float = Field(description="The count asked about; by default the limit")
    asked_count_mt: float
    due_share: float
    reached_mt: float = Field(description="Its T in the due tonnage: where untamped track reaches due_share")
    weight: float
    curve: list[float] = Field(description="The failed share at each tonnage of curve_mt")


class StateRecord(BaseModel):
    code: str = Field(
        description="Rails, fastenings, mud, geometry: 0 no failure, 1 within the limit, 2 beyond"
    )
    probability: float
    simulated_probability: float
    severity: float
    arrives_mt: float = Field(description="The tonnage from which the state is possible")


class Arrival(BaseModel):
    """The kilometre's state changes when an element has its first failure or passes its limit."""

    code: str
    tonnage_mt: float
    after_mt: float = Field(description="Tonnage since the state before")


class TrackReport(BaseModel):
    section: str
    tonnage_mt: float
    annual_tonnage_mt: float
    track_class: int
    elements: list[ElementRecord]
    states: list[StateRecord]
    governing: StateRecord
    arrivals: list[Arrival]
    due_tonnage_mt: float
    due_year: int | None = Field(description="Null for track that carries nothing")
    capital_repair_criteria: Literal["met", "not_met", "manager_decides"]
    tamping_criteria: Literal["met", "not_met", "manager_decides"]
    criteria_met: list[str]
    curve_mt: list[float]
    draws: int
    seed: int
    notices: list[Notice]
