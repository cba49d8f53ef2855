import pytest

import renewal
from renewal.planning.planner import check
from tests.planning.rules.cases import tiny_project

FIXED = {name: {"length_m": 10} for name in "abcd"}  # relaying each costs 100, lining 60


def errors(folder, rules, columns=FIXED, **settings):
    with pytest.raises(renewal.InputError) as caught:
        renewal.plan(tiny_project(folder, 0, rules, columns, **settings))
    found = [notice for notice in caught.value.notices if notice.level == "error"]
    assert all(notice.text("ru") != notice.text("en") for notice in found)
    return found


def works(project):
    return {
        (work.section, work.action, work.year, round(work.cost, 6))
        for work in renewal.plan(project, gap=0).works
    }


def test_a_committed_work_over_the_budget_is_named_by_check_too(tmp_path):
    rules = {"committed": [{"sections": ["b"], "action": "relay", "year": 2028}]}
    (error,) = errors(tmp_path, rules, budget=50)
    assert error.values == {
        "rules": "rules.committed[1]",
        "sections": "b",
        "needed": 100,
        "years": "2028",
        "limit": "budget",
        "most": 50,
    }
    with pytest.raises(renewal.InputError):
        check(tiny_project(tmp_path, 0, rules, FIXED, budget=50))


def test_mobilisation_counts_once_in_what_commitments_need(tmp_path):
    rules = {"committed": [{"streets": ["Elm"], "year": 2027}], "mobilisation": 40}
    assert errors(tmp_path, rules, budget=159)[0].values["needed"] == 160
    assert renewal.plan(tiny_project(tmp_path, 0, rules, FIXED, budget=160)).years[0].spend == 160


def test_only_the_rules_that_clash_are_named(tmp_path):
    rules = {
        "due": [{"sections": ["a"], "year": 2028}],
        "forbidden": [{"actions": ["lining"]}],
        "windows": [{"zones": ["north"], "years": [2029]}],
    }
    (error,) = errors(tmp_path, rules)
    assert (error.code, error.values["rules"]) == ("rules.no_choice", "rules.due[1], rules.windows[1]")


def test_a_work_that_fits_no_year(tmp_path):
    (error,) = errors(tmp_path, {"due": [{"sections": ["a"], "year": 2029}]}, budget=50)
    assert (error.code, error.values["cost"], error.values["limits"]) == ("rules.fits_no_year", 60, "budget")


def test_a_contradiction_that_takes_a_search_names_no_bystander(tmp_path):
    rules = {
        "due": [{"sections": ["a", "b"], "year": 2028}, {"sections": ["c"], "year": 2028}],
        "committed": [{"sections": ["d"], "year": 2029}],
        "max_km_per_year": 5,
        "forbidden": [{"actions": ["relay"], "years": [2029]}],
    }
    (error,) = errors(tmp_path, rules, budget=110)
    assert error.values == {"rules": "rules.due[1], rules.due[2], budget", "sections": "a, b, c"}


@pytest.mark.parametrize(
    ("rules", "code"),
    [
        ({"forbidden": [{"sections": ["aa"]}]}, "unknown_name"),
        ({"together": [["a", "x"]]}, "unknown_name"),
        ({"forbidden": [{"sections": ["a"], "zones": ["south"]}]}, "selects_nothing"),
        ({"committed": [{"sections": ["a"], "action": "paint"}]}, "unknown_action"),
        ({"caps": [{"zones": ["north"]}]}, "needs_one_of"),
        ({"prices": [{"cost": 1, "cost_per_m": 1}]}, "needs_exactly_one"),
        ({"max_km_per_year": [1, 2]}, "list_length"),
        ({"inflation": [0.1, 0.1, 0.1]}, "list_length"),
    ],
)
def test_a_rule_that_cannot_be_read_is_an_error(tmp_path, rules, code):
    (error,) = errors(tmp_path, rules)
    assert error.code == f"rules.{code}"


def test_too_many_pieces_are_refused(tmp_path):
    (error,) = errors(tmp_path, {"max_piece_m": 1}, {"a": {"length_m": 400_000}})
    assert error.code == "rules.too_many_pieces"


def test_the_registers_columns_act_as_the_scenarios_rules(tmp_path):
    columns = {
        "a": {"own_price": 333, "earliest_year": 2028},
        "b": {"bundle": "x"},
        "c": {"bundle": "x", "latest_year": 2028},
        "d": {"committed_year": 2029},
    }
    rules = {
        "prices": [{"sections": ["a"], "cost": 333}],
        "windows": [{"sections": ["a"], "years": [2028, 2029]}],
        "together": [["b", "c"]],
        "due": [{"sections": ["c"], "year": 2028}],
        "committed": [{"sections": ["d"], "year": 2029}],
    }
    by_columns = works(tiny_project(tmp_path, 1, columns=columns, budget=2000))
    assert by_columns == works(tiny_project(tmp_path, 1, rules, budget=2000))
    assert ("a", "relay", 2028, 333) in by_columns


def test_a_past_commitment_is_met_by_a_done_work_or_falls_due_at_once(tmp_path):
    rules = {"committed": [{"sections": ["a", "b"], "year": 2026}]}
    done = [{"section": "a", "action": "relay", "year": 2026}]
    plan = renewal.plan(tiny_project(tmp_path, 0, rules, FIXED, done=done, objective="least_spend"))
    assert [(work.section, work.year) for work in plan.works] == [("b", 2027)]
    said = {notice.code: notice.values.get("sections") for notice in plan.notices}
    assert (said["rules.fulfilled"], said["rules.late"]) == ("a", "b")


def test_only_what_is_left_of_a_section_is_cut_and_paid_for(tmp_path):
    rules = {
        "max_piece_m": 100,
        "committed": [{"sections": ["a"], "action": "relay", "year": 2027}],
        "prices": [{"sections": ["a"], "cost": 900}],
    }
    done = [{"section": "a", "action": "relay", "year": 2026, "share": 1 / 3}]
    plan = renewal.plan(tiny_project(tmp_path, 0, rules, {"a": {"length_m": 300}}, done=done))
    assert [work.cost for work in plan.works if work.section == "a"] == pytest.approx([300, 300])
