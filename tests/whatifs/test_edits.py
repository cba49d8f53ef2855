import numpy as np
import pytest

import renewal
from renewal.planning.evaluation import Evaluation
from renewal.planning.planner import formulate
from renewal.whatifs.comparison import compare
from tests.whatifs.kinds import EVERY_KIND, small

LINK = {"from_node": "S", "to_node": "5", "length_m": 300}


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_rates_are_scaled_before_and_after_works(tmp_path, kind):
    edits = {"sections": [{"failure_rate_factor": 2}, {"streets": ["r0"], "failure_rate_factor": 1.5}]}
    plain, edited = (renewal.assess(small(tmp_path, kind, edits=one)).sections for one in ({}, edits))
    assert list(edited["failures_per_year"] / plain["failures_per_year"]) == pytest.approx([3, 3, 2, 2, 2, 2])
    failures = []
    for one in ({}, {"sections": [{"failure_rate_factor": 2}]}):
        terms = formulate(small(tmp_path, kind, edits=one)).terms
        schedule = terms.no_works()
        schedule[1, 1] = 1
        failures.append(Evaluation(terms, schedule).outcome.failures)
    assert failures[1] == pytest.approx(2 * failures[0])


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_a_reserve_link_lifts_the_far_consumer(tmp_path, kind):
    slow = {"sections": [{"repair_h": 40}]}
    plain, linked = (small(tmp_path, kind, edits=edits) for edits in (slow, slow | {"links": [LINK]}))
    before, after = (renewal.assess(project) for project in (plain, linked))
    assert list(after.sections["id"])[-1] == "link-1"
    assert list(after.consumers["id"]) == list(before.consumers["id"])
    assert np.all(after.consumers["p"] > before.consumers["p"])


def test_prices_and_repair_times_change(tmp_path):
    rules = {"committed": [{"sections": ["s0"], "year": 2027, "action": "relay"}]}
    edits = {"sections": [{"sections": ["s0"], "price_factor": 0.5, "valve_spacing_m": 2000}]}
    plain, edited = (small(tmp_path, "heat", rules=rules, budget=1e8, edits=one) for one in ({}, edits))
    assert renewal.plan(edited).works[0].cost == pytest.approx(renewal.plan(plain).works[0].cost / 2)
    hours = renewal.assess(edited).sections["repair_h"]
    assert hours[0] == pytest.approx(2.913 * (1 + (20.89 - 1.88 * 2) * 0.4**1.2))
    assert hours[1] == renewal.assess(plain).sections["repair_h"][1]


def test_a_links_price_is_shown_beside_the_spend(tmp_path):
    actions = [{"name": "relay", "cost_per_m": 1000}]
    links = [LINK, LINK | {"to_node": "6", "cost": 7}]
    scenarios = {"linked": small(tmp_path, "water", actions=actions, edits={"links": links})}
    result = compare(small(tmp_path, "water", actions=actions), scenarios, strategies=[])
    assert [row.links_cost for row in result.strategies] == [0, 300_007]


@pytest.mark.parametrize(
    ("edits", "code"),
    [
        ({"links": [LINK | {"to_node": "55"}]}, "link_node"),
        ({"links": [LINK | {"to_node": "s"}]}, "link_to_itself"),
        ({"links": [LINK | {"id": "s1"}]}, "link_id_taken"),
        ({"links": [LINK | {"year_laid": 2030}]}, "link_too_late"),
        ({"sections": [{"zones": ["north"], "repair_h": 3}]}, "no_column"),
        ({"sections": [{"sections": ["s1"]}]}, "needs_one_of"),
    ],
)
def test_an_edit_that_cannot_be_made_is_an_error(tmp_path, edits, code):
    with pytest.raises(renewal.InputError) as caught:
        small(tmp_path, "heat", edits=edits)
    assert [notice.code for notice in caught.value.notices if notice.level == "error"] == [f"rules.{code}"]
