"""`renewal failures`: what the failure log says, and how well the forecast does."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.shared import JsonOption, LanguageChoice, LanguageOption, ProjectArgument, Screen, screen_for

if TYPE_CHECKING:
    from renewal.reliability.records import Backtest, FailureStatistics, Group, Rate, Sample

_LEAST_KM_YEARS = 10  # below it, decimals are shown, and a diameter with no failure gets no line


def register(app: typer.Typer) -> None:
    failures = typer.Typer(
        help="Statistics of the failure log, and a test of the forecast.", no_args_is_help=True
    )
    failures.command()(fit)
    failures.command()(backtest)
    app.add_typer(failures, name="failures")


def fit(
    project: ProjectArgument,
    confidence: Annotated[float, typer.Option(help="Confidence of the intervals.")] = 0.9,
    error: Annotated[float, typer.Option(help="Relative error that the log should reach.")] = 0.2,
    as_json: JsonOption = False,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Failure rates by material, diameter and age, repair times, and whether the log is long enough."""
    from renewal import load
    from renewal.reliability.statistics import failure_statistics

    with screen_for(language) as screen:
        statistics = failure_statistics(load(project), confidence, error)
        if as_json:
            _print_json(statistics)
            return
        screen.notices(statistics.notices)
        for show in (_show_groups, _show_ages, _show_overall):
            show(screen, statistics)


def backtest(
    project: ProjectArgument,
    cut: Annotated[
        int | None, typer.Option(help="The last year that the forecast sees; default: five before the end.")
    ] = None,
    as_json: JsonOption = False,
    language: LanguageOption = LanguageChoice.en,
) -> None:
    """Fit the forecast to the earlier years and score it on the later ones, beside two simple rankings."""
    from renewal import load
    from renewal.reliability.backtest import backtest as run_backtest

    with screen_for(language) as screen:
        result = run_backtest(load(project), cut)
        if as_json:
            _print_json(result)
        else:
            _show_backtest(screen, result)


def _print_json(report: "FailureStatistics | Backtest") -> None:
    import json

    typer.echo(json.dumps(report.model_dump(), indent=2))


def _headers(names: str) -> list[str]:
    return [f"failures.column_{name}" for name in names.split()]


def _rate_cells(screen: Screen, rate: "Rate") -> list[str]:
    interval = f"{screen.number(rate.rate_low, 3)}–{screen.number(rate.rate_high, 3)}"
    km_years = screen.number(rate.km_years, 0 if rate.km_years >= _LEAST_KM_YEARS else 2)
    return [km_years, str(rate.failures), screen.number(rate.rate_per_km_year, 3), interval]


def _material_name(screen: Screen, material: str | None) -> str:
    from renewal.messages.texts import catalogue

    if not material:
        return screen.text("failures.no_material")
    return catalogue(screen.language).get(f"documents.material_{material}", material)


def _group_row(screen: Screen, name: str, group: "Group") -> list[str]:
    differs = group.rate_homogeneity is not None and not group.rate_homogeneity.homogeneous
    marks = "*" * (not group.long_enough) + "≠" * differs
    return [f"{name} {marks}", *_rate_cells(screen, group), screen.number(group.mean_repair_h, 1)]


def _show_groups(screen: Screen, statistics: "FailureStatistics") -> None:
    rows = []
    telling = [group for group in statistics.groups if group.failures or group.km_years >= _LEAST_KM_YEARS]
    for material in statistics.materials:
        rows.append(_group_row(screen, _material_name(screen, material.material), material))
        sizes = (group for group in telling if group.material == material.material)
        rows += [_group_row(screen, f"  {group.diameter_mm:g}", group) for group in sizes]
    screen.table(_headers("group km_years failures rate interval repair"), rows)
    screen.say(
        "failures.marks",
        needed=statistics.failures_needed,
        percent=100 * statistics.error,
        confidence=statistics.confidence,
    )


def _show_ages(screen: Screen, statistics: "FailureStatistics") -> None:
    rows = [[f"{age.youngest}–{age.oldest or '…'}", *_rate_cells(screen, age)] for age in statistics.ages]
    if rows:
        screen.table(_headers("age km_years failures rate interval"), rows)
    if statistics.base_rate_per_km_year:
        screen.say("failures.base_rate", rate=statistics.base_rate_per_km_year)


def _show_overall(screen: Screen, statistics: "FailureStatistics") -> None:
    overall = statistics.overall
    _show_sample(screen, "failures.between_failures", overall.between_failures_km_h)
    _show_sample(screen, "failures.repair_time", overall.repair_h)
    if overall.count_probabilities:
        p, availability = overall.count_probabilities[0], overall.availability
        screen.say("failures.one_km", p=screen.number(p, 4), availability=screen.number(availability, 6))
    km_years, failures, rate, interval = _rate_cells(screen, overall)
    years = {"first": statistics.first_year, "last": statistics.last_year}
    screen.say(
        "failures.overall", km_years=km_years, failures=failures, rate=rate, interval=interval, **years
    )
    if overall.km_years_needed:
        code = "failures.long_enough" if overall.long_enough else "failures.not_long_enough"
        screen.say(code, needed=statistics.failures_needed, km_years=overall.km_years_needed)


def _show_sample(screen: Screen, code: str, sample: "Sample | None") -> None:
    if sample is None:
        return
    screen.say(code, count=sample.count, mean=sample.mean, low=sample.mean_low, high=sample.mean_high)
    for law in sample.fits:
        screen.say(
            "failures.law_accepted" if law.accepted else "failures.law_rejected",
            law=screen.text(f"failures.law_{law.law}", shape=law.shape),
            chi_square=law.chi_square,
            freedom=law.degrees_of_freedom,
            p=screen.number(law.p_value, 3),
        )


def _show_backtest(screen: Screen, result: "Backtest") -> None:
    screen.notices(result.notices)
    screen.say(
        "failures.backtest",
        first=result.first_year,
        cut=result.cut,
        next=result.cut + 1,
        last=result.last_year,
    )
    rows = [
        [
            screen.text(f"failures.ranking_{ranking.name}"),
            *(screen.number(share, 3) for share in (ranking.top_10, ranking.top_20, ranking.area)),
        ]
        for ranking in result.rankings
    ]
    screen.table(_headers("ranking top_10 top_20 area"), rows)
    screen.say(
        "failures.predicted",
        predicted=result.predicted,
        failures=result.failures,
        percent=screen.number(100 * result.predicted / result.failures, 0),
    )
