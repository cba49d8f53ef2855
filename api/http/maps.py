"""Maps by columns: far smaller and quicker to read than GeoJSON. Lists follow the order of the tables."""

from itertools import chain

from pydantic import BaseModel, Field

from api.http.views import NetworkView, PlanView
from renewal.network.geometry import Coordinates

_P_DECIMALS, _RISK_DECIMALS = 6, 2


class MapSections(BaseModel):
    id: list[str]
    lines: list[list[list[float]]] = Field(description="By section, its parts, each as x, y, x, y, …")
    risk_score: list[float]


class MapPoints(BaseModel):
    id: list[str]
    point: list[tuple[float, float] | None]


class MapConsumers(MapPoints):
    p: list[float]
    target: list[float]


class NetworkMap(BaseModel):
    coordinates: Coordinates
    sections: MapSections
    consumers: MapConsumers
    sources: MapPoints


class SectionsByYear(BaseModel):
    risk_score: list[list[float]] = Field(description="By year, then section; 100 is the worst of all years")


class ConsumersByYear(BaseModel):
    p: list[list[float]] = Field(description="By year, then consumer")
    target: list[float]


class PlanMap(BaseModel):
    years: list[int]
    sections: SectionsByYear
    consumers: ConsumersByYear
    network: NetworkMap | None = Field(description="Only where the plan's scenario changes the sections")


def network_map(view: NetworkView) -> NetworkMap:
    geometry, assessment = view.geometry, view.assessment(None)
    sections, consumers = assessment.sections, assessment.consumers
    return NetworkMap(
        coordinates=geometry.coordinates,
        sections=MapSections(
            id=sections["id"].tolist(),
            lines=[[list(chain.from_iterable(part)) for part in route] for route in geometry.sections],
            risk_score=sections["risk_score"].round(_RISK_DECIMALS).tolist(),
        ),
        consumers=MapConsumers(
            id=consumers["id"].tolist(),
            point=geometry.consumers[: len(consumers)],
            p=consumers["p"].round(_P_DECIMALS).tolist(),
            target=consumers["target"].tolist(),
        ),
        sources=MapPoints(id=list(view.project.sources), point=geometry.sources),
    )


def plan_map(view: PlanView, stored: NetworkView) -> PlanMap:
    supply = view.network.model.supply
    is_same = stored is view.network or _outline(stored) == _outline(view.network)
    return PlanMap(
        years=view.years,
        sections=SectionsByYear(risk_score=view.risk_scores().round(_RISK_DECIMALS).tolist()),
        consumers=ConsumersByYear(
            p=view.evaluation.p.T.round(_P_DECIMALS).tolist(),
            target=[] if supply is None else supply.target.tolist(),
        ),
        network=None if is_same else network_map(view.network),
    )


def _outline(view: NetworkView) -> list[list[str]]:
    tables = view.project.tables
    return [tables[name].texts("id").tolist() for name in ("sections", "consumers") if name in tables]
