"""`renewal outage` and `renewal reserve-links`."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.shared import JsonOption, LanguageChoice, LanguageOption, ProjectArgument, Screen, screen_for

if TYPE_CHECKING:
    from renewal.heat.records import Outage, ReserveLinks

_CONSUMERS_SHOWN = 10


def register(app: typer.Typer) -> None:
    app.command()(outage)
    app.command()(reserve_links)


def outage(
    project: ProjectArgument,
    section: Annotated[str, typer.Argument(metavar="SECTION", help="The id of the section that fails.")],
    outdoor: Annotated[
        float | None, typer.Option(help="Outdoor temperature, °C; default: the design temperature.")
    ] = None,
    as_json: JsonOption = False,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Who loses how much heat when a section fails, and how soon their rooms get cold."""
    from renewal import load
    from renewal.heat.outage import outage

    with screen_for(language) as screen:
        result = outage(load(project), section, outdoor_c=outdoor)
        if as_json:
            typer.echo(json.dumps(result.model_dump(), indent=2))
        else:
            _show_outage(screen, result)


def reserve_links(
    project: ProjectArgument, as_json: JsonOption = False, language: LanguageOption = LanguageChoice.en
) -> None:
    """Rank the candidate reserve links of a heat network by shortfall removed per unit of cost."""
    from renewal import load
    from renewal.heat.links import rank_reserve_links

    with screen_for(language) as screen:
        result = rank_reserve_links(load(project))
        if as_json:
            typer.echo(json.dumps(result.model_dump(), indent=2))
        else:
            _show_links(screen, result)


def _show_outage(screen: Screen, result: "Outage") -> None:
    screen.notices(result.notices)
    screen.say("heat.outage", section=result.section, outdoor_c=result.outdoor_c, repair_h=result.repair_h)
    screen.say(f"heat.basis_{result.basis}")
    if not result.consumers:
        screen.say("heat.outage_harmless")
        return
    screen.table(
        [f"heat.column_{name}" for name in ("consumer", "share", "norm", "lost", "limit", "hours", "indoor")],
        (
            [
                consumer.id,
                screen.number(consumer.share, 2),
                screen.number(consumer.outage_norm, 2),
                screen.number(consumer.lost_gcal_h, 3),
                screen.number(consumer.min_indoor_c, 0),
                screen.number(consumer.hours_to_limit, 1),
                screen.number(consumer.indoor_after_repair_c, 1),
            ]
            for consumer in result.consumers[:_CONSUMERS_SHOWN]
        ),
    )
    if len(result.consumers) > _CONSUMERS_SHOWN:
        screen.say("heat.outage_more", count=len(result.consumers) - _CONSUMERS_SHOWN)
    below = sum(consumer.below_outage_norm for consumer in result.consumers)
    screen.say(
        "heat.outage_total", count=result.consumers_affected, below=below, cold=result.consumers_too_cold
    )
    if result.lost_gcal is not None:
        screen.say("heat.outage_lost", gcal_h=result.lost_gcal_h, gcal=result.lost_gcal)
    if result.flows:
        narrowest = result.flows[0]
        screen.say(
            "heat.outage_bottleneck",
            section=narrowest.id,
            flow=abs(narrowest.flow_t_h),
            design_flow=abs(narrowest.design_flow_t_h),
            loss_m=narrowest.head_loss_m,
        )


def _show_links(screen: Screen, result: "ReserveLinks") -> None:
    screen.notices(result.notices)
    screen.say(
        "heat.links", count=len(result.out_of_reach), left=result.unavoidable_shortfall, now=result.shortfall
    )
    columns = ["link", "cost", "removed", "per_million"]
    rows = []
    for link in result.links:
        # The figure that set the rank.
        removed = link.shortfall_removed if result.out_of_reach else link.shortfall_removed_without_works
        row = [link.id, f"{screen.number(link.cost, 0)} {result.currency}", screen.number(removed)]
        row.append(screen.number(removed / link.cost * 1e6))
        rows.append([*row, str(len(link.consumers_lifted))] if result.out_of_reach else row)
    columns += ["lifted"] if result.out_of_reach else []
    screen.table([f"heat.column_{name}" for name in columns], rows)
