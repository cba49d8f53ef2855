"""Applying a passport to the register."""

import re
from typing import Any

import numpy as np
import pandas as pd

from renewal.inputs.catalogue import catalogue
from renewal.inputs.names import word_key
from renewal.inputs.project import Table
from renewal.messages import Notices, listed
from renewal.water.choices import choice_named
from renewal.water.passports.schema import Factor, Passport, Scale, band_limits
from solver_models.arrays import Flags, Floats, Integers

AGE_COLUMN = "age_years"
FLAG_NAMES = ("no", "yes")
_BETWEEN_FINDINGS = re.compile(r"[;,+|\n]")


class Facts:
    """The register as a passport sees it in one year. A value that was filled in counts as unknown."""

    def __init__(self, sections: Table, year: int) -> None:
        self.sections, self._year = sections, year
        self._named: dict[str, tuple[Integers, list[set[str]]]] = {}

    def numbers(self, column: str) -> Floats:
        if column == AGE_COLUMN:
            return self._year - self.numbers("year_laid")
        return np.where(self.sections.filled.get(column, False), np.nan, self.sections.numbers(column))

    def findings(self, column: str) -> tuple[Integers, list[set[str]]]:
        """Which distinct cell each section has, and the keys of what each such cell names."""
        if column not in self._named:
            if catalogue()["sections"].columns[column].type == "flag":
                cells = np.array(FLAG_NAMES, object)[self.sections.numbers(column, 0).astype(int)]
            else:
                cells = self.sections.texts(column)
            codes, distinct = pd.factorize(cells)
            self._named[column] = codes, [_keys_in(column, cell) for cell in distinct]
        return self._named[column]

    def holds(self, column: str, names: list[str]) -> Flags:
        codes, cells = self.findings(column)
        wanted = {value_key(column, name) for name in names}
        return np.array([bool(cell & wanted) for cell in cells])[codes]

    def meets(self, scale: Scale) -> Flags:
        met = np.ones(len(self.sections), bool)
        for column, names in scale.when.items():
            met &= self.holds(column, names)
        return met

    def points(self, scale: Scale) -> Floats:
        """[section]: NaN where the scale says nothing; of several findings the worst counts."""
        if scale.bands:
            band = np.searchsorted(band_limits(scale.bands), self.numbers(scale.column))
            points = np.append(scale.points, np.nan)[band]
        else:
            by_value = [
                np.where(self.holds(scale.column, [name]), x, np.nan) for name, x in scale.values.items()
            ]
            points = np.fmax.reduce(by_value)
        return np.where(self.meets(scale), points, np.nan)


def scores(passport: Passport, facts: Facts) -> dict[str, Any]:
    """The columns of an assessment: the sum, its verdict, and the points factor by factor."""
    scored = {name: _factor_points(factor, facts) for name, factor in passport.factors.items()}
    total = np.sum([points for points, _ in scored.values()], axis=0)
    columns = {
        "passport_score": total,
        "factors_known": np.sum([known for _, known in scored.values()], axis=0),
    }
    if passport.verdicts:
        verdicts = np.array([*passport.verdicts.values(), ""], object)
        columns["verdict"] = verdicts[np.searchsorted(band_limits(passport.verdicts), total)]
    return columns | {f"points_{name}": points for name, (points, _) in scored.items()}


def report_unknown(passport: Passport, facts: Facts, notices: Notices) -> None:
    known = {name: _factor_points(factor, facts)[1] for name, factor in passport.factors.items()}
    if lacking := [f"{name} ({np.count_nonzero(~of)})" for name, of in known.items() if not of.all()]:
        notices.assume("water.unknown_factors", factors=listed(lacking, 20))


def thresholds(passport: Passport, facts: Facts) -> Floats:
    """[section]: the failure rate above which it is a candidate; NaN where the passport sets none."""
    none = np.full(len(facts.sections), np.nan)
    lowest: Floats = np.fmin.reduce([none, *map(facts.points, passport.thresholds)])
    return lowest


def report_unscored(passport: Passport, facts: Facts, notices: Notices) -> None:
    """Warn of findings for which the passport has no points, since they would otherwise pass for none."""
    scales = [scale for factor in passport.factors.values() for scale in factor.scales]
    for column in dict.fromkeys(scale.column for scale in scales if scale.values):
        spec = catalogue()["sections"].columns[column]
        if spec.type != "text" or not spec.values:
            continue
        known = dict.fromkeys(name for scale in scales if scale.column == column for name in scale.values)
        keys = {value_key(column, name) for name in known}
        codes, cells = facts.findings(column)
        strange = np.array([bool(cell - keys) for cell in cells])[codes]
        if strange.any():
            notices.warn(
                "water.unscored_findings",
                facts.sections.place(column, int(strange.argmax())),
                count=strange.sum(),
                cells=listed(pd.unique(facts.sections.texts(column)[strange]), 5),
                known=listed(known, 20),
            )


def _factor_points(factor: Factor, facts: Facts) -> tuple[Floats, Flags]:
    points = np.array([facts.points(scale) for scale in factor.scales])
    known = np.isfinite(points).any(axis=0)
    least = np.array([[scale.points.min()] for scale in factor.scales])
    most = np.array([[scale.points.max()] for scale in factor.scales])
    applies = np.array([facts.meets(scale) for scale in factor.scales])
    if factor.combine == "sum":
        total = np.where(np.isnan(points), applies * (least + most) / 2, points).sum(axis=0)
        return (total if factor.unknown is None else np.where(known, total, factor.unknown)), known
    unknown = (least.min() + most.max()) / 2 if factor.unknown is None else factor.unknown
    # Heavy traffic at an unknown distance still gets no fewer points than heavy traffic can.
    narrows = applies & np.array([[bool(scale.when)] for scale in factor.scales])
    floor = np.fmin.reduce(np.where(narrows, least, np.nan))
    ceiling = np.fmax.reduce(np.where(narrows, most, np.nan))
    return np.where(known, np.fmax.reduce(points), np.fmin(np.fmax(unknown, floor), ceiling)), known


def value_key(column: str, text: str) -> str:
    """Equal for every way of writing one value of a column."""
    return word_key(choice_named(column, text) or text)


def _keys_in(column: str, cell: str) -> set[str]:
    spec = catalogue()["sections"].columns[column]
    parts = _BETWEEN_FINDINGS.split(cell) if spec.type == "text" and spec.values else [cell]
    return {value_key(column, part) for part in parts} - {""}
