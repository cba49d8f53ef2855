"""The command line. Commands import the engineering only when they run, so that `--help` is quick."""

import atexit
import gc
import sys
from importlib import import_module

import typer

# Each module adds its commands through `register(app)`.
COMMAND_MODULES = ("projects", "plans", "whatifs", "heat", "failures", "track", "test_plans", "service")


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Choose which pipe or track sections to renew in which year.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    for name in COMMAND_MODULES:
        import_module(f"api.cli.{name}").register(app)
    return app


def main() -> None:
    # The collector would walk the libraries' objects again and again as they load, and once more at exit.
    gc.set_threshold(200_000, 20, 100)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A console in a legacy code page must not fail on a Cyrillic name.
            stream.reconfigure(errors="replace")
    build_app()(prog_name="renewal")
