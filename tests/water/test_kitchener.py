"""The City of Kitchener's open data on its water mains and their breaks."""

import pytest

import renewal
from renewal.reliability.backtest import backtest
from tests.reliability.logs import codes
from tests.support import shared_path


@pytest.fixture(scope="module")
def city():
    return renewal.load(shared_path("real/kitchener"))


def test_the_forecast_from_2013(city):
    result = backtest(city, 2013)
    assert result.rankings[0].top_10 >= 0.47
    assert result.rankings[0].top_20 >= 0.72
    assert result.predicted == pytest.approx(result.failures, rel=0.2)


@pytest.mark.parametrize("cut", [2003, 2008, 2015])
def test_the_forecast_beats_both_simple_rankings_at_other_cuts(city, cut):
    forecast, *others = backtest(city, cut).rankings
    assert forecast.top_10 > max(ranking.top_10 for ranking in others)
    assert forecast.area > max(ranking.area for ranking in others)


def test_the_plan_reports_what_was_left_out_and_filled_in(city):
    plan = renewal.plan(city)
    assert plan.gap <= 0.005
    assert all(0.99 * year.budget < year.spend <= year.budget for year in plan.years)
    said = codes(plan.notices)
    assert said["failures.unmatched"]["count"] == 396
    assert said["failures.older_than_section"]["count"] > 300
    assumed = {notice.column for notice in plan.notices if notice.level == "assumption"}
    assert {"PIPE_SIZE", "INSTALLATION_DATE"} <= assumed
