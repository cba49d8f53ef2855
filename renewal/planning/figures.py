"""From an evaluation to the rows and totals that are reported."""

import numpy as np

from renewal.planning.evaluation import Evaluation
from renewal.planning.results import Figures, Overdue, Work, YearFigures


def figures_of(evaluation: Evaluation) -> Figures:
    years, outcome = _years(evaluation), evaluation.outcome
    return Figures(
        norm_met=evaluation.norm_met,
        objective=evaluation.objective,
        shortfall=evaluation.shortfall,
        spend=sum(year.spend for year in years),
        failures=sum(year.failures for year in years),
        damage=sum(year.damage for year in years),
        energy_saving_kwh=sum(year.energy_saving_kwh for year in years),
        discounted_damage=evaluation.discounted(outcome.loss),
        consumers_below_norm=int(evaluation.below_norm.any(axis=1).sum()),
        years=years,
    )


def works_of(evaluation: Evaluation, untouched: Evaluation) -> list[Work]:
    """By year, then in the register's order. `untouched` is the same terms with no works."""
    terms, model = evaluation.terms, evaluation.terms.model
    years, pieces = np.nonzero(evaluation.schedule.T)
    sections, shares, costs = terms.section[pieces], terms.share[pieces], evaluation.cost[pieces, years]
    avoided = (untouched.outcome.loss[pieces] - evaluation.outcome.loss[pieces]) @ model.discount * shares
    cost_of_piece = evaluation.cost[pieces].sum(axis=1)
    evenly = 1 / np.count_nonzero(evaluation.schedule[pieces], axis=1)
    columns = {
        "section": model.section_ids[sections],
        "action": np.array([action.name for action in model.actions])[evaluation.schedule[pieces, years] - 1],
        "year": model.scenario.first_year + years,
        "cost": costs,
        "length_m": terms.length_m[pieces],
        "piece": pieces - terms.first_piece[sections] + 1,
        "share": shares,
        "damage_avoided": avoided * np.divide(costs, cost_of_piece, out=evenly, where=cost_of_piece > 0),
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [Work(**dict(zip(columns, row, strict=True))) for row in rows]


def savings_of(evaluation: Evaluation, untouched: Evaluation) -> dict[str, float]:
    """Discounted, by part of the damage, and on energy."""
    before, after = untouched.outcome, evaluation.outcome
    savings = {
        name: untouched.discounted(part) - evaluation.discounted(after.damage_parts[name])
        for name, part in before.damage_parts.items()
    }
    energy = evaluation.discounted(after.energy_saving_money) - untouched.discounted(
        before.energy_saving_money
    )
    return savings | {"energy": energy}


def overdue_of(evaluation: Evaluation) -> list[Overdue]:
    model = evaluation.terms.model
    return [
        Overdue(
            section=model.section_ids[section],
            year=model.scenario.first_year + year,
            amount=evaluation.overdue[section, year],
        )
        for section, year in np.argwhere(evaluation.overdue > 0).tolist()
    ]


def _years(evaluation: Evaluation) -> list[YearFigures]:
    terms, outcome, worked = evaluation.terms, evaluation.outcome, evaluation.schedule > 0
    p = evaluation.p
    columns = {
        "budget": terms.budget,
        "spend": evaluation.spend,
        "mobilisation": evaluation.mobilisation,
        "works": worked.sum(axis=0),
        "length_m": terms.length_m @ worked,
        "failures": evaluation.total(outcome.failures),
        "damage": evaluation.total(outcome.damage),
        "energy_saving_kwh": evaluation.total(outcome.energy_saving_kwh),
        "consumers_below_norm": np.count_nonzero(evaluation.excess, axis=0),
        "overdue": evaluation.overdue.sum(axis=0),
    }
    return [
        YearFigures(
            year=year,
            min_p=p[:, offset].min() if len(p) else None,
            **{name: column[offset].item() for name, column in columns.items()},
        )
        for offset, year in enumerate(terms.model.scenario.plan_years)
    ]
