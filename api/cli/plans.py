"""`renewal assess` and `renewal plan`."""

import time
from pathlib import Path
from typing import Annotated

import typer

from api.cli.shared import (
    DEFAULT_OUT,
    NORM_MISSED,
    LanguageChoice,
    LanguageOption,
    OutOption,
    ProjectArgument,
    screen_for,
)
from api.cli.summaries import show_assessment, show_plan
from api.cli.watching import BudgetOption, GapOption, TimeLimitOption, interruption, progress_display
from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S


def assess(
    project: ProjectArgument,
    out: OutOption = DEFAULT_OUT,
    year: Annotated[int | None, typer.Option(help="The year to assess; default the plan's first.")] = None,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Rate, damage, risk and rank of each section, and P of each consumer, with nothing renewed."""
    import renewal
    from renewal.reports.results import assessment_files

    with screen_for(language) as screen:
        assessment = renewal.assess(renewal.load(project), year)
        show_assessment(screen, assessment)
        screen.write(out, assessment_files(assessment))


def plan(
    project: ProjectArgument,
    out: OutOption = DEFAULT_OUT,
    budget: BudgetOption = None,
    gap: GapOption = DEFAULT_GAP,
    time_limit: TimeLimitOption = DEFAULT_TIME_LIMIT_S,
    report: Annotated[
        bool, typer.Option("--report", help="Also write programme.xlsx and report.html.")
    ] = False,
    require_norm: Annotated[
        bool, typer.Option("--require-norm", help="Exit with status 3 if the norm is missed.")
    ] = False,
    write_model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the plain MILP, as .lp or .mps.")
    ] = None,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Choose each year's works within the budget, keeping every consumer at the norm."""
    from solver_models.process import warm_up

    started = time.monotonic()
    with interruption() as is_interrupted, screen_for(language) as screen:
        warm_up()
        from renewal.inputs import load
        from renewal.planning.control import Control
        from renewal.planning.export import check_model_name, plain_model_bytes
        from renewal.planning.planner import formulate, plan_of, with_budget
        from renewal.reports.results import plan_files
        from renewal.whatifs.source import source_bytes

        if write_model is not None:
            check_model_name(write_model)
        with progress_display(language) as show_progress:
            control = Control(gap, time_limit, show_progress, is_interrupted, started=started)
            loaded = load(project)
            loaded = loaded if budget is None else with_budget(loaded, budget)
            formulation = formulate(loaded)
            result = plan_of(formulation, control)
        show_plan(screen, result, loaded.scenario)
        files = {**plan_files(loaded, result), "source.json": source_bytes(project, out)}
        if report:
            from renewal.reports.documents import document_files

            files |= document_files(loaded, result, screen.language)
        screen.write(out, files)
        if write_model is not None:
            model = plain_model_bytes(formulation, result, write_model.suffix)
            screen.write(write_model.parent, {write_model.name: model})
    if require_norm and result.norm_met is False:
        raise typer.Exit(NORM_MISSED)


def register(app: typer.Typer) -> None:
    app.command()(assess)
    app.command()(plan)
