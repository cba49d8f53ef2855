"""How far a finished plan's figures may stray when rates, prices and the failures themselves are drawn."""

from dataclasses import dataclass

import numpy as np

from renewal.inputs.project import Project
from renewal.messages import InputError, Notices
from renewal.planning.evaluation import Evaluation
from renewal.planning.results import Plan
from renewal.planning.rules.budget import counted_years
from renewal.whatifs.results import ConsumerChance, Spread, Uncertainty, UncertainYear, told
from renewal.whatifs.saved import Programme
from renewal.whatifs.steps import OnStep, ShouldStop, Steps
from solver_models.arrays import Flags, Floats
from solver_models.problem import within

_MOST_RUNS = 100_000
_MOST_SPREAD = 3.0
_RUNS_AT_ONCE = 20


def uncertainty(
    project: Project,
    plan: Plan,
    *,
    runs: int = 1000,
    seed: int = 1,
    rate_spread: float = 0.2,
    section_spread: float = 0.5,
    price_spread: float = 0.15,
    on_progress: OnStep = None,
    should_stop: ShouldStop = None,
) -> Uncertainty:
    """P10, P50 and P90 of a plan's figures, and each consumer's chance of holding the norm.

    The spreads are coefficients of variation of factors with mean 1: one on all failure rates, one on
    each section's, and one each on the prices of damage and of works. A stop keeps the runs made so far.
    """
    spreads = {"rate_spread": rate_spread, "section_spread": section_spread, "price_spread": price_spread}
    _check(runs, seed, spreads)
    evaluation = Programme.of(project, plan).evaluation
    world, draws = _World(evaluation, np.random.default_rng(seed), **spreads), []
    held, all_held = np.zeros(len(evaluation.hazard)), 0
    starts = range(0, runs, _RUNS_AT_ONCE)
    steps = Steps(len(starts), on_progress)
    for start in starts:
        factors = [world.rate_factors() for _ in range(min(_RUNS_AT_ONCE, runs - start))]
        draws += [world.run(factor) for factor in factors]
        holds = world.holds_norm(np.column_stack(factors))
        held, all_held = held + holds.sum(axis=1), all_held + int(holds.all(axis=0).sum())
        steps.finish(str(len(draws)))
        if should_stop is not None and should_stop():
            break
    notices, supply = Notices(), evaluation.terms.model.supply
    notices.assume("whatifs.spreads", **{name: 100.0 * spread for name, spread in spreads.items()})
    failures, damage, spend = (
        np.array([getattr(run, key) for run in draws]) for key in ("failures", "damage", "spend")
    )
    return Uncertainty(
        currency=project.scenario.currency,
        runs=len(draws),
        seed=seed,
        spreads=spreads,
        failures=_spread(failures.sum(axis=1)),
        damage=_spread(damage.sum(axis=1)),
        spend=_spread(spend.sum(axis=1)),
        discounted_damage=_spread(np.array([run.discounted_damage for run in draws])),
        chance_norm_met=None if supply is None else all_held / len(draws),
        years=_years(evaluation, failures, damage, spend),
        consumers=[
            ConsumerChance(consumer=name, chance=count / len(draws))
            for name, count in zip([] if supply is None else supply.consumer_ids, held, strict=True)
        ],
        **told(notices),
    )


@dataclass(frozen=True, eq=False)
class _Run:
    failures: Floats  # [plan year], as are damage and spend
    damage: Floats
    spend: Floats
    discounted_damage: float


class _World:
    """Draws futures of one programme."""

    def __init__(
        self,
        evaluation: Evaluation,
        random: np.random.Generator,
        rate_spread: float,
        section_spread: float,
        price_spread: float,
    ) -> None:
        self._evaluation, self._random, self._model = evaluation, random, evaluation.terms.model
        self._rate_spread, self._section_spread, self._price_spread = (
            rate_spread,
            section_spread,
            price_spread,
        )
        outcome, by_section = evaluation.outcome, evaluation.terms.by_section
        failures, damage = by_section(outcome.failures), by_section(outcome.damage)
        self._per_failure = np.divide(damage, failures, out=np.zeros(damage.shape), where=failures > 0)
        self._certain_damage = damage.sum(axis=0, where=failures == 0)
        self._up_to_year = failures.cumsum(axis=1)
        self._energy, self._spend = evaluation.discounted(outcome.energy_saving_money), evaluation.spend

    def rate_factors(self) -> Floats:
        """[section]."""
        return self._factors(self._rate_spread, 1) * self._factors(
            self._section_spread, len(self._up_to_year)
        )

    def run(self, rate_factors: Floats) -> _Run:
        """A Poisson count for each section; each failure then falls into a year, by the years' rates."""
        years, totals = self._model.scenario.years, self._up_to_year[:, -1]
        section = np.repeat(np.arange(len(totals)), self._random.poisson(rate_factors * totals))
        moment = self._random.random(len(section)) * totals[section]
        year = np.count_nonzero(self._up_to_year[section, :-1] <= moment[:, None], axis=1)
        of_damage, of_works = self._factors(self._price_spread, 2)
        horizon = len(self._certain_damage)
        damage = of_damage * (
            np.bincount(year, self._per_failure[section, year], horizon) + self._certain_damage
        )
        failures = np.bincount(year, minlength=horizon)[:years].astype(float)
        return _Run(
            failures, damage[:years], of_works * self._spend, damage @ self._model.discount - self._energy
        )

    def holds_norm(self, rate_factors: Floats) -> Flags:
        """[consumer, run] from [section, run]: whether P reaches the target in every norm year."""
        supply, expected = self._model.supply, self._evaluation.supply_failures
        holds = np.ones((len(self._evaluation.hazard), rate_factors.shape[1]), bool)
        if supply is not None:
            for failures in expected.T[self._model.scenario.first_norm_offset :]:
                holds &= supply.hazard(failures[:, None] * rate_factors) <= supply.allowance[:, None] + 1e-9
        return holds

    def _factors(self, spread: float, count: int) -> Floats:
        """Lognormal, with mean 1 and this coefficient of variation."""
        variance = np.log1p(spread**2)
        return self._random.lognormal(-variance / 2, np.sqrt(variance), count)


def _check(runs: int, seed: int, spreads: dict[str, float]) -> None:
    limits = [("runs", runs, 1, _MOST_RUNS), ("seed", seed, 0, 2**63 - 1)]
    for name, value, least, most in [*limits, *((*pair, 0, _MOST_SPREAD) for pair in spreads.items())]:
        if not least <= value <= most:
            raise InputError.of("whatifs.out_of_range", name=name, value=str(value), least=least, most=most)


def _spread(values: Floats) -> Spread:
    low, middle, high = np.quantile(values, [0.1, 0.5, 0.9])
    return Spread(mean=values.mean(), p10=low, p50=middle, p90=high)


def _years(evaluation: Evaluation, failures: Floats, damage: Floats, spend: Floats) -> list[UncertainYear]:
    scenario = evaluation.terms.model.scenario
    counted = counted_years(scenario.years, scenario.rules.carry_over)
    affordable = within(spend @ counted.T, counted @ evaluation.terms.budget).mean(axis=0)
    return [
        UncertainYear(
            year=year,
            failures=_spread(failures[:, offset]),
            damage=_spread(damage[:, offset]),
            spend=_spread(spend[:, offset]),
            chance_within_budget=affordable[offset],
        )
        for offset, year in enumerate(scenario.plan_years)
    ]
