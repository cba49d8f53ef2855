"""Spend stays within the budget and the pots: in each year or, with carry-over, up to each year."""

import numpy as np

from renewal.inputs.selection import SCENARIO
from renewal.messages import listed
from renewal.planning.rules.scope import Scope
from renewal.planning.terms import Limit
from solver_models.arrays import Flags, Floats


def apply(scope: Scope) -> None:
    """The general budget is the first limit, with a row for each year."""
    terms, general = scope.terms, scope.terms.budget
    works_left, sites_left = np.ones(terms.price.shape, bool), np.ones(len(terms.site_price), bool)
    pots = []
    for number, pot in enumerate(scope.rules.pots, 1):
        rule = f"rules.pots[{number}]"
        works, money = scope.works(pot, rule), scope.by_year(pot.budget, f"{rule}.budget")
        shared = np.unique(terms.section[(works & ~works_left).any(axis=1)])
        if len(shared):
            sections = listed(scope.model.section_ids[shared], 5)
            scope.notices.warn("rules.pots_overlap", SCENARIO, name=pot.name, sections=sections)
        works &= works_left
        sites = scope.sites_within(works)
        pots.append(_purse(scope, f"{rule} ({pot.name})", works, sites, money))
        works_left, sites_left = works_left & ~works, sites_left & ~sites
        terms.budget = terms.budget + money
    terms.limits += [_purse(scope, "budget", works_left, sites_left, general), *pots]


def counted_years(years: int, carry_over: bool) -> Floats:
    """[row, year]: 1 where a year's money and spend count in a row of a budget."""
    return np.tri(years) if carry_over else np.eye(years)


def _purse(scope: Scope, name: str, works: Flags, sites: Flags, money: Floats) -> Limit:
    terms, counted = scope.terms, counted_years(len(money), scope.rules.carry_over)
    by_year = counted * terms.price_index
    return Limit(name, terms.price * works, by_year, counted @ money, terms.site_price * sites)
