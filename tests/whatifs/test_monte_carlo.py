import math

import pytest
from scipy import stats

import renewal
from renewal.whatifs.monte_carlo import uncertainty
from tests.planning.rules.cases import tiny_project
from tests.whatifs.kinds import EVERY_KIND, small

CERTAIN = {"rate_spread": 0, "section_spread": 0, "price_spread": 0}


def planned(project):
    return project, renewal.plan(project)


def test_with_known_rates_the_failures_are_poisson(tmp_path):
    project, plan = planned(tiny_project(tmp_path, edits={"sections": [{"failure_rate_factor": 100}]}))
    result = uncertainty(project, plan, runs=4000, **CERTAIN)
    for drawn, expected in zip([result, *result.years], [plan, *plan.years], strict=True):
        quantiles = stats.poisson(expected.failures).ppf([0.1, 0.5, 0.9])
        assert [drawn.failures.p10, drawn.failures.p50, drawn.failures.p90] == pytest.approx(quantiles, abs=1)
        assert drawn.damage.p90 == pytest.approx(3000 * drawn.failures.p90)
    assert result.spend.p10 == pytest.approx(plan.spend)


def test_chances_are_those_of_the_lognormal(tmp_path):
    project, plan = planned(tiny_project(tmp_path))
    result = uncertainty(project, plan, runs=4000, **CERTAIN | {"rate_spread": 0.6, "price_spread": 0.3})

    def below(factor, spread):
        variance = math.log(1 + spread**2)
        return stats.lognorm(math.sqrt(variance), scale=math.exp(-variance / 2)).cdf(factor)

    room = math.log(0.9) / math.log(min(year.min_p for year in plan.years[1:]))
    assert min(row.chance for row in result.consumers) == pytest.approx(below(room, 0.6), abs=0.03)
    assert result.chance_norm_met == pytest.approx(below(room, 0.6), abs=0.03)
    first = plan.years[0]
    assert result.years[0].chance_within_budget == pytest.approx(
        below(first.budget / first.spend, 0.3), abs=0.03
    )


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_means_are_the_plans_figures(tmp_path, kind):
    edits = {"sections": [{"failure_rate_factor": 10}]}
    project, plan = planned(small(tmp_path, kind, rules={"max_piece_m": 700}, edits=edits))
    result = uncertainty(project, plan, runs=2000)
    for figure in ("failures", "damage", "spend", "discounted_damage"):
        spread = getattr(result, figure)
        assert spread.mean == pytest.approx(getattr(plan, figure), abs=0.04 * (spread.p90 - spread.p10))


def test_a_seed_repeats_and_a_stop_keeps_the_runs_made(tmp_path):
    project, plan = planned(tiny_project(tmp_path))
    assert uncertainty(project, plan, runs=50) == uncertainty(project, plan, runs=50)
    assert uncertainty(project, plan, runs=50).spend != uncertainty(project, plan, runs=50, seed=2).spend
    assert 0 < uncertainty(project, plan, should_stop=lambda: True).runs < 1000
    with pytest.raises(renewal.InputError, match="rate_spread is nan"):
        uncertainty(project, plan, rate_spread=math.nan)
