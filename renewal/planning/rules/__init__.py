"""A planner's rules. Each module has `apply(scope)`, which adds one rule of the scenario to the terms."""

from renewal.assets.model import AssetModel
from renewal.planning.rules import (
    budget,
    caps,
    commitments,
    inflation,
    mobilisation,
    pieces,
    prices,
    together,
    windows,
)
from renewal.planning.rules.conflicts import check_demands
from renewal.planning.rules.scope import Scope
from renewal.planning.terms import Terms

# In order: pieces before prices, and prices before the limits on money.
_RULES = (pieces, prices, inflation, mobilisation, budget, caps, commitments, windows, together)


def build_terms(model: AssetModel) -> Terms:
    scope = Scope(Terms.plain(model))
    for rule in _RULES:
        rule.apply(scope)
    model.notices.raise_errors()
    check_demands(scope.terms)
    return scope.terms
