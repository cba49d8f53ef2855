"""The answers about an outage and about reserve links, as users and programs see them."""

from typing import Literal

from pydantic import BaseModel, Field

from renewal.messages import Notice

Basis = Literal["dead_end", "hydraulics", "reserve_supply", "full_reserve", "no_reserve"]


class AffectedConsumer(BaseModel):
    id: str
    node: str
    category: int
    share: float = Field(description="q: the share of its design supply that it keeps")
    outage_norm: float = Field(description="The least q that the norm allows")
    below_outage_norm: bool
    lost_gcal_h: float | None = Field(description="Null where no load is known")
    min_indoor_c: float
    hours_to_limit: float | None = Field(description="Until rooms reach min_indoor_c; null if they never do")
    indoor_after_repair_c: float
    too_cold: bool = Field(description="Rooms reach min_indoor_c before the repair ends")


class RingFlow(BaseModel):
    """Flows are positive from the section's from_node to its to_node."""

    id: str
    design_flow_t_h: float
    flow_t_h: float
    head_loss_m: float = Field(description="In both pipes, during the outage")


class Outage(BaseModel):
    section: str
    on_ring: bool
    basis: Basis = Field(description="Where the shares come from")
    outdoor_c: float
    repair_h: float
    lost_gcal_h: float | None
    lost_gcal: float | None = Field(description="Until the repair ends")
    consumers_affected: int
    consumers_too_cold: int
    consumers: list[AffectedConsumer] = Field(description="The first to get cold come first")
    flows: list[RingFlow] = Field(
        description="Rings and the mains to them, the greatest loss per metre first"
    )
    warnings: list[str]
    notices: list[Notice]


class ReserveLink(BaseModel):
    """What one link does when it alone is built. A link that does harm removes a negative amount."""

    rank: int
    id: str
    from_node: str
    to_node: str
    length_m: float
    diameter_mm: float
    cost: float
    shortfall_removed: float = Field(description="Of the unavoidable shortfall")
    removed_per_million: float = Field(description="The same for a million of its cost; sets the rank")
    shortfall_removed_without_works: float = Field(
        description="With nothing renewed; per cost, it breaks ties"
    )
    consumers_lifted: list[str] = Field(
        description="Those out of reach whom renewal can now bring to the norm"
    )


class ReserveLinks(BaseModel):
    currency: str
    shortfall: float = Field(description="With nothing renewed and no link")
    unavoidable_shortfall: float = Field(description="With every section at its best and no link")
    out_of_reach: list[str] = Field(description="The consumers that no renewal brings to the norm")
    links: list[ReserveLink]
    warnings: list[str]
    notices: list[Notice]
