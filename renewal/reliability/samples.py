"""The guidelines' statistics of a sample of times: moments, goodness of fit and homogeneity."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import stats

from renewal.reliability.records import Homogeneity, LawFit, LawName, Sample
from solver_models.arrays import Floats, Integers

SIGNIFICANCE = 0.05
_LEAST_EXPECTED = 5  # in a bin of Pearson's test
_LEAST_TESTED = 3 * _LEAST_EXPECTED


def describe(values: Floats, laws: Sequence[LawName], confidence: float) -> Sample | None:
    """Of positive values; None if there are fewer than two."""
    if len(values) < 2:
        return None
    mean, variance, varies = values.mean(), values.var(ddof=1), _varies(values)
    half_width = stats.t.ppf((1 + confidence) / 2, len(values) - 1) * np.sqrt(variance / len(values))
    counts, edges = np.histogram(values, _bin_edges(values))
    testable = laws if varies and len(values) >= _LEAST_TESTED else ()
    return Sample(
        count=len(values),
        mean=mean,
        mean_low=max(0, mean - half_width),
        mean_high=mean + half_width,
        variance=variance,
        skewness=np.mean((values - mean) ** 3) / values.std() ** 3 if varies else None,
        bin_edges=edges.tolist(),
        bin_counts=counts.tolist(),
        fits=[fit for law in testable if (fit := _pearson(law, values, counts, edges))],
    )


def homogeneity(subgroup: Floats, whole: Floats) -> Homogeneity | None:
    """t = y √(m (n − 2)) / √(n − m − m y²), y = (subgroup's mean − mean) / s; `whole` includes it."""
    m, n = len(subgroup), len(whole)
    if not 0 < m < n or n < 3 or not _varies(whole):
        return None
    y = (subgroup.mean() - whole.mean()) / whole.std()
    t = y * np.sqrt(m * (n - 2) / max(n - m - m * y**2, np.finfo(float).eps))
    critical = stats.t.ppf(1 - SIGNIFICANCE / 2, n - 2)
    return Homogeneity(t=t, critical_t=critical, homogeneous=bool(abs(t) <= critical))


def _varies(values: Floats) -> bool:
    return bool(np.ptp(values) > 1e-9 * values.max())


def _bin_edges(values: Floats) -> Floats:
    """1 + 3.3 lg n equal bins. Whole hours are rounded times, so their edges fall between them."""
    edges = np.linspace(0, values.max(), round(1 + 3.3 * np.log10(len(values))) + 1)
    if (values == values.round()).all():
        return np.unique([0, *(np.maximum(1, np.floor(edges[1:])) + 0.5)])
    return edges


def _likeliest(law: LawName, values: Floats) -> tuple[Any, float, float, int]:
    """The family, its shape and scale, and how many of the two were estimated."""
    if law == "weibull":
        shape, _, scale = stats.weibull_min.fit(values / values.mean(), floc=0)
        return stats.weibull_min, shape, scale * values.mean(), 2
    stages = 2 if law == "erlang_2" else 1
    return stats.gamma, stages, values.mean() / stages, 1


def _pearson(law: LawName, values: Floats, counts: Integers, edges: Floats) -> LawFit | None:
    family, shape, scale, estimated = _likeliest(law, values)
    expected = len(values) * np.diff([0, *family.cdf(edges[1:-1], shape, scale=scale), 1])
    starts = _merged_bins(expected)
    freedom = len(starts) - 1 - estimated
    if freedom < 1:
        return None
    observed, expected = np.add.reduceat(counts, starts), np.add.reduceat(expected, starts)
    chi_square = ((observed - expected) ** 2 / expected).sum()
    p_value = float(stats.chi2.sf(chi_square, freedom))
    return LawFit(
        law=law,
        shape=shape,
        scale=scale,
        chi_square=chi_square,
        degrees_of_freedom=freedom,
        p_value=p_value,
        accepted=p_value >= SIGNIFICANCE,
    )


def _merged_bins(expected: Floats) -> list[int]:
    """Where each run of bins starts, once thin bins are joined to their neighbours."""
    starts = [0]
    for position in range(1, len(expected)):
        if min(expected[starts[-1] : position].sum(), expected[position:].sum()) >= _LEAST_EXPECTED:
            starts.append(position)
    return starts
