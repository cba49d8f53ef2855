"""What is computed from a stored network or plan. Neither ever changes, so recent answers are kept."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from api.jobs.sources import Source
from api.store.queries import NotFoundError
from renewal.assets.model import AssetModel, build_model
from renewal.inputs.project import Project
from renewal.messages import InputError
from renewal.network.geometry import Geometry, geometry_of
from renewal.planning.assessment import Assessment, assess_model, risk_scores
from renewal.planning.evaluation import Evaluation
from renewal.planning.results import Plan, YearFigures
from renewal.planning.rules import build_terms
from renewal.planning.weakest import SupplyPath, supply_path
from renewal.reports.results import programme_table
from solver_models.arrays import Floats

Value = TypeVar("Value")
_ANSWERS_KEPT = 24


@dataclass
class _Slot:
    lock: threading.Lock = field(default_factory=threading.Lock)
    values: list[Any] = field(default_factory=list)


class Recent:
    """The values last asked for. Threads that want the same one wait for the first to make it."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._slots: OrderedDict[Hashable, _Slot] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        with self._lock:
            slot = self._slots.setdefault(key, _Slot())
            self._slots.move_to_end(key)
            if len(self._slots) > self._size:
                self._slots.popitem(last=False)
        with slot.lock:
            if not slot.values:
                slot.values.append(make())
        return cast(Value, slot.values[0])


class NetworkView:
    """A network under one scenario."""

    def __init__(self, source: Callable[[], Source]) -> None:
        self._source = source
        self._model_lock = threading.Lock()  # a model gathers notices as it is asked
        self.kept = Recent(_ANSWERS_KEPT).get

    @property
    def project(self) -> Project:
        return self.kept("project", lambda: self._source().load())

    @property
    def model(self) -> AssetModel:
        return self.kept("model", lambda: build_model(self.project))

    @property
    def geometry(self) -> Geometry:
        return self.kept("geometry", lambda: geometry_of(self.project))

    def assessment(self, year: int | None) -> Assessment:
        def assess() -> Assessment:
            model = self.model
            with self._model_lock:
                return assess_model(model, year)

        return self.kept(("assessment", year), assess)

    def supply(self, consumer: str, year: int | None) -> SupplyPath:
        position, year = self.consumer_position(consumer), self.assessment(year).year
        with self._model_lock:
            failures = self.model.condition(year).supply_failures
        return supply_path(self.model, position, year, failures)

    def consumer_position(self, consumer: str) -> int:
        supply = self.model.supply
        positions = [] if supply is None else np.flatnonzero(supply.consumer_ids == consumer).tolist()
        if not positions:
            raise NotFoundError.of("service.not_found", name=consumer)
        return int(positions[0])


class PlanView:
    """A finished plan, on the network under the plan's own scenario."""

    def __init__(self, network: NetworkView, plan: Plan) -> None:
        self.network, self.plan = network, plan
        self.years = [figures.year for figures in plan.years]
        self.kept = Recent(_ANSWERS_KEPT).get

    def project(self, name: str) -> Project:
        return replace(self.network.project, name=name)

    @property
    def works(self) -> pd.DataFrame:
        """Indexed by the position of each work's section."""

        def table() -> pd.DataFrame:
            project = self.network.project
            works = programme_table(project, self.plan)
            return works.set_axis(
                pd.Index(project.sections.texts("id")).get_indexer(pd.Index(works["section"]))
            )

        return self.kept("works", table)

    @property
    def year_figures(self) -> pd.DataFrame:
        return pd.DataFrame(map(dict, self.plan.years), columns=list(YearFigures.model_fields))

    @property
    def evaluation(self) -> Evaluation:
        return self.kept(
            "evaluation", lambda: Evaluation.of_works(build_terms(self.network.model), self.plan.works)
        )

    @property
    def consumers(self) -> pd.DataFrame:
        """A row for each consumer and year, indexed by the consumer's position."""
        return self.kept("consumers", self._consumers)

    def risk_scores(self) -> Floats:
        """[year, section], on one scale: 100 is the worst of any section and year."""
        evaluation, years = self.evaluation, len(self.years)
        damage = evaluation.terms.by_section(evaluation.outcome.damage[:, :years]).T
        length_m = np.tile(self.network.model.length_m, years)
        return risk_scores(damage.ravel(), length_m).reshape(years, -1)

    def supply(self, consumer: str, year: int | None) -> SupplyPath:
        year = self.years[0] if year is None else year
        if year not in self.years:
            raise InputError.of(
                "service.not_a_plan_year", year=year, first=self.years[0], last=self.years[-1]
            )
        failures = self.evaluation.supply_failures[:, self.years.index(year)]
        return supply_path(self.network.model, self.network.consumer_position(consumer), year, failures)

    def _consumers(self) -> pd.DataFrame:
        evaluation, supply = self.evaluation, self.network.model.supply
        positions = np.repeat(np.arange(len(evaluation.p)), len(self.years))
        columns: dict[str, Any] = {
            "id": supply.consumer_ids[positions] if supply else [],
            "year": np.tile(self.years, len(evaluation.p)),
            "p": evaluation.p.ravel(),
            "p_without_works": Evaluation(evaluation.terms, evaluation.terms.no_works()).p.ravel(),
            "target": supply.target[positions] if supply else [],
            "below_norm": evaluation.below_norm.ravel(),
        }
        return pd.DataFrame(columns).set_axis(positions)
