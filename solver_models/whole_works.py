"""Further limits that every admitted choice keeps, and that keep the relaxation from buying part of a work.

Where most works take the same amount d of a limit B, as kilometres of track do, only ⌊B/d⌋ of them fit.
A work of another size u counts as ⌊a⌋ + max(0, (a − ⌊a⌋ − f) / (1 − f)), with a = u/d and f = B/d − ⌊B/d⌋:
this is mixed-integer rounding.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from solver_models.arrays import Floats, Sparse
from solver_models.problem import Problem

_SAMPLE_ENTRIES = 20_000
_LEAST_PART = 1e-6  # of a work, left over in a limit or lacking from it
_ROUNDING = 1e-9


def with_whole_works(problem: Problem) -> tuple[Problem, Sparse]:
    """The same choices under more limits, and [new limit, old limit]: 1 where one stands for the other."""
    count, size = len(problem.limit), _usual_sizes(problem)
    whole, part = np.divmod(problem.limit / size, 1)
    rounded = np.flatnonzero((part > _LEAST_PART) & (part < 1 - _LEAST_PART))
    origins = sparse.eye_array(count, format="csr")[np.r_[np.arange(count), rounded]]
    if not len(rounded):
        return problem, origins
    counted = problem.usage[:, rounded]
    row = rounded[counted.indices]
    works, rest = np.divmod(counted.data / size[row], 1)
    counted.data = size[row] * (works + np.maximum(rest - part[row], 0) / (1 - part[row]))
    counted.eliminate_zeros()
    sites = problem.sites
    of_sites = sparse.hstack([sites.usage, sparse.csr_array((len(sites.value), len(rounded)))], format="csr")
    return replace(
        problem,
        usage=sparse.hstack([problem.usage, counted], format="csr"),
        limit=np.r_[problem.limit, (size * whole)[rounded] * (1 + _ROUNDING)],
        sites=replace(sites, usage=of_sites),
    ), origins


def _usual_sizes(problem: Problem) -> Floats:
    """[limit]: the amount that, repeated, makes up most of what the options ask of it; NaN if none does."""
    usage, size = problem.usage, np.full(len(problem.limit), np.nan)
    sample = np.random.default_rng(0).choice(usage.nnz, min(usage.nnz, _SAMPLE_ENTRIES), replace=False)
    limits, entries = usage.indices[sample], usage.data[sample]
    for limit in np.unique(limits):
        amounts, counts = np.unique(entries[limits == limit], return_counts=True)
        asked = amounts * counts
        if 2 * asked.max() > asked.sum() and counts[asked.argmax()] > 1:
            size[limit] = amounts[asked.argmax()]
    return size
