"""Flat tables: filtered, sorted, paged, and written as JSON, CSV or GeoJSON."""

import operator
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from fastapi import Depends, Query, Request, Response

from api.http.answers import download, json_answer
from api.http.context import MOST_OFFSET, MOST_ROWS
from renewal.messages import InputError, listed
from renewal.reports.tables import csv_bytes

Features = Callable[[pd.DataFrame], dict[str, Any]]

_CSV, _GEOJSON = "text/csv", "application/geo+json"
OTHER_FORMATS: dict[int | str, dict[str, Any]] = {200: {"content": {_CSV: {}, _GEOJSON: {}}}}
_DEFAULT_ROWS = 1000
_CONDITION = re.compile(r"(\w+)(:|<=|>=|<|>)(.*)", re.DOTALL)
_COMPARISONS = {":": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_FLAGS = {"true": 1, "false": 0}


@dataclass
class _TableQuery:
    request: Request
    format: Annotated[
        Literal["json", "csv", "geojson"] | None, Query(description="Default: by Accept, else json")
    ] = None
    filter: Annotated[
        list[str] | None,
        Query(
            max_length=200,
            description="`column:value`, or with `<`, `<=`, `>`, `>=`. Repeat it for a choice of values",
        ),
    ] = None
    search: Annotated[str, Query(max_length=200, description="Part of any text cell")] = ""
    sort: Annotated[str, Query(description="Columns, by commas; `-column` for descending order")] = ""
    columns: Annotated[str, Query(description="Only these, by commas")] = ""
    limit: Annotated[
        int | None, Query(ge=1, le=MOST_ROWS, description="Default: 1000 as JSON, all rows otherwise")
    ] = None
    offset: Annotated[int, Query(ge=0, lt=MOST_OFFSET)] = 0

    def answer(self, name: str, table: pd.DataFrame, features: Features | None = None) -> Response:
        form = self.format or self._accepted()
        limit = self.limit or (_DEFAULT_ROWS if form == "json" else len(table))
        table = _sorted(_searched(_filtered(table, self.filter or []), self.search), self.sort)
        rows = table.iloc[self.offset : self.offset + limit]
        if self.columns:
            rows = rows[[_known(table, column) for column in dict.fromkeys(self.columns.split(","))]]
        if form == "csv":
            return download(f"{name}.csv", csv_bytes(rows), _CSV)
        if form == "geojson":
            if features is None:
                raise InputError.of("service.no_geometry")
            return json_answer(features(rows), _GEOJSON)
        return json_answer(
            {"items": _records(rows), "total": len(table), "limit": limit, "offset": self.offset}
        )

    def _accepted(self) -> str:
        accept = self.request.headers.get("accept", "")
        return "csv" if accept.startswith(_CSV) else "geojson" if accept.startswith(_GEOJSON) else "json"


TableQuery = Annotated[_TableQuery, Depends()]


def _records(rows: pd.DataFrame) -> list[dict[str, Any]]:
    names = list(rows.columns)
    columns = [cells.astype(object).where(cells.notna(), None).tolist() for _, cells in rows.items()]
    return [dict(zip(names, cells, strict=True)) for cells in zip(*columns, strict=True)]


def _known(table: pd.DataFrame, column: str) -> str:
    if column not in table.columns:
        raise InputError.of("service.unknown_column", column=column, known=listed(table.columns, 60))
    return column


def _filtered(table: pd.DataFrame, conditions: list[str]) -> pd.DataFrame:
    alternatives: dict[object, list[pd.Series]] = defaultdict(list)
    for position, condition in enumerate(conditions):
        if not (parts := _CONDITION.fullmatch(condition)):
            raise InputError.of("service.bad_filter", text=condition)
        column, sign, text = parts.groups()
        cells = table[_known(table, column)]
        if pd.api.types.is_numeric_dtype(cells):
            matches = _COMPARISONS[sign](cells.astype(float), _number(text, condition))
        else:
            matches = _COMPARISONS[sign](cells.fillna("").astype(str), text)
        alternatives[column if sign == ":" else position].append(matches)
    if not alternatives:
        return table
    kept = np.all([np.any(matches, axis=0) for matches in alternatives.values()], axis=0)
    return table.loc[kept]


def _number(text: str, condition: str) -> float:
    try:
        return float(_FLAGS.get(text, text))
    except ValueError:
        raise InputError.of("service.bad_filter", text=condition) from None


def _searched(table: pd.DataFrame, text: str) -> pd.DataFrame:
    if not text:
        return table
    wanted, found = text.casefold(), np.zeros(len(table), bool)
    for _, cells in table.select_dtypes(exclude=["number", "bool"]).items():
        found |= np.array([isinstance(cell, str) and wanted in cell.casefold() for cell in cells], bool)
    return table.loc[found]


def _sorted(table: pd.DataFrame, order: str) -> pd.DataFrame:
    if not order:
        return table
    rising = {_known(table, key.removeprefix("-")): not key.startswith("-") for key in order.split(",")}
    return table.sort_values(list(rising), ascending=list(rising.values()), kind="stable")
