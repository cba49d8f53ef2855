"""Failure statistics and backtests, as users and programs see them."""

from typing import Literal

from pydantic import BaseModel, Field, computed_field

from renewal.messages import Notice

FORMAT_VERSION = 1
LawName = Literal["exponential", "weibull", "erlang_2"]
RankingName = Literal["forecast", "past_breaks", "oldest_first"]


class LawFit(BaseModel):
    """Pearson's test of one law, at a significance of 0.05."""

    law: LawName
    shape: float
    scale: float
    chi_square: float
    degrees_of_freedom: int
    p_value: float
    accepted: bool


class Sample(BaseModel):
    count: int
    mean: float
    mean_low: float = Field(description="By Student's t")
    mean_high: float
    variance: float
    skewness: float | None
    bin_edges: list[float]
    bin_counts: list[int]
    fits: list[LawFit] = Field(description="Of the laws that the sample is large enough to test")


class Homogeneity(BaseModel):
    """Whether a subgroup's mean agrees with that of its whole, at a significance of 0.05."""

    t: float
    critical_t: float
    homogeneous: bool


class Rate(BaseModel):
    failures: int
    km_years: float
    rate_per_km_year: float | None = Field(description="Null where nothing was observed")
    rate_low: float | None = Field(description="The exact Poisson interval")
    rate_high: float | None


class YearRate(Rate):
    year: int


class AgeRate(Rate):
    youngest: int
    oldest: int | None


class Group(Rate):
    """Sections of one material, or of one material and diameter, or all of them."""

    material: str | None = Field(description='Null for all materials, "" for an unknown one')
    diameter_mm: float | None
    sections: int
    length_km: float
    mean_time_between_h: float | None = Field(description="On the group's whole length")
    mean_repair_h: float | None
    count_probabilities: list[float] = Field(description="Of 0, 1, … failures on a km in a year")
    availability: float | None = Field(description="Of a km")
    long_enough: bool = Field(description="Whether it has `failures_needed`")
    km_years_needed: float | None = Field(description="To see that many, at the observed rate")
    between_failures_km_h: Sample | None
    repair_h: Sample | None
    rate_homogeneity: Homogeneity | None = Field(description="Of a diameter in its material, or a material")
    repair_homogeneity: Homogeneity | None


class _Report(BaseModel):
    format_version: int = FORMAT_VERSION
    first_year: int
    last_year: int
    notices: list[Notice]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def warnings(self) -> list[str]:
        return [notice.text() for notice in self.notices]


class FailureStatistics(_Report):
    confidence: float
    error: float = Field(description="The relative error that the log should reach")
    failures_needed: int
    base_rate_per_km_year: float | None = Field(description="At ages 3 to 17: λ0 of a heat network")
    overall: Group
    materials: list[Group]
    groups: list[Group] = Field(description="By material and diameter")
    ages: list[AgeRate]
    years: list[YearRate]


class Ranking(BaseModel):
    """Shares of the later failures that fell on the top-ranked length."""

    name: RankingName
    top_10: float
    top_20: float
    area: float = Field(description="Under the curve; 0.5 is chance")
    curve: list[float] = Field(description="At each of `length_shares`")


class BacktestYear(BaseModel):
    year: int
    failures: int
    predicted: float


class Backtest(_Report):
    """Fitted to `first_year`…`cut` and scored on the rest, over the sections laid by `cut`."""

    cut: int
    sections: int
    length_km: float
    fitted_failures: int
    failures: int
    predicted: float
    years: list[BacktestYear]
    length_shares: list[float]
    rankings: list[Ranking]
