"""What the what-if commands print."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from api.cli.shared import LanguageChoice, Screen

if TYPE_CHECKING:
    from renewal.whatifs.results import Comparison, Explanation, Frontier, Replan, Step, Strategy, Uncertainty

_ROWS_SHOWN = 10


@contextmanager
def steps(language: LanguageChoice) -> Iterator[Callable[["Step"], None] | None]:
    """A live line on a terminal's standard error, gone with the last step; nothing in a log."""
    screen = Screen(language, stderr=True)
    if not screen.console.is_terminal:
        yield None
        return
    from rich.text import Text

    with screen.console.status(screen.text("summary.reading")) as status:

        def show(step: "Step") -> None:
            status.update(Text(screen.text("whatifs.step", **step.model_dump())))
            if step.done == step.total:
                status.stop()

        yield show


def comparison(screen: Screen, result: "Comparison") -> None:
    screen.notices(result.notices)
    money = _money(screen, max(row.damage for row in result.strategies), result.currency)
    # Two tables, as one would break its words in a terminal of 80 columns.
    verdicts: dict[str, Callable[[Strategy], str]] = {
        "objective": lambda row: money(row.objective),
        "shortfall": lambda row: screen.number(row.shortfall),
        "consumers_below_norm": lambda row: str(row.consumers_below_norm),
        "differences": lambda row: str(len(row.differences)),
    }
    totals: dict[str, Callable[[Strategy], str]] = {
        "spend": lambda row: money(row.spend),
        "failures": lambda row: screen.number(row.failures, 1),
        "damage": lambda row: money(row.damage),
        "energy_saving_kwh": lambda row: screen.number(row.energy_saving_kwh, 0),
    }
    for columns in (verdicts, totals):
        rows = ([row.name, *(cell(row) for cell in columns.values())] for row in result.strategies)
        _table(screen, ("name", *columns), rows)
    for row in result.strategies:
        if row.links_cost and row.status is not None:
            screen.say("whatifs.links_cost", name=row.name, cost=row.links_cost, currency=result.currency)


def frontier(screen: Screen, result: "Frontier") -> None:
    screen.notices(result.notices)
    money = _money(screen, max((point.budget for point in result.points), default=0), result.currency)
    rows = (
        [
            *map(money, (point.budget, point.objective, point.damage)),
            str(point.consumers_below_norm),
            screen.number(point.shortfall),
            screen.number(100 * point.gap, 2),
        ]
        for point in result.points
    )
    _table(screen, ("budget", "objective", "damage", "consumers_below_norm", "shortfall", "gap"), rows)
    if result.least_budget is not None:
        amounts = {"budget": result.least_budget, "bound": result.least_budget_bound}
        screen.say("whatifs.least_budget", year=result.from_year, currency=result.currency, **amounts)
    if result.earliest_year is not None:
        screen.say("whatifs.earliest_year", year=result.earliest_year, bound=result.earliest_year_bound)


def explanation(screen: Screen, result: "Explanation") -> None:
    from renewal.whatifs.wording import shown

    for reason in result.reasons:
        screen.line(reason.text(screen.language))
    options = [option for option in result.alternatives if option.works]
    options.sort(key=lambda option: (not option.chosen, -option.damage_avoided / max(option.cost, 1e-9)))
    if options:
        rows = (
            [
                shown(option.works) + " *" * option.chosen,
                screen.number(option.cost, 0),
                screen.number(option.damage_avoided, 0),
                ", ".join(option.forbidden_by),
            ]
            for option in options[:_ROWS_SHOWN]
        )
        _table(screen, ("works", "cost", "damage_avoided", "forbidden_by"), rows)
    if result.worth_of_million:
        rows = (
            [str(worth.year), screen.number(worth.objective_fall, 0), screen.number(worth.shortfall_fall)]
            for worth in result.worth_of_million
        )
        _table(screen, ("year", "objective_fall", "shortfall_fall"), rows)
    screen.notices(result.notices)


def uncertainty(screen: Screen, result: "Uncertainty") -> None:
    screen.notices(result.notices)
    money = _money(screen, result.damage.mean, result.currency)
    formats: dict[str, Callable[[float], str]] = {
        "failures": lambda count: screen.number(count, 0),
        **dict.fromkeys(("damage", "spend", "discounted_damage"), money),
    }
    rows = (
        [screen.text(f"whatifs.{name}"), *(formatted(value) for _, value in getattr(result, name))]
        for name, formatted in formats.items()
    )
    _table(screen, ("figure", "mean", "p10", "p50", "p90"), rows)
    if result.chance_norm_met is not None:
        weakest = sorted(result.consumers, key=lambda row: row.chance)[:_ROWS_SHOWN]
        _table(
            screen,
            ("consumer", "chance"),
            ([row.consumer, screen.number(100 * row.chance, 1)] for row in weakest),
        )
        screen.say("whatifs.chance_norm_met", chance=screen.number(100 * result.chance_norm_met, 1))


def changes(screen: Screen, result: "Replan", currency: str) -> None:
    counts = Counter(difference.change for difference in result.differences)
    named = {change: counts[change] for change in ("added", "changed", "dropped")}
    screen.say("whatifs.replanned", kept=result.kept, lost=result.objective_lost, currency=currency, **named)


def _table(screen: Screen, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    screen.table([f"whatifs.{name}" for name in columns], rows)


def _money(screen: Screen, typical: float, currency: str) -> Callable[[float], str]:
    """Says in which unit a table's money is, and returns its format."""
    in_millions = typical >= 1e7
    screen.say("whatifs.in_millions" if in_millions else "whatifs.in_units", currency=currency)
    unit, decimals = (1e6, 1 if typical >= 1e8 else 2) if in_millions else (1, 0)
    return lambda amount: screen.number(amount / unit, decimals)
