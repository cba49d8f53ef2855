import numpy as np
import pandas as pd
import pytest

import renewal
from renewal.assets.model import build_model
from renewal.messages import InputError
from renewal.reliability.backtest import backtest
from tests.reliability.logs import codes, drawn_log, entries, project_of, register

RATE = "failure_rate_per_km_year"


def true_rate(sections, year, ageing):
    """Unlike the defaults in level, in the order of the materials and in the power of the diameter."""
    level = sections["material"].map({"steel": 0.1, "cast_iron": 0.25})
    return (
        level * (sections["diameter_mm"] / 200) ** -0.4 * np.exp(ageing * (year - sections["year_laid"] - 10))
    )


def town(seed, count, ageing=0.03, shape=2.0):
    sections = register(seed, count)
    frailty = np.random.default_rng([seed, 2]).gamma(shape, 1 / shape, count)
    return sections, drawn_log(seed, sections, lambda year: frailty * true_rate(sections, year, ageing))


@pytest.mark.parametrize(("seed", "ageing", "shape"), [(1, 0.0, 0.8), (2, 0.03, 2.0), (3, 0.05, 5.0)])
def test_known_parameters_are_recovered(seed, ageing, shape):
    sections, failures = town(seed, 5000, ageing, shape)
    assessment = renewal.assess(project_of(sections, failures))
    assert assessment.summary["ageing_per_year"] == pytest.approx(ageing, abs=0.007)
    assert assessment.summary["frailty_shape"] == pytest.approx(shape, rel=0.2)
    groups = [sections["material"], sections["diameter_mm"]]
    expected = true_rate(sections, 2025, ageing).groupby(groups).mean()
    assert assessment.sections[RATE].groupby(groups).mean().tolist() == pytest.approx(
        expected.tolist(), rel=0.2
    )


def test_a_record_tells_twins_apart_and_is_lost_with_the_pipe():
    sections, failures = town(4, 500)
    twins = pd.concat([sections, sections.iloc[[0, 0]].assign(id=["bad", "good"])], ignore_index=True)
    record = entries(*(("bad", f"{year}-02-03") for year in range(2015, 2021)))
    model = build_model(project_of(twins, pd.concat([failures, record])))
    bad, good = model.untouched(np.array([2025])).failures[-2:, 0]
    shape = model.condition(2025).summary["frailty_shape"]
    assert bad / good == pytest.approx((shape + 6) / shape)
    bad_renewed, good_renewed = model.renewed(0, np.array([0])).failures[-2:, 0]
    assert bad_renewed == good_renewed < good


def test_a_street_informs_only_where_streets_differ():
    sections = register(5, 2000, street=[f"street {number // 10}" for number in range(2000)])
    by_street = np.repeat(np.random.default_rng(5).gamma(1, 1, 200), 10)
    differing, alike = (
        renewal.assess(project_of(sections, drawn_log(5, sections, rate))).sections["street_factor"]
        for rate in (lambda year: 0.3 * by_street, lambda year: 0.3)
    )
    assert np.corrcoef(differing, by_street)[0, 1] > 0.8
    assert alike.std() < 0.1


@pytest.mark.parametrize("kind", ["water", "pressure_sewer", "gravity_sewer"])
@pytest.mark.parametrize("count", [0, 1])
def test_five_pipes_with_one_failure_or_none(kind, count):
    sections = register(0, 5)
    project = project_of(sections, entries(*[("s1", "2020-02-03")] * count), kind=kind)
    assessment = renewal.assess(project)
    km_years = 20 * sections["length_m"].sum() / 1000
    mean_rate = assessment.summary["failures_per_year"] * 20 / km_years
    assert 0.3 < mean_rate * km_years < count + 3  # above zero, and within the 95 % Poisson bound
    assert (assessment.sections[RATE] > 0).all()
    assert "water.few_failures" in codes(assessment.notices)
    assert np.isfinite(build_model(project).options().loss).all()


@pytest.mark.parametrize("seed", range(12))
def test_odd_logs_give_finite_rates_of_the_right_size(seed):
    random = np.random.default_rng(seed)
    count = int(random.choice([1, 2, 30]))
    sections = register(seed, count, length_m=10 ** random.uniform(-1, 4, count))
    first = int(random.choice([2005, 2024]))
    failures = entries(*[("s0", f"{random.choice([first, 2024])}-02-03")] * int(random.choice([1, 40, 400])))
    model = build_model(project_of(sections, failures, history={"first_year": first, "last_year": 2024}))
    assert np.isfinite(model.options().loss).all()
    assert 0 < model.untouched(np.array([2025])).failures[0, 0] < 4 * len(failures) / (2025 - first)


@pytest.mark.parametrize("history", [{"first_year": 2005, "last_year": 2018}, {"last_year": 2018}])
def test_no_failure_after_the_last_year_is_seen(history):
    sections, failures = town(6, 300)
    earlier = failures[failures["date"] < "2019-01-01"]
    later = entries(*[("s7", "2019-01-01")] * 50).assign(repair_h=500.0)
    blind, sighted = (
        project_of(sections, log, history=history) for log in (earlier, pd.concat([later, failures]))
    )
    pd.testing.assert_frame_equal(renewal.assess(blind).sections, renewal.assess(sighted).sections)
    assert np.array_equal(build_model(blind).options().loss, build_model(sighted).options().loss)


def test_the_backtest_scores_what_assess_would_have_said():
    sections, failures = town(7, 1500, shape=1.0)
    result = backtest(project_of(sections, failures))
    then = project_of(sections, failures, first_year=2020, history={"first_year": 2005, "last_year": 2019})
    ranked = renewal.assess(then).sections.sort_values(RATE, ascending=False)
    later = failures.loc[failures["date"] >= "2020-01-01", "section"]
    top = ranked["id"][ranked["length_m"].cumsum() <= 0.1 * ranked["length_m"].sum()]
    forecast, past_breaks, oldest_first = result.rankings
    assert (result.cut, result.failures) == (2019, len(later))
    assert forecast.top_10 == pytest.approx(later.isin(top).mean(), abs=0.005)
    assert result.years[0].predicted == pytest.approx(ranked["failures_per_year"].sum())
    assert result.predicted == pytest.approx(len(later), rel=0.1)
    assert forecast.area > past_breaks.area > oldest_first.area > 0.5


def test_a_worked_backtest_with_ties_a_new_pipe_and_given_rates():
    sections = register(
        0, 4, length_m=[100.0, 400.0, 500.0, 900.0], year_laid=[1990.0, 1970.0, 1970.0, 2021.0]
    ).assign(failure_rate_per_km_year=1e3)
    later = [(name, f"2023-02-{day:02}") for day, name in enumerate(["s0", "s1", "s1", "s1", "s3"], 1)]
    result = backtest(project_of(sections, entries(("s0", "2010-02-03"), *later)), 2020)
    _, past_breaks, oldest_first = result.rankings
    assert (result.sections, result.failures, result.fitted_failures) == (3, 4, 1)
    assert (past_breaks.top_10, past_breaks.top_20) == pytest.approx((0.25, 0.25 + 0.75 / 9))
    assert (oldest_first.top_10, oldest_first.curve[90]) == pytest.approx((0.75 / 9, 0.75))
    assert result.predicted < 2
    assert {"failures.laid_after_cut", "failures.few_to_score"} <= set(codes(result.notices))


@pytest.mark.parametrize(
    ("failures", "cut", "words"),
    [
        (None, 2020, "no usable failure log"),
        (entries(), 2024, "covers 2005–2024"),
        (entries(), 2004, "covers 2005–2024"),
        (entries(("s0", "2010-02-03")), 2020, "nothing to score"),
    ],
)
def test_a_backtest_that_cannot_be_run_says_why(failures, cut, words):
    with pytest.raises(InputError, match=words):
        backtest(project_of(register(0, 5), failures), cut)
