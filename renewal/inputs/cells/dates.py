"""Years and dates in the ways that registers hold them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from renewal.inputs.cells.faults import CellError
from renewal.inputs.cells.numbers import parse_number
from renewal.inputs.files.grid import Cell

FIRST_YEAR, LAST_YEAR = 1700, 2200
_EXCEL_EPOCH = datetime(1899, 12, 30)
# Below this (the year 1927) a number is likelier to be a mistyped year than Excel's count of days.
_SERIALS = (10_000, 110_000)
_LONGEST = 60
# How a zero is shown in a column of dates.
ZEROS: tuple[Cell, ...] = (0.0, "0", "0.0", "0,0", "00:00:00", "00.01.1900", "1/0/1900", "0000-00-00")
_ZERO_DAYS = {_EXCEL_EPOCH, datetime(1899, 12, 31)}
_STAND_IN = datetime(1900, 1, 1)
_YEAR_WORD = re.compile(r"(?<=\d)\s*(?:года?|гг?|year|yr)\b\.?", re.IGNORECASE)
_TIME = re.compile(
    r"(?:,?\s+|T)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?\s*(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_PARTS = re.compile(r"(\d{1,4})([./\- ]) ?(\d{1,4})(?:\2 ?(\d{1,4}))?\.?", re.ASCII)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)", re.ASCII)
_MONTH_WORD = re.compile(r"[^\W\d_]{3,}")
_ENGLISH_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_RUSSIAN_MONTHS = ("янв", "фев", "мар", "апр", "май", "июн", "июл", "авг", "сен", "окт", "ноя", "дек")
_MONTHS = {"мая": 5} | {
    name: number for names in (_ENGLISH_MONTHS, _RUSSIAN_MONTHS) for number, name in enumerate(names, 1)
}


class Moment(NamedTuple):
    """The readings of a cell; one is None where that order gives no date."""

    day_first: datetime | None
    month_first: datetime | None
    remark: str = ""  # the code of what was assumed
    dotted: bool = False
    is_bare_year: bool = False

    @property
    def year(self) -> int:
        return next(reading.year for reading in self[:2] if reading)


def parse_moment(cell: Cell) -> Moment:
    """A bare year stands for its middle."""
    try:
        moment = _parse(cell)
    except (ValueError, OverflowError):
        moment = Moment(None, None)
    if not (moment.day_first or moment.month_first) or not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise CellError("inputs.not_a_date")
    return moment


class Years(NamedTuple):
    """By the key of each moment."""

    values: dict[int, int]
    restored: list[int]  # years that a spreadsheet showed as dates
    doubtful: list[int]


def years_of(moments: Mapping[int, Moment]) -> Years:
    """In a cell formatted as a date, Excel shows 1986 as its 1986th day, 8 June 1905.

    That is undone only where the column has no other dates, for pipes were laid in 1905 too.
    """
    given = {key: moment for key, moment in moments.items() if _ZERO_DAYS.isdisjoint(moment[:2])}
    values = {key: moment.year for key, moment in given.items()}
    dated = {key: moment for key, moment in given.items() if not moment.is_bare_year}
    shown = {key: years for key, moment in dated.items() if (years := _years_shown_as(moment))}
    if len(shown) == len(dated) and all(len(years) == 1 for years in shown.values()):
        return Years(values | {key: min(years) for key, years in shown.items()}, list(shown), [])
    return Years(
        values, [], [key for key, moment in dated.items() if key in shown or _STAND_IN in moment[:2]]
    )


def _years_shown_as(moment: Moment) -> set[int]:
    readings = moment[:1] if moment.dotted else moment[:2]
    days = {(reading - _EXCEL_EPOCH).days for reading in readings if reading}
    return {day for day in days if _STAND_IN.year <= day <= date.today().year}


def _parse(cell: Cell) -> Moment:
    if isinstance(cell, datetime):
        return Moment(cell, cell)
    if isinstance(cell, float):
        return _from_number(cell)
    if len(cell) > _LONGEST:
        raise ValueError(cell)
    text, clock = _without_time(_YEAR_WORD.sub("", " ".join(cell.split())).strip())
    if month := _MONTH_WORD.search(text):
        return _with_month_name(text, _MONTHS.get(month[0][:3].lower(), 0), clock)
    parts = _PARTS.fullmatch(text)
    if parts and parts[4]:
        return _from_three(parts[1], parts[3], parts[4], clock)._replace(dotted=parts[2] == ".")
    if parts and len(parts[1]) <= 2 and len(parts[3]) == 4:
        return _certain(datetime(int(parts[3]), int(parts[1]), 15))
    if parts and len(parts[1]) == 4 and parts[2] in "-/":
        return _certain(datetime(int(parts[1]), int(parts[3]), 15))
    number = parse_number(text, {})
    return _from_number(round(number.value * 1000) if number.doubtful else number.value)


def _certain(moment: datetime, remark: str = "") -> Moment:
    return Moment(moment, moment, remark)


def _from_number(number: float) -> Moment:
    if _SERIALS[0] <= number < _SERIALS[1]:
        return _certain(_EXCEL_EPOCH + timedelta(seconds=round(number * 86400)), "inputs.excel_serials")
    if number != int(number):
        raise ValueError(number)
    if compact := _COMPACT.fullmatch(str(int(number))):
        return _certain(datetime(int(compact[1]), int(compact[2]), int(compact[3])))
    return _certain(datetime(int(number), 7, 2))._replace(is_bare_year=True)


def _without_time(text: str) -> tuple[str, timedelta]:
    found = _TIME.search(text)
    if found is None:
        return text, timedelta()
    hour = int(found[1])
    if found[4]:
        hour = hour % 12 + 12 * (found[4].lower() == "pm")
    clock = datetime(2000, 1, 1, hour, int(found[2]), int(found[3] or 0))
    return text[: found.start()], clock - datetime(2000, 1, 1)


def _with_month_name(text: str, month: int, clock: timedelta) -> Moment:
    numbers = re.findall(r"\d+", text, re.ASCII)
    if len(numbers) == 2 and len(numbers[0]) == 4:
        numbers.reverse()
    day, written_year = numbers if len(numbers) > 1 else ("15", *numbers)
    year, remark = _full_year(written_year)
    return _certain(datetime(year, month, int(day)) + clock, remark)


def _from_three(first: str, second: str, third: str, clock: timedelta) -> Moment:
    if len(first) == 4:
        return _certain(datetime(int(first), int(second), int(third)) + clock)
    year, remark = _full_year(third)
    readings: list[datetime | None] = [None, None]
    for order, (day, month) in enumerate([(first, second), (second, first)]):
        with suppress(ValueError):
            readings[order] = datetime(year, int(month), int(day)) + clock
    return Moment(readings[0], readings[1], remark)


def _full_year(text: str) -> tuple[int, str]:
    """Two digits mean the latest such year that is not in the future."""
    if len(text) != 2:
        return int(text), ""
    now = date.today().year
    return now - (now - int(text)) % 100, "inputs.short_years"
