"""Darcy-Weisbach losses of the supply and return pipes together."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from renewal.inputs.project import Table
from renewal.inputs.scenario.heat import Hydraulics
from solver_models.arrays import Floats, Integers

GRAVITY_M_S2 = 9.81
_LAMINAR_REYNOLDS = 100.0  # below it the turbulent formula is meaningless, and never the larger loss


def steel_roughness_mm(age_years: Floats | float, settings: Hydraulics) -> Floats | float:
    return settings.new_roughness_mm + settings.roughness_growth_mm_per_year * age_years


@dataclass(frozen=True)
class Water:
    """At the mean of the supply and return temperatures."""

    density_kg_m3: float
    viscosity_m2_s: float

    @classmethod
    def of(cls, settings: Hydraulics) -> "Water":
        """Fits to the steam tables, within 2 % from 20 to 180 °C."""
        mean_c = (settings.supply_c + settings.return_c) / 2
        density = 1003.1 - 0.1511 * mean_c - 0.003 * mean_c**2
        return cls(density, 2.414e-5 * 10 ** (247.8 / (mean_c + 133.15)) / density)


@dataclass(frozen=True, eq=False)
class Pipes:
    """Each array is [section]; `length_m` is that of both pipes, with the allowance for fittings."""

    length_m: Floats
    diameter_m: Floats
    roughness_m: Floats
    water: Water

    @classmethod
    def of(cls, sections: Table, age_years: Floats, settings: Hydraulics) -> "Pipes":
        usual_mm = settings.roughness_mm
        roughness_mm = sections.numbers(
            "roughness_mm", steel_roughness_mm(age_years, settings) if usual_mm is None else usual_mm
        )
        length_m = 2 * (1 + settings.local_loss_share) * sections.numbers("length_m")
        return cls(length_m, sections.numbers("diameter_mm") / 1000, roughness_mm / 1000, Water.of(settings))

    def part(self, sections: Integers) -> "Pipes":
        return replace(
            self,
            length_m=self.length_m[sections],
            diameter_m=self.diameter_m[sections],
            roughness_m=self.roughness_m[sections],
        )

    @cached_property
    def area_m2(self) -> Floats:
        return np.pi / 4 * self.diameter_m**2

    def loss(self, flow: Floats) -> tuple[Floats, Floats]:
        """h = f (L/d) v² / 2g with the sign of the flow, and dh/dQ.

        f is the larger of 64 / Re and Swamee and Jain's 0.25 / lg²(k / 3.7d + 5.74 / Re^0.9),
        so the loss rises with the flow and has no jump.
        """
        reynolds = np.maximum(np.abs(flow) * self._reynolds_per_flow, _LAMINAR_REYNOLDS)
        smooth = 5.74 * reynolds**-0.9
        inner = self._relative_roughness + smooth
        log_inner = np.log(inner)
        turbulent = (np.log(10) / 2 / log_inner) ** 2 * reynolds
        per_flow = self._loss_scale * np.maximum(turbulent, 64)
        power = np.where(turbulent > 64, 2 + 1.8 * smooth / (inner * log_inner), 1)
        return per_flow * flow, power * per_flow

    @cached_property
    def _reynolds_per_flow(self) -> Floats:
        return self.diameter_m / (self.area_m2 * self.water.viscosity_m2_s)

    @cached_property
    def _relative_roughness(self) -> Floats:
        # The formula holds up to k/d = 0.05; the cap keeps it finite for whatever a register holds.
        return np.minimum(self.roughness_m / self.diameter_m, 0.5) / 3.7

    @cached_property
    def _loss_scale(self) -> Floats:
        """h = this × f Re × Q."""
        return (
            self.length_m * self.water.viscosity_m2_s / (2 * GRAVITY_M_S2 * self.area_m2 * self.diameter_m**2)
        )
