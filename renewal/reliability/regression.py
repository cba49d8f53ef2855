"""Negative binomial regression in which each group of coefficients is shrunk as far as the data allow."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln

from solver_models.arrays import Floats, Integers, Sparse

FIXED = -1
TYPICAL_SHAPE = 1.5
LOG_SHAPE_RANGE = (-3.0, 7.0)
_LOG_SHAPE_SPREAD = 1.5
# A group's variance starts here, and is pulled back to it with the weight of one coefficient.
_TYPICAL_VARIANCE = 0.05
_MOST_ROUNDS = 40
_TOLERANCE = 2e-3


@dataclass(frozen=True, eq=False)
class Priors:
    """Normal priors, by coefficient. A `group` other than FIXED shares one variance, which is estimated."""

    mean: Floats
    variance: Floats
    group: Integers

    def with_groups(self, sizes: list[int]) -> "Priors":
        """These priors, followed by groups of coefficients about zero."""
        group = np.repeat(np.arange(len(sizes)), sizes)
        return Priors(
            np.concatenate([self.mean, np.zeros(len(group))]),
            np.concatenate([self.variance, np.full(len(group), _TYPICAL_VARIANCE)]),
            np.concatenate([self.group, group]),
        )


def log_likelihood(counts: Floats, expected: Floats, shape: float) -> float:
    """Of Poisson counts whose means vary by a gamma factor of this shape, less the sum of ln n!."""
    failed = counts > 0
    n, mean = counts[failed], expected[failed]
    of_failures = gammaln(n + shape) - gammaln(shape) + n * np.log(mean / (shape + mean))
    return float(of_failures.sum() - shape * np.log1p(expected / shape).sum())


def likeliest_shape(likelihood: Callable[[float], float], typical: float = TYPICAL_SHAPE) -> float:
    """The gamma shape that makes a log-likelihood greatest; near `typical` where the data say little."""

    def loss(log_shape: float) -> float:
        return float(
            ((log_shape - np.log(typical)) / _LOG_SHAPE_SPREAD) ** 2 / 2 - likelihood(np.exp(log_shape))
        )

    return float(np.exp(minimize_scalar(loss, bounds=LOG_SHAPE_RANGE, options={"xatol": 1e-3}).x))


def own_shape(counts: Floats, expected: Floats) -> float:
    """The shape of the gamma factor by which sections differ from what is expected of them."""
    return likeliest_shape(lambda shape: log_likelihood(counts, expected, shape))


def fit_counts(design: Sparse, exposure: Floats, counts: Floats, priors: Priors) -> Floats:
    """The coefficients c of counts ~ NB(exposure × exp(design @ c)), by Fisher scoring."""
    coefficients, variance, shape = priors.mean.copy(), priors.variance.copy(), TYPICAL_SHAPE
    for _ in range(_MOST_ROUNDS):
        expected = exposure * np.exp(design @ coefficients)
        damping = shape / (shape + expected)
        information = (design.T @ (design * (expected * damping)[:, None])).toarray()
        covariance = np.linalg.inv(information + np.diag(1 / variance))
        score = design.T @ ((counts - expected) * damping) - (coefficients - priors.mean) / variance
        step = covariance @ score
        change = np.abs(design @ step).max(initial=0)
        coefficients += step / max(1, change)  # a longer step could overshoot and diverge
        if change < _TOLERANCE:
            break
        if change < 1:
            variance = _group_variances(coefficients, np.diag(covariance), variance, priors.group)
            shape = own_shape(counts, exposure * np.exp(design @ coefficients))
    return coefficients


def _group_variances(coefficients: Floats, uncertainty: Floats, variance: Floats, group: Integers) -> Floats:
    """Schall's update: a group's sum of squares over the number of its coefficients that the data fix."""
    free = group != FIXED
    squares = np.bincount(group[free], coefficients[free] ** 2)
    determined = np.bincount(group[free], 1 - (uncertainty / variance)[free])
    updated = variance.copy()
    updated[free] = ((squares + _TYPICAL_VARIANCE) / (determined + 1))[group[free]]
    return updated
