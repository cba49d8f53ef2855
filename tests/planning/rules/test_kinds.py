import pytest

import renewal
from tests.whatifs.kinds import EVERY_KIND, small

RULES = {
    "max_piece_m": 600,
    "carry_over": True,
    "inflation": 0.1,
    "max_km_per_year": 1.6,
    "mobilisation": 1e4,
    "together": [["s0", "s1"]],
    "committed": [{"sections": ["s0"], "year": 2029}],
    "due": [{"sections": ["s3"], "year": 2028}],
    "forbidden": [{"sections": ["s2"]}],
    "windows": [{"streets": ["r2"], "years": [2030]}],
    "pots": [{"name": "grant", "streets": ["r0"], "budget": [0, 0, 9e7, 0]}],
    "caps": [{"streets": ["r2"], "total": 2e7}],
}


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_every_kind_keeps_all_the_rules_at_once(tmp_path, kind):
    plan = renewal.plan(small(tmp_path, kind, rules=RULES, budget=2e7, objective="damage"), gap=0.05)
    years = {f"s{k}": {work.year for work in plan.works if work.section == f"s{k}"} for k in range(6)}
    assert years["s0"] == years["s1"] >= {2029}
    assert not years["s2"]
    assert years["s4"] | years["s5"] <= {2030}
    assert {work.piece for work in plan.works if work.section == "s3" and work.year <= 2028} == {1, 2}
    assert sum(work.cost for work in plan.works if work.section in ("s4", "s5")) <= 2e7
    for count, year in enumerate(plan.years, 1):
        works = [work for work in plan.works if work.year == year.year]
        streets = {int(work.section[1]) // 2 for work in works}
        assert year.mobilisation == pytest.approx(len(streets) * 1e4 * 1.1 ** (count - 1))
        assert sum(work.length_m for work in works) <= 1600
        so_far = [work for work in plan.works if work.year <= year.year and work.section not in ("s0", "s1")]
        assert sum(work.cost for work in so_far) <= count * 2e7
