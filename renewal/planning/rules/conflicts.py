"""Which rules contradict each other: first by arithmetic, then by leaving rules out until a plan exists."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from renewal.assets.model import OptionTable
from renewal.inputs.selection import SCENARIO
from renewal.messages import InputError, Notices, listed
from renewal.planning.formulation import Formulation
from renewal.planning.terms import Limit, Restriction, Terms
from solver_models import process
from solver_models.arrays import Flags, Integers
from solver_models.problem import within
from solver_models.solution import Effort, NoPlanError, first_solution

_TOGETHER = "rules.together"
_SEARCH_S = 10.0
_MOST_ERRORS = 10


def check_demands(terms: Terms) -> None:
    """Raise `InputError` for the contradictions that need no search."""
    if not demanded_pieces(terms).any():
        return
    formulation, notices = Formulation(terms, terms.model.options()), terms.model.notices
    _report_sections_without_choice(formulation, notices)
    notices.raise_errors()
    if terms.model.scenario.budget is not None:
        _report_overdrawn(formulation, notices)
        notices.raise_errors()
        _report_unaffordable(formulation, notices)
        notices.raise_errors()


def contradiction(terms: Terms, options: OptionTable) -> InputError:
    """The error for terms that no plan can keep. Given time, it names no rule that could be left out."""
    names = [rule.name for rule in terms.restrictions] + [limit.name for limit in terms.limits]
    needed = list(dict.fromkeys(names + [_TOGETHER] * bool(terms.together)))
    deadline, step = time.monotonic() + _SEARCH_S, len(needed)
    while step > 1:
        step, start = (step + 1) // 2, 0
        while start < len(needed) and time.monotonic() < deadline:
            fewer = needed[:start] + needed[start + step :]
            if _is_impossible(Formulation(_keeping(terms, fewer), options), deadline):
                needed = fewer
            else:
                start += step
    sections = np.unique(terms.section[demanded_pieces(_keeping(terms, needed))])
    values = {"rules": listed(needed, 20), "sections": listed(terms.model.section_ids[sections])}
    return InputError.of("rules.contradiction", SCENARIO, **values)


def demanded_pieces(terms: Terms) -> Flags:
    """[piece]: those that the rules do not allow to be left alone."""
    demanded = np.zeros(len(terms.section), bool)
    for rule in _demands(terms):
        demanded[rule.pieces] = True
    for group in terms.together:
        demanded[group] = demanded[group].any()
    return demanded


def limit_rows(terms: Terms) -> list[tuple[Limit, int]]:
    """For each of the solver's limits, the rule and its row."""
    return [(limit, row) for limit in terms.limits for row in range(len(limit.most))]


def limits_broken_alone(formulation: Formulation, piece: int, options: Integers) -> list[str]:
    """The limits that any of these options of a piece would break, were it the plan's only work."""
    problem, rows = formulation.problem, limit_rows(formulation.terms)
    columns = piece * problem.value.shape[1] + options
    use = (problem.usage[columns] + problem.sites.needs[columns] @ problem.sites.usage).toarray()
    return list(
        dict.fromkeys(rows[row][0].name for row in np.flatnonzero(~within(use, problem.limit).all(axis=0)))
    )


def _demands(terms: Terms) -> Iterator[Restriction]:
    nothing = np.zeros((1, 1, terms.model.scenario.years), np.int8)
    return (rule for rule in terms.restrictions if not rule.allows(nothing).all())


def _rules_on(terms: Terms, pieces: Integers | int) -> list[Restriction]:
    return [rule for rule in terms.restrictions if np.isin(rule.pieces, pieces).any()]


def _without_option(terms: Terms, options: Flags) -> list[int]:
    """One piece with none of [piece, option], for each of the first few sections."""
    pieces = np.flatnonzero(~options.any(axis=1))
    first: list[int] = pieces[np.unique(terms.section[pieces], return_index=True)[1]][:_MOST_ERRORS].tolist()
    return first


def _report_sections_without_choice(formulation: Formulation, notices: Notices) -> None:
    terms = formulation.terms
    for piece in _without_option(terms, formulation.permitted):
        allowed = {
            rule.name: rule.allows(formulation.schedules[[piece]])[0] for rule in _rules_on(terms, piece)
        }
        for name in list(allowed):
            others = [flags for other, flags in allowed.items() if other != name]
            if not np.logical_and.reduce([formulation.suitable[piece], *others]).any():
                del allowed[name]
        code = "rules.no_such_work" if len(allowed) == 1 else "rules.no_choice"
        notices.error(
            code, SCENARIO, section=terms.model.section_ids[terms.section[piece]], rules=listed(allowed)
        )


def _report_overdrawn(formulation: Formulation, notices: Notices) -> None:
    """The least that the demanded works take of a limit is already too much."""
    terms, problem = formulation.terms, formulation.problem
    pieces, options = np.flatnonzero(demanded_pieces(terms)), problem.value.shape[1]
    columns = (pieces[:, None] * options + np.arange(options)).ravel()
    usage, permitted = problem.usage[columns].tocsc(), formulation.permitted[pieces]
    # A site is certain to be opened if every permitted option of some piece needs it.
    needs = problem.sites.needs[columns].tocoo()
    pairs, counts = np.unique(np.c_[needs.row // options, needs.col], axis=0, return_counts=True)
    certain = np.unique(pairs[counts == permitted.sum(axis=1)[pairs[:, 0]], 1])
    of_sites, reported = problem.sites.usage[certain].sum(axis=0), set()
    for position, (limit, row) in enumerate(limit_rows(terms)):
        least = np.where(permitted, usage[:, [position]].toarray().reshape(permitted.shape), np.inf).min(
            axis=1
        )
        needed = least.sum() + of_sites[position]
        if not within(needed, limit.most[row]) and limit.name not in reported:
            reported.add(limit.name)
            taking = pieces[least > 0] if least.any() else pieces
            years = terms.model.scenario.first_year + np.flatnonzero(limit.by_year[row])
            notices.error(
                "rules.overdrawn",
                SCENARIO,
                rules=listed(rule.name for rule in _rules_on(terms, taking)),
                sections=listed(terms.model.section_ids[np.unique(terms.section[taking])]),
                needed=needed,
                years="–".join(map(str, np.unique(years[[0, -1]]))),
                limit=limit.name,
                most=limit.most[row],
            )


def _report_unaffordable(formulation: Formulation, notices: Notices) -> None:
    terms = formulation.terms
    for piece in _without_option(terms, formulation.problem.allowed):
        options = np.flatnonzero(formulation.permitted[piece])
        cost = np.append(0, terms.price[piece])[formulation.schedules[piece, options]] @ terms.price_index
        notices.error(
            "rules.fits_no_year",
            SCENARIO,
            rules=listed(rule.name for rule in _rules_on(terms, piece)),
            section=terms.model.section_ids[terms.section[piece]],
            cost=cost.min(),
            limits=listed(limits_broken_alone(formulation, piece, options)),
        )


def _keeping(terms: Terms, names: Sequence[str]) -> Terms:
    kept = set(names)
    return replace(
        terms,
        restrictions=[rule for rule in terms.restrictions if rule.name in kept],
        limits=[
            limit if limit.name in kept else replace(limit, amount=0 * limit.amount, site_amount=None)
            for limit in terms.limits
        ],
        together=terms.together if _TOGETHER in kept else [],
    )


def _is_impossible(formulation: Formulation, deadline: float) -> bool:
    """Whether the hard constraints are proven to admit no plan. Works that nothing asks for are left out."""
    problem, involved = formulation.problem, demanded_pieces(formulation.terms)
    allowed, norm = problem.allowed.copy(), problem.norm
    allowed[~involved, 1:] = False
    bare = replace(
        problem,
        allowed=allowed,
        value=np.zeros(allowed.shape),
        penalty=np.zeros(allowed.shape),
        norm=replace(norm, exposure=norm.exposure[:0], allowance=norm.allowance[:0], weight=norm.weight[:0]),
        sites=replace(problem.sites, value=0 * problem.sites.value),
    )
    try:
        effort = Effort(0, deadline - time.monotonic())
        process.solve(bare, effort, first_solution(bare), lambda _: None, lambda: False)
    except NoPlanError:
        return True
    return False
