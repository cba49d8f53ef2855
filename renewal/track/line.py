"""A railway line at the start of the plan: tonnages, laws and due points of its sections."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from renewal.inputs.project import Project, Table
from renewal.messages import Notices, listed
from renewal.track import criteria
from renewal.track.due import due_tonnage
from renewal.track.elements import FASTENINGS, GEOMETRY, MUD, RAILS, Element
from renewal.track.sources import SOURCES, check_laws, section_laws
from solver_models.arrays import Flags, Floats

_DEFAULT_CLASS = 2
_LATEST_DUE_YEARS = 1000  # further off than this, a section is never due
_EARLY_DUE_SHARE = 0.75


class Line:
    """Arrays are [section], or [section, element]; an element's clock is the tonnage since it was renewed."""

    def __init__(self, project: Project, elements: Sequence[Element], notices: Notices) -> None:
        self.sections, self.scenario, self.elements = project.sections, project.scenario, elements
        self.annual_mt = _filled(self.sections, "annual_tonnage_mt", notices)
        self.track_class = self.sections.numbers("track_class", _DEFAULT_CLASS).astype(int)
        if unclassed := int(np.isnan(self.sections.numbers("track_class")).sum()):
            notices.assume("track.default_class", count=unclassed, track_class=_DEFAULT_CLASS)
        self.clock_mt = self._recorded_clocks(notices)
        if "laws" in project.tables:
            check_laws(project.tables["laws"], notices)
        notices.raise_errors()
        self.laws, self.law_sources = zip(*(section_laws(project, e, notices) for e in elements), strict=True)
        self._report_sources(notices)
        self._warn_of_early_due(notices)

    def per_element(self, field: str) -> Floats:
        return np.array([getattr(element, field) for element in self.elements], float)

    def tonnage_at(self, shares: Floats) -> Floats:
        """[section, element]: the clock at which each element reaches its share."""
        return np.column_stack([law.tonnage_mt(share) for law, share in zip(self.laws, shares, strict=True)])

    @cached_property
    def limit_mt(self) -> Floats:
        return self.tonnage_at(self.per_element("limit_share"))

    @cached_property
    def reached_mt(self) -> Floats:
        """[section, element]: the tonnages that enter the due tonnage."""
        return self.tonnage_at(self.per_element("due_share"))

    @cached_property
    def due_mt(self) -> Floats:
        return due_tonnage(self.reached_mt[:, RAILS], self.reached_mt[:, 1:], self.per_element("weight")[1:])

    @cached_property
    def tamping_mt(self) -> Floats:
        """The tonnage since tamping at which geometry calls for the next, or mud passes its limit."""
        geometry = self.elements[GEOMETRY]
        share = criteria.tamping_faults_per_km(self.track_class) / geometry.population
        rough_mt = self.laws[GEOMETRY].tonnage_mt(np.where(share < 1, share, geometry.limit_share))
        soonest_mt: Floats = np.minimum(rough_mt, self.limit_mt[:, MUD])
        return soonest_mt

    def years_to_carry(self, tonnage_mt: Floats) -> Floats:
        """Whole years that fit into each section's tonnage; NaN where it takes for ever."""
        idle = np.abs(tonnage_mt) >= _LATEST_DUE_YEARS * self.annual_mt
        whole: Floats = np.floor(tonnage_mt / np.where(idle, np.nan, self.annual_mt))
        return whole

    def due_year(self, due_mt: Floats) -> Floats:
        """The year during which a due tonnage is passed, or was; NaN for never."""
        ahead_mt = due_mt - self.clock_mt[:, RAILS]
        years = self.years_to_carry(ahead_mt)
        return self.scenario.first_year + np.where(np.isnan(years) & (ahead_mt < 0), 0, years)

    def clocks_in(self, year: int) -> Floats:
        """[section, element] at the start of a year, with no new works."""
        return np.maximum(0, self.clock_mt + self.annual_mt[:, None] * (year - self.scenario.first_year))

    def shares(self, clock_mt: Floats) -> Floats:
        return np.column_stack([law.share(clock) for law, clock in zip(self.laws, clock_mt.T, strict=True)])

    def outside_range(self, from_mt: Floats, to_mt: Floats) -> Flags:
        """[section, element]: whether a span of the clock leaves the range in which the law is known."""
        spans = zip(self.laws, from_mt.T, to_mt.T, strict=True)
        return np.column_stack([(low < law.from_mt) | (high > law.to_mt) for law, low, high in spans])

    def judged(self, clock_mt: Floats, rail_failures_per_km_year: Floats) -> pd.DataFrame:
        """The class criteria at these clocks."""
        share = self.shares(clock_mt)
        counts = share * self.per_element("population")
        recorded = ("bad_sleepers_pct", "ballast_fouling_pct", "upkeep_to_depreciation")
        figures = {
            "rail_failures_per_km": counts[:, RAILS],
            "bad_fastenings_pct": 100 * share[:, FASTENINGS],
            "mud_pct": 100 * share[:, MUD],
            "geometry_faults_per_km": counts[:, GEOMETRY],
            "failure_rate_per_km_year": rail_failures_per_km_year,
            **{column: self.sections.numbers(column) for column in recorded},
        }
        life_reached = clock_mt[:, RAILS] >= self.scenario.track.normative_life_mt
        return criteria.judge(self.track_class, life_reached, figures)

    def _recorded_clocks(self, notices: Notices) -> Floats:
        tonnage_mt = _filled(self.sections, "tonnage_mt", notices)
        tamped_mt = self.sections.numbers("tonnage_since_tamping_mt", tonnage_mt)
        for row in np.flatnonzero(tamped_mt > self.sections.numbers("tonnage_mt"))[:10]:
            notices.error("track.tamped_before_laid", self.sections.place("tonnage_since_tamping_mt", row))
        clocks = np.column_stack([tamped_mt if e.reset_by_tamping else tonnage_mt for e in self.elements])
        years_since = self.scenario.first_year - (
            self.scenario.track.tonnage_year or self.scenario.first_year
        )
        return np.maximum(0, clocks + self.annual_mt[:, None] * years_since)

    def _report_sources(self, notices: Notices) -> None:
        for source in ("published", "fitted_to_line", "fitted"):
            uses = np.array(self.law_sources) == SOURCES.index(source)
            if uses.any():
                names = [
                    element.name for element, used in zip(self.elements, uses, strict=True) if used.any()
                ]
                notices.assume(f"track.laws_{source}", count=uses.any(axis=0).sum(), elements=listed(names))

    def _warn_of_early_due(self, notices: Notices) -> None:
        """The weighted mean suits elements that wear out together, not one that is tamped many times."""
        weights = self.per_element("weight") * (1 - self.per_element("reset_by_tamping"))
        lasting_mt = due_tonnage(self.reached_mt[:, RAILS], self.reached_mt[:, 1:], weights[1:])
        early = np.flatnonzero(self.due_mt < _EARLY_DUE_SHARE * lasting_mt)
        if len(early):
            notices.warn(
                "track.early_due",
                count=len(early),
                sections=listed(self.sections.texts("id")[early], 5),
                due=self.due_mt[early[0]],
                lasting=lasting_mt[early[0]],
            )


def _filled(sections: Table, column: str, notices: Notices) -> Floats:
    values = sections.numbers(column)
    empty = np.isnan(values)
    if empty.all():
        notices.error("track.column_empty", sections.place(column))
    elif empty.any():
        values[empty] = median = np.median(values[~empty])
        names = listed(sections.texts("id")[empty], 5)
        notices.assume(
            "track.filled", sections.place(column), count=empty.sum(), value=median, sections=names
        )
    return values
