"""Listening on an address."""

import socket

import uvicorn

from api.http.access import is_loopback
from api.http.app import create_app
from api.settings import Settings
from api.store.database import Database
from api.store.keys import Keys
from renewal.messages import InputError

_FINISH_REQUESTS_S = 5


class Server:
    """Holds its port from the moment it is made, and answers once `run` is called."""

    def __init__(self, settings: Settings, database: Database, host: str, port: int) -> None:
        if not is_loopback(host) and not any(key.revoked_at is None for key in Keys(database).every()):
            raise InputError.of("service.keys_needed_to_listen", host=host)
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            self._socket = socket.create_server((host, port), family=family, backlog=1024)
        except OSError as error:
            raise InputError.of("service.cannot_listen", host=host, port=port, reason=str(error)) from None
        # Accepted connections inherit it; without it a small answer waits 40 ms for an acknowledgement.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        shown_host = f"[{host}]" if family == socket.AF_INET6 else host
        self.url = f"http://{shown_host}:{self._socket.getsockname()[1]}"
        self._app = create_app(settings, database, on_loopback=is_loopback(host))

    def run(self) -> None:
        """Until Ctrl-C or SIGTERM, which is then raised again for the caller."""
        config = uvicorn.Config(
            self._app,
            log_level="warning",
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=_FINISH_REQUESTS_S,
        )
        uvicorn.Server(config).run([self._socket])
