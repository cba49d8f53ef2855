import json

import numpy as np
import pytest
from scipy import stats

import renewal
from renewal.messages import InputError
from renewal.reliability.poisson import failures_needed, observation_needed, observed_rate
from renewal.reliability.samples import describe, homogeneity
from renewal.reliability.statistics import failure_statistics
from tests.reliability.logs import codes, drawn_log, entries, project_of, register

# The guidelines' rounded numbers of failures for errors of 0.05, 0.10, 0.15 and 0.20.
PUBLISHED = {0.8: (300, 80, 45, 25), 0.9: (600, 200, 90, 50), 0.95: (1000, 300, 150, 80)}


@pytest.mark.parametrize("confidence", PUBLISHED)
def test_failures_needed_are_near_the_published_ones(confidence):
    for error, published in zip((0.05, 0.1, 0.15, 0.2), PUBLISHED[confidence], strict=True):
        needed = failures_needed(error, confidence)
        assert needed == pytest.approx(published, rel=0.22)
        enough, too_few = (r / stats.gamma.ppf(1 - confidence, r) for r in (needed, needed - 1))
        assert enough <= 1 + error < too_few


def test_the_published_length_of_observation():
    assert observation_needed(300, 2200, 0.95) == pytest.approx(7.25e5, rel=0.003)


def test_the_interval_leaves_each_poisson_tail_its_share():
    rate = observed_rate(7, 20, 0.9)
    assert stats.poisson.sf(6, rate.rate_low * 20) == pytest.approx(0.05)
    assert stats.poisson.cdf(7, rate.rate_high * 20) == pytest.approx(0.05)


@pytest.mark.parametrize("seed", range(5))
def test_moments_and_homogeneity_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    part, rest = random.gamma(2, 5 + seed, 20), random.gamma(2, 5, 80)
    whole = np.concatenate([part, rest])
    expected, found = stats.ttest_ind(part, rest), homogeneity(part, whole)
    assert found.t == pytest.approx(expected.statistic)
    assert found.homogeneous == (expected.pvalue >= 0.05)
    sample = describe(whole, [], 0.9)
    assert (sample.mean_low, sample.mean_high) == pytest.approx(
        stats.ttest_1samp(whole, 0).confidence_interval(0.9)
    )
    assert (sample.variance, sample.skewness) == pytest.approx((stats.tvar(whole), stats.skew(whole)))
    assert (len(sample.bin_counts), sum(sample.bin_counts)) == (8, 100)


def test_pearsons_statistic_agrees_with_scipy():
    values = np.random.default_rng(0).uniform(0, 10, 1000)
    sample = describe(values, ["exponential"], 0.9)
    expected = 1000 * np.diff(stats.expon.cdf([*sample.bin_edges[:-1], np.inf], scale=values.mean()))
    assert sample.fits[0].chi_square == pytest.approx(stats.chisquare(sample.bin_counts, expected).statistic)
    assert sample.fits[0].degrees_of_freedom == len(expected) - 2


@pytest.mark.parametrize(
    ("draw", "right", "wrong"),
    [
        (lambda random: random.exponential(9, 400), "exponential", "erlang_2"),
        (lambda random: random.gamma(2, 6, 400), "erlang_2", "exponential"),
        (lambda random: np.maximum(1, random.gamma(2, 3, 400).round()), "erlang_2", "exponential"),
        (lambda random: 5e4 * random.weibull(1.8, 400), "weibull", "exponential"),
    ],
)
def test_the_true_law_is_seldom_rejected_and_a_wrong_one_nearly_always(draw, right, wrong):
    samples = [describe(draw(np.random.default_rng(seed)), [right, wrong], 0.9) for seed in range(40)]
    accepted = np.mean([[fit.accepted for fit in sample.fits] for sample in samples], axis=0)
    assert accepted[0] >= 0.85
    assert accepted[1] <= 0.1


def test_a_worked_case():
    sections = register(0, 2, length_m=[1500.0, 500.0], material="steel", diameter_mm=200.0)
    failures = entries(*(("s0", f"{2006 + k}-03-{10 + k}") for k in range(8))).assign(repair_h=12.0)
    (group,) = failure_statistics(project_of(sections, failures)).groups
    assert (group.failures, group.km_years, group.rate_per_km_year) == (8, 40, 0.2)
    assert group.mean_time_between_h == pytest.approx(8760 / 0.4)
    assert group.count_probabilities[:3] == pytest.approx([0.81873, 0.16375, 0.016375], rel=1e-4)
    assert group.availability == pytest.approx((1 / 12) / (0.2 / 8760 + 1 / 12))
    assert not group.long_enough


@pytest.fixture(scope="module")
def town():
    # Half is laid during the log, so calendar gaps between failures would not be exponential.
    sections = register(2, 1200, year_laid=np.tile([1970.0, 1970.0, 2012.0, 2018.0], 300))
    rate = sections["material"].map({"steel": 0.6, "cast_iron": 0.2})
    return sections, drawn_log(2, sections, lambda year: rate)


def test_rates_and_laws_are_recovered(town):
    statistics = failure_statistics(project_of(*town), confidence=0.99)
    iron, steel = statistics.materials
    assert iron.rate_low < 0.2 < iron.rate_high
    assert steel.rate_low < 0.6 < steel.rate_high
    assert not steel.rate_homogeneity.homogeneous
    assert sum(group.rate_homogeneity.homogeneous for group in statistics.groups) >= 5
    assert statistics.overall.repair_h.mean_low < 12 < statistics.overall.repair_h.mean_high
    assert [fit.p_value > 0.001 for fit in statistics.overall.repair_h.fits] == [False, True]
    exponential, weibull = statistics.overall.between_failures_km_h.fits
    assert exponential.accepted
    assert weibull.shape == pytest.approx(1, abs=0.06)
    for parts in (statistics.groups, statistics.ages, statistics.years):
        assert sum(part.failures for part in parts) == len(town[1])
        assert sum(part.km_years for part in parts) == pytest.approx(statistics.overall.km_years)


def test_dates_by_year_alone_are_not_tested_for_a_law(town):
    sections, failures = town
    by_year = failures.assign(date=failures["date"].dt.to_period("Y").dt.start_time)
    statistics = failure_statistics(project_of(sections, by_year))
    assert statistics.overall.between_failures_km_h.fits == []
    assert "failures.coarse_dates" in codes(statistics.notices)


def test_the_base_rate_is_the_one_that_heat_uses(town):
    project = project_of(*town, kind="heat", climate={"design_c": -30, "mean_c": -6, "season_h": 5200})
    sections = renewal.assess(project).sections
    sound = sections.loc[sections["year_laid"] == 2012, "failure_rate_per_km_year"]
    assert sound.to_numpy() == pytest.approx(failure_statistics(project).base_rate_per_km_year)
    assert sound.mean() == pytest.approx(0.4, rel=0.15)


@pytest.mark.parametrize("count", range(4))
def test_a_tiny_log_gives_intervals_and_a_warning(count):
    failures = entries(*[("s1", "2020-02-03")] * count).assign(repair_h=8.0)
    statistics = failure_statistics(project_of(register(0, 5), failures))
    json.dumps(statistics.model_dump(), allow_nan=False)
    assert statistics.overall.rate_high > statistics.overall.rate_per_km_year >= 0
    assert codes(statistics.notices)["failures.too_short"]["failures"] == count


@pytest.mark.parametrize("setting", [{"confidence": 90}, {"error": 0}, {"error": float("nan")}])
def test_settings_out_of_range_are_refused(setting):
    with pytest.raises(InputError, match="Give a figure from"):
        failure_statistics(project_of(register(0, 5), entries()), **setting)
