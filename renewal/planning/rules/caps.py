"""Ceilings on the money or the kilometres of some works. What a year leaves unused is not carried over."""

import numpy as np

from renewal.inputs.scenario.rules import Cap
from renewal.inputs.selection import SCENARIO
from renewal.planning.rules.scope import Scope
from renewal.planning.terms import Limit
from solver_models.arrays import Flags


def apply(scope: Scope) -> None:
    if scope.rules.max_km_per_year is not None:
        every = np.ones(scope.terms.price.shape, bool)
        _cap_length(scope, every, scope.rules.max_km_per_year, "rules.max_km_per_year")
    for number, cap in enumerate(scope.rules.caps, 1):
        _apply_cap(scope, cap, f"rules.caps[{number}]")


def _apply_cap(scope: Scope, cap: Cap, rule: str) -> None:
    terms, works = scope.terms, scope.works(cap, rule)
    price, site_price = terms.price * works, terms.site_price * scope.sites_within(works)
    if cap.budget is None and cap.total is None and cap.km_per_year is None:
        scope.notices.error("rules.needs_one_of", SCENARIO, rule=rule, keys="budget, total, km_per_year")
    if cap.budget is not None:
        most = scope.by_year(cap.budget, f"{rule}.budget")
        terms.limits.append(Limit(f"{rule}.budget", price, np.diag(terms.price_index), most, site_price))
    if cap.total is not None:
        most = np.array([cap.total])
        terms.limits.append(Limit(f"{rule}.total", price, terms.price_index[None, :], most, site_price))
    if cap.km_per_year is not None:
        _cap_length(scope, works, cap.km_per_year, f"{rule}.km_per_year")


def _cap_length(scope: Scope, works: Flags, km: float | list[float], rule: str) -> None:
    terms = scope.terms
    length_km = scope.open_length_m[terms.section] * terms.share / 1000
    terms.limits.append(
        Limit(rule, works * length_km[:, None], np.eye(len(scope.years)), scope.by_year(km, rule))
    )
