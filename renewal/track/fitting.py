"""Fitting laws to inspections, for many sections at once.

Each family is a straight line in its own coordinates: Φ⁻¹(F) against T, or ln(−ln(1 − F)) against ln T.
The line is weighted so as to make the squared error of the share least; the family and offset with the
least such error win, after a handicap for every further parameter.
"""

from functools import partial

import numpy as np
from scipy.special import ndtri

from renewal.track.laws import EXPONENTIAL, NORMAL, WEIBULL, Laws
from solver_models.arrays import Flags, Floats, Integers

# Where the data cannot tell, wear is the safer guess: the exponential law gets only a slight preference.
_HANDICAP = {NORMAL: 1.5, WEIBULL: 1.5001, EXPONENTIAL: 1.0}
_OFFSET_HANDICAP = 4.0
_POINTS_FOR_OFFSET = 4
_OFFSET_STEPS = np.linspace(0, 1.25, 51)[1:]  # as multiples of the least share seen
_ROUNDING_ERROR = 1e-16  # squared errors below it are all equally good
_CENTRE_MT = (0.01, 1e6)
_SPREAD = {NORMAL: (0.01, 1e6), WEIBULL: (0.5, 1000.0), EXPONENTIAL: (1.0, 1.0)}


def fit_laws(group: Integers, tonnage_mt: Floats, share: Floats, groups: int) -> tuple[Laws, Flags]:
    """The best law of each group of inspections, and whether it has one.

    It needs two inspections at different tonnages with shares that are between 0 and 1 and rise.
    """
    lowest, highest, least_share = np.full(groups, np.inf), np.zeros(groups), np.ones(groups)
    np.minimum.at(lowest, group, tonnage_mt)
    np.maximum.at(highest, group, tonnage_mt)
    np.minimum.at(least_share, group, share)
    enough = np.bincount(group, minlength=groups) >= _POINTS_FOR_OFFSET

    def trial(family: int, offset: Floats) -> tuple[Laws, Floats]:
        with np.errstate(all="ignore"):  # a group without a line gets NaN, and then an infinite error
            centre, spread = _line(family, group, tonnage_mt, share - offset[group], groups)
            laws = Laws(np.full(groups, family), centre, spread, offset, lowest, highest)
            error = np.bincount(group, (laws[group].share(tonnage_mt) - share) ** 2, groups)
        sound = _within(centre, _CENTRE_MT) & _within(spread, _SPREAD[family])
        return laws, np.where(sound, (error + _ROUNDING_ERROR) * _HANDICAP[family], np.inf)

    best, least_error = trial(NORMAL, np.zeros(groups))
    rises = np.isfinite(least_error)
    candidates = [(WEIBULL, 0.0), (EXPONENTIAL, 0.0)]
    candidates += [(family, step) for family in _HANDICAP for step in _OFFSET_STEPS]
    for family, step in candidates:
        laws, error = trial(family, step * least_share)
        if step:
            error = np.where(enough, error * _OFFSET_HANDICAP, np.inf)
        better = rises & (error < least_error)
        best[better], least_error[better] = laws[better], error[better]
    return best, rises


def _within(values: Floats, bounds: tuple[float, float]) -> Flags:
    return (bounds[0] <= values) & (values <= bounds[1])


def _line(
    family: int, group: Integers, tonnage_mt: Floats, share: Floats, groups: int
) -> tuple[Floats, Floats]:
    """[group]: the centre and spread from the weighted line through the family's coordinates."""
    usable = (share > 0) & (share < 1) & (tonnage_mt > 0)
    group, tonnage_mt, share = group[usable], tonnage_mt[usable], share[usable]
    if family == NORMAL:
        x, y = tonnage_mt, ndtri(share)
        weight = np.exp(-(y**2))
    else:
        x, y = np.log(tonnage_mt), np.log(-np.log1p(-share))
        weight = ((1 - share) * np.exp(y)) ** 2
    total = partial(np.bincount, group, minlength=groups)
    mean_x, mean_y = total(weight * x) / total(weight), total(weight * y) / total(weight)
    dx, dy = x - mean_x[group], y - mean_y[group]
    slope = np.where(total(dx**2) > 1e-12, total(weight * dx * dy) / total(weight * dx**2), np.nan)
    if family == NORMAL:
        return mean_x - mean_y / slope, 1 / slope
    shape = slope if family == WEIBULL else np.ones(groups)
    return np.exp(mean_x - mean_y / shape), shape
