"""Sections that have their works in the same years, or none at all."""

import numpy as np
import pandas as pd

from renewal.network.graph import components
from renewal.planning.rules.scope import Scope


def apply(scope: Scope) -> None:
    """Groups that share a section become one. A section that is wholly done leaves its group."""
    groups = [
        scope.selector.named("id", ids, f"rules.together[{number}]")
        for number, ids in enumerate(scope.rules.together, 1)
    ]
    if scope.register.has("bundle"):
        bundles = set(scope.register.texts("bundle")) - {""}
        groups += [scope.selector.named("bundle", [name], "bundle") for name in bundles]
    groups = [still_open for group in groups if len(still_open := group[scope.model.open_share[group] > 0])]
    if not groups:
        return
    pairs = np.vstack([np.column_stack([group, np.full_like(group, group[0])]) for group in groups])
    members = np.unique(pairs)
    label = components(len(scope.register), pairs)[members]
    joined = (scope.pieces_of(members[rows]) for rows in pd.Series(label).groupby(label).indices.values())
    scope.terms.together += [pieces for pieces in joined if len(pieces) > 1]
