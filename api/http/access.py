"""Who may ask what. It is decided before any of a request's body is read."""

from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

from fastapi import Request
from sqlalchemy.exc import OperationalError
from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.http.problems import Refusal, problem_response
from api.settings import BYTES_PER_MB, Settings
from api.store.keys import Keys

MOST_JSON_MB = 10
_UPLOAD_PATH = "/v1/networks"
_STORES_NOTHING = "/v1/test-plans"


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


@dataclass(frozen=True)
class Gate:
    """Refuses foreign pages, missing keys and bodies that are too large."""

    app: ASGIApp
    settings: Settings
    keys: Keys
    on_loopback: bool

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request, path = Request(scope), scope["path"]
        most_mb = self.settings.max_upload_mb if path == _UPLOAD_PATH else MOST_JSON_MB
        try:
            if self.on_loopback:
                self._check_site(request)
            if path.startswith("/v1"):
                await run_in_threadpool(self._check_key, request)
            _check_size(int(request.headers.get("content-length", 0)), most_mb)
        except (Refusal, OperationalError) as error:
            return await (await problem_response(request, error))(scope, receive, send)
        return await self.app(scope, _counted(receive, most_mb), send)

    def _check_site(self, request: Request) -> None:
        """A foreign page can make a browser call loopback, by a form or by a name that it re-points."""
        host, origin = request.headers.get("host", "").lower(), request.headers.get("origin")
        name, allowed_hosts = _host_name(host), self.settings.allowed_hosts
        if not is_loopback(name) and name not in allowed_hosts:
            raise Refusal(403, "service.foreign_host", host=host)
        if origin is None or {"*", origin.lower()} & set(self.settings.cors_origins):
            return
        origin_host = origin.lower().partition("://")[2]
        if origin_host != host and _host_name(origin_host) not in allowed_hosts:
            raise Refusal(403, "service.foreign_origin", origin=origin)

    def _check_key(self, request: Request) -> None:
        request.state.keys_required = not self.on_loopback or self.keys.are_on()
        request.state.role = self.keys.role_of(_key(request)) if request.state.keys_required else "planner"
        if request.state.role is None:
            raise Refusal(401, "service.key_needed")
        only_reads = request.method in ("GET", "HEAD") or request.scope["path"].startswith(_STORES_NOTHING)
        if request.state.role != "planner" and not only_reads:
            raise Refusal(403, "service.key_reads_only")


def _host_name(host: str) -> str:
    try:
        return "" if "@" in host else urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


def _key(request: Request) -> str:
    scheme, _, key = request.headers.get("authorization", "").partition(" ")
    return key.strip() if scheme.lower() == "bearer" else request.headers.get("x-api-key", "")


def _check_size(size: int, most_mb: int) -> None:
    if size > most_mb * BYTES_PER_MB:
        raise Refusal(413, "service.body_too_large", most=most_mb)


def _counted(receive: Receive, most_mb: int) -> Receive:
    """A body sent in chunks does not say how long it is."""
    size = 0

    async def counting() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        _check_size(size, most_mb)
        return message

    return counting
