import json

import numpy as np
import pytest

from renewal.messages import InputError
from renewal.reliability.test_plans import design_test_plan, evaluate_test_plan
from renewal.reliability.test_plans.decision import follow
from tests.support import ROOT

STANDARD = json.loads((ROOT / "tests/reference/test_plans.json").read_text())


@pytest.mark.parametrize("row", STANDARD["stepped"])
def test_the_standards_figures_are_reproduced(row):
    points = evaluate_test_plan(row["accept"], row["reject"], [point["t"] for point in row["published"]])
    for point, published in zip(points, row["published"], strict=True):
        assert point.accept_probability == pytest.approx(published["accept_probability"], abs=0.0005)
        assert point.expected_time == pytest.approx(published["expected_time"], abs=0.002)
        assert point.expected_time_to_accept == pytest.approx(published["expected_time_to_accept"], abs=0.002)


def test_simulated_logs_agree_with_the_exact_figures():
    irregular = {"accept": [0.8, 0.8, 2.0, 2.5], "reject": [0, 0.3, 0, 1.9], "reject_at": 4}
    plan = design_test_plan(0.2, 0.2, 3, "fixed").model_copy(update=irregular)
    logs = np.random.default_rng(1).exponential(0.9, (40_000, 4)).cumsum(axis=1)
    verdicts, _, times = map(
        np.array, zip(*(follow(plan, log, np.inf) for log in logs.tolist()), strict=True)
    )
    (exact,) = evaluate_test_plan(plan.accept, plan.reject, [0.9])
    assert (verdicts == "accept").mean() == pytest.approx(exact.accept_probability, abs=0.01)
    assert times.mean() == pytest.approx(exact.expected_time, rel=0.01)
    assert times[verdicts == "accept"].mean() == pytest.approx(exact.expected_time_to_accept, rel=0.01)


def test_extreme_means_give_finite_figures():
    hopeless, perfect = evaluate_test_plan([2, 3], [0, 0], [0.001, 1e6])
    assert (hopeless.accept_probability, hopeless.expected_time_to_accept) == (0, None)
    assert hopeless.expected_time == pytest.approx(0.002)
    assert perfect.expected_time == pytest.approx(2, abs=1e-4)


@pytest.mark.parametrize(
    ("accept", "reject", "mean", "code"),
    [
        ([1, 2], [0, 2.5], 1, "crossing"),
        ([2, 1], [0, 0], 1, "accept_falls"),
        ([1, 2], [0], 1, "bad_lengths"),
        ([], [], 1, "bad_lengths"),
        ([1, float("nan")], [0, 0], 1, "bad_time"),
        ([1, 2], [0, -1], 1, "bad_time"),
        ([1, 2], [0.5, 0.6], 1, "rejects_without_failure"),
        ([1, 2], [0, 0], 0, "bad_mean"),
    ],
)
def test_bad_plans_are_explained(accept, reject, mean, code):
    with pytest.raises(InputError) as error:
        evaluate_test_plan(accept, reject, [mean])
    assert [notice.code for notice in error.value.notices] == [f"test_plans.{code}"]
