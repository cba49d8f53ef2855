"""Works and mobilisation grow dearer from year to year."""

import numpy as np

from renewal.planning.rules.scope import Scope


def apply(scope: Scope) -> None:
    growth = scope.by_year(scope.rules.inflation, "rules.inflation", len(scope.years) - 1)
    scope.terms.price_index = np.append(1.0, 1 + growth).cumprod()
