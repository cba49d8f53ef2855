"""`renewal track`: the state of one kilometre, and when it falls due."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.shared import JsonOption, LanguageChoice, LanguageOption, ProjectArgument, Screen, screen_for

if TYPE_CHECKING:
    from renewal.track.records import ElementRecord, TrackReport

_STATES_SHOWN = 8


def register(app: typer.Typer) -> None:
    app.command()(track)


def track(
    path: ProjectArgument,
    section: Annotated[
        str | None, typer.Option(help="The section's id; default: the one nearest to its due tonnage.")
    ] = None,
    tonnage: Annotated[float | None, typer.Option(help="Tonnage in Mt; default: the section's own.")] = None,
    count: Annotated[
        list[str] | None, typer.Option(metavar="ELEMENT=N", help="At what tonnage are there N failures a km?")
    ] = None,
    reached: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ELEMENT=MT", help="An element's tonnage in the due point, instead of its law's."
        ),
    ] = None,
    draws: Annotated[int, typer.Option(help="Monte Carlo draws.")] = 1000,
    seed: Annotated[int, typer.Option(help="Monte Carlo seed.")] = 0,
    as_json: JsonOption = False,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """The state of a kilometre of track, and the tonnage at which repair falls due."""
    from renewal import load
    from renewal.track.report import track_report

    with screen_for(language) as screen:
        report = track_report(
            load(path),
            section,
            tonnage_mt=tonnage,
            counts=_by_element(count),
            reached_mt=_by_element(reached),
            draws=draws,
            seed=seed,
        )
        if as_json:
            typer.echo(json.dumps(report.model_dump(), indent=2))
            return
        screen.notices(report.notices)
        screen.say("track.heading", **report.model_dump(exclude={"notices"}))
        for show in (_show_laws, _show_events, _show_counts, _show_states, _show_arrivals, _show_due):
            show(screen, report)


def _by_element(pairs: list[str] | None) -> dict[str, float]:
    from renewal.messages import InputError

    figures = {}
    for pair in pairs or []:
        name, _, figure = pair.partition("=")
        try:
            figures[name.strip().lower()] = float(figure.replace(",", "."))
        except ValueError:
            raise InputError.of("track.bad_pair", text=pair) from None
    return figures


def _name(screen: Screen, element: "ElementRecord") -> str:
    return screen.text(f"track.element_{element.element}")


def _table(screen: Screen, headers: str, rows: list[list[str]]) -> None:
    screen.table([f"track.column_{header}" for header in headers.split()], rows)


def _show_laws(screen: Screen, report: "TrackReport") -> None:
    for element in report.elements:
        law = element.law
        parameters = {key: screen.number(value, 1) for key, value in law if key in ("mean", "sd", "scale")}
        formula = screen.text(f"track.law_{law.law}", shape=screen.number(law.shape), **parameters)
        offset = f"{screen.number(law.offset)} + " if law.offset else ""
        screen.line(
            f"  {_name(screen, element)}: {offset}{formula}; {screen.text(f'track.source_{law.source}')}"
        )


def _show_events(screen: Screen, report: "TrackReport") -> None:
    screen.line("\n" + screen.text("track.question_events", draws=report.draws, seed=report.seed), "bold")
    rows = [
        [
            "" if position else _name(screen, element),
            screen.text(f"track.event_{event.event}"),
            screen.number(event.probability, 4),
            screen.number(event.simulated_probability, 4),
            screen.number(event.count_per_km, 1),
        ]
        for element in report.elements
        for position, event in enumerate(element.events)
    ]
    _table(screen, "element event probability simulated count", rows)


def _show_counts(screen: Screen, report: "TrackReport") -> None:
    screen.line(screen.text("track.question_counts"), "bold")
    rows = [
        [
            _name(screen, element),
            screen.number(element.asked_count_per_km),
            screen.number(element.asked_count_mt, 1),
        ]
        for element in report.elements
    ]
    _table(screen, "element count tonnage", rows)


def _show_states(screen: Screen, report: "TrackReport") -> None:
    screen.line(screen.text("track.question_states"), "bold")
    screen.say("track.state_codes")
    weightiest = sorted(report.states, key=lambda s: (-s.probability * s.severity, -s.probability))
    rows = [
        [
            state.code,
            screen.number(state.probability, 4),
            screen.number(state.simulated_probability, 4),
            screen.number(state.severity, 2),
            screen.number(state.probability * state.severity, 4),
        ]
        for state in weightiest[:_STATES_SHOWN]
    ]
    _table(screen, "state probability simulated severity weight", rows)


def _show_arrivals(screen: Screen, report: "TrackReport") -> None:
    screen.line(screen.text("track.question_arrivals"), "bold")
    rows = [
        [arrival.code, screen.number(arrival.tonnage_mt, 1), screen.number(arrival.after_mt or None, 1)]
        for arrival in report.arrivals
    ]
    _table(screen, "state tonnage after", rows)


def _show_due(screen: Screen, report: "TrackReport") -> None:
    screen.line(screen.text("track.question_due"), "bold")
    rows = [
        [
            _name(screen, element),
            screen.number(element.due_share),
            screen.number(element.reached_mt, 2),
            screen.number(element.weight or None),
        ]
        for element in report.elements
    ]
    _table(screen, "element share tonnage due_weight", rows)
    screen.say(
        "track.criteria",
        repair=screen.text(f"track.criteria_{report.capital_repair_criteria}"),
        tamping=screen.text(f"track.criteria_{report.tamping_criteria}"),
    )
    due = screen.text(
        "track.due", tonnage=screen.number(report.due_tonnage_mt, 1), year=report.due_year or "–"
    )
    screen.line(due, "bold")
