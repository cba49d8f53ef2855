import numpy as np
import pytest
from scipy.optimize import linprog

import renewal
from renewal.planning.planner import formulate
from renewal.whatifs.explanation import explain
from tests.planning.rules.cases import Oracle, tiny_project
from tests.support import write_project
from tests.whatifs.kinds import AMPLE_S, EVERY_KIND, small


def codes(explanation):
    assert all(reason.text("ru") for reason in explanation.reasons)
    return [reason.code.removeprefix("whatifs.") for reason in explanation.reasons]


@pytest.mark.parametrize("seed", range(3))
def test_the_cost_of_forcing_matches_brute_force(tmp_path, seed):
    project = tiny_project(tmp_path, seed)
    plan = renewal.plan(project, gap=0)
    outcomes = [
        (name, forced)
        for name in "abd"
        for forced in explain(project, plan, name, gap=0, time_limit=AMPLE_S).forced
    ]
    assert len(outcomes) >= 3
    for name, forced in outcomes:
        pins = [{"sections": [name], "action": action, "year": year} for action, year in forced.works]
        rules = {"committed": pins} if pins else {"forbidden": [{"sections": [name]}]}
        shortfall, objective = Oracle(tiny_project(tmp_path, seed, rules)).best()
        assert forced.objective_change == pytest.approx(objective - plan.objective, abs=0.02)
        assert forced.shortfall_change == pytest.approx(shortfall - plan.shortfall, abs=1e-6)


def test_the_consumers_who_need_a_work_are_those_behind_it(tmp_path):
    project = tiny_project(tmp_path, budget=5000, objective="damage", columns={"a": {"year_laid": 1980}})
    plan = renewal.plan(project, gap=0)
    result = explain(project, plan, "a", solve=False)
    assert {need.consumer for need in result.needed_by} == {"2", "3"}
    assert all(need.p_without < 0.9 <= need.p_with for need in result.needed_by)
    assert codes(result) == ["planned", "needed_by"]
    assert result.text[0].startswith("In the plan: relay 2027. It costs 1,")
    assert "«перекладка 2027»" in result.reasons[0].text("ru")
    (chosen,) = [option for option in result.alternatives if option.chosen]
    assert (chosen.cost, chosen.damage_avoided) == pytest.approx(
        (result.works[0].cost, result.works[0].damage_avoided)
    )


def test_rules_are_given_as_reasons(tmp_path):
    rules = {
        "forbidden": [{"sections": ["a"]}],
        "committed": [{"sections": ["b"], "year": 2028}],
        "together": [["b", "c"]],
        "mobilisation": 10,
    }
    project = tiny_project(tmp_path, 0, rules, {"d": {"length_m": 900}}, budget=2500)
    plan = renewal.plan(project)
    assert explain(project, plan, "a").reasons[0].values["rules"] == "rules.forbidden[1]"
    assert explain(project, plan, "d").reasons[0].values["rules"] == "budget"
    assert {"required", "goes_with", "shares_site", "dropping_impossible"} <= set(
        codes(explain(project, plan, "b"))
    )
    assert codes(explain(project, plan, "c", year=2029))[-1] == "forcing_impossible"


def register(folder, **settings):
    random = np.random.default_rng(5)
    sections = [
        {
            "id": k,
            "length_m": random.uniform(50, 200),
            "diameter_mm": random.uniform(150, 250),
            "year_laid": random.integers(1990, 2010),
        }
        for k in range(150)
    ]
    scenario = {"kind": "heat", "first_year": 2027, "years": 3, "budget": 6e7, **settings}
    return renewal.load(write_project(folder, scenario, sections=sections))


@pytest.mark.parametrize("carry_over", [False, True])
def test_the_worth_of_a_million_is_the_slope_of_the_relaxation(tmp_path, carry_over):
    project = register(tmp_path, rules={"carry_over": carry_over})
    problem = formulate(project).problem
    one_each = np.kron(np.eye(150), np.ones(problem.value.shape[1]))

    def least(more):
        limit = problem.limit + (more.cumsum() if carry_over else more)
        bounds = [(0, float(allowed)) for allowed in problem.allowed.flat]
        return linprog(problem.value.ravel(), problem.usage.T, limit, one_each, np.ones(150), bounds).fun

    slopes = [1000 * (least(0 * more) - least(1000 * more)) for more in np.eye(3)]
    worth = explain(project, renewal.plan(project, gap=0.02), time_limit=AMPLE_S).worth_of_million
    assert [year.objective_fall for year in worth] == pytest.approx(slopes, rel=0.02)


def test_forcing_among_neighbours_is_near_a_search_of_the_whole(tmp_path):
    project = register(tmp_path, years=1)
    plan = renewal.plan(project, gap=1e-4)
    best = max(plan.works, key=lambda work: work.damage_avoided)
    rules = {"forbidden": [{"sections": [best.section]}]}
    without = renewal.plan(register(tmp_path, years=1, rules=rules), gap=1e-4)
    dropped = explain(project, plan, best.section, time_limit=AMPLE_S).forced[0]
    # Were the money freed not spent elsewhere, all of the damage avoided would be lost.
    expected = pytest.approx(without.objective - plan.objective, abs=0.1 * best.damage_avoided)
    assert dropped.objective_change == expected


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_every_kind_is_explained(tmp_path, kind):
    project = small(tmp_path, kind, rules={"max_piece_m": 700})
    plan = renewal.plan(project, gap=0)
    result = explain(project, plan, plan.works[0].section, time_limit=AMPLE_S)
    assert codes(result)[0] == "planned"
    assert result.forced[0].shortfall_change > 1e-9 or result.forced[0].objective_change >= 0


def test_figures_that_had_no_time_are_marked_or_left_out(tmp_path):
    project = register(tmp_path)
    plan = renewal.plan(project, gap=0.02)
    result = explain(project, plan, plan.works[0].section, year=2029, time_limit=1e-6)
    assert (result.worth_of_million, result.notices[0].code) == ([], "whatifs.worth_not_found")
    assert codes(result)[-1] == "forcing_cut_short"
    # The rest of the plan stands, but for the works that make room in that year.
    assert result.forced[0].sections_changed < 5


def test_a_changed_project_or_an_unknown_name_is_an_error(tmp_path):
    project = tiny_project(tmp_path)
    plan = renewal.plan(project, budget=3000)
    with pytest.raises(renewal.InputError, match="no longer gives"):
        explain(tiny_project(tmp_path, columns={"b": {"length_m": 7}}), plan, "a")
    with pytest.raises(renewal.InputError, match=r"no section “aa”\. The nearest ids are a"):
        explain(project, plan, "aa")
    with pytest.raises(renewal.InputError, match="relay, lining; years: 2027–2029"):
        explain(project, plan, "a", year=2040)
