"""A section's own price: the register's, then the scenario's; an edit's factor scales whichever holds."""

import numpy as np

from renewal.inputs.selection import SCENARIO
from renewal.planning.rules.scope import Scope


def apply(scope: Scope) -> None:
    model, terms = scope.model, scope.terms
    own = np.full(model.price.shape, np.nan)
    own[:, 0] = scope.register.numbers("own_price")
    for number, entry in enumerate(scope.rules.prices, 1):
        rule = f"rules.prices[{number}]"
        sections = scope.selector.select(entry, rule)
        action = scope.actions(None if entry.action is None else [entry.action], rule).argmax()
        if (entry.cost is None) == (entry.cost_per_m is None):
            scope.notices.error("rules.needs_exactly_one", SCENARIO, rule=rule, keys="cost, cost_per_m")
        elif entry.cost_per_m is None:
            own[sections, action] = entry.cost
        else:
            own[sections, action] = entry.cost_per_m * model.length_m[sections]
    of_pieces = own[terms.section] * (scope.model.open_share[terms.section] * terms.share)[:, None]
    scale = scope.register.numbers("price_scale", 1.0)[terms.section, None]
    terms.price = np.where(np.isnan(of_pieces), terms.price, of_pieces) * scale
