"""Each section's failure rate, learnt from the log: that of its like, times its place and its own record."""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd
from scipy import sparse

from renewal.reliability.ageing import FASTEST_AGEING, yearly_trend
from renewal.reliability.frailty import Frailty, frailty
from renewal.reliability.log import FailureLog
from renewal.reliability.regression import FIXED, Priors, fit_counts
from solver_models.arrays import Flags, Floats, Integers, Sparse, Texts

SOUND_AGE = 10  # the age at which default rates are stated
_MOST_MATERIALS = 15  # rarer ones share one effect, so that free text cannot swell the model
_VINTAGE_STEP_YEARS = 5
_LOG_DIAMETER_STEP = 0.4
_SHORTEST_KM = 0.02  # shorter pieces are fittings, whose length says nothing
_KNOTS_PER_MATERIAL = 10_000
# Prior spreads of the level, and of the slopes on ln diameter, ln length and the year of laying.
_SPREADS = (1.5, 0.7, 0.3, 0.01)
_AGEING = len(_SPREADS)  # the position of its coefficient


@dataclass(frozen=True, eq=False)
class Traits:
    """What is known of sections before they fail."""

    material: Texts
    diameter_mm: Floats
    length_km: Floats
    year_laid: Floats
    default_rate: Floats  # per km and year at SOUND_AGE; the fit starts from it

    def only(self, kept: Flags) -> "Traits":
        return Traits(*(getattr(self, field.name)[kept] for field in fields(self)))


@dataclass(frozen=True, eq=False)
class Design:
    """The regression's columns: slopes, then effects of material and broken lines in vintage and diameter."""

    materials: Texts
    usual_year_laid: float
    knots: list[Integers]  # for each term, the keys that the log has seen

    @classmethod
    def of(cls, traits: Traits, km_years: Floats) -> "Design":
        by_material = pd.Series(km_years).groupby(traits.material).sum()
        materials = by_material.nlargest(_MOST_MATERIALS).index.to_numpy(object)
        knots = [np.unique(keys) for keys, _ in _terms(traits, materials)]
        return cls(materials, float(km_years @ traits.year_laid / km_years.sum()), knots)

    def matrix(self, traits: Traits, age: Floats) -> Sparse:
        slopes = [
            np.ones(len(age)),
            np.log(traits.diameter_mm / 200),
            np.log(np.maximum(traits.length_km, _SHORTEST_KM) / 0.1),
            traits.year_laid - self.usual_year_laid,
            age - SOUND_AGE,
        ]
        blocks = [sparse.csr_array(np.column_stack(slopes))]
        for known, (keys, weights) in zip(self.knots, _terms(traits, self.materials), strict=True):
            seen = np.isin(keys, known)
            cells = (np.nonzero(seen)[0], np.searchsorted(known, keys[seen]))
            blocks.append(sparse.csr_array((weights[seen], cells), shape=(len(age), len(known))))
        return sparse.hstack(blocks, format="csr")

    def priors(self, ageing: float, ageing_variance: float) -> Priors:
        mean = np.array([0] * _AGEING + [ageing], float)
        variance = np.array([*np.square(_SPREADS), ageing_variance])
        return Priors(mean, variance, np.full(len(mean), FIXED)).with_groups([len(k) for k in self.knots])


@dataclass(frozen=True, eq=False)
class Forecast:
    design: Design
    coefficients: Floats
    frailty: Frailty

    @property
    def ageing(self) -> float:
        """The relative rise of a rate with each year of age."""
        return float(np.clip(self.coefficients[_AGEING], 0, FASTEST_AGEING))

    def like_rate(self, traits: Traits, age: Floats) -> Floats:
        """Per km and year, of sections with these traits and no record."""
        rate: Floats = traits.default_rate * np.exp(self.design.matrix(traits, age) @ self.coefficients)
        return rate


def fit_forecast(log: FailureLog, traits: Traits, places: Texts, usual_ageing: float) -> Forecast:
    """Fit to a log that has seen some section in service; `places` names the street or zone of each."""
    years = log.years_observed()
    seen = years > 0
    years, observed, counts = years[seen], traits.only(seen), log.counts()
    km_years = observed.length_km * years
    design = Design.of(observed, km_years)
    matrix = design.matrix(observed, log.last_year + 0.5 - years / 2 - observed.year_laid)

    def fit(ageing: float, variance: float) -> tuple[Floats, Floats]:
        # The mean of a rising rate exceeds the rate at the mean age by sinh(x) / x.
        exposure = observed.default_rate * km_years * (1 + (ageing * years / 2) ** 2 / 6)
        coefficients = fit_counts(matrix, exposure, counts[seen], design.priors(ageing, variance))
        return coefficients, exposure * np.exp(matrix @ coefficients)

    expected = np.zeros(len(counts))
    coefficients, expected[seen] = fit(*yearly_trend(log, usual_ageing))
    if not 0 <= coefficients[_AGEING] <= FASTEST_AGEING:
        coefficients, expected[seen] = fit(np.clip(coefficients[_AGEING], 0, FASTEST_AGEING), 1e-12)
    return Forecast(design, coefficients, frailty(counts, expected, places))


def _terms(traits: Traits, materials: Texts) -> list[tuple[Integers, Floats]]:
    """For each term, the keys and weights of the coefficients that a section takes, [section, 1 or 2]."""
    material = pd.Index(materials).get_indexer(pd.Index(traits.material))[:, None]
    terms: list[tuple[Integers, Floats]] = [(material, np.ones(material.shape))]
    vintage, size = traits.year_laid / _VINTAGE_STEP_YEARS, np.log(traits.diameter_mm) / _LOG_DIAMETER_STEP
    for shared, by_material in ((vintage / 2, vintage), (size, size)):
        keys, weights = _between_knots(by_material)
        terms += [_between_knots(shared), (material * _KNOTS_PER_MATERIAL + keys, weights)]
    return terms


def _between_knots(position: Floats) -> tuple[Integers, Floats]:
    below = np.floor(position).astype(int)
    return np.column_stack([below, below + 1]), np.column_stack([below + 1 - position, position - below])
