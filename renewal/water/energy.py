"""Pumping energy saved by a smoother bore."""

import numpy as np
import pandas as pd

from renewal.economics.prices import by_diameter
from renewal.inputs.project import Project
from renewal.messages import Notices, listed
from renewal.water.defaults import Surface
from renewal.water.works import Work
from solver_models.arrays import Floats, Texts

_GRAVITY_M_S2 = 9.81
_LITRE_METRES_PER_KW_S = 102
_FULLY_ROUGH_M_S = 1.2
_IMPLAUSIBLE_M_S = 5.0
_LEAST_BORE_SHARE = 0.5
# Any other material counts as old steel or iron. Ductile iron comes lined with cement.
_SURFACES: dict[str, Surface] = {
    "polyethylene": "plastic",
    "pvc": "plastic",
    "ductile_iron": "cement",
    "asbestos_cement": "cement",
    "concrete": "cement",
    "reinforced_concrete": "cement",
}


def velocity_m_s(flow_l_s: Floats, bore_m: Floats) -> Floats:
    return np.abs(flow_l_s) / 1000 / (np.pi * bore_m**2 / 4)


def hydraulic_slope(surface: Texts, flow_l_s: Floats, bore_m: Floats) -> Floats:
    """Head lost per metre, by Shevelev's formulas for old steel and iron, plastic, and sprayed cement."""
    v = np.maximum(velocity_m_s(flow_l_s, bore_m), 1e-9)
    rough = np.where(v >= _FULLY_ROUGH_M_S, 0.00107, 0.000912 * (1 + 0.867 / v) ** 0.3) * v**2 / bore_m**1.3
    plastic = 0.000685 * v**1.774 / bore_m**1.226
    cement = 0.01574 / (2 * _GRAVITY_M_S2) * (1 + 3.51 / v) ** 0.19 * v**2 / bore_m**1.19
    slope: Floats = np.select([surface == "plastic", surface == "cement"], [plastic, cement], rough)
    return slope


def energy_saving_kwh(project: Project, work: Work) -> Floats:
    """[section], a year: Q ΔH × hours / (102 η) where the flow is known, else by the table per metre."""
    sections, settings, technique = project.sections, project.scenario.water, work.technique
    diameter_mm, flow_l_s = sections.numbers("diameter_mm"), np.abs(sections.numbers("flow_l_s"))
    before = _surfaces(sections.texts("material"))
    after = np.full(len(before), technique.surface, object) if technique.surface else _surfaces(work.material)
    wall_mm = by_diameter(technique.wall_mm, diameter_mm)
    bore_mm = np.maximum(diameter_mm - 2 * wall_mm, _LEAST_BORE_SHARE * diameter_mm)
    slope_saved = hydraulic_slope(before, flow_l_s, diameter_mm / 1000) - hydraulic_slope(
        after, flow_l_s, bore_mm / 1000
    )
    by_flow = (
        flow_l_s * slope_saved * settings.pumping_h / (_LITRE_METRES_PER_KW_S * settings.pump_efficiency)
    )
    if work.action.energy_kwh_per_m is None:
        # The table is that of an old metal pipe made smooth.
        by_table = (
            by_diameter(technique.energy_kwh_per_m, diameter_mm) * (before == "rough") * (after != "rough")
        )
    else:
        by_table = by_diameter(work.action.energy_kwh_per_m, diameter_mm)
    return np.where(np.isnan(flow_l_s), by_table, by_flow) * sections.numbers("length_m")


def report_flows(project: Project, notices: Notices) -> None:
    sections, settings = project.sections, project.scenario.water
    velocity = velocity_m_s(sections.numbers("flow_l_s"), sections.numbers("diameter_mm") / 1000)
    unknown, fast = np.isnan(velocity), velocity > _IMPLAUSIBLE_M_S
    if unknown.any():
        notices.assume("water.energy_by_table", count=unknown.sum())
    if not unknown.all():
        notices.assume("water.pumping", hours=float(settings.pumping_h), efficiency=settings.pump_efficiency)
    if fast.any():
        place, names = sections.place("flow_l_s", int(fast.argmax())), listed(sections.texts("id")[fast])
        notices.warn("water.too_fast", place, limit=_IMPLAUSIBLE_M_S, sections=names)


def _surfaces(material: Texts) -> Texts:
    return pd.Series(material).map(_SURFACES).fillna("rough").to_numpy(object)
