"""Every error as RFC 9457 problem details."""

import json
import logging
from collections.abc import Iterable, Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from sqlalchemy.exc import OperationalError, TimeoutError
from starlette.exceptions import HTTPException

from api.http.languages import ShownNotice, language_of, shown
from api.store.queries import BusyError, ConflictError, NotFoundError
from renewal.inputs.tables.surveys import Survey
from renewal.messages import InputError, Notice, Notices

log = logging.getLogger("renewal")

MEDIA_TYPE = "application/problem+json"
_RETRY_LATER = {"Retry-After": "10"}
_STATUSES: dict[type[InputError], int] = {NotFoundError: 404, ConflictError: 409, BusyError: 429}
_MOST_IN_DETAIL = 5
_MOST_FAULTS = 20


class Problem(BaseModel):
    type: str = "about:blank"
    title: str = Field(examples=["Unprocessable Entity"])
    status: int = Field(examples=[422])
    detail: str = Field(description="The first few errors, in the language asked for")
    code: str = Field(description="Of the first error", examples=["planning.no_budget"])
    notices: list[ShownNotice] = Field(description="Every error, with the warnings found on the way")
    survey: Survey | None = Field(None, description="For a refused upload: the headers found in its files")


class Refusal(HTTPException):
    """An `HTTPException`, which alone gets through the framework's reading of a body."""

    def __init__(self, status: int, code: str, /, **values: Any) -> None:
        super().__init__(status, headers={"WWW-Authenticate": "Bearer"} if status == 401 else None)
        self.notices = InputError.of(code, **values).notices


class UploadError(InputError):
    def __init__(self, notices: Iterable[Notice], survey: Survey) -> None:
        super().__init__(notices)
        self.survey = survey


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The `responses` of a route."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": HTTPStatus(status).phrase, "content": content} for status in statuses}


def add_handlers(app: FastAPI) -> None:
    for error in (
        InputError,
        HTTPException,
        RequestValidationError,
        OperationalError,
        TimeoutError,
        Exception,
    ):
        app.add_exception_handler(error, problem_response)


async def problem_response(request: Request, error: Exception) -> Response:
    status, found, headers = _classified(request, error)
    notices = shown(found, language_of(request))
    errors = [notice for notice in notices if notice.level == "error"]
    problem = Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        detail="\n".join(notice.text for notice in errors[:_MOST_IN_DETAIL]),
        code=errors[0].code,
        notices=notices,
        survey=error.survey if isinstance(error, UploadError) else None,
    )
    # Escaped to ASCII: the request that is quoted may have held text that is not valid Unicode.
    return Response(json.dumps(problem.model_dump(), default=str), status, headers, MEDIA_TYPE)


def _classified(request: Request, error: Exception) -> tuple[int, Iterable[Notice], Mapping[str, str] | None]:
    if isinstance(error, Refusal):
        return error.status_code, error.notices, error.headers
    if isinstance(error, InputError):
        is_too_large = any(notice.code == "inputs.too_large" for notice in error.notices)
        status = 413 if is_too_large else _STATUSES.get(type(error), 422)
        return status, error.notices, _RETRY_LATER if status == 429 else None
    notices = Notices()
    if isinstance(error, RequestValidationError):
        for fault in error.errors()[:_MOST_FAULTS]:
            notices.error("service.bad_request", where=".".join(map(str, fault["loc"])), reason=fault["msg"])
        return 422, notices, None
    if isinstance(error, HTTPException):
        notices.error("service.refused", method=request.method, path=request.url.path, reason=error.detail)
        return error.status_code, notices, error.headers
    if isinstance(error, OperationalError | TimeoutError):
        log.error("The database cannot be used: %s", error)
        notices.error("service.database_away")
        return 503, notices, _RETRY_LATER
    notices.error("service.internal_error")
    return 500, notices, {"Connection": "close"}  # as the server is about to
