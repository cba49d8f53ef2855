"""Consumers as buildings that cool down, and the hours in which a failure makes them too cold."""

from dataclasses import dataclass

import numpy as np

from renewal.heat.climate import SCENARIO, Season
from renewal.heat.norms import NORMS
from renewal.inputs.project import Table
from renewal.inputs.scenario import Scenario
from renewal.messages import Notices, listed
from solver_models.arrays import Flags, Floats, Integers, Texts

_LEAST_WEIGHT = 1e-6


def cooling_hours(
    outdoor_c: Floats | float, beta_h: Floats | float, indoor_c: float, min_indoor_c: Floats | float
) -> Floats:
    """z_cool = β ln[(t_in − t) / (t_min − t)]; infinite where t ≥ t_min."""
    margin = np.maximum(min_indoor_c - outdoor_c, 0)
    with np.errstate(divide="ignore"):
        hours: Floats = beta_h * np.log1p((indoor_c - min_indoor_c) / margin)
    return hours


@dataclass(frozen=True, eq=False)
class Buildings:
    """Each array is [consumer]."""

    season: Season
    indoor_c: float
    ids: Texts
    load_gcal_h: Floats  # at the design temperature; all zero where no load is known
    weight: Floats
    target: Floats
    category: Integers
    beta_h: Floats
    min_indoor_c: Floats
    allowed_outage_h: Floats
    outage_share: Floats  # the norm: the least share of design supply during an outage

    @property
    def has_loads(self) -> bool:
        return bool(self.load_gcal_h.any())

    @property
    def uninterruptible(self) -> Flags:
        first: Flags = self.category == 1
        return first

    def demand_share(self, outdoor_c: float) -> float:
        """The load at an outdoor temperature, as a share of the design load."""
        return max(0.0, (self.indoor_c - outdoor_c) / self._design_span_c)

    def hours_to_limit(self, outdoor_c: float, share: Floats) -> Floats:
        """[consumer]: z_cool with this share of design heat still arriving."""
        return cooling_hours(self._felt_c(outdoor_c, share), self.beta_h, self.indoor_c, self.min_indoor_c)

    def indoor_after(self, hours: float, outdoor_c: float, share: Floats) -> Floats:
        """[consumer]: t + (t_in − t) e^(−z/β), the room temperature after so many hours."""
        felt_c = np.minimum(self._felt_c(outdoor_c, share), self.indoor_c)
        indoor_c: Floats = felt_c + (self.indoor_c - felt_c) * np.exp(-hours / self.beta_h)
        return indoor_c

    def alike(self) -> tuple[Integers, Integers]:
        """One consumer of each class that cools alike, and each consumer's class."""
        traits = np.column_stack(
            [self.uninterruptible, self.beta_h, self.min_indoor_c, self.allowed_outage_h]
        )
        _, first, which = np.unique(traits, axis=0, return_index=True, return_inverse=True)
        return first, which.ravel()

    def series_hours(self, consumers: Integers, repair_h: Floats) -> Floats:
        """The whole season, for each pair of a consumer and a repair time."""
        return np.full(np.broadcast_shapes(consumers.shape, repair_h.shape), self.season.hours)

    def path_hours(self, consumers: Integers, repair_h: Floats) -> Floats:
        """Σ hours × max(0, 1 − z_cool / z) over the climate's bins, for each pair."""
        exposed = np.zeros(np.broadcast_shapes(consumers.shape, repair_h.shape))
        for outdoor_c, hours in zip(self.season.bin_c, self.season.bin_h, strict=True):
            cooling_h = cooling_hours(outdoor_c, self.beta_h, self.indoor_c, self.min_indoor_c)
            endured_h = np.minimum(cooling_h, self.allowed_outage_h)
            exposed += hours * np.maximum(0, 1 - endured_h[consumers] / repair_h)
        return np.where(self.uninterruptible[consumers], self.season.hours, exposed)

    def state_hours(self, consumers: Integers, repair_h: Floats, share: Floats) -> Floats:
        """The hours colder than t_eq, at which z_cool = z, for each pair with its share q < 1."""
        limit_c = self.min_indoor_c[consumers]
        decay = np.exp(-repair_h / self.beta_h[consumers])
        critical_c = limit_c - (self.indoor_c - limit_c) * decay / (1 - decay)
        # Past the allowed outage it is enough that the rooms are short of heat at all.
        critical_c[repair_h > self.allowed_outage_h[consumers]] = self.indoor_c
        exposed = self.season.hours_colder(critical_c - share * self._design_span_c)
        return np.where(self.uninterruptible[consumers], self.season.hours, exposed)

    def _felt_c(self, outdoor_c: float, share: Floats) -> Floats:
        return outdoor_c + share * self._design_span_c

    @property
    def _design_span_c(self) -> float:
        return self.indoor_c - self.season.design_c


def read_buildings(consumers: Table, scenario: Scenario, season: Season, notices: Notices) -> Buildings:
    settings = scenario.heat
    ids = consumers.texts("id")
    category = consumers.numbers("category", 2).astype(int)
    min_indoor_c = consumers.numbers("min_indoor_c", settings.min_indoor_c)
    too_warm = min_indoor_c >= settings.indoor_c
    if too_warm.any():
        own = too_warm & ~np.isnan(consumers.numbers("min_indoor_c"))
        place = consumers.place("min_indoor_c", int(own.argmax())) if own.any() else SCENARIO
        notices.error(
            "heat.limit_too_warm", place, indoor_c=settings.indoor_c, consumers=listed(ids[too_warm])
        )
    norm = NORMS["outage_share"]
    outage_share = settings.outage_share or np.interp(season.design_c, norm["design_c"], norm["share"])
    return Buildings(
        season=season,
        indoor_c=settings.indoor_c,
        ids=ids,
        load_gcal_h=_loads(consumers, notices),
        weight=np.maximum(consumers.numbers("load_gcal_h", 1.0), _LEAST_WEIGHT),
        target=consumers.numbers("target", scenario.reliability.target),
        category=category,
        beta_h=consumers.numbers("beta_h", settings.beta_h),
        min_indoor_c=min_indoor_c,
        allowed_outage_h=consumers.numbers("allowed_outage_h", settings.allowed_outage_h),
        outage_share=np.where(category == 1, 1.0, outage_share),
    )


def _loads(consumers: Table, notices: Notices) -> Floats:
    load = consumers.numbers("load_gcal_h")
    missing = np.isnan(load)
    if missing.all():
        notices.assume("heat.no_loads")
        return np.zeros(len(load))
    typical = float(np.median(load[~missing]))
    if missing.any():
        place = consumers.place("load_gcal_h", int(missing.argmax()))
        notices.assume("heat.some_loads", place, count=missing.sum(), load=typical)
    return np.where(missing, typical, load)
