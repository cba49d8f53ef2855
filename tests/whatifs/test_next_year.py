import pytest

import renewal
from renewal.whatifs.next_year import replan
from renewal.whatifs.saved import Programme
from tests.planning.rules.cases import tiny_project
from tests.whatifs.kinds import EVERY_KIND, small

RULES = {
    "inflation": 0.1,
    "carry_over": True,
    "mobilisation": 1e5,
    "committed": [{"sections": ["s0", "s5"]}, {"sections": ["s1"], "year": 2027}],
    "caps": [{"streets": ["r0"], "total": 9e7, "km_per_year": [1, 2, 3, 4]}],
}


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_a_kept_plan_has_the_figures_foreseen_for_it(tmp_path, kind):
    project = small(tmp_path, kind, rules=RULES, objective="life_cycle_cost" if kind == "heat" else "damage")
    plan = renewal.plan(project, gap=0)
    result = replan(project, plan, tolerance=0.5, gap=0)
    assert [year.year for year in result.plan.years] == [2028, 2029, 2030, 2031]
    assert result.plan.years[0].budget == pytest.approx(2 * 45e6 - plan.years[0].spend)
    assert result.kept == sum(year.works for year in plan.years[1:])
    for now, foreseen in zip(result.plan.years, plan.years[1:], strict=False):
        assert (now.spend, now.failures, now.damage) == pytest.approx(
            (foreseen.spend, foreseen.failures, foreseen.damage)
        )
    # The overrides give the same project when the files are read again, for the year after.
    again = renewal.load(tmp_path, result.overrides)
    assert Programme.of(again, result.plan).evaluation.objective == pytest.approx(result.plan.objective)
    assert again.scenario.rules.caps[0].km_per_year == [2, 3, 4, 4]
    assert replan(again, result.plan).plan.years[0].year == 2029


def test_a_section_begun_is_finished_at_the_same_prices(tmp_path):
    rules = {"max_piece_m": 100, "forbidden": [{"sections": ["b", "c", "d"]}, {"actions": ["lining"]}]}
    project = tiny_project(tmp_path, 0, rules, {"a": {"length_m": 300}}, budget=1000, objective="damage")
    second = replan(project, renewal.plan(project, gap=0))
    assert [(work.year, round(work.cost)) for work in second.plan.works] == [(2028, 1000), (2029, 1000)]
    third = replan(renewal.load(tmp_path, second.overrides), second.plan)
    assert [work["share"] for work in third.overrides["done"]] == pytest.approx([1 / 3, 1 / 3])
    assert (third.kept, third.differences) == (1, [])


def test_works_are_kept_only_within_the_tolerance(tmp_path):
    settings = {"budget": 1000, "objective": "damage", "reliability": {"target": 0.01}}
    project = tiny_project(tmp_path, 1, **settings)
    plan = renewal.plan(project, gap=0)
    results = [replan(project, plan, budget=9000, tolerance=tolerance, gap=0) for tolerance in (0, 0.5)]
    fresh = renewal.plan(renewal.load(tmp_path, results[0].overrides), gap=0)
    assert results[0].plan.objective == pytest.approx(fresh.objective)
    assert results[0].kept < results[1].kept
    assert 0 < results[1].objective_lost <= 0.5 * abs(fresh.objective)
    assert results[1].plan.objective == pytest.approx(fresh.objective + results[1].objective_lost)
    assert results[1].plan.bound <= fresh.objective + 1e-6


def test_a_work_not_done_stays_open(tmp_path):
    project = tiny_project(tmp_path, 0, {"committed": [{"sections": ["d"], "year": 2027}]})
    plan = renewal.plan(project)
    result = replan(project, plan, not_done=["d"])
    assert "d" not in [work["section"] for work in result.overrides["done"]]
    assert [work.year for work in result.plan.works if work.section == "d"] == [2028]
    with pytest.raises(renewal.InputError, match="no work in 2027"):
        replan(project, plan, not_done=["x"])
