"""`renewal compare`, `frontier`, `explain`, `uncertainty` and `replan`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli import whatifs_shown as shown
from api.cli.shared import (
    DEFAULT_OUT,
    JsonOption,
    LanguageChoice,
    LanguageOption,
    OutOption,
    ProjectArgument,
    screen_for,
)
from api.cli.summaries import show_plan
from api.cli.watching import BudgetOption, GapOption, TimeLimitOption, interruption, progress_display
from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S

if TYPE_CHECKING:
    from renewal.inputs.project import Project

PlanArgument = Annotated[
    Path, typer.Argument(metavar="PLAN_DIR", help="The folder that `renewal plan` wrote.")
]
MovedOption = Annotated[Path | None, typer.Option("--project", help="The plan's project, if it has moved.")]


def compare(
    project: ProjectArgument,
    scenarios: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[SCENARIO]...", help="TOML files with the keys that differ, or other projects."
        ),
    ] = None,
    out: OutOption = DEFAULT_OUT,
    strategy: Annotated[list[str] | None, typer.Option(help="Only this strategy; may be repeated.")] = None,
    budget: BudgetOption = None,
    gap: GapOption = DEFAULT_GAP,
    time_limit: Annotated[float, typer.Option(help="Seconds for each plan.")] = DEFAULT_TIME_LIMIT_S,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Set the optimised plan beside rules of thumb and other scenarios."""
    with interruption() as is_interrupted, screen_for(language) as screen, shown.steps(language) as on_step:
        loaded = _load(project, budget)
        from renewal.whatifs import comparison, files

        result = comparison.compare(
            loaded,
            files.load_scenarios(project, scenarios or [], budget),
            strategies=strategy,
            gap=gap,
            time_limit=time_limit,
            on_progress=on_step,
            should_stop=is_interrupted,
        )
        shown.comparison(screen, result)
        screen.write(out, files.comparison_files(result))


def frontier(
    project: ProjectArgument,
    out: OutOption = DEFAULT_OUT,
    points: Annotated[int, typer.Option(help="How many budgets to try.")] = 10,
    at: Annotated[list[float] | None, typer.Option(help="Try this budget; may be repeated.")] = None,
    budget: BudgetOption = None,
    gap: GapOption = DEFAULT_GAP,
    time_limit: TimeLimitOption = DEFAULT_TIME_LIMIT_S,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Damage and compliance against budget, the least budget that holds the norm, and the earliest year."""
    with interruption() as is_interrupted, screen_for(language) as screen, shown.steps(language) as on_step:
        loaded = _load(project, budget)
        from renewal.whatifs import budgets, files

        result = budgets.frontier(
            loaded,
            budgets=at,
            points=points,
            gap=gap,
            time_limit=time_limit,
            on_progress=on_step,
            should_stop=is_interrupted,
        )
        shown.frontier(screen, result)
        screen.write(out, files.frontier_files(result))


def explain(
    plan_dir: PlanArgument,
    section: Annotated[
        str | None, typer.Argument(help="Its id; without one, only the worth of money.")
    ] = None,
    action: Annotated[str | None, typer.Option(help="Force this action instead.")] = None,
    year: Annotated[int | None, typer.Option(help="Force this year instead.")] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Only the facts that need no search.")] = False,
    project: MovedOption = None,
    time_limit: TimeLimitOption = 20.0,
    as_json: JsonOption = False,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Why a section has its action and year, or none; and the worth of one more million in each year."""
    from renewal.whatifs import explanation
    from renewal.whatifs.saved import open_plan

    with interruption() as is_interrupted, screen_for(language) as screen:
        saved = open_plan(plan_dir, project)
        result = explanation.explain(
            saved.project,
            saved.plan,
            section,
            action=action,
            year=year,
            solve=not quick,
            time_limit=time_limit,
            should_stop=is_interrupted,
        )
        if as_json:
            typer.echo(result.model_dump_json(indent=1).encode())
        else:
            shown.explanation(screen, result)


def uncertainty(
    plan_dir: PlanArgument,
    out: Annotated[Path | None, typer.Option(help="Folder for the results; default PLAN_DIR.")] = None,
    runs: Annotated[int, typer.Option(help="How many futures to draw.")] = 1000,
    seed: Annotated[int, typer.Option(help="The same seed gives the same figures.")] = 1,
    rate_spread: Annotated[float, typer.Option(help="Relative deviation of all rates at once.")] = 0.2,
    section_spread: Annotated[float, typer.Option(help="Relative deviation of each section's rate.")] = 0.5,
    price_spread: Annotated[float, typer.Option(help="Relative deviation of prices.")] = 0.15,
    project: MovedOption = None,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """P10, P50 and P90 of a plan's damage, and the chance that each consumer holds the norm."""
    from renewal.whatifs import files, monte_carlo
    from renewal.whatifs.saved import open_plan

    with interruption() as is_interrupted, screen_for(language) as screen, shown.steps(language) as on_step:
        saved = open_plan(plan_dir, project)
        result = monte_carlo.uncertainty(
            saved.project,
            saved.plan,
            runs=runs,
            seed=seed,
            rate_spread=rate_spread,
            section_spread=section_spread,
            price_spread=price_spread,
            on_progress=on_step,
            should_stop=is_interrupted,
        )
        shown.uncertainty(screen, result)
        screen.write(out or saved.folder, files.uncertainty_files(result))


def replan(
    plan_dir: PlanArgument,
    out: Annotated[Path, typer.Option(help="Folder for the new plan.")],
    not_done: Annotated[
        list[str] | None, typer.Option(help="A section whose first-year work was not done; may be repeated.")
    ] = None,
    tolerance: Annotated[
        float, typer.Option(help="Share of the objective that keeping works may cost.")
    ] = 0.01,
    budget: BudgetOption = None,
    gap: GapOption = DEFAULT_GAP,
    time_limit: TimeLimitOption = DEFAULT_TIME_LIMIT_S,
    project: MovedOption = None,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Mark a plan's first year as done and plan again from the next, changing little."""
    from renewal.messages import InputError, Place
    from renewal.whatifs import files, next_year
    from renewal.whatifs.saved import open_plan

    with interruption() as is_interrupted, screen_for(language) as screen:
        saved = open_plan(plan_dir, project)
        if out.resolve() == saved.folder.resolve():
            raise InputError.of("whatifs.same_folder", Place(str(out)))
        with progress_display(language) as show_progress:
            result = next_year.replan(
                saved.project,
                saved.plan,
                not_done=not_done or (),
                budget=budget,
                tolerance=tolerance,
                gap=gap,
                time_limit=time_limit,
                on_progress=show_progress,
                should_stop=is_interrupted,
            )
        scenario = saved.project.scenario
        show_plan(screen, result.plan, scenario.model_copy(update={"first_year": result.plan.years[0].year}))
        shown.changes(screen, result, scenario.currency)
        screen.write(out, files.replan_files(saved, result, out))


def _load(path: Path, budget: float | None) -> "Project":
    from solver_models.process import warm_up

    warm_up()
    from renewal.inputs import load
    from renewal.planning.planner import with_budget

    return load(path) if budget is None else with_budget(load(path), budget)


def register(app: typer.Typer) -> None:
    for command in (compare, frontier, explain, uncertainty, replan):
        app.command()(command)
