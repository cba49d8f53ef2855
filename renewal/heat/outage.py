"""One section fails: who loses how much heat, and how soon their rooms get cold."""

import numpy as np
import pandas as pd

from renewal.heat.hydraulics.rings import RingFailure
from renewal.heat.records import AffectedConsumer, Basis, Outage, RingFlow
from renewal.heat.reserve import Reserves, reserves_of
from renewal.heat.system import HeatSystem, require_heat_nodes
from renewal.inputs.names import nearest
from renewal.inputs.project import Project
from renewal.messages import InputError, Notices
from solver_models.arrays import Floats

_COLDEST_C, _WARMEST_C = -80, 40


def outage(project: Project, section: str, *, outdoor_c: float | None = None) -> Outage:
    """The failure of a section of a heat network, by default at the design outdoor temperature."""
    require_heat_nodes(project)
    system = HeatSystem(project, Notices(project.notices))
    topology, buildings = system.supplied
    outdoor_c = system.season.design_c if outdoor_c is None else outdoor_c
    if not _COLDEST_C <= outdoor_c <= _WARMEST_C:
        raise InputError.of("heat.bad_outdoor", value=str(outdoor_c), least=_COLDEST_C, most=_WARMEST_C)
    position = _position(project, section)
    solved: list[RingFailure] = []
    reserves = reserves_of(system, np.arange(len(project.sections)) == position, solved.append)
    lost = (topology.cuts[:, [position]] + reserves.partly_lost[:, [position]]).toarray().ravel()
    repair_h = float(system.repair_h[position])
    consumers = _affected(system, (1 - lost).round(12), outdoor_c, repair_h)
    lost_gcal_h = sum(consumer.lost_gcal_h or 0 for consumer in consumers) if buildings.has_loads else None
    on_ring = bool(topology.on_ring[position])
    return Outage(
        section=section,
        on_ring=on_ring,
        basis=_basis(reserves, on_ring),
        outdoor_c=outdoor_c,
        repair_h=repair_h,
        lost_gcal_h=lost_gcal_h,
        lost_gcal=None if lost_gcal_h is None else lost_gcal_h * repair_h,
        consumers_affected=len(consumers),
        consumers_too_cold=sum(consumer.too_cold for consumer in consumers),
        consumers=consumers,
        flows=_flows(system, solved[0]) if solved else [],
        warnings=[notice.text() for notice in system.notices],
        notices=list(system.notices),
    )


def _position(project: Project, section: str) -> int:
    ids = project.sections.texts("id")
    found = np.flatnonzero(ids == section)
    if not len(found):
        example = nearest(section, ids) or ids[0]
        raise InputError.of(
            "heat.no_such_section", project.sections.place("id"), section=section, example=example
        )
    return int(found[0])


def _basis(reserves: Reserves, on_ring: bool) -> Basis:
    if not on_ring:
        return "dead_end"
    if reserves.from_table.any():
        return "reserve_supply"
    if reserves.solved.any():
        return "hydraulics"
    return "no_reserve" if reserves.unsolved.any() else "full_reserve"


def _affected(system: HeatSystem, share: Floats, outdoor_c: float, repair_h: float) -> list[AffectedConsumer]:
    buildings = system.supplied[1]
    hours = buildings.hours_to_limit(outdoor_c, share)
    # Below the design temperature even a sound network gives no more than the design load.
    lost_gcal_h = buildings.load_gcal_h * np.maximum(min(buildings.demand_share(outdoor_c), 1) - share, 0)
    table = pd.DataFrame(
        {
            "id": buildings.ids,
            "node": system.project.tables["consumers"].texts("node"),
            "category": buildings.category,
            "share": share,
            "outage_norm": buildings.outage_share,
            "below_outage_norm": share < buildings.outage_share,
            "lost_gcal_h": lost_gcal_h if buildings.has_loads else None,
            "min_indoor_c": buildings.min_indoor_c,
            "hours_to_limit": [None if value == np.inf else value for value in hours.tolist()],
            "indoor_after_repair_c": buildings.indoor_after(repair_h, outdoor_c, share),
            "too_cold": hours < repair_h,
        },
        dtype=object,
    )
    order = np.lexsort((-lost_gcal_h, share, hours))
    return [
        AffectedConsumer.model_validate(row) for row in table.iloc[order[share[order] < 1]].to_dict("records")
    ]


def _flows(system: HeatSystem, failure: RingFailure) -> list[RingFlow]:
    assert system.design is not None
    pipes, ids = system.pipes.part(failure.sections), system.project.sections.texts("id")[failure.sections]
    loss_m = np.abs(pipes.loss(failure.flows)[0])
    before, after = (
        system.tonnes_per_h(system.design.flow[failure.sections]),
        system.tonnes_per_h(failure.flows),
    )
    return [
        RingFlow(id=ids[at], design_flow_t_h=before[at], flow_t_h=after[at], head_loss_m=loss_m[at])
        for at in np.argsort(-loss_m / pipes.length_m, kind="stable")
    ]
