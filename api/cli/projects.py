"""`renewal init` and `renewal check`."""

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.shared import (
    BAD_INPUT,
    JsonOption,
    LanguageChoice,
    LanguageOption,
    ProjectArgument,
    Screen,
    screen_for,
)
from renewal.kinds import KINDS

if TYPE_CHECKING:
    from renewal.inputs.project import Project
    from renewal.messages import Notice


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder; made if need be.")],
    example: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Copy an example: oysky, metlino, town, or a kind but heat."),
    ] = None,
    blank: Annotated[
        str | None, typer.Option(metavar="KIND", help=f"Write a blank workbook: {', '.join(KINDS)}.")
    ] = None,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Start a project from an example or from a blank workbook."""
    from renewal.examples import example_files, example_names
    from renewal.messages import InputError, Place

    with screen_for(language) as screen:
        shown = f'"{folder}"' if " " in str(folder) else str(folder)
        if example and not blank:
            files, advice = example_files(example), screen.text("projects.next_plan", folder=shown)
        elif blank and not example:
            from renewal.inputs.template import WORKBOOK_FILE, blank_files

            files = blank_files(blank, screen.language)
            advice = screen.text("projects.next_fill", folder=shown, workbook=WORKBOOK_FILE)
        else:
            raise InputError.of(
                "projects.example_or_blank", examples=", ".join(example_names()), kinds=", ".join(KINDS)
            )
        if changed := [name for name, content in files.items() if _would_change(folder / name, content)]:
            raise InputError.of("projects.would_overwrite", Place(str(folder)), files=", ".join(changed))
        screen.write(folder, files)
        screen.line(advice)


def check(
    project: ProjectArgument, as_json: JsonOption = False, language: LanguageOption = LanguageChoice.en
) -> None:
    """List every problem and assumption, by file, row and column."""
    from renewal.messages import InputError

    with screen_for(language) as screen:
        try:
            loaded, notices = _checked(project)
        except InputError as error:
            if not as_json:
                raise
            _print_json(screen, error.notices)
            raise typer.Exit(BAD_INPUT) from None
        if as_json:
            _print_json(screen, notices)
        else:
            _show(screen, loaded, notices)


def _would_change(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() != content
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError:
        return True


def _checked(path: Path) -> tuple["Project", list["Notice"]]:
    from renewal.inputs import load
    from renewal.messages import Notices, Place
    from renewal.planning import planner

    project = load(path)
    notices = Notices(planner.check(project))
    if project.scenario.budget is None:
        notices.warn("projects.no_budget", Place("scenario.toml"))
    return project, list(notices)


def _print_json(screen: Screen, notices: Sequence["Notice"]) -> None:
    records = [{**notice.model_dump(mode="json"), "text": notice.text(screen.language)} for notice in notices]
    typer.echo(json.dumps({"notices": records}, indent=2))


def _show(screen: Screen, project: "Project", notices: Sequence["Notice"]) -> None:
    rows = [
        (name, table.file or screen.text("projects.guessed"), str(len(table)))
        for name, table in project.tables.items()
    ]
    screen.table(["projects.table", "projects.file", "projects.rows"], rows)
    screen.notices(sorted(notices, key=lambda notice: notice.level == "warning"))
    levels = Counter(notice.level for notice in notices)
    length_km = float(project.sections.numbers("length_m").sum() / 1000)
    screen.say(
        "projects.sound", length_km=length_km, warnings=levels["warning"], assumptions=levels["assumption"]
    )


def register(app: typer.Typer) -> None:
    app.command()(init)
    app.command()(check)
