"""From who loses heat in each failure to each consumer's hazard, by the three methods."""

import numpy as np
from scipy.sparse import csr_array

from renewal import network
from renewal.assets.supply import Supply
from renewal.heat.buildings import Buildings
from renewal.heat.norms import HOURS_PER_YEAR
from renewal.messages import Notices
from renewal.network import Topology
from solver_models.arrays import Floats, Sparse


def heat_supply(
    method: str, topology: Topology, buildings: Buildings, lost: Sparse, repair_h: Floats, notices: Notices
) -> Supply:
    """`lost` is [consumer, section]: the share 1 − q of design supply that one failure takes away."""
    consumers = np.repeat(np.arange(lost.shape[0]), np.diff(lost.indptr))
    loops = downtime = None
    if method == "state":
        hours = buildings.state_hours(consumers, repair_h[lost.indices], 1 - lost.data)
        downtime = repair_h / HOURS_PER_YEAR
    else:
        exposed_hours = buildings.path_hours if method == "path" else buildings.series_hours
        hours = exposed_hours(consumers, repair_h[lost.indices])
        if topology.blocks:
            typical, kind = buildings.alike()
            by_kind = exposed_hours(typical[:, None], repair_h) / HOURS_PER_YEAR
            loops = network.loops_of(topology, by_kind, kind, notices)
    exposure = csr_array((hours / HOURS_PER_YEAR, lost.indices.copy(), lost.indptr.copy()), lost.shape)
    exposure.eliminate_zeros()
    return Supply(buildings.ids, buildings.weight, buildings.target, exposure, loops, downtime)
