"""`renewal test-plan`: design, evaluate and apply compliance test plans."""

import json
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.shared import JsonOption, LanguageChoice, LanguageOption, ProjectArgument, Screen, screen_for

if TYPE_CHECKING:
    from renewal.reliability.test_plans import CompliancePlan, Decision, OperatingPoint


class KindChoice(StrEnum):
    fixed = "fixed"
    sequential = "sequential"
    combined = "combined"


Alpha = Annotated[float, typer.Option(help="The supplier's risk of a wrong rejection, 0.05 to 0.30.")]
Beta = Annotated[float, typer.Option(help="The buyer's risk of a wrong acceptance, 0.05 to 0.30.")]
Ratio = Annotated[
    float, typer.Option(help="Acceptable over rejectable mean time between failures, 1.5 to 5.")
]
Kind = Annotated[KindChoice, typer.Option(help="The kind of plan.")]
MaxFailures = Annotated[int | None, typer.Option(help="Limit on failures: the count that always rejects.")]
MaxTime = Annotated[float | None, typer.Option(help="Cap on the time, in acceptable means between failures.")]

_DEFAULT_MEANS = (0.6, 1.0, 2.0)


def register(app: typer.Typer) -> None:
    plans = typer.Typer(help="Test whether sections fail as rarely as required.", no_args_is_help=True)
    plans.command()(design)
    # So that a negative value after --at gets our own explanation.
    plans.command(context_settings={"ignore_unknown_options": True})(evaluate)
    plans.command()(decide)
    app.add_typer(plans, name="test-plan")


def design(
    alpha: Alpha,
    beta: Beta,
    ratio: Ratio,
    kind: Kind = KindChoice.combined,
    max_failures: MaxFailures = None,
    max_time: MaxTime = None,
    as_json: JsonOption = False,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Design a plan for given risks (GOST 27.402-95)."""
    from renewal.reliability.test_plans import design_test_plan, evaluate_test_plan

    with screen_for(language) as screen:
        plan = design_test_plan(alpha, beta, ratio, kind.value, max_failures=max_failures, max_time=max_time)
        if as_json:
            typer.echo(json.dumps(plan.model_dump(), indent=2))
            return
        screen.notices(plan.notices)
        _show_plan(screen, plan)
        _show_boundaries(screen, plan)
        _show_points(screen, evaluate_test_plan(plan.accept, plan.reject, [1 / ratio, 1.0, 2.0]))


def evaluate(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="JSON with the lists accept and reject.")],
    more: Annotated[
        list[float] | None, typer.Argument(metavar="[T]...", help="Further values of --at.")
    ] = None,
    at: Annotated[
        list[float] | None,
        typer.Option(help="True mean times between failures, as --at 0.6 1 2, which is the default."),
    ] = None,
    as_json: JsonOption = False,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Compute a plan's probability of acceptance and expected times, exactly."""
    from renewal.messages import Place
    from renewal.reliability.test_plans import evaluate_test_plan
    from renewal.reliability.test_plans.files import read_boundaries

    with screen_for(language) as screen:
        means = [*(at or []), *(more or [])] or _DEFAULT_MEANS
        points = evaluate_test_plan(*read_boundaries(file), means, Place(file.name))
        if as_json:
            typer.echo(json.dumps([point.model_dump() for point in points], indent=2))
        else:
            _show_points(screen, points)


def decide(
    path: ProjectArgument,
    rate: Annotated[float, typer.Option(help="Required failures per km and year; for track, per km and Mt.")],
    laid_since: Annotated[int | None, typer.Option(help="Only sections laid in this year or later.")] = None,
    material: Annotated[list[str] | None, typer.Option(help="Only this material; may be repeated.")] = None,
    zone: Annotated[list[str] | None, typer.Option(help="Only this zone; may be repeated.")] = None,
    section: Annotated[list[str] | None, typer.Option(help="Only this section; may be repeated.")] = None,
    alpha: Alpha = 0.1,
    beta: Beta = 0.1,
    ratio: Ratio = 2.0,
    kind: Kind = KindChoice.combined,
    max_failures: MaxFailures = None,
    max_time: MaxTime = None,
    as_json: JsonOption = False,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Accept, reject or go on testing a group of sections, from the project's failure log."""
    from renewal import load
    from renewal.reliability.test_plans import decide_test_plan, design_test_plan

    with screen_for(language) as screen:
        plan = design_test_plan(alpha, beta, ratio, kind.value, max_failures=max_failures, max_time=max_time)
        decision = decide_test_plan(
            load(path),
            plan,
            rate,
            laid_since=laid_since,
            materials=material or (),
            zones=zone or (),
            sections=section or (),
        )
        if as_json:
            typer.echo(json.dumps(decision.model_dump(), indent=2))
        else:
            _show_decision(screen, decision)


def _show_plan(screen: Screen, plan: "CompliancePlan") -> None:
    figures = plan.model_dump(include={"ratio", "time", "reject_at", "true_alpha", "true_beta"})
    screen.say("test_plans.summary", kind=screen.text(f"test_plans.kind_{plan.kind}"), **figures)


def _show_boundaries(screen: Screen, plan: "CompliancePlan") -> None:
    if plan.kind == "fixed":
        return
    rows = [
        (str(count), screen.number(accept, 3), screen.number(reject or None, 3))
        for count, (accept, reject) in enumerate(zip(plan.accept, plan.reject, strict=True))
    ]
    rows.append((str(plan.reject_at), screen.number(None), screen.text("test_plans.always")))
    screen.table(["test_plans.failures", "test_plans.accept_from", "test_plans.reject_before"], rows)


def _show_points(screen: Screen, points: "Sequence[OperatingPoint]") -> None:
    headers = ["mean", "accept_probability", "expected_time", "expected_time_to_accept"]
    rows = [
        (
            screen.number(point.t),
            screen.number(point.accept_probability, 4),
            screen.number(point.expected_time, 3),
            screen.number(point.expected_time_to_accept, 3),
        )
        for point in points
    ]
    screen.table([f"test_plans.{header}" for header in headers], rows)


def _show_decision(screen: Screen, decision: "Decision") -> None:
    screen.notices(decision.notices)
    _show_plan(screen, decision.plan)
    figures = {key: "–" if value is None else value for key, value in decision}
    figures["unit"] = screen.text(f"test_plans.unit_{decision.unit}")
    screen.say("test_plans.record", **figures)
    screen.line(screen.text(f"test_plans.verdict_{decision.verdict}", **figures), "bold")
