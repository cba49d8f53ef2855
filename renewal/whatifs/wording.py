"""A section's case as sentences."""

from typing import Any

import numpy as np

from renewal.messages import Notice, Notices, catalogue, listed
from renewal.planning.results import Work
from renewal.whatifs.results import Forced
from renewal.whatifs.section_case import SectionCase


def reasons_of(case: SectionCase, works: list[Work], forced: list[Forced]) -> list[Notice]:
    reasons = Notices()
    if case.is_planned:
        _say_why_planned(case, works, reasons)
    else:
        _say_why_left(case, reasons)
    _say_ties(case, reasons)
    for outcome in forced:
        _say_forced(outcome, case.currency, reasons)
    return list(reasons)


def shown(works: list[tuple[str, int]]) -> str:
    return ", ".join(f"{action} {year}" for action, year in works)


def _named(works: list[tuple[str, int]]) -> dict[str, str]:
    """A notice is stored without a language, so it holds the Russian for the product's own actions too."""
    russian = catalogue("ru")
    translated = [(russian.get(f"documents.action_{action}", action), year) for action, year in works]
    return {"works": shown(works), "works_ru": shown(translated)}


def _say_why_planned(case: SectionCase, works: list[Work], reasons: Notices) -> None:
    reasons.assume(
        "whatifs.planned",
        **_named(list(dict.fromkeys((work.action, work.year) for work in works))),
        currency=case.currency,
        cost=sum(work.cost for work in works),
        avoided=sum(work.damage_avoided for work in works),
    )
    if len(case.pieces) > 1:
        reasons.assume("whatifs.in_pieces", done=np.count_nonzero(case.chosen), pieces=len(case.pieces))
    if demands := [name for name, allows in case.rules.items() if not allows[0]]:
        reasons.assume("whatifs.required", rules=listed(demands))
    if case.formulation.options.overdue[case.section, 0] > 0:
        reasons.assume("whatifs.falls_due")
    if case.needs:
        reasons.assume("whatifs.needed_by", **_neediest(case))


def _say_why_left(case: SectionCase, reasons: Notices) -> None:
    suitable, allowed = case.best_return(case.suitable), case.best_return(case.allowed)
    if suitable is None:
        reasons.assume("whatifs.nothing_suits")
    elif allowed is None:
        obstacles = {
            name: None for option in np.flatnonzero(case.suitable).tolist() for name in case.obstacles(option)
        }
        cost = case.cost[suitable]
        reasons.assume("whatifs.ruled_out", rules=listed(obstacles), cost=cost, currency=case.currency)
    else:
        values = {
            **_named(case.works_of(allowed)),
            "currency": case.currency,
            "cost": case.cost[allowed],
            "avoided": case.avoided[allowed],
        }
        value = case.formulation.problem.value[case.pieces[0]]
        gains = (value[case.allowed] < value[0]).any()
        reasons.assume("whatifs.outbid" if gains else "whatifs.does_not_pay", **values)
    if case.formulation.options.overdue[case.section, 0] > 0:
        reasons.assume("whatifs.left_overdue")
    if case.needs:
        reasons.assume("whatifs.would_help", **_neediest(case))


def _say_ties(case: SectionCase, reasons: Notices) -> None:
    terms, piece = case.terms, case.pieces[0]
    narrowing = [name for name, allows in case.rules.items() if allows[0] and not allows[case.suitable].all()]
    if narrowing and case.allowed[1:].any():
        reasons.assume("whatifs.narrowed", rules=listed(narrowing))
    for group in terms.together:
        if piece in group and (others := _other_sections(case, group)):
            reasons.assume("whatifs.goes_with", sections=listed(others))
    schedule = case.programme.evaluation.schedule
    same_year = schedule[:, schedule[case.pieces].any(axis=0)].any(axis=1)
    sharing = np.flatnonzero(same_year & (terms.site == terms.site[piece]) & (terms.site >= 0))
    if others := _other_sections(case, sharing):
        reasons.assume("whatifs.shares_site", sections=listed(others))


def _other_sections(case: SectionCase, pieces: Any) -> list[str]:
    sections = np.setdiff1d(case.terms.section[pieces], case.section)
    return list(case.terms.model.section_ids[sections])


def _neediest(case: SectionCase) -> dict[str, Any]:
    consumers = listed((need.consumer for need in case.needs), 5)
    return {"count": len(case.needs), "consumers": consumers, **case.needs[0].model_dump()}


def _say_forced(forced: Forced, currency: str, reasons: Notices) -> None:
    code, works = "whatifs.forcing" if forced.works else "whatifs.dropping", _named(forced.works)
    if forced.objective_change is None or forced.shortfall_change is None:
        reasons.assume(f"{code}_{'unknown' if forced.possible is None else 'impossible'}", **works)
        return
    values = {
        **works,
        "change": forced.objective_change,
        "currency": currency,
        "others": forced.sections_changed,
    }
    if forced.shortfall_change > 1e-9:
        reasons.assume(f"{code}_breaks_norm", **values, shortfall=forced.shortfall_change)
    else:
        reasons.assume(f"{code}_costs", **values)
    if forced.cut_short:
        reasons.assume("whatifs.forcing_cut_short")
