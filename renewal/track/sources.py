"""Which law each section follows: a given one, a fitted one, or that of km 131."""

from typing import Literal, get_args

import numpy as np
import pandas as pd

from renewal.inputs.project import Project, Table
from renewal.messages import Notices, listed
from renewal.track.elements import Element, published_law
from renewal.track.fitting import fit_laws
from renewal.track.laws import EXPONENTIAL, FAMILIES, NORMAL, WEIBULL, Laws
from solver_models.arrays import Flags, Floats, Integers

# Each takes precedence over those before it.
Source = Literal["published", "fitted_to_line", "given_for_line", "fitted", "given"]
SOURCES: tuple[Source, ...] = get_args(Source)
_PARAMETERS = {NORMAL: ("mean", "sd"), EXPONENTIAL: ("mean",), WEIBULL: ("shape", "scale")}


def section_laws(project: Project, element: Element, notices: Notices) -> tuple[Laws, Integers]:
    """[section]: the element's law, and its source as a position in `SOURCES`."""
    count = len(project.sections)
    published = _table_laws(Table(pd.DataFrame([published_law(element.name)])))
    laws, source = published[np.zeros(count, int)], np.zeros(count, int)

    def adopt(name: Source, sections: Integers, new: Laws) -> None:
        outranked = source[sections] < SOURCES.index(name)
        laws[sections[outranked]] = new[outranked]
        source[sections[outranked]] = SOURCES.index(name)

    if (table := project.tables.get("laws")) is not None:
        rows = np.flatnonzero(table.texts("element") == element.name)
        given, owner = _table_laws(table)[rows], _owners(project, table)[rows]
        given[_same(given, published)] = published  # which brings their range
        adopt("given", owner[owner >= 0], given[owner >= 0])
        for row in np.flatnonzero(owner < 0):
            adopt("given_for_line", np.arange(count), given[np.full(count, row)])
    if (table := project.tables.get("inspections")) is not None and table.has(element.name):
        owner, tonnage_mt = _owners(project, table), table.numbers("tonnage_mt")
        if element.reset_by_tamping:
            tonnage_mt = table.numbers("tonnage_since_tamping_mt", tonnage_mt)
        share = _inspected_shares(table, element, notices)
        seen = ~np.isnan(share)
        own = seen & (owner >= 0)
        fitted, found = fit_laws(owner[own], tonnage_mt[own], share[own], count)
        adopt("fitted", np.flatnonzero(found), fitted[found])
        pooled, found = fit_laws(np.zeros(seen.sum(), int), tonnage_mt[seen], share[seen], 1)
        if found[0]:
            adopt("fitted_to_line", np.arange(count), pooled[np.zeros(count, int)])
        unfitted = np.unique(owner[own & (source[owner] < SOURCES.index("fitted"))])
        if len(unfitted):
            names = listed(project.sections.texts("id")[unfitted], 5)
            notices.warn("track.not_fitted", table.place(element.name), count=len(unfitted), sections=names)
    return laws, source


def check_laws(table: Table, notices: Notices) -> None:
    """Every row must have its family's parameters and a rising range, and no law may be given twice."""
    laws = _table_laws(table)
    for row in np.flatnonzero(np.isnan(laws.centre_mt + laws.spread)).tolist():
        needed = listed(_PARAMETERS[laws.family[row]])
        notices.error(
            "track.law_incomplete", table.place("law", row), law=FAMILIES[laws.family[row]], needed=needed
        )
    for row in np.flatnonzero(laws.from_mt > laws.to_mt).tolist():
        notices.error("track.range_reversed", table.place("to_mt", row))
    keys = pd.DataFrame({"section": table.texts("section"), "element": table.texts("element")})
    for row in np.flatnonzero(keys.duplicated()).tolist():
        notices.error("track.law_twice", table.place("element", row), element=keys["element"][row])


def _table_laws(table: Table) -> Laws:
    family = pd.Index(FAMILIES).get_indexer(pd.Index(table.texts("law")))
    mean, scale = table.numbers("mean"), table.numbers("scale")
    return Laws(
        family=family,
        centre_mt=np.choose(family, [mean, table.numbers("mean", scale), scale]),
        spread=np.choose(family, [table.numbers("sd"), np.ones(len(table)), table.numbers("shape")]),
        offset=table.numbers("offset", 0),
        from_mt=table.numbers("from_mt", 0),
        to_mt=table.numbers("to_mt", np.inf),
    )


def _same(given: Laws, published: Laws) -> Flags:
    """Which of the laws are copies of the published one with no range of their own."""
    equal = [
        getattr(given, key) == getattr(published, key) for key in ("family", "centre_mt", "spread", "offset")
    ]
    same: Flags = np.all(equal, axis=0) & (given.from_mt == 0) & np.isinf(given.to_mt)
    return same


def _owners(project: Project, table: Table) -> Integers:
    """[row]: the position of its section; −1 for the whole line."""
    return pd.Index(project.sections.texts("id")).get_indexer(pd.Index(table.texts("section")))


def _inspected_shares(table: Table, element: Element, notices: Notices) -> Floats:
    counts = table.numbers(element.name)
    for row in np.flatnonzero(counts > element.population)[:10]:
        place = table.place(element.name, row)
        notices.error("track.count_too_high", place, count=counts[row], population=float(element.population))
    return counts / element.population
