"""The `reserve_supply` table: shares q that another hydraulic program has worked out."""

import numpy as np
import pandas as pd

from renewal.heat.system import HeatSystem
from renewal.messages import listed
from solver_models.arrays import Floats, Integers


def listed_shares(system: HeatSystem) -> list[tuple[int, Integers, Floats]]:
    """Each listed section, with its consumers and their q. Those whom it cuts off are left out."""
    table = system.project.tables.get("reserve_supply")
    if table is None or not len(table):
        return []
    topology, buildings = system.supplied
    section = pd.Index(system.project.sections.texts("id")).get_indexer(pd.Index(table.texts("section")))
    consumer = pd.Index(buildings.ids).get_indexer(pd.Index(table.texts("consumer")))
    rows = pd.DataFrame({"section": section, "consumer": consumer, "q": table.numbers("q")})
    # Reading has checked the names; a scenario's edits may since have removed what they name.
    rows = rows[(section >= 0) & (consumer >= 0)].drop_duplicates()
    if rows.empty:
        return []
    repeated = rows.index[rows.duplicated(["section", "consumer"])]
    if len(repeated):
        system.notices.error("heat.reserve_repeated", table.place("q", int(repeated[0])), count=len(repeated))
        system.notices.raise_errors()
    rows["cut_off"] = topology.cuts[rows["consumer"].to_numpy(), rows["section"].to_numpy()] > 0
    impossible = rows.index[rows["cut_off"] & (rows["q"] > 0)]
    if len(impossible):
        names = listed(dict.fromkeys(table.texts("section")[impossible]))
        place = table.place("q", int(impossible[0]))
        system.notices.warn("heat.reserve_without_ring", place, count=len(impossible), sections=names)
    consumer, share, kept = rows["consumer"].to_numpy(), rows["q"].to_numpy(), ~rows["cut_off"].to_numpy()
    groups = (np.asarray(at) for at in rows.groupby("section").indices.values())
    return [(int(rows["section"].iloc[at[0]]), consumer[at[kept[at]]], share[at[kept[at]]]) for at in groups]
