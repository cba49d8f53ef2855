"""A heat network as it physically is, before any money is counted."""

from functools import cached_property

import numpy as np

from renewal.heat.buildings import Buildings, read_buildings
from renewal.heat.climate import SCENARIO, read_season
from renewal.heat.hydraulics.design import Design, design_case
from renewal.heat.hydraulics.friction import Pipes
from renewal.heat.rates import FailureRates
from renewal.heat.repairs import repair_hours
from renewal.inputs.project import Project
from renewal.messages import InputError, Notices
from renewal.network import Topology, topology_of
from solver_models.arrays import Floats


def require_heat_nodes(project: Project) -> None:
    """For the commands that make sense only on a heat network with nodes."""
    if project.scenario.kind != "heat":
        raise InputError.of("heat.not_heat", SCENARIO, kind=project.scenario.kind)
    if not project.has_topology:
        raise InputError.of("heat.no_nodes", project.sections.place())


class HeatSystem:
    """`topology` and `buildings` are None where the sections have no nodes."""

    def __init__(self, project: Project, notices: Notices) -> None:
        self.project, self.notices = project, notices
        self.settings = project.scenario.hydraulics
        self.season = read_season(project, notices)
        self.rates = FailureRates(project, notices)
        self.repair_h = repair_hours(project.sections, project.scenario.heat, notices)
        self.topology = topology_of(project)
        self.buildings = None
        if self.topology is not None:
            self.buildings = read_buildings(
                project.tables["consumers"], project.scenario, self.season, notices
            )
        if self.settings.supply_c <= self.settings.return_c:
            notices.error("heat.water_order", SCENARIO, **self._temperatures)
        notices.raise_errors()

    @property
    def supplied(self) -> tuple[Topology, Buildings]:
        assert self.topology is not None and self.buildings is not None
        return self.topology, self.buildings

    @cached_property
    def worn_years(self) -> Floats:
        """[section]: the age that sets its roughness and heat loss."""
        return np.clip(self.rates.apparent_age(self.project.scenario.first_year), 0, self.rates.age_cap)

    @cached_property
    def pipes(self) -> Pipes:
        return Pipes.of(self.project.sections, self.worn_years, self.settings)

    @property
    def can_solve(self) -> bool:
        return self.settings.enabled is not False and self.buildings is not None and self.buildings.has_loads

    @cached_property
    def design(self) -> Design | None:
        """The design flows; None where they cannot be solved or do not converge."""
        if not self.can_solve:
            return None
        topology, buildings = self.supplied
        if not {"supply_c", "return_c"} <= self.settings.model_fields_set:
            self.notices.assume("heat.default_temperatures", **self._temperatures)
        unknown = np.isnan(self.project.sections.numbers("roughness_mm")).sum()
        if unknown and self.settings.roughness_mm is None:
            growth = self.settings.roughness_growth_mm_per_year
            self.notices.assume(
                "heat.default_roughness", count=unknown, new_mm=self.settings.new_roughness_mm, growth=growth
            )
        design = design_case(topology, self.pipes, buildings.load_gcal_h, self.settings)
        if design is None:
            self.notices.warn("heat.design_unsolved", steps=self.settings.max_iterations)
        return design

    @property
    def design_if_solved(self) -> Design | None:
        """The design flows if something has needed them; asking does not solve them."""
        return vars(self).get("design")

    def tonnes_per_h(self, flow_m3_s: Floats) -> Floats:
        return flow_m3_s * self.pipes.water.density_kg_m3 * 3.6

    @property
    def _temperatures(self) -> dict[str, float]:
        return {"supply_c": self.settings.supply_c, "return_c": self.settings.return_c}
