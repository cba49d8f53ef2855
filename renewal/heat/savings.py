"""What a work saves each year: pumping through a smoother bore, and heat under new insulation."""

from dataclasses import dataclass, replace

import numpy as np

from renewal.economics.prices import by_diameter
from renewal.heat.climate import SCENARIO
from renewal.heat.hydraulics.friction import GRAVITY_M_S2, Pipes, steel_roughness_mm
from renewal.heat.norms import NORMS, WATT_HOURS_PER_GCAL
from renewal.heat.system import HeatSystem
from renewal.inputs.scenario.money import Action
from renewal.messages import listed
from solver_models.arrays import Floats

LINER = "liner"
_TECHNIQUES = ("open_cut", LINER)
_LEAST_BORE_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Savings:
    """Each array is [action, section], a year."""

    pumping_kwh: Floats
    heat_gcal: Floats


def savings_of(system: HeatSystem, actions: list[Action]) -> Savings:
    for action in actions:
        if action.technique not in (None, *_TECHNIQUES):
            known = listed(_TECHNIQUES)
            system.notices.error(
                "heat.unknown_technique",
                SCENARIO,
                action=action.name,
                technique=action.technique,
                known=known,
            )
    return Savings(
        np.array([_pumping_kwh(system, action) for action in actions]),
        np.array([_heat_gcal(system, action) for action in actions]),
    )


def _pumping_kwh(system: HeatSystem, action: Action) -> Floats:
    """ρ g Q ΔH × season / η where the flow is known, or else the action's figure per metre."""
    sections = system.project.sections
    per_m = by_diameter(action.energy_kwh_per_m, sections.numbers("diameter_mm"))
    flow, by_table = _flow_m3_s(system, action), per_m * sections.numbers("length_m")
    known = ~np.isnan(flow)
    if not known.any():
        return by_table
    flow = np.where(known, np.abs(flow), 0)
    head_saved_m = system.pipes.loss(flow)[0] - _renewed_pipes(system, action).loss(flow)[0]
    watts = system.pipes.water.density_kg_m3 * GRAVITY_M_S2 * flow * head_saved_m
    return np.where(known, watts / 1000 * system.season.hours / system.settings.pump_efficiency, by_table)


def _flow_m3_s(system: HeatSystem, action: Action) -> Floats:
    """The register's flows, then the design flows unless the user has stated the action's saving."""
    flow = system.project.sections.numbers("flow_l_s") / 1000
    stated = action.energy_kwh_per_m is not None and bool(system.project.scenario.actions)
    if (stated and not system.settings.enabled) or not np.isnan(flow).any() or system.design is None:
        return flow
    return np.where(np.isnan(flow), system.design.flow, flow)


def _renewed_pipes(system: HeatSystem, action: Action) -> Pipes:
    pipes, settings = system.pipes, system.settings
    if action.technique != LINER:
        steel_m = steel_roughness_mm(action.age_after, settings) / 1000
        return replace(pipes, roughness_m=np.minimum(pipes.roughness_m, steel_m))
    bore_m = np.maximum(pipes.diameter_m - settings.liner_wall_mm / 500, _LEAST_BORE_SHARE * pipes.diameter_m)
    return replace(
        pipes, diameter_m=bore_m, roughness_m=np.full(len(bore_m), settings.liner_roughness_mm / 1000)
    )


def _heat_gcal(system: HeatSystem, action: Action) -> Floats:
    """Loss when new × growth a year × the years of age taken off. A liner leaves the insulation as it is."""
    sections, settings = system.project.sections, system.project.scenario.heat
    if action.technique == LINER:
        return np.zeros(len(sections))
    table = settings.loss_w_per_m
    if table is None:
        table = {float(diameter): loss for diameter, loss in NORMS["loss_w_per_m"].items()}
    new_w = by_diameter(table, sections.numbers("diameter_mm")) * sections.numbers("length_m")
    excess_share = settings.loss_growth_per_year * np.maximum(system.worn_years - action.age_after, 0)
    saved: Floats = new_w * excess_share * system.season.hours / WATT_HOURS_PER_GCAL
    return saved
