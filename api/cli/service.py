"""`renewal serve`, `renewal worker` and `renewal keys`."""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.shared import LanguageChoice, LanguageOption, Screen, screen_for

if TYPE_CHECKING:
    from api.settings import Settings
    from api.store.database import Database
    from api.store.keys import Keys


class RoleChoice(StrEnum):
    read = "read"
    planner = "planner"


KeyName = Annotated[str, typer.Argument(metavar="NAME", help="Who or what holds the key.")]


def register(app: typer.Typer) -> None:
    app.command()(serve)
    app.command()(worker)
    keys = typer.Typer(help="Manage the service's API keys.", no_args_is_help=True)
    keys.command("create")(create_key)
    keys.command("list")(list_keys)
    keys.command("revoke")(revoke_key)
    keys.command("off")(keys_off)
    app.add_typer(keys, name="keys")


def serve(
    port: Annotated[
        int, typer.Option(min=0, max=65535, envvar="RENEWAL_PORT", help="0 takes a free one.")
    ] = 8000,
    host: Annotated[
        str, typer.Option(envvar="RENEWAL_HOST", help="Any address but loopback needs API keys.")
    ] = "127.0.0.1",
    with_worker: Annotated[bool, typer.Option("--worker/--no-worker", help="Also solve jobs here.")] = True,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Start the API, the dashboard and a worker."""
    with screen_for(language) as screen, _until_stopped():
        from api.http.server import Server
        from api.jobs.worker import running_worker

        settings, database = _open()
        server = Server(settings, database, host, port)
        with running_worker(settings, database) if with_worker else nullcontext():
            screen.say("service.data_kept", place=database.place)
            screen.say("service.serving", url=server.url)
            server.run()


def worker(language: LanguageOption = LanguageChoice.en) -> None:
    """Solve the jobs of the service at RENEWAL_DATABASE_URL."""
    with screen_for(language) as screen, _until_stopped():
        from api.jobs.worker import running_worker

        settings, database = _open()
        with running_worker(settings, database):
            screen.say("service.data_kept", place=database.place)
            screen.say("service.working")
            while True:
                time.sleep(1)


def create_key(
    name: KeyName,
    role: Annotated[
        RoleChoice, typer.Option(help="A planner may also upload, plan and delete.")
    ] = RoleChoice.read,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Print a new key. From the first key on, every request under /v1 needs one."""
    with screen_for(language):
        typer.echo(_keys().create(name, role.value))
        Screen(language, stderr=True).say("service.key_created")


def list_keys(language: LanguageOption = LanguageChoice.en) -> None:
    """Names and roles; the keys themselves are not stored."""
    with screen_for(language) as screen:
        rows = [
            [key.name, key.role, *(f"{at:%Y-%m-%d}" if at else "" for at in (key.created_at, key.revoked_at))]
            for key in _keys().every()
        ]
        screen.table([f"service.key_{header}" for header in ("name", "role", "made", "revoked")], rows)


def revoke_key(name: KeyName, language: LanguageOption = LanguageChoice.en) -> None:
    """Refuse a key from now on."""
    with screen_for(language) as screen:
        _keys().revoke(name)
        screen.say("service.key_now_revoked", name=name)


def keys_off(language: LanguageOption = LanguageChoice.en) -> None:
    """Delete every key, so that a service on loopback needs none again."""
    with screen_for(language) as screen:
        _keys().clear()
        screen.say("service.keys_off")


def _open() -> tuple["Settings", "Database"]:
    from api.settings import read_settings
    from api.store.database import open_database

    settings = read_settings()
    return settings, open_database(settings.database_url)


def _keys() -> "Keys":
    from api.store.keys import Keys

    return Keys(_open()[1])


@contextmanager
def _until_stopped() -> Iterator[None]:
    """Logs to standard error; Ctrl-C and SIGTERM both end the block in good order."""
    import logging

    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    log = logging.getLogger("renewal")
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        yield
