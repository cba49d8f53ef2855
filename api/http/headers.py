"""Headers that every answer carries: ETags, and what a browser may do with it."""

import hashlib
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_STRICT = "base-uri 'none'; object-src 'none'; frame-ancestors 'none'; form-action 'self'"
PAGE_POLICY = f"default-src 'self'; img-src 'self' data:; {_STRICT}"
# A document holds users' text: it may draw itself, but neither run nor fetch anything.
DOCUMENT_POLICY = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; {_STRICT}"
_SWAGGER_POLICY = f"default-src 'self' 'unsafe-inline'; img-src 'self' data:; {_STRICT}"


@dataclass(frozen=True)
class BrowserHeaders:
    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                policy = _SWAGGER_POLICY if scope["path"] == "/docs" else PAGE_POLICY
                headers.setdefault("Content-Security-Policy", policy)
                headers["X-Content-Type-Options"] = "nosniff"
                headers["Referrer-Policy"] = "same-origin"
                headers["Cache-Control"] = "private, no-cache"
            await send(message)

        await self.app(scope, receive, with_headers)


@dataclass(frozen=True)
class ETags:
    """Tags each answer to a GET by its content, and answers 304 where the client has it already."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "GET" or not scope["path"].startswith(("/v1", "/messages")):
            return await self.app(scope, receive, send)
        start: Message = {}
        parts: list[bytes] = []

        async def collect(message: Message) -> None:
            if message["type"] == "http.response.start":
                start.update(message)
            else:
                parts.append(message.get("body", b""))

        await self.app(scope, receive, collect)
        body = b"".join(parts)
        if start["status"] == 200:
            # Weak, because the same content may be sent compressed or not.
            tag = f'"{hashlib.sha256(body).hexdigest()[:32]}"'
            headers = MutableHeaders(scope=start)
            headers["ETag"] = f"W/{tag}"
            headers.add_vary_header("Accept, Accept-Language")
            known = Headers(scope=scope).get("if-none-match", "")
            if tag in known or known == "*":
                start["status"], body = 304, b""
                del headers["content-length"], headers["content-type"]
        await send(start)
        return await send({"type": "http.response.body", "body": body})
