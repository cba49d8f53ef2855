"""The language of a request, and notices in it."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, cast

from fastapi import Depends, Query, Request
from pydantic import BaseModel, Field

from renewal.messages import LANGUAGES, Language, Notice, translate
from renewal.messages.notices import Level
from renewal.messages.texts import Value


class ShownNotice(BaseModel):
    """An error, warning or assumption in the language asked for."""

    level: Level
    code: str
    values: dict[str, Value]
    file: str | None
    row: int | None
    column: str | None
    text: str = Field(description="The place, then the message")
    message: str = Field(description="What is wrong and what to do, without the place")


def language_of(request: Request) -> Language:
    """`?language=`, else the first that we speak in Accept-Language."""
    accepted = request.headers.get("accept-language", "").lower().split(",")
    wishes = [request.query_params.get("language"), *(tag.strip()[:2] for tag in accepted)]
    return cast(Language, next((wish for wish in wishes if wish in LANGUAGES), "en"))


async def _asked_language(
    request: Request,
    language: Annotated[Language | None, Query(description="Default: by Accept-Language, else en")] = None,
) -> Language:
    return language or language_of(request)


AskedLanguage = Annotated[Language, Depends(_asked_language)]


def shown(notices: Iterable[Notice | Mapping[str, Any]], language: Language) -> list[ShownNotice]:
    return [_shown(readable(Notice.model_validate(notice)), language) for notice in notices]


def localised(record: BaseModel, language: Language) -> dict[str, Any]:
    """A record as JSON data, with text beside the notices in its lists."""
    data = record.model_dump(mode="json")
    for key, value in record:
        if isinstance(value, list | tuple) and value and isinstance(value[0], Notice):
            data[key] = [notice.model_dump() for notice in shown(value, language)]
    return data


def readable(notice: Notice) -> Notice:
    """A stored notice may come from a release whose catalogue differed."""
    try:
        notice.text()
    except (KeyError, OSError):
        values = {"code": notice.code, "values": str(notice.values)}
        return notice.model_copy(update={"code": "service.retired_message", "values": values})
    return notice


def _shown(notice: Notice, language: Language) -> ShownNotice:
    message = translate(notice.code, language, **notice.values)
    return ShownNotice(**dict(notice), text=notice.text(language), message=message)
