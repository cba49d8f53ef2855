import json

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import poisson

from renewal.messages import InputError
from renewal.reliability.test_plans import design_test_plan, evaluate_test_plan
from tests.support import ROOT

STANDARD = json.loads((ROOT / "tests/reference/test_plans.json").read_text())


def figures(accept, reject, ratio):
    """α′, β′ and the expected time to acceptance."""
    good, bad = evaluate_test_plan(accept, reject, [1, 1 / ratio])
    return 1 - good.accept_probability, bad.accept_probability, good.expected_time_to_accept


def codes(notices):
    return [notice.code.removeprefix("test_plans.") for notice in notices]


@pytest.mark.parametrize("row", STANDARD["fixed"])
def test_fixed_plans_are_the_standards(row):
    plan = design_test_plan(row["alpha"], row["beta"], row["ratio"], "fixed")
    assert plan.reject_at == row["reject_at"]
    assert plan.time == pytest.approx(row["time"], abs=0.002)
    assert plan.true_risk == pytest.approx(row["true_risk"], abs=0.0005)


def test_unequal_risks_of_a_fixed_plan_keep_their_ratio():
    plan = design_test_plan(0.05, 0.2, 2, "fixed")
    alpha, beta = poisson.sf(plan.reject_at - 1, plan.time), poisson.cdf(plan.reject_at - 1, 2 * plan.time)
    assert beta / alpha == pytest.approx(4, rel=1e-4)
    assert (plan.true_alpha, plan.true_beta) == pytest.approx((alpha, beta), abs=1e-6)


@pytest.mark.parametrize("row", STANDARD["stepped"])
@pytest.mark.parametrize("limits", ["none", "failures", "failures and time"])
def test_stepped_plans_are_as_good_as_the_standards(row, limits):
    count = len(row["accept"]) if "failures" in limits else None
    cap = row["accept"][-1] if "time" in limits else None
    plan = design_test_plan(
        row["alpha"], row["beta"], row["ratio"], row["kind"], max_failures=count, max_time=cap
    )
    alpha, beta, time = figures(plan.accept, plan.reject, row["ratio"])
    assert (alpha, beta) == pytest.approx((row["alpha"], row["beta"]), abs=1e-4)
    assert time <= 1.001 * row["published"][1]["expected_time_to_accept"]
    assert plan.reject_at == (count or plan.reject_at)
    assert plan.time <= (cap or np.inf)
    assert any(plan.reject) == (row["kind"] == "sequential")


@pytest.mark.parametrize("row", [row for row in STANDARD["stepped"] if row["kind"] == "sequential"])
def test_the_standards_cut_offs_give_its_sequential_lines(row):
    plan = design_test_plan(
        row["alpha"],
        row["beta"],
        row["ratio"],
        row["kind"],
        max_failures=len(row["accept"]),
        max_time=row["accept"][-1],
    )
    assert plan.accept == pytest.approx(row["accept"], abs=0.002)
    assert plan.reject == pytest.approx(row["reject"], abs=0.005)


@pytest.mark.parametrize("kind", ["sequential", "combined"])
@pytest.mark.parametrize("seed", range(6))
def test_any_risks_in_range_are_met(kind, seed):
    random = np.random.default_rng(seed)
    alpha, beta, ratio = *random.uniform(0.05, 0.3, 2), random.uniform(1.5, 3.3)
    plan = design_test_plan(alpha, beta, ratio, kind)
    assert figures(plan.accept, plan.reject, ratio)[:2] == pytest.approx((alpha, beta), abs=1e-4)
    assert not plan.notices


@pytest.mark.parametrize(("alpha", "beta", "ratio", "cap"), [(0.1, 0.2, 3, None), (0.139, 0.193, 2.7, 2.72)])
def test_a_general_optimiser_finds_no_better_combined_plan(alpha, beta, ratio, cap):
    plan = design_test_plan(alpha, beta, ratio, "combined", max_time=cap)

    def of(times):
        return np.array(figures(np.maximum.accumulate(times), plan.reject, ratio))

    best = minimize(
        lambda times: of(times)[2],
        np.linspace(0.3, 1, plan.reject_at) * plan.time,
        method="SLSQP",
        bounds=[(0.01, cap)] * plan.reject_at,
        constraints={"type": "ineq", "fun": lambda times: np.array([alpha, beta]) - of(times)[:2]},
    )
    assert best.success
    assert of(plan.accept)[2] == pytest.approx(best.fun, rel=0.005 if cap else 1e-4)


@pytest.mark.parametrize("kind", ["sequential", "combined"])
def test_where_one_failure_is_too_many_the_suppliers_risk_is_lower(kind):
    plan = design_test_plan(0.3, 0.3, 5, kind)
    assert plan.accept == pytest.approx([np.log(1 / 0.3) / 5], abs=1e-5)
    assert plan.true_alpha == pytest.approx(1 - 0.3**0.2)
    assert codes(plan.notices) == ["risk_below_nominal"]


def test_a_limit_too_high_for_a_combined_plan_is_lowered():
    plan = design_test_plan(0.1, 0.1, 3, "combined", max_failures=30)
    assert (plan.reject_at, codes(plan.notices)) == (7, ["fewer_failures"])


@pytest.mark.parametrize("kind", ["fixed", "sequential", "combined"])
def test_the_cap_that_an_error_suggests_is_enough(kind):
    with pytest.raises(InputError) as error:
        design_test_plan(0.1, 0.1, 3, kind, max_time=2)
    (notice,) = error.value.notices
    assert notice.code == "test_plans.too_short"
    plan = design_test_plan(0.1, 0.1, 3, kind, max_time=notice.values["least"])
    assert plan.time <= notice.values["least"]
    assert max(plan.true_alpha, plan.true_beta) < 0.101


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"alpha": 0.04}, "bad_risk"),
        ({"beta": 10}, "bad_risk"),
        ({"beta": float("nan")}, "bad_risk"),
        ({"ratio": 1}, "ratio_not_above_one"),
        ({"ratio": 6}, "bad_ratio"),
        ({"kind": "double"}, "bad_kind"),
        ({"max_failures": 0}, "bad_max_failures"),
        ({"max_failures": 5}, "too_few_failures"),
        ({"max_failures": 5, "kind": "fixed"}, "too_few_failures"),
        ({"max_time": 0}, "bad_max_time"),
    ],
)
def test_bad_requests_are_explained(change, code):
    with pytest.raises(InputError) as error:
        design_test_plan(**{"alpha": 0.1, "beta": 0.1, "ratio": 3, **change})
    assert codes(error.value.notices) == [code]
