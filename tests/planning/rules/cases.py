"""Tiny heat networks, and what any programme on them is worth by the manual's words alone."""

import itertools
import math
import random

import numpy as np

import renewal
from renewal.assets.model import build_model
from tests.support import write_project

YEARS = (2027, 2028, 2029)
PER_M = {"relay": 10.0, "lining": 6.0}
RULES = {
    "committed": {"committed": [{"sections": ["d"], "action": "lining", "year": 2029}]},
    "committed_any_year": {"committed": [{"sections": ["c"], "action": "lining"}]},
    "due": {"due": [{"zones": ["south"], "year": 2027}]},
    "forbidden": {"forbidden": [{"sections": ["a"]}, {"actions": ["relay"], "years": [2027]}]},
    "windows": {"windows": [{"streets": ["Elm"], "years": [2029]}]},
    "pots": {"pots": [{"name": "grant", "actions": ["lining"], "budget": [1500, 0, 300]}]},
    "zone_pot": {"pots": [{"name": "elm", "streets": ["Elm"], "budget": 450}]},
    "caps": {"caps": [{"zones": ["south"], "budget": 500}, {"actions": ["relay"], "total": 900}]},
    "cap_on_length": {"caps": [{"zones": ["north"], "km_per_year": [0.05, 0.1, 0.3]}]},
    "kilometres": {"max_km_per_year": 0.12},
    "carry_over": {"carry_over": True},
    "inflation": {"inflation": 0.4},
    "prices": {"prices": [{"sections": ["a"], "cost": 300}, {"action": "lining", "cost_per_m": 2}]},
    "pieces": {"max_piece_m": 100},
    "together": {"together": [["a", "c"], ["c", "d"]]},
    "mobilisation": {"mobilisation": 300},
}


def combined(names):
    rules = {}
    for name in names:
        for key, value in RULES[name].items():
            rules[key] = rules.get(key, []) + value if isinstance(value, list) else value
    return rules


def tiny_project(folder, seed=0, rules=None, columns=None, **settings):
    """Four sections from one source; `columns` gives further cells of the register, by section."""
    draw = random.Random(seed)
    ends = {"a": ("S", "1"), "b": ("1", "2"), "c": ("1", "3"), "d": ("S", "4")}
    sections = [
        {
            "id": name,
            "from_node": start,
            "to_node": end,
            "length_m": draw.randint(110, 190) if name == "a" else draw.randint(40, 100),
            "diameter_mm": draw.choice([150, 300, 500]),
            "year_laid": draw.randint(1990, 2004),
            "zone": "north" if name in "ab" else "south",
            "street": "Elm" if name in "bc" else "Oak",
            **(columns or {}).get(name, {}),
        }
        for name, (start, end) in ends.items()
    ]
    scenario = {
        "kind": "heat",
        "sources": ["S"],
        "first_year": YEARS[0],
        "years": len(YEARS),
        "appraisal_years": 12,
        "budget": draw.randint(900, 2200),
        "objective": draw.choice(["damage", "life_cycle_cost"]),
        "reliability": {"method": "series", "base_rate_per_km_year": 0.3, "from_year": 2028},
        "prices": {"repair": 3000, "environment_per_failure": 0, "unserved_per_gcal": 0, "heat_per_gcal": 0},
        "actions": [
            {"name": "relay", "cost_per_m": PER_M["relay"]},
            {"name": "lining", "cost_per_m": PER_M["lining"], "age_after": 12, "rate_factor": 1.4},
        ],
        "rules": rules or {},
        **settings,
    }
    return renewal.load(write_project(folder, scenario, sections=sections))


class Oracle:
    """Lists every programme. It shares only the model's failures and losses with the planner."""

    def __init__(self, project):
        self.scenario, self.model = project.scenario, build_model(project)
        self.rules = project.scenario.rules.model_dump(exclude_none=True)
        self.pieces = []
        for position, row in enumerate(project.sections.frame.to_dict("records")):
            count = math.ceil(row["length_m"] / self.rules.get("max_piece_m", 1e9))
            self.pieces += [{**row, "position": position, "share": 1 / count}] * count
        self.choices = [None, *itertools.product(PER_M, YEARS)]

    def best(self):
        """The least (shortfall, objective), or None where the rules admit nothing."""
        own = [[work for work in self.choices if self.permits(piece, work)] for piece in self.pieces]
        outcomes = [{work: self._outcome(piece, work) for work in self.choices} for piece in self.pieces]
        scores = [self._score(works, outcomes) for works in itertools.product(*own) if self.affords(works)]
        return min(scores, key=lambda score: (round(score[0], 9), score[1]), default=None)

    def keeps(self, plan):
        chosen = {(work.section, work.piece): (work.action, work.year) for work in plan.works}
        ids = [piece["id"] for piece in self.pieces]
        works = [chosen.get((name, ids[: k + 1].count(name))) for k, name in enumerate(ids)]
        return all(map(self.permits, self.pieces, works)) and self.affords(works)

    def permits(self, piece, work):
        action, year = work or (None, math.inf)
        for key in ("committed", "due"):
            for rule in filter(lambda rule: _covers(rule, piece), self.rules[key]):
                in_time = year <= rule["year"] if key == "due" else year == rule.get("year", year)
                if not (work and in_time and action == rule.get("action", action)):
                    return False
        for rule in self.rules["forbidden"]:
            if work and _covers(rule, piece, action) and year in rule.get("years", YEARS):
                return False
        for rule in self.rules["windows"]:
            if work and _covers(rule, piece, action) and year not in rule["years"]:
                return False
        return True

    def affords(self, works):
        for group in self.rules["together"]:
            pairs = zip(self.pieces, works, strict=True)
            if len({work and work[1] for piece, work in pairs if piece["id"] in group}) > 1:
                return False
        bills, pots = self._bills(works), self.rules["pots"]
        for purse in [None, *pots]:
            own = [bill for bill in bills if next(filter(bill["within"], pots), None) is purse]
            money = purse["budget"] if purse else self.scenario.budget
            if not _fits(own, "cost", money, self.rules["carry_over"]):
                return False
        for cap in [*self.rules["caps"], {"km_per_year": self.rules.get("max_km_per_year", math.inf)}]:
            own = [bill for bill in bills if bill["within"](cap)]
            if not (
                _fits(own, "cost", cap.get("budget", math.inf))
                and _fits(own, "km", cap.get("km_per_year", math.inf))
                and sum(bill["cost"] for bill in own) <= cap.get("total", math.inf)
            ):
                return False
        return True

    def _bills(self, works):
        bills, sites = [], set()
        for piece, work in zip(self.pieces, works, strict=True):
            if work:
                action, year = work
                price = PER_M[action] * piece["length_m"]
                for rule in self.rules["prices"]:
                    if _covers(rule, piece) and rule.get("action", "relay") == action:
                        price = rule.get("cost") or rule["cost_per_m"] * piece["length_m"]
                km = piece["length_m"] * piece["share"] / 1000
                bills.append(self._bill(year, price * piece["share"], km, [(piece, action)]))
                sites.add((piece["street"], year))
        for street, year in sites if self.rules["mobilisation"] else ():
            every = [
                (piece, action) for piece in self.pieces if piece["street"] == street for action in PER_M
            ]
            bills.append(self._bill(year, self.rules["mobilisation"], 0, every))
        return bills

    def _bill(self, year, price, km, works):
        cost = price * (1 + self.rules["inflation"]) ** (year - YEARS[0])
        return {"year": year, "cost": cost, "km": km, "within": lambda r: all(_covers(r, *w) for w in works)}

    def _outcome(self, piece, work):
        schedule = np.zeros((1, len(YEARS)), np.int8)
        if work:
            schedule[0, YEARS.index(work[1])] = 1 + list(PER_M).index(work[0])
        outcome = self.model.simulate(np.array([piece["position"]]), schedule)
        hazard = np.outer(
            self.model.supply.exposure.toarray()[:, piece["position"]],
            outcome.failures[0, self.scenario.first_norm_offset : len(YEARS)],
        )
        return piece["share"] * hazard, piece["share"] * (outcome.loss[0] @ 1.08 ** -np.arange(12))

    def _score(self, works, outcomes):
        hazard, objective = map(
            sum, zip(*(own[work] for own, work in zip(outcomes, works, strict=True)), strict=True)
        )
        if self.scenario.objective == "life_cycle_cost":
            objective += sum(bill["cost"] / 1.08 ** (bill["year"] - YEARS[0]) for bill in self._bills(works))
        return self.model.supply.weight @ np.maximum(
            0, hazard + math.log(self.scenario.reliability.target)
        ).sum(axis=1), objective


def _covers(rule, piece, action=None):
    given = {"sections": piece["id"], "zones": piece["zone"], "streets": piece["street"], "actions": action}
    return all(value in rule[key] for key, value in given.items() if key in rule)


def _fits(bills, key, most, carry_over=False):
    left = 0
    for year, amount in zip(YEARS, most if isinstance(most, list) else [most] * len(YEARS), strict=True):
        left = (
            carry_over * min(left, 1e18) + amount - sum(bill[key] for bill in bills if bill["year"] == year)
        )
        if left < -1e-9:
            return False
    return True
