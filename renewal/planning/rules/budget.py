"""Each year's spend stays within its budget."""

import numpy as np

from renewal.planning.terms import Limit, Terms


def apply(terms: Terms) -> None:
    terms.limits.append(
        Limit("budget", terms.price, np.diag(terms.price_index), terms.budget, terms.site_price)
    )
