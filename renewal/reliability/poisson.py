"""What a count of failures says of a constant rate."""

from bisect import bisect_left

from scipy.stats import chi2

from renewal.reliability.records import Rate

_MOST_FAILURES = 10**7


def observed_rate(failures: int, km_years: float, confidence: float) -> Rate:
    """λ = n / T, between χ²(α/2; 2n) / 2T and χ²(1 − α/2; 2n + 2) / 2T."""
    if km_years <= 0:
        return Rate(failures=failures, km_years=0, rate_per_km_year=None, rate_low=None, rate_high=None)
    tail = (1 - confidence) / 2
    return Rate(
        failures=failures,
        km_years=km_years,
        rate_per_km_year=failures / km_years,
        rate_low=chi2.ppf(tail, 2 * failures) / (2 * km_years) if failures else 0,
        rate_high=chi2.ppf(1 - tail, 2 * failures + 2) / (2 * km_years),
    )


def failures_needed(error: float, confidence: float) -> int:
    """The least r with 2r / χ²(1 − c; 2r) ≤ 1 + σ."""
    counts = range(1, _MOST_FAILURES)
    return 1 + bisect_left(counts, True, key=lambda r: 2 * r / chi2.ppf(1 - confidence, 2 * r) <= 1 + error)


def observation_needed(failures: int, time_between: float, confidence: float) -> float:
    """r T0 / a3 with a3 = 2r / χ²(c; 2r): long enough to see r failures, in the unit of T0."""
    return float(time_between * chi2.ppf(confidence, 2 * failures) / 2)
