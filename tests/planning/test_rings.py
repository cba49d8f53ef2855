"""Plans on networks whose hazard is not linear, against every programme there is."""

import itertools
import random

import numpy as np
import pytest

import renewal
from renewal.planning.evaluation import Evaluation
from renewal.planning.planner import formulate
from tests.support import write_project

ENDS = [("S", "1"), ("1", "2"), ("S", "3"), ("3", "2"), ("2", "4"), ("1", "3")]


def ring_project(folder, seed, method, target):
    draw = random.Random(seed)
    sections = [
        {
            "id": f"{start}-{end}",
            "from_node": start,
            "to_node": end,
            "length_m": draw.randint(30, 120) if end == "4" else draw.randint(400, 900),
            "diameter_mm": draw.choice([200, 300, 500]),
            "year_laid": draw.randint(1992, 2008),
        }
        for start, end in ENDS
    ]
    scenario = {
        "kind": "heat",
        "sources": ["S"],
        "first_year": 2027,
        "years": 2,
        "budget": draw.randint(700, 1600),
        "objective": draw.choice(["damage", "least_spend"]),
        "reliability": {"method": method, "base_rate_per_km_year": 0.4, "from_year": 2028, "target": target},
        "actions": [{"name": "relay", "cost_per_m": 1}],
    }
    consumers = [{"id": node, "node": node} for node in "234"]
    return renewal.load(write_project(folder, scenario, sections=sections, consumers=consumers))


def every_programme(project):
    terms = formulate(project).terms
    for schedule in itertools.product([(0, 0), (1, 0), (0, 1)], repeat=len(ENDS)):
        evaluation = Evaluation(terms, np.array(schedule, np.int8))
        if not evaluation.broken_limits:
            yield evaluation


@pytest.mark.parametrize(("seed", "target"), list(itertools.product(range(5), [0.6, 0.85])))
def test_on_rings_the_plan_is_the_optimum_and_no_bound_passes_it(tmp_path, seed, target):
    project, progress = ring_project(tmp_path, seed, "series", target), []
    shortfall, objective = np.array([(one.shortfall, one.objective) for one in every_programme(project)]).T
    plan = renewal.plan(project, gap=0, on_progress=progress.append)
    assert plan.status == "optimal"
    assert plan.shortfall == pytest.approx(shortfall.min(), abs=1e-9)
    assert plan.objective == pytest.approx(objective[shortfall <= shortfall.min() + 1e-10].min())
    for step in progress:
        assert step.shortfall_bound <= shortfall.min() + 1e-9
        assert step.bound <= objective[shortfall <= step.shortfall + 1e-10].min() * (1 + 1e-7) + 1e-6


@pytest.mark.parametrize(("seed", "target"), list(itertools.product(range(3), [0.97, 0.995])))
def test_by_the_state_method_the_plan_is_the_optimum_at_its_own_p0(tmp_path, seed, target):
    project = ring_project(tmp_path, seed, "state", target)
    plan, terms = renewal.plan(project, gap=0), formulate(project).terms
    supply = terms.model.supply
    p0 = supply.p0(Evaluation.of_works(terms, plan.works).supply_failures)[1]
    scores = []
    for one in every_programme(project):
        excess = p0 * (supply.exposure @ one.supply_failures[:, 1]) + np.log(target)
        scores.append((round(supply.weight @ np.maximum(excess, 0), 9), one.objective))
    assert plan.status == "optimal"
    assert (plan.shortfall, plan.objective) == pytest.approx(min(scores), abs=1e-8, rel=1e-7)
    assert "planning.p0_held" in [notice.code for notice in plan.notices]
