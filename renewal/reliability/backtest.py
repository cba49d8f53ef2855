"""How well the forecast would have done: fitted to the log's earlier years and scored on the later ones."""

from dataclasses import replace

import numpy as np

from renewal.assets.model import build_model
from renewal.inputs.project import Project
from renewal.inputs.scenario.water import History
from renewal.kinds import KINDS
from renewal.messages import InputError, Notices
from renewal.reliability.log import FailureLog, required_log
from renewal.reliability.records import Backtest, BacktestYear, Ranking, RankingName
from solver_models.arrays import Floats

_LENGTH_SHARES = np.arange(101) / 100
_USUAL_LATER_YEARS = 5
_FEW_FAILURES = 30
_GIVEN_RATE = "failure_rate_per_km_year"


def backtest(project: Project, cut: int | None = None) -> Backtest:
    """Score the rates that `assess` would have given at the end of `cut`; default: five years back."""
    if not KINDS[project.scenario.kind].is_pipe:
        raise InputError.of("failures.pipes_only")
    notices = Notices(project.notices)
    log = required_log(project, notices)
    cut = _checked_cut(log, cut, notices)
    laid = ~(log.year_laid > cut)
    later = (log.year > cut) & laid[log.section]
    _report(project, log, cut, int(later.sum()), notices)
    predicted = _predicted(project, log, cut)[laid]
    past, failures = (
        np.bincount(log.section[of], minlength=len(laid))[laid] for of in (log.year <= cut, later)
    )
    length_km = log.length_km[laid]
    age = cut - project.sections.numbers("year_laid", cut)[laid]
    priorities: dict[RankingName, list[Floats]] = {
        "forecast": [predicted.sum(axis=1) / length_km],
        "past_breaks": [past / length_km, age],  # most sections have none, and an engineer would go on by age
        "oldest_first": [age],
    }
    return Backtest(
        first_year=log.first_year,
        last_year=log.last_year,
        notices=list(notices),
        cut=cut,
        sections=len(length_km),
        length_km=length_km.sum(),
        fitted_failures=past.sum(),
        failures=failures.sum(),
        predicted=predicted.sum(),
        years=[
            BacktestYear(year=year, failures=(log.year[later] == year).sum(), predicted=total)
            for year, total in enumerate(predicted.sum(axis=0), cut + 1)
        ],
        length_shares=_LENGTH_SHARES.tolist(),
        rankings=[_ranking(name, by, length_km, failures.astype(float)) for name, by in priorities.items()],
    )


def _ranking(name: RankingName, priorities: list[Floats], length_km: Floats, failures: Floats) -> Ranking:
    # Equals share one straight piece of the curve, so the order of the register counts for nothing.
    # Single precision keeps rounding noise from parting them.
    _, tier = np.unique(-np.column_stack(priorities).astype(np.float32), axis=0, return_inverse=True)
    length, caught = (
        np.cumsum([0, *np.bincount(tier.ravel(), of)]) / of.sum() for of in (length_km, failures)
    )
    top_10, top_20 = np.interp([0.1, 0.2], length, caught)
    curve = np.interp(_LENGTH_SHARES, length, caught).tolist()
    return Ranking(name=name, top_10=top_10, top_20=top_20, area=np.trapezoid(caught, length), curve=curve)


def _checked_cut(log: FailureLog, cut: int | None, notices: Notices) -> int:
    if cut is None:
        cut = log.last_year - min(_USUAL_LATER_YEARS, len(log.years) // 2)
    if not log.first_year <= cut < log.last_year:
        notices.error("failures.bad_cut", cut=cut, first=log.first_year, last=log.last_year)
    notices.raise_errors()
    return cut


def _report(project: Project, log: FailureLog, cut: int, scored: int, notices: Notices) -> None:
    if not scored:
        notices.error("failures.nothing_to_score", cut=cut)
    elif scored < _FEW_FAILURES:
        notices.warn("failures.few_to_score", failures=scored)
    if newer := np.count_nonzero(log.year_laid > cut):
        failures = np.count_nonzero(log.year_laid[log.section] > cut)
        notices.assume("failures.laid_after_cut", count=newer, failures=failures, cut=cut)
    if project.sections.has(_GIVEN_RATE):
        notices.assume("failures.given_rates_unused", project.sections.place(_GIVEN_RATE))
    notices.raise_errors()


def _predicted(project: Project, log: FailureLog, cut: int) -> Floats:
    """[section, later year], from the project as it could have been written at the cut."""
    scenario = project.scenario.model_copy(
        update={
            "history": History(first_year=log.first_year, last_year=cut),
            "first_year": cut + 1,
            "years": 1,
            "appraisal_years": log.last_year - cut,
            "done": [],
        }
    )
    sections = project.sections.with_columns(**{_GIVEN_RATE: np.full(len(project.sections), np.nan)})
    tables = {**project.tables, "sections": sections}
    model = build_model(replace(project, scenario=scenario, tables=tables, sources=()))
    return model.simulate(np.arange(len(sections)), np.zeros((len(sections), 1), int)).failures
