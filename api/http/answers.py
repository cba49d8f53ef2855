"""Answers that the framework does not check and encode a second time."""

from urllib.parse import quote

from fastapi import Response
from pydantic_core import to_json

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def encoded(content: object) -> bytes:
    return to_json(content, inf_nan_mode="null")


def json_answer(content: object, media_type: str = "application/json") -> Response:
    """Bytes are taken to be JSON already."""
    return Response(content if isinstance(content, bytes) else encoded(content), media_type=media_type)


def download(name: str, content: bytes, media_type: str) -> Response:
    escaped = quote(name, safe="")
    parameter = f'filename="{name}"' if escaped == name else f"filename*=UTF-8''{escaped}"
    return Response(
        content, media_type=media_type, headers={"Content-Disposition": f"attachment; {parameter}"}
    )
