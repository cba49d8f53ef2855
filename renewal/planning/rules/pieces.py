"""Long sections are cut into equal pieces, each with works of its own."""

import numpy as np

from renewal.inputs.selection import SCENARIO
from renewal.planning.rules.scope import Scope

_MOST_ADDED_PIECES = 300_000
# A section of 600.0000001 m, the product of a change of units, is three pieces of 200 m.
_LENGTH_ROUNDING = 1e-9


def apply(scope: Scope) -> None:
    terms, longest_m = scope.terms, scope.rules.max_piece_m
    if longest_m is None:
        return
    counts = np.maximum(1, np.ceil(scope.open_length_m / longest_m - _LENGTH_ROUNDING)).astype(int)
    if counts.sum() - len(counts) > _MOST_ADDED_PIECES:
        scope.notices.error("rules.too_many_pieces", SCENARIO, length_m=longest_m, count=counts.sum())
        return
    terms.section = np.repeat(terms.section, counts)
    terms.share = 1 / counts[terms.section]
    terms.price = terms.price[terms.section] * terms.share[:, None]
    terms.site = terms.site[terms.section]
