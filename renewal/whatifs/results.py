"""The what-ifs as they are returned, stored and served."""

from collections.abc import Iterable
from typing import Any, Literal

from pydantic import Field

from renewal.messages import Notice
from renewal.planning.results import Figures, Plan, Result, Status, Work

FORMAT_VERSION = 1


class Step(Result):
    """How far a what-if has come."""

    done: int
    total: int
    name: str = Field(description="What was finished last")


class Document(Result):
    format_version: int = FORMAT_VERSION
    currency: str
    warnings: list[str]
    notices: list[Notice] = Field(description="The warnings as data, for other languages")


def told(notices: Iterable[Notice]) -> dict[str, Any]:
    """The `warnings` and `notices` of a document, each once."""
    once = list({repr(notice): notice for notice in notices}.values())
    return {"warnings": [notice.text() for notice in once], "notices": once}


class Difference(Result):
    """A section whose works are not those of the programme it is compared with."""

    section: str
    change: Literal["added", "dropped", "changed"]
    before: list[tuple[str, int]] = Field(description="Action and year in the other programme")
    after: list[tuple[str, int]]


class Strategy(Figures):
    name: str
    type: Literal["strategy", "scenario"]
    status: Status | None = Field(None, description="Null for a rule of thumb, as are bound and gap")
    bound: float | None = None
    gap: float | None = None
    links_cost: float = Field(description="Of the reserve links in `edits`; not in `spend`")
    works: list[Work]
    differences: list[Difference] = Field(description="Against `optimised`")


class Comparison(Document):
    """`compare.json`. `optimised` comes first; a cancelled comparison holds what was finished."""

    strategies: list[Strategy]


class Point(Result):
    budget: float = Field(description="The same in every year")
    norm_met: bool | None
    objective: float
    bound: float
    gap: float
    shortfall: float
    shortfall_bound: float
    spend: float
    failures: float
    damage: float
    discounted_damage: float
    consumers_below_norm: int
    min_p: float | None = Field(description="Over the norm years")


class Frontier(Document):
    """`frontier.json`. A null budget or year comes with a warning that says why."""

    from_year: int
    points: list[Point]
    least_budget: float | None = Field(description="The least flat budget found that holds the norm")
    least_budget_bound: float | None = Field(description="No lower flat budget holds it")
    least_budget_works: list[Work] = Field(description="A programme that holds it within least_budget")
    earliest_year: int | None = Field(description="The first from_year at which the given budget holds it")
    earliest_year_bound: int | None = Field(description="No earlier from_year can be held")


class Alternative(Result):
    """One thing that could be done to the section, with the rest of the plan left as it is."""

    works: list[tuple[str, int]] = Field(description="Action and year; empty for leaving it")
    chosen: bool
    cost: float
    damage_avoided: float = Field(description="Discounted, with energy savings")
    forbidden_by: list[str] = Field(description="Rules, and limits that this alone would break")


class Need(Result):
    """A consumer whose norm turns on the section, in the norm year in which it does most."""

    consumer: str
    year: int
    target: float
    p_with: float
    p_without: float


class Forced(Result):
    """The best plan found with another choice forced on the section."""

    works: list[tuple[str, int]]
    possible: bool | None = Field(description="Null where the time ran out before a plan was found")
    objective_change: float | None = None
    shortfall_change: float | None = None
    consumers_below_norm: int | None = None
    sections_changed: int | None = Field(None, description="Other sections whose works make way")
    cut_short: bool = Field(False, description="The time ran out, so the changes may be overstated")


class Worth(Result):
    """What one more million in a year's budget would bring."""

    year: int
    objective_fall: float
    shortfall_fall: float


class Explanation(Document):
    section: str | None
    reasons: list[Notice] = Field(description="The explanation as data, for other languages")
    text: list[str] = Field(description="The explanation in English")
    works: list[Work]
    alternatives: list[Alternative]
    needed_by: list[Need]
    forced: list[Forced]
    worth_of_million: list[Worth]


class Spread(Result):
    mean: float
    p10: float
    p50: float
    p90: float


class UncertainYear(Result):
    year: int
    failures: Spread
    damage: Spread
    spend: Spread
    chance_within_budget: float


class ConsumerChance(Result):
    consumer: str
    chance: float = Field(description="Of holding the norm in every norm year")


class Uncertainty(Document):
    """`uncertainty.json`."""

    runs: int
    seed: int
    spreads: dict[str, float] = Field(description="The coefficients of variation that were drawn from")
    failures: Spread = Field(description="Over the plan years, as are damage and spend")
    damage: Spread
    spend: Spread
    discounted_damage: Spread = Field(description="Less energy savings, over the appraisal years")
    chance_norm_met: float | None = Field(description="For every consumer at once")
    years: list[UncertainYear]
    consumers: list[ConsumerChance]


class Replan(Result):
    """Next year's plan, and how it departs from what was left of the last."""

    format_version: int = FORMAT_VERSION
    plan: Plan
    overrides: dict[str, Any] = Field(description="The scenario's keys that change, for `load`")
    kept: int = Field(description="Works that stay as they were")
    differences: list[Difference]
    objective_lost: float = Field(description="By keeping them, against planning afresh")
