"""Whole plans against a brute force that shares no code with the product."""

from itertools import pairwise, product
from statistics import NormalDist

import numpy as np
import pytest

import renewal
from tests.support import ROOT
from tests.track.lines import FIRST_YEAR, kilometre, line

YEARS, APPRAISAL_YEARS, TARGET = 4, 8, 0.99
COST_PER_KM = {None: 0, "capital_repair": 32e6, "tamping": 1.5e6}
# law, population, limit share, due share, weight, price of a failure, delay per Mt beyond the limit
ELEMENTS = {
    "rails": (NormalDist(1120, 220), 80, 0.075, 0.0875, 0, 250_000, 20_000),
    "fastenings": (NormalDist(816, 100), 3680, 0.2, 0.4, 0.4, 1000, 5000),
    "mud": (NormalDist(820, 40), 1840, 0.05, 0.05, 0.05, 1500, 10_000),
    "geometry": (NormalDist(90, 30), 100, 0.25, 0.25, 0.025, 12_000, 20_000),
}
REACHED_MT = {name: law.inv_cdf(share) for name, (law, _, _, share, *_) in ELEMENTS.items()}
DUE_MT = sum(REACHED_MT[name] * row[4] for name, row in ELEMENTS.items()) / 0.475
SEQUENCES = [
    works
    for works in product(COST_PER_KM, repeat=YEARS)
    if not any(a and b for a, b in pairwise(works))
    and works.count("capital_repair") < 2  # new track stays far from due
]


def failed(law, tonnage_mt):
    return law.cdf(tonnage_mt) if tonnage_mt < law.mean else 0.5 + law.pdf(law.mean) * (tonnage_mt - law.mean)


def live(section, works):
    """Discounted damage, overdue tonnage, and rail failures and spend by plan year."""
    km, annual_mt = section["length_m"] / 1000, section["annual_tonnage_mt"]
    clock = dict.fromkeys(ELEMENTS, section["tonnage_mt"])
    damage, overdue, rail_failures = 0.0, 0.0, []
    for year in range(APPRAISAL_YEARS):
        work = works[year] if year < YEARS else None
        for name, (law, population, limit, _, _, price, delay) in ELEMENTS.items():
            stop = min(DUE_MT, REACHED_MT[name]) - annual_mt
            tampable = name in ("mud", "geometry")
            tamped = work == "tamping" or (year >= YEARS and clock[name] > stop)
            if work == "capital_repair" or (tampable and tamped):
                clock[name] = 0
            start, end = clock[name], clock[name] + annual_mt
            failures = km * population * (failed(law, end) - failed(law, start))
            restricted_mt = max(0, end - max(start, law.inv_cdf(limit)))
            damage += (failures * price + km * restricted_mt * delay) / 1.08**year
            if name == "rails" and year < YEARS:
                rail_failures.append(failures)
                overdue += max(0, end - DUE_MT)
            clock[name] = end if tampable or year < YEARS - 1 else max(start, min(end, stop))
    return damage, overdue, np.array(rail_failures), np.array([km * COST_PER_KM[work] for work in works])


def brute_force(sections, budget, objective):
    best = (np.inf, np.inf)
    for lives in product(*([live(section, works) for works in SEQUENCES] for section in sections)):
        damage, overdue, failures, spend = map(sum, zip(*lives, strict=True))
        if spend.max() <= budget:
            shortfall = overdue + np.maximum(0, failures * 9 * np.exp(-8) + np.log(TARGET)).sum()
            value = damage if objective == "damage" else spend @ 1.08 ** -np.arange(YEARS)
            best = min(best, (round(shortfall, 7), value))
    return best


@pytest.mark.parametrize(
    ("seed", "budget", "objective"),
    [
        (0, 70e6, "damage"),
        (1, 36e6, "damage"),
        (2, 36e6, "least_spend"),
        (3, 25e6, "damage"),
        (4, 2e6, "damage"),
    ],
)
def test_small_lines_match_brute_force(tmp_path, seed, budget, objective):
    random = np.random.default_rng(seed)
    sections = [
        kilometre(
            f"s{n}", random.uniform(600, 790), random.uniform(25, 60), from_node=f"n{n}", to_node=f"n{n + 1}"
        )
        | {"length_m": random.uniform(600, 1100)}
        for n in range(3)
    ]
    laws = [
        {"element": name, "law": "normal", "mean": row[0].mean, "sd": row[0].stdev}
        for name, row in ELEMENTS.items()
    ]
    settings = {
        "sources": ["n0"],
        "years": YEARS,
        "appraisal_years": APPRAISAL_YEARS,
        "budget": budget,
        "objective": objective,
        "reliability": {"target": TARGET},
    }
    project = line(tmp_path, sections, settings, laws=laws, consumers=[{"id": "end", "node": "n3"}])
    plan = renewal.plan(project, gap=1e-6, time_limit=30)
    assert (plan.shortfall, plan.objective) == pytest.approx(
        brute_force(sections, budget, objective), rel=1e-5
    )


def test_overdue_tonnage_is_reported_where_money_is_short(tmp_path):
    project = line(tmp_path, [kilometre("a", 780), kilometre("b", 770)], {"years": 2, "budget": 32e6})
    plan = renewal.plan(project, time_limit=30)
    assert [(work.section, work.year) for work in plan.works] == [("a", FIRST_YEAR), ("b", FIRST_YEAR + 1)]
    assert [row.section for row in plan.overdue] == ["b"]
    assert plan.shortfall == pytest.approx(810 - 791.35, abs=0.05)


def test_spare_money_does_not_relay_new_track(tmp_path):
    plan = renewal.plan(line(tmp_path, [kilometre("a", 780)], {"years": 6, "budget": 40e6}), gap=0)
    assert [work.year for work in plan.works if work.action == "capital_repair"] == [FIRST_YEAR]


def test_the_example_meets_its_due_years_and_the_norm_with_repeated_tamping():
    plan = renewal.plan(renewal.load(ROOT / "data/track"), time_limit=60)
    assert (plan.status, plan.norm_met, plan.overdue) == ("optimal", True, [])
    works = [(work.section, work.action) for work in plan.works]
    assert ("km 131", "capital_repair") in works
    assert max(works.count(work) for work in works if work[1] == "tamping") > 1
