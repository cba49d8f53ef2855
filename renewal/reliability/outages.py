"""Consumers' P where supply fails only if a repair outlasts the outage that they can bear."""

import numpy as np

from renewal.assets.supply import Supply
from renewal.inputs.project import Project
from renewal.network import topology_of
from solver_models.arrays import Floats

HOURS_PER_YEAR = 8760
# A consumer with no demand still counts, at this share of the mean weight.
_LEAST_WEIGHT_SHARE = 1e-3


def outage_probability(allowed_h: float | Floats, mean_repair_h: float | Floats) -> Floats:
    """Pr(an Erlang-2 repair outlasts the allowed outage) = (1 + x) e^(−x), x = 2 × allowed / mean."""
    x = 2 * np.asarray(allowed_h, float) / np.maximum(mean_repair_h, 1e-9)
    probability: Floats = (1 + x) * np.exp(-x)
    return probability


def outage_supply(project: Project, repair_h: Floats, default_allowed_h: float) -> Supply | None:
    """Over the sections that cut each consumer off alone; None without topology.

    The exposure keeps an entry, even a zero, for every such section.
    """
    topology = topology_of(project)
    if topology is None:
        return None
    consumers = project.tables["consumers"]
    exposure = topology.cuts.astype(float, copy=True)
    allowed_h = np.repeat(consumers.numbers("allowed_outage_h", default_allowed_h), np.diff(exposure.indptr))
    exposure.data = outage_probability(allowed_h, repair_h[exposure.indices])
    demand = consumers.numbers("demand_m3_day", 1.0)
    weight = np.maximum(demand, _LEAST_WEIGHT_SHARE * demand.mean()) if demand.any() else np.ones(len(demand))
    target = consumers.numbers("target", project.scenario.reliability.target)
    return Supply(consumers.texts("id"), weight, target, exposure)


def consumer_availability(supply: Supply, downtime: Floats) -> Floats:
    """[consumer]: Π μ / (λL + μ) over the sections that cut it off; `downtime` is their λL / μ."""
    cuts = supply.exposure.copy()
    cuts.data[:] = 1
    availability: Floats = np.exp(-(cuts @ np.log1p(downtime)))
    return availability
