"""The residual life of steel pipes, from the thickness of their walls."""

import numpy as np

from renewal.inputs.project import Project
from renewal.messages import Notices, listed
from solver_models.arrays import Flags, Floats

_MPA_PER_M_OF_WATER = 0.00981
_LONGEST_LIFE_YEARS = 200


def end_of_life(project: Project, notices: Notices) -> Floats:
    """[section]: the year, with its fraction, in which corrosion leaves only the required wall; else NaN.

    Life = (measured − required) / rate, the rate being (design − measured) / age at measurement.
    """
    sections, scenario = project.sections, project.scenario
    design_mm, measured_mm = sections.numbers("design_wall_mm"), sections.numbers("measured_wall_mm")
    pressure_mpa = sections.numbers("pressure_m") * _MPA_PER_M_OF_WATER
    hoop_mm = pressure_mpa * sections.numbers("diameter_mm") / (2 * scenario.water.allowable_stress_mpa)
    required_mm = sections.numbers("required_wall_mm", hoop_mm)
    measured_year = sections.numbers("wall_measured_year", scenario.first_year - 1)
    age = measured_year - sections.numbers("year_laid")
    measured = np.isfinite(measured_mm)
    steel = measured & np.isin(sections.texts("material"), ["steel", ""])
    # A wall that is too thin already needs no rate; one measured before the laying is the former pipe's.
    spent = steel & (measured_mm <= required_mm) & ~(age < 0)
    usable = spent | (steel & np.isfinite(design_mm + required_mm) & (age > 0))
    corroding = usable & ~spent & (measured_mm < design_mm)
    life = np.where(spent, 0, np.nan)
    life[corroding] = ((measured_mm - required_mm) * age)[corroding] / (design_mm - measured_mm)[corroding]

    def warn(code: str, faulty: Flags) -> None:
        if faulty.any():
            place = sections.place("measured_wall_mm", int(faulty.argmax()))
            notices.warn(code, place, sections=listed(sections.texts("id")[faulty]))

    warn("water.wall_not_steel", measured & ~steel)
    warn("water.wall_incomplete", steel & ~usable)
    warn("water.wall_thicker", usable & (measured_mm > design_mm))
    if count := np.count_nonzero(usable & np.isnan(sections.numbers("wall_measured_year"))):
        notices.assume("water.wall_year", count=count, year=scenario.first_year - 1)
    if count := np.count_nonzero(usable & np.isnan(sections.numbers("required_wall_mm"))):
        notices.assume(
            "water.wall_from_pressure", count=count, stress=float(scenario.water.allowable_stress_mpa)
        )
    # Rounded, so that a life of exactly so many years does not end a year early.
    end: Floats = (measured_year + np.minimum(life, _LONGEST_LIFE_YEARS)).round(6)
    return end
