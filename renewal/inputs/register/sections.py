"""The register made whole: ids, attributes, and the years and diameters that it lacks."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from renewal.inputs.cells.columns import is_empty
from renewal.inputs.project import Table
from renewal.inputs.register.references import resolved
from renewal.inputs.reporting import quoted, report_rows
from renewal.messages import Notices, listed
from solver_models.arrays import Flags, Floats, Texts

# Sections are alike if they agree in these columns; the first list that finds any is used.
_LIKENESS = {
    "diameter_mm": (["street", "material"], ["material"], []),
    "year_laid": (["street", "material"], ["material", "diameter_mm"], ["material"], ["diameter_mm"], []),
}
_ODD_DIAMETERS_MM = (10, 5000)
_LONG_SECTION_M, _MOST_MEDIANS = 10_000, 200


def with_ids(table: Table, notices: Notices) -> Table:
    """A row without an id takes its position, counted from 1."""
    ids = table.texts("id")
    empty = ids == ""
    if not empty.any():
        return table
    notices.assume("inputs.ids_numbered", table.place(), count=empty.sum())
    return table.with_columns(id=distinct_names(ids, (np.arange(len(ids)) + 1).astype(str).astype(object)))


def distinct_names(given: Texts, wanted: Texts) -> Texts:
    """`given`, with each gap filled from `wanted`, and numbered where that name is taken."""
    if not (given == "").any():
        return given
    names, taken, last = given.copy(), set(given.tolist()), dict[str, int]()
    for row in np.flatnonzero(given == "").tolist():
        name = stem = wanted[row]
        while name in taken and stem:
            last[stem] = last.get(stem, 1) + 1
            name = f"{stem} ({last[stem]})"
        names[row] = name
        taken.add(name)
    return names


def with_attributes(sections: Table, attributes: Table, notices: Notices) -> Table:
    """A filled cell of the attributes replaces the section's own."""
    ids, place = sections.texts("id"), attributes.place("id")
    names, unknown = resolved(attributes.texts("id"), ids, place, notices)
    if unknown.any():
        notices.warn(
            "inputs.attributes_unmatched",
            place,
            count=unknown.sum(),
            names=listed(map(quoted, names[unknown])),
        )
    row_of = {name: row for row, name in enumerate(names.tolist())}
    rows = np.array([row_of.get(name, -1) for name in ids.tolist()])
    if (rows < 0).any():
        notices.warn(
            "inputs.attributes_lacking",
            place,
            count=(rows < 0).sum(),
            names=listed(map(quoted, ids[rows < 0])),
        )
    joined, filled = {}, dict(sections.filled)
    for column in attributes.frame.columns.drop("id"):
        given = attributes.frame[column].to_numpy()[rows]
        own = sections.texts(column) if given.dtype == object else sections.numbers(column)
        taken = (rows >= 0) & ~is_empty(given)
        joined[column] = np.where(taken, given, own)
        assumed = attributes.filled[column][rows] if column in attributes.filled else False
        filled[column] = np.where(taken, assumed, filled.get(column, False))
    return replace(sections.with_columns(**joined), filled=filled)


def with_relaying(sections: Table, first_year: int, notices: Notices) -> Table:
    """`year_relaid` folded into `year_laid`. A relaying that is only planned does not count."""
    if not sections.has("year_relaid"):
        return sections
    laid, relaid = sections.numbers("year_laid"), sections.numbers("year_relaid")
    planned = relaid >= first_year
    later = (relaid < first_year) & ~(relaid <= laid)
    notices.assume("inputs.relaid", sections.place("year_relaid"), count=later.sum(), planned=planned.sum())
    sections = sections.with_columns(year_laid=np.where(later, relaid, laid))
    filled = {name: marks for name, marks in sections.filled.items() if name != "year_relaid"}
    if "year_laid" in filled:
        filled["year_laid"] = filled["year_laid"] & ~later
    return replace(sections, frame=sections.frame.drop(columns="year_relaid"), filled=filled)


def check_pipes(sections: Table, first_year: int, notices: Notices) -> None:
    ids, years, diameters = (
        sections.texts("id"),
        sections.numbers("year_laid"),
        sections.numbers("diameter_mm"),
    )
    future = years > max(first_year, date.today().year)
    report_rows(
        notices,
        "inputs.future_year",
        sections,
        "year_laid",
        future,
        lambda row: {"section": quoted(ids[row]), "year": int(years[row]), "first_year": first_year},
    )
    odd = (diameters > 0) & ((diameters < _ODD_DIAMETERS_MM[0]) | (diameters > _ODD_DIAMETERS_MM[1]))
    for code, column, doubtful in (
        ("inputs.laid_after_start", "year_laid", ~future & (years > first_year)),
        ("inputs.odd_diameters", "diameter_mm", odd & (not odd.all())),
        ("inputs.odd_lengths", "length_m", _is_outlying(sections.numbers("length_m"))),
    ):
        if doubtful.any():
            rows = np.flatnonzero(doubtful)
            shown = listed(
                f"{quoted(ids[row])} ({sections.frame[column].iat[row]:g})" for row in rows.tolist()
            )
            notices.warn(code, sections.place(column, int(rows[0])), count=len(rows), sections=shown)
    if not (diameters > 0).any() and not any(
        notice.column == sections.place("diameter_mm").column for notice in notices
    ):
        notices.error("inputs.no_diameters", sections.place())


def _is_outlying(length_m: Floats) -> Flags:
    known = length_m[length_m > 0]
    return length_m > max(_LONG_SECTION_M, _MOST_MEDIANS * float(np.median(known)) if len(known) else 0)


def with_gaps_filled(sections: Table, notices: Notices) -> Table:
    """A section with its own failure rate needs no year, and keeps that rate while it has none."""
    diameters = sections.numbers("diameter_mm")
    sections = sections.with_columns(diameter_mm=np.where(diameters > 0, diameters, np.nan))
    sections = _filled(sections, "diameter_mm", np.ones(len(sections), bool), notices)
    return _filled(sections, "year_laid", np.isnan(sections.numbers("failure_rate_per_km_year")), notices)


def _filled(sections: Table, column: str, needed: Flags, notices: Notices) -> Table:
    known = sections.numbers(column)
    gaps = np.isnan(known) & needed
    if not gaps.any() or np.isnan(known).all():
        return sections
    values = known.copy()
    for likeness in _LIKENESS[column]:
        if all(map(sections.has, likeness)):
            values = np.where(gaps & np.isnan(values), _medians(sections, known, likeness), values)
    rows = np.flatnonzero(gaps)
    ids = sections.texts("id")
    shown = listed(f"{quoted(ids[row])} ({values[row]:g})" for row in rows.tolist())
    notices.assume(
        "inputs.filled_from_like", sections.place(column, int(rows[0])), count=len(rows), sections=shown
    )
    filled = {**sections.filled, column: gaps | sections.filled.get(column, False)}
    return replace(sections.with_columns(**{column: values}), filled=filled)


def _medians(sections: Table, known: Floats, likeness: list[str]) -> Floats:
    """[section]: the lower median of its like, so that the value is one that the register has."""
    keys = [sections.frame[name].replace("", None) for name in likeness] or [
        pd.Series(0, sections.frame.index)
    ]
    groups = pd.Series(known).groupby(keys, sort=False)
    if not groups.ngroups:
        return np.full(len(known), np.nan)
    return groups.transform("quantile", 0.5, interpolation="lower").to_numpy(float)
