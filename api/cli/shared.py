"""Options, output and error handling that the commands share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from renewal.messages import Language, Notice

BAD_INPUT = 2
NORM_MISSED = 3
_LEVEL_STYLES = {"error": "red", "warning": "yellow", "assumption": "cyan"}


class LanguageChoice(StrEnum):
    en = "en"
    ru = "ru"


ProjectArgument = Annotated[
    Path, typer.Argument(metavar="PROJECT", help="A project folder, its scenario file or a workbook.")
]
OutOption = Annotated[Path, typer.Option("--out", help="Folder for the results.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON instead of a summary.")]
LanguageOption = Annotated[
    LanguageChoice, typer.Option("--language", envvar="RENEWAL_LANGUAGE", help="Language of the messages.")
]
DEFAULT_OUT = Path("out")


class Screen:
    """Prints in the user's language. Nothing printed is read as markup, so users' text stays text."""

    def __init__(self, language: LanguageChoice, *, stderr: bool = False) -> None:
        from rich.console import Console

        self.language: Language = "ru" if language is LanguageChoice.ru else "en"
        self.console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)

    def text(self, code: str, /, **values: Any) -> str:
        from renewal.messages import translate

        return translate(code, self.language, **values)

    def number(self, value: float | None, decimals: int | None = None) -> str:
        from renewal.messages import format_number

        return "–" if value is None or value != value else format_number(value, self.language, decimals)

    def line(self, text: str, style: str | None = None) -> None:
        self.console.print(_printable(text), style=style, soft_wrap=True)

    def say(self, code: str, /, **values: Any) -> None:
        self.line(self.text(code, **values))

    def notices(self, notices: "Iterable[Notice]") -> None:
        for notice in notices:
            label = self.text(f"common.{notice.level}")
            self.line(f"{label}: {notice.text(self.language)}", _LEVEL_STYLES[notice.level])

    def write(self, folder: Path, files: Mapping[str, bytes]) -> None:
        """Write results, all or none, and say where they are."""
        from renewal.reports.files import write_files

        write_files(folder, files)
        self.say("summary.written", folder=str(folder), files=", ".join(files))

    def table(self, header_codes: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        from rich import box
        from rich.table import Table

        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
        for position, code in enumerate(header_codes):
            table.add_column(self.text(code), justify="right" if position else "left", overflow="fold")
        for row in rows:
            table.add_row(*map(_printable, row))
        self.console.print(table)


@contextmanager
def screen_for(language: LanguageChoice) -> Iterator[Screen]:
    """The command's screen; bad input inside the block is printed and ends the command with status 2."""
    from renewal.messages import InputError

    try:
        yield Screen(language)
    except InputError as error:
        errors_last = sorted(error.notices, key=lambda notice: notice.level == "error")
        Screen(language, stderr=True).notices(errors_last)
        raise typer.Exit(BAD_INPUT) from None


def _printable(text: str) -> str:
    """An escape character in a section's name would otherwise command the terminal."""
    return text.replace("\x1b", "\N{REPLACEMENT CHARACTER}").replace("\x9b", "\N{REPLACEMENT CHARACTER}")
