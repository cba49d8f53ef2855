"""Errors, warnings and assumptions, kept as data so that they can be shown in either language."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

from renewal.messages.texts import Language, Value, translate

Level = Literal["error", "warning", "assumption"]


class Place(NamedTuple):
    """Where in the user's files: the row as their editor numbers it, the column as they headed it."""

    file: str | None = None
    row: int | None = None
    column: str | None = None


NOWHERE = Place()


class Notice(BaseModel):
    """One error, warning or assumption."""

    model_config = ConfigDict(frozen=True)

    level: Level
    code: str
    values: dict[str, Value] = {}
    file: str | None = None
    row: int | None = None
    column: str | None = None

    def text(self, language: Language = "en") -> str:
        """The place, then the message."""
        place = [self.file] if self.file else []
        if self.row is not None:
            place.append(translate("common.row", language, row=self.row))
        if self.column:
            place.append(translate("common.column", language, column=self.column))
        message = translate(self.code, language, **self.values)
        return f"{', '.join(place)}: {message}" if place else message


class InputError(ValueError):
    """Input that cannot be used. `notices` holds every problem found, not only the first."""

    def __init__(self, notices: Iterable[Notice]) -> None:
        self.notices = tuple(notices)
        super().__init__(self.notices)

    def __str__(self) -> str:
        return "\n".join(notice.text() for notice in self.notices if notice.level == "error")

    @classmethod
    def of(cls, code: str, place: Place = NOWHERE, /, **values: Any) -> "InputError":
        """An error with a single cause."""
        return cls([_notice("error", code, place, values)])


class Notices:
    """Collects notices, so that all problems are reported together."""

    def __init__(self, earlier: Iterable[Notice] = ()) -> None:
        self._notices = list(earlier)

    def __iter__(self) -> Iterator[Notice]:
        return iter(self._notices)

    def extend(self, notices: Iterable[Notice]) -> None:
        self._notices.extend(notices)

    def error(self, code: str, place: Place = NOWHERE, /, **values: Any) -> None:
        self._notices.append(_notice("error", code, place, values))

    def warn(self, code: str, place: Place = NOWHERE, /, **values: Any) -> None:
        self._notices.append(_notice("warning", code, place, values))

    def assume(self, code: str, place: Place = NOWHERE, /, **values: Any) -> None:
        self._notices.append(_notice("assumption", code, place, values))

    @property
    def has_errors(self) -> bool:
        return any(notice.level == "error" for notice in self._notices)

    def raise_errors(self) -> None:
        if self.has_errors:
            raise InputError(self._notices)


def listed(names: Iterable[object], most: int = 10) -> str:
    """Names for a message: the first few, and how many more there are."""
    every = list(names)
    shown = ", ".join(map(str, every[:most]))
    return shown if len(every) <= most else f"{shown} … (+{len(every) - most})"


def _notice(level: Level, code: str, place: Place, values: dict[str, Any]) -> Notice:
    # NumPy integers would otherwise be validated into floats, and a year shown as "2,027".
    plain = {key: value.item() if hasattr(value, "item") else value for key, value in values.items()}
    return Notice(level=level, code=code, values=plain, file=place.file, row=place.row, column=place.column)
