"""Each consumer's figures in an assessment."""

import numpy as np
import pandas as pd

from renewal import network
from renewal.heat.norms import HOURS_PER_YEAR
from renewal.heat.reserve import Reserves
from renewal.heat.system import HeatSystem
from renewal.messages import listed
from solver_models.arrays import Floats, Sparse


def consumer_figures(
    system: HeatSystem, lost: Sparse, failures: Floats, p: Floats, p0: float
) -> pd.DataFrame:
    """`lost` is [consumer, section], with an entry wherever a failure takes any supply away."""
    (topology, buildings), settings, season = system.supplied, system.project.scenario.heat, system.season
    flow_per_h = failures / HOURS_PER_YEAR
    availability = 1 - p0 * (lost.sign() @ (flow_per_h * system.repair_h))
    load_gcal_h = buildings.load_gcal_h if buildings.has_loads else np.full(len(p), np.nan)
    season_gcal = load_gcal_h * buildings.demand_share(season.mean_c) * season.hours
    equivalent = network.equivalents(topology, flow_per_h, system.repair_h)
    return pd.DataFrame(
        {
            "category": buildings.category,
            "load_gcal_h": load_gcal_h,
            "distance_m": topology.distance_m,
            "p": p,
            "availability": availability,
            "availability_met": availability >= settings.availability_target,
            "p_overall": p * settings.source_p * settings.consumer_plant_p,
            "heat_not_delivered_gcal": season_gcal * (1 - p),
            "failure_flow_per_h": equivalent.flow_per_h,
            "between_failures_h": equivalent.between_failures_h,
            "repair_h": equivalent.repair_h,
        }
    )


def reserve_figures(system: HeatSystem, reserves: Reserves) -> pd.DataFrame:
    """Each consumer's least q over the failures that do not cut it off; empty where no ring backs it up."""
    (topology, buildings), lost = system.supplied, reserves.partly_lost
    most_lost = lost.max(axis=1).toarray().ravel()
    worst = np.asarray(lost.argmax(axis=1)).ravel()
    backed_up = (np.diff(topology.exits.indptr) > 0) | (most_lost > 0)
    # Rounded, so that a listed q equal to the norm is not below it for having been subtracted from 1.
    share = np.where(backed_up, (1 - most_lost).round(12), np.nan)
    below = share < buildings.outage_share
    if below.any():
        system.notices.warn(
            "heat.below_outage_norm", count=below.sum(), consumers=listed(buildings.ids[below], 5)
        )
    return pd.DataFrame(
        {
            "reserve_share": share,
            "reserve_section": np.where(most_lost > 0, system.project.sections.texts("id")[worst], ""),
            "outage_norm": buildings.outage_share,
            "below_outage_norm": below,
        }
    )
