"""The six questions about one kilometre of track."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from renewal.assets.model import build_model
from renewal.inputs.project import Project
from renewal.messages import InputError, Notices, listed
from renewal.track import states
from renewal.track.due import due_tonnage
from renewal.track.elements import ELEMENT_NAMES, RAILS
from renewal.track.laws import EXPONENTIAL, FAMILIES, NORMAL, WEIBULL
from renewal.track.line import Line
from renewal.track.model import TrackModel
from renewal.track.records import Arrival, ElementRecord, EventRecord, LawRecord, StateRecord, TrackReport
from renewal.track.sources import SOURCES
from solver_models.arrays import Floats

_MOST_TONNAGE_MT = 10_000.0
_MOST_DRAWS = 10_000_000
_CURVE_POINTS = 201
_CURVE_MARGIN = 1.15
# Prices and the plan's years have no bearing on these answers.
_PLAN_NOTICES = (
    "economics.",
    "track.default_prices",
    "track.prices_left_out",
    "track.outside_range",
    "track.outage_defaults",
)


def track_report(
    project: Project,
    section: str | None = None,
    *,
    tonnage_mt: float | None = None,
    counts: Mapping[str, float] | None = None,
    reached_mt: Mapping[str, float] | None = None,
    draws: int = 1000,
    seed: int = 0,
) -> TrackReport:
    """One section, by default the nearest to its due tonnage, at its present tonnage or at `tonnage_mt`.

    By element, `counts` asks at what tonnage a count a kilometre is reached, and `reached_mt` replaces
    the tonnage that the law gives for the due tonnage.
    """
    model = build_model(project)
    if not isinstance(model, TrackModel):
        raise InputError.of("track.not_track", kind=project.scenario.kind)
    line, counts, reached_mt = model.line, counts or {}, reached_mt or {}
    _check(model, section, tonnage_mt, counts, reached_mt, draws, seed)
    soonest = int(np.argmin(line.due_mt - line.clock_mt[:, RAILS]))
    row = soonest if section is None else model.section_index[section]
    clock_mt = line.clock_mt
    if tonnage_mt is not None:
        clock_mt = np.maximum(0, clock_mt + tonnage_mt - clock_mt[:, RAILS, None])
    reached = np.array(
        [reached_mt.get(name, line.reached_mt[row, e]) for e, name in enumerate(ELEMENT_NAMES)]
    )
    due_mt = float(due_tonnage(reached[RAILS], reached[1:], line.per_element("weight")[1:]))
    due_year = line.due_year(np.full(len(clock_mt), due_mt))[row]
    kilometre = _Kilometre(line, row, clock_mt, reached, draws, seed)
    elements = [kilometre.element(e, counts.get(name)) for e, name in enumerate(ELEMENT_NAMES)]
    notices = Notices(notice for notice in model.notices if not notice.code.startswith(_PLAN_NOTICES))
    if outside := [element.element for element in elements if not element.within_law_range]:
        notices.warn("track.tonnage_outside_range", tonnage=clock_mt[row, RAILS], elements=listed(outside))
    verdicts = line.judged(clock_mt, model.wear.untouched(RAILS, clock_mt).failures[:, 0]).iloc[row]
    return TrackReport(
        section=model.section_ids[row],
        tonnage_mt=clock_mt[row, RAILS],
        annual_tonnage_mt=line.annual_mt[row],
        track_class=int(line.track_class[row]),
        elements=elements,
        states=kilometre.states,
        governing=kilometre.states[int(states.governing_states(kilometre.share, kilometre.limit_share)[0])],
        arrivals=kilometre.arrivals(),
        due_tonnage_mt=due_mt,
        due_year=None if np.isnan(due_year) else int(due_year),
        capital_repair_criteria=verdicts["capital_repair_criteria"],
        tamping_criteria=verdicts["tamping_criteria"],
        criteria_met=verdicts["criteria_met"].split(),
        curve_mt=kilometre.curve_mt.tolist(),
        draws=draws,
        seed=seed,
        notices=list(notices),
    )


def _check(
    model: TrackModel,
    section: str | None,
    tonnage_mt: float | None,
    counts: Mapping[str, float],
    reached_mt: Mapping[str, float],
    draws: int,
    seed: int,
) -> None:
    notices = Notices()
    if section is not None and section not in model.section_index:
        notices.error("track.unknown_section", section=section, known=listed(model.section_ids, 5))
    for name in sorted({*counts, *reached_mt} - set(ELEMENT_NAMES)):
        notices.error("track.unknown_element", element=name, known=listed(ELEMENT_NAMES))
    for tonnage in (tonnage_mt or 0, *reached_mt.values()):
        if not 0 <= tonnage <= _MOST_TONNAGE_MT:
            notices.error("track.bad_tonnage", value=float(tonnage), most=_MOST_TONNAGE_MT)
    for element in model.line.elements:
        if not 0 <= counts.get(element.name, 0) < element.population:
            count, population = float(counts[element.name]), float(element.population)
            notices.error("track.bad_count", element=element.name, count=count, population=population)
    if not 1 <= draws <= _MOST_DRAWS or seed < 0:
        notices.error("track.bad_draws", most=float(_MOST_DRAWS))
    notices.raise_errors()


@dataclass(eq=False)
class _Kilometre:
    line: Line
    row: int
    clock_mt: Floats  # [section, element]
    reached_mt: Floats  # [element]
    draws: int
    seed: int

    def __post_init__(self) -> None:
        line, row = self.line, self.row
        self.share = line.shares(self.clock_mt)[row]
        self.limit_share = line.per_element("limit_share")
        self.simulated = states.simulated_probabilities(self.share, self.limit_share, self.draws, self.seed)
        # The section's tonnage when each element was last renewed.
        self.renewed_mt = line.clock_mt[row, RAILS] - line.clock_mt[row]
        first_share = np.minimum(1 / line.per_element("population"), self.limit_share)
        onsets = (
            np.column_stack([line.tonnage_at(first_share)[row], line.limit_mt[row]])
            + self.renewed_mt[:, None]
        )
        self.onset_mt = np.column_stack([np.zeros(len(onsets)), onsets])  # [element, event]
        last_mt = max(self.clock_mt[row, RAILS], *self.reached_mt, 1.0)
        self.curve_mt = np.linspace(0, _CURVE_MARGIN * last_mt, _CURVE_POINTS)

    @cached_property
    def states(self) -> list[StateRecord]:
        columns = {
            "code": [states.state_code(events) for events in states.STATES],
            "probability": states.state_probabilities(self.share, self.limit_share),
            "simulated_probability": self.simulated,
            "severity": states.severities(self.share, self.limit_share),
            "arrives_mt": states.by_state(self.onset_mt).max(axis=1),
        }
        rows = zip(*columns.values(), strict=True)
        return [StateRecord.model_validate(dict(zip(columns, row, strict=True))) for row in rows]

    def arrivals(self) -> list[Arrival]:
        tonnages = np.unique(self.onset_mt)
        return [
            Arrival(
                code=states.state_code((self.onset_mt <= tonnage).sum(axis=1) - 1),
                tonnage_mt=tonnage,
                after_mt=step,
            )
            for tonnage, step in zip(tonnages, np.diff(tonnages, prepend=0), strict=True)
        ]

    def element(self, position: int, asked_count: float | None) -> ElementRecord:
        element, law = self.line.elements[position], self.line.laws[position][self.row]
        limit_per_km = element.limit_share * element.population
        asked_count = limit_per_km if asked_count is None else asked_count
        exact = states.event_probabilities(self.share, self.limit_share)[position]
        simulated = np.bincount(states.STATES[:, position], self.simulated)
        return ElementRecord(
            element=element.name,
            law=self._law(position),
            within_law_range=not self.line.outside_range(self.clock_mt, self.clock_mt)[self.row, position],
            share=self.share[position],
            count_per_km=self.share[position] * element.population,
            limit_share=element.limit_share,
            limit_per_km=limit_per_km,
            events=[
                EventRecord(
                    event=event, probability=p, simulated_probability=q, count_per_km=p * element.population
                )
                for event, p, q in zip(states.EVENTS, exact, simulated, strict=True)
            ],
            first_failure_mt=self.onset_mt[position, 1],
            limit_mt=self.onset_mt[position, 2],
            asked_count_per_km=asked_count,
            asked_count_mt=law.tonnage_mt(asked_count / element.population) + self.renewed_mt[position],
            due_share=element.due_share,
            reached_mt=self.reached_mt[position],
            weight=element.weight,
            curve=law.share(np.maximum(0, self.curve_mt - self.renewed_mt[position])).tolist(),
        )

    def _law(self, position: int) -> LawRecord:
        law = self.line.laws[position][self.row]
        family, centre, spread = int(law.family), float(law.centre_mt), float(law.spread)
        return LawRecord(
            law=FAMILIES[family],
            mean=centre if family in (NORMAL, EXPONENTIAL) else None,
            sd=spread if family == NORMAL else None,
            shape=spread if family == WEIBULL else None,
            scale=centre if family == WEIBULL else None,
            offset=float(law.offset),
            from_mt=float(law.from_mt),
            to_mt=float(law.to_mt) if np.isfinite(law.to_mt) else None,
            source=SOURCES[self.line.law_sources[position][self.row]],
        )
