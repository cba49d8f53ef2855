"""Watching a search in a terminal: progress, and Ctrl-C."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.shared import LanguageChoice, Screen

if TYPE_CHECKING:
    from renewal.planning.results import Progress

GapOption = Annotated[float, typer.Option("--gap", help="Stop when the plan is proven this near the best.")]
TimeLimitOption = Annotated[
    float, typer.Option("--time-limit", help="Seconds for the whole command; then the best so far is kept.")
]
BudgetOption = Annotated[
    float | None, typer.Option("--budget", help="Money a year, in place of the scenario's.")
]
_LOG_EVERY_S = 2.0


@contextmanager
def interruption() -> Iterator[Callable[[], bool]]:
    """Whether Ctrl-C was pressed. The first press asks the search to stop; a second aborts."""
    pressed = threading.Event()

    def on_press(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    earlier = signal.signal(signal.SIGINT, on_press)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, earlier)


@contextmanager
def progress_display(language: LanguageChoice) -> Iterator[Callable[["Progress"], None]]:
    """A live line on a terminal's standard error; in a log, a line now and then."""
    from rich.text import Text

    screen = Screen(language, stderr=True)
    if screen.console.is_terminal:
        with screen.console.status(screen.text("summary.reading")) as status:
            yield lambda progress: status.update(Text(_line(screen, progress)))
        return
    logged_s = -_LOG_EVERY_S

    def log(progress: "Progress") -> None:
        nonlocal logged_s
        if progress.seconds >= logged_s + _LOG_EVERY_S:
            logged_s = progress.seconds
            screen.line(_line(screen, progress))

    yield log


def _line(screen: Screen, progress: "Progress") -> str:
    gap = screen.number(100 * progress.gap, 2)
    line = screen.text("summary.progress", objective=progress.objective, bound=progress.bound, gap=gap)
    if progress.shortfall > 0:
        line += screen.text(
            "summary.progress_shortfall", shortfall=progress.shortfall, bound=progress.shortfall_bound
        )
    return line
