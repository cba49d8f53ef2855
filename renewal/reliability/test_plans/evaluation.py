"""The exact behaviour of a test plan when failures come as a Poisson process."""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, xlogy

from solver_models.arrays import Floats


class Boundaries(NamedTuple):
    """By the number of failures, in units of Tα. Neither list falls, and `reject` never passes `accept`."""

    accept: Floats
    reject: Floats


class Behaviour(NamedTuple):
    accept_probability: float
    expected_time: float
    expected_time_to_accept: float | None  # None where acceptance is too unlikely to compute


def poisson(mean: float | Floats, counts: int) -> Floats:
    """[…, k]: the probability of k = 0 … counts − 1 events."""
    events, means = np.arange(counts), np.asarray(mean)[..., None]
    return np.asarray(np.exp(xlogy(events, means) - means - gammaln(events + 1)))


def behaviour(plan: Boundaries, mean: float) -> Behaviour:
    """Carry the probabilities of r failures from one boundary value to the next.

    The expected time is mean × the expected count at the decision (Wald's identity).
    """
    cuts = np.unique(np.concatenate([[0.0], plan.accept, plan.reject]))
    accepted_by = np.searchsorted(plan.accept, cuts, side="right").tolist()
    rejecting_at = np.searchsorted(plan.reject, cuts, side="right").tolist()
    steps = poisson(np.diff(cuts) / mean, len(plan.accept))
    # A count keeps its probability once it is accepted, because only later counts are carried on.
    chance = np.zeros(len(plan.accept))
    chance[0] = 1.0
    failures_at_rejection = 0.0
    for step, low, high in zip(steps, accepted_by, rejecting_at, strict=False):
        running = chance[low:high]
        if len(running):
            carried = np.convolve(running, step[: len(running)])[: len(running)]
            failures_at_rejection += high * (running.sum() - carried.sum())
            chance[low:high] = carried
    accepted = float(chance.sum())
    return Behaviour(
        accept_probability=min(accepted, 1.0),
        expected_time=mean * float(failures_at_rejection + chance @ np.arange(len(chance))),
        expected_time_to_accept=float(chance @ plan.accept) / accepted if accepted > 0 else None,
    )
