"""The interface between a kind of asset and the planner."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pkgutil import resolve_name
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from renewal.assets.forms import Form
from renewal.assets.supply import Supply
from renewal.economics.discounting import discount_factors
from renewal.inputs.project import Project
from renewal.inputs.scenario.money import Action, Prices
from renewal.kinds import KINDS
from renewal.messages import Notices
from solver_models.arrays import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class Outcome:
    """What happens to sections: each array is [section, appraisal year], and may be a broadcast view."""

    failures: Floats
    supply_failures: Floats  # those of the failures that can cut a consumer off
    damage_parts: Mapping[str, Floats]  # money; "repairs" is N·З and the others make up У
    energy_saving_kwh: Floats
    energy_saving_money: Floats
    overdue: Floats  # adds to the shortfall in each plan year: Mt past the due tonnage, years past a life

    @cached_property
    def damage(self) -> Floats:
        return sum(self.damage_parts.values(), np.zeros(self.failures.shape))

    @property
    def loss(self) -> Floats:
        """Damage less energy savings."""
        return self.damage - self.energy_saving_money


@dataclass(frozen=True, eq=False)
class OptionTable:
    """What can be done to each section. Option 0 leaves it alone; unused options are not `allowed`.

    A schedule has a code for each plan year: 0 for no work, 1 + k for action k.
    """

    schedule: Integers  # [section, option, plan year], int8
    allowed: Flags  # [section, option]
    loss: Floats  # [section, option]: `Outcome.loss`, discounted and summed over the appraisal years
    supply_failures: Floats  # [section, option, plan year]
    overdue: Floats  # [section, option]: summed over the plan years


@dataclass(frozen=True, eq=False)
class Condition:
    """A kind's own part of an assessment; the rows follow the project's tables.

    `sections` has at least failure_rate_per_km_year, failures_per_year, repair_h, damage_per_year and
    energy_saving_kwh; `consumers` has p and availability.
    """

    sections: pd.DataFrame
    consumers: pd.DataFrame | None
    supply_failures: Floats  # [section]
    p0: float | None
    summary: Mapping[str, Any] = field(default_factory=dict)  # further keys of assessment.json


class AssetModel(ABC):
    """The engineering of one project. Its constructor raises `InputError` for what it cannot use."""

    forms: ClassVar[tuple[Form, ...]] = ()  # the kind's own tables in the documents
    prices: Prices  # those in force
    actions: list[Action]  # the scenario's, or the kind's defaults
    price: Floats  # [section, action]: of one work on the whole section, in first-year money
    supply: Supply | None  # None without topology

    def __init__(self, project: Project) -> None:
        self.project = project
        self.scenario = project.scenario
        self.notices = Notices(project.notices)
        self.section_ids = project.sections.texts("id")
        self.length_m = project.sections.numbers("length_m")
        self.open_share: Floats = np.ones(len(self.length_m))  # of each section: not yet done
        self.discount = discount_factors(self.scenario)

    @cached_property
    def section_index(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.section_ids)}

    @abstractmethod
    def options(self) -> OptionTable:
        """Every option of every section, in fresh arrays or read-only views."""

    @abstractmethod
    def simulate(self, sections: Integers, schedule: Integers) -> Outcome:
        """The outcome of each listed section under its row of `schedule`; a section may be listed twice."""

    @abstractmethod
    def condition(self, year: int) -> Condition:
        """The network in a calendar year, with no new works."""

    def age_years(self) -> Floats:
        """Each section's age in the first year, for the oldest-first strategy."""
        return self.scenario.first_year - self.project.sections.numbers("year_laid")


def build_model(project: Project) -> AssetModel:
    """The model of the project's kind."""
    model: AssetModel = resolve_name(KINDS[project.scenario.kind].model)(project)
    model.notices.raise_errors()
    return model
