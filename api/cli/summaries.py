"""What `assess` and `plan` print."""

from typing import TYPE_CHECKING

from api.cli.shared import Screen

if TYPE_CHECKING:
    from renewal.inputs.scenario import Scenario
    from renewal.planning.assessment import Assessment
    from renewal.planning.results import Plan

_RISKIEST_SHOWN = 10


def show_assessment(screen: Screen, assessment: "Assessment") -> None:
    summary = assessment.summary
    screen.notices(assessment.notices)
    screen.say("summary.riskiest")
    riskiest = assessment.sections.nsmallest(_RISKIEST_SHOWN, "rank")
    decimals = {"length_m": 0, "failures_per_year": 3, "damage_per_year": 0, "risk_score": 1}
    screen.table(
        [f"summary.{name}" for name in ("section", "length_m", "failures", "damage", "risk_score")],
        (
            [row["id"], *(screen.number(row[name], digits) for name, digits in decimals.items())]
            for row in riskiest.to_dict("records")
        ),
    )
    screen.say(
        "summary.assessment",
        year=assessment.year,
        sections=summary["sections"],
        length_km=summary["length_m"] / 1000,
        failures=summary["failures_per_year"],
        damage=summary["damage_per_year"],
        currency=summary["currency"],
    )
    if summary["consumers"]:
        screen.say(
            "summary.assessment_consumers",
            below=summary["consumers_below_norm"],
            consumers=summary["consumers"],
            min_p=screen.number(summary["min_p"], 4),
        )


def show_plan(screen: Screen, plan: "Plan", scenario: "Scenario") -> None:
    screen.notices(plan.notices)
    decimals = {"budget": 0, "spend": 0, "works": 0, "failures": 1, "min_p": 4, "consumers_below_norm": 0}
    screen.table(
        [
            f"summary.{name}"
            for name in ("year", "budget", "spend", "works", "failures", "min_p", "below_norm")
        ],
        (
            [
                str(year.year),
                *(screen.number(getattr(year, name), digits) for name, digits in decimals.items()),
            ]
            for year in plan.years
        ),
    )
    screen.say(
        "summary.programme",
        works=len(plan.works),
        length_km=sum(year.length_m for year in plan.years) / 1000,
        spend=plan.spend,
        avoided=plan.without_works.discounted_damage - plan.discounted_damage,
        currency=scenario.currency,
    )
    screen.say(
        "summary.objective",
        name=screen.text(f"planning.objective_{scenario.objective}"),
        objective=plan.objective,
        currency=scenario.currency,
        bound=plan.bound,
        gap=screen.number(100 * plan.gap, 2),
        status=screen.text(f"planning.status_{plan.status}"),
    )
    verdict = screen.text(
        {True: "summary.norm_met", False: "summary.norm_missed", None: "summary.norm_unknown"}[plan.norm_met],
        year=scenario.first_year + scenario.first_norm_offset,
        before=plan.without_works.consumers_below_norm,
        after=plan.consumers_below_norm,
        shortfall=plan.shortfall,
        bound=plan.shortfall_bound,
    )
    screen.line(verdict, {True: "bold green", False: "bold red", None: None}[plan.norm_met])
