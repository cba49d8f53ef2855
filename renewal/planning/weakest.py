"""How one consumer is supplied, and which sections put it at most risk."""

import numpy as np
from pydantic import Field

from renewal.assets.model import AssetModel
from renewal.assets.supply import Supply
from renewal.network.topology import topology_of
from renewal.planning.results import Result
from solver_models.arrays import Floats


class Weakness(Result):
    section: str
    hazard: float = Field(description="Its part of −ln P")
    share: float = Field(description="Of the consumer's whole hazard")


class SupplyPath(Result):
    consumer: str
    year: int
    p: float
    target: float
    distance_m: float
    path: list[str] = Field(description="The sections of the shortest way, from the source on")
    weakest: list[Weakness] = Field(description="Every section that adds to the hazard, the worst first")


def supply_path(model: AssetModel, consumer: int, year: int, failures: Floats) -> SupplyPath:
    """For the consumer at this position, given each section's failures that cut supply in that year."""
    supply, topology = model.supply, topology_of(model.project)
    assert supply is not None and topology is not None
    parts = _hazard_by_section(supply, consumer, failures)
    hazard = parts.sum()
    order = np.argsort(-parts, kind="stable")[: np.count_nonzero(parts > 0)]
    return SupplyPath(
        consumer=supply.consumer_ids[consumer],
        year=year,
        p=np.exp(-hazard),
        target=supply.target[consumer],
        distance_m=topology.distance_m[consumer],
        path=model.section_ids[topology.supply_path(consumer)].tolist(),
        weakest=[
            Weakness(section=model.section_ids[row], hazard=parts[row], share=parts[row] / hazard)
            for row in order
        ],
    )


def _hazard_by_section(supply: Supply, consumer: int, failures: Floats) -> Floats:
    """Ring sections cut supply only together: their hazard is shared by how much each raises it."""
    parts: Floats = supply.exposure[[consumer]].toarray()[0] * failures
    if supply.loops is not None:
        rises = supply.loops.gradient(failures, np.array([consumer]))[[consumer]].toarray()[0] * failures
        if rises.sum() > 0:
            parts = parts + supply.loops.hazard(failures[:, None])[consumer, 0] * rises / rises.sum()
    return parts * float(supply.p0(failures[:, None])[0])
