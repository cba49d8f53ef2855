"""A planner's rules. Each module has `apply(terms)`, which adds one rule of the scenario to the terms."""

from renewal.assets.model import AssetModel
from renewal.planning.rules import budget
from renewal.planning.terms import Terms

# In order: pieces before prices, and prices before the limits on money.
_RULES = (budget,)


def build_terms(model: AssetModel) -> Terms:
    terms = Terms.plain(model)
    for rule in _RULES:
        rule.apply(terms)
    model.notices.raise_errors()
    return terms
