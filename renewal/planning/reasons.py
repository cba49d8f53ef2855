"""Why a consumer is left below the norm."""

import numpy as np

from renewal.assets.supply import Supply
from renewal.messages import Notices, listed
from renewal.planning.evaluation import Evaluation
from renewal.planning.formulation import Formulation
from renewal.planning.results import BelowNorm, Reason
from solver_models.arrays import Flags, Floats

_MOST_SECTIONS = 5


def below_norm_of(evaluation: Evaluation, formulation: Formulation, notices: Notices) -> list[BelowNorm]:
    """Each consumer and norm year below the target, with the first obstacle that alone explains it."""
    model = evaluation.terms.model
    supply, offset = model.supply, model.scenario.first_norm_offset
    if supply is None or not evaluation.below_norm.any():
        return []
    too_dear = _too_dear(formulation)
    within_means = formulation.permitted & ~too_dear
    obstacles: dict[Reason, Flags] = {
        "section_exceeds_budget": within_means,
        "rules": formulation.permitted,
        "needs_reserve_link": formulation.suitable,
    }
    least = {reason: formulation.failure_range(allowed)[0] for reason, allowed in obstacles.items()}
    reasons = np.full(evaluation.below_norm[:, offset:].shape, "budget", object)
    for reason, failures in least.items():
        reasons[supply.hazard(failures) > supply.allowance[:, None]] = reason
    reasons[~evaluation.below_norm[:, offset:]] = None
    forgone = (least["section_exceeds_budget"] - least["rules"]).sum(axis=1)
    blocked = (reasons == "section_exceeds_budget").any(axis=1)
    blockers = _blocking_sections(supply, blocked, least["section_exceeds_budget"][:, -1], forgone)
    _warn(formulation, reasons, too_dear, {section for row in blockers.values() for section in row}, notices)
    p = evaluation.p[:, offset:]
    return [
        BelowNorm(
            consumer=supply.consumer_ids[consumer],
            year=model.scenario.first_year + offset + year,
            p=p[consumer, year],
            reason=reasons[consumer, year],
            sections=model.section_ids[blockers[consumer]].tolist()
            if reasons[consumer, year] == "section_exceeds_budget"
            else [],
        )
        for consumer, year in np.argwhere(evaluation.below_norm[:, offset:]).tolist()
    ]


def warn_of_unaffordable(formulation: Formulation, notices: Notices) -> None:
    """Name the sections on which no work at all fits into a year."""
    terms = formulation.terms
    has_work = formulation.permitted[:, 1:].any(axis=1) & ~formulation.problem.allowed[:, 1:].any(axis=1)
    sections = terms.model.section_ids[np.unique(terms.section[has_work])]
    if len(sections) and terms.budget.any():
        notices.warn("planning.unaffordable", count=len(sections), sections=listed(sections))


def _too_dear(formulation: Formulation) -> Flags:
    """[piece, option]: has an action that no year affords. With no money at all, none is singled out."""
    terms, schedules = formulation.terms, formulation.schedules
    too_dear = np.zeros(formulation.permitted.shape, bool)
    for code in range(1, len(terms.model.actions) + 1):
        uses = (schedules == code).any(axis=2)
        too_dear |= uses & ~(uses & formulation.problem.allowed).any(axis=1, keepdims=True)
    return too_dear & bool(terms.budget.any())


def _blocking_sections(
    supply: Supply, blocked: Flags, failures: Floats, forgone: Floats
) -> dict[int, list[int]]:
    """For each blocked consumer, the unaffordable sections that would help it most."""
    consumers = np.flatnonzero(blocked)
    exposure = supply.exposure
    if supply.loops is not None and len(consumers):
        exposure = exposure + supply.loops.gradient(failures, consumers)
    effect = exposure[consumers].multiply(forgone[None, :]).tocsr()
    effect.eliminate_zeros()
    blockers = {}
    for row, consumer in enumerate(consumers.tolist()):
        span = slice(effect.indptr[row], effect.indptr[row + 1])
        blockers[consumer] = effect.indices[span][np.argsort(-effect.data[span])[:_MOST_SECTIONS]].tolist()
    return blockers


def _warn(
    formulation: Formulation, reasons: np.ndarray, too_dear: Flags, blockers: set[int], notices: Notices
) -> None:
    terms, model = formulation.terms, formulation.terms.model
    assert model.supply is not None
    for reason in ("needs_reserve_link", "rules", "section_exceeds_budget", "budget"):
        consumers = model.supply.consumer_ids[(reasons == reason).any(axis=1)]
        if len(consumers):
            notices.warn(
                f"planning.below_norm_{reason}", count=len(consumers), consumers=listed(consumers, 5)
            )
    for section in sorted(blockers)[:_MOST_SECTIONS]:
        piece = terms.first_piece[section]
        codes = np.unique(formulation.schedules[piece, too_dear[piece] & formulation.permitted[piece]])
        if codes.any():
            action = min(codes[codes > 0] - 1, key=lambda action: terms.price[piece, action])
            notices.warn(
                "planning.section_exceeds_budget",
                model.project.sections.place(position=section),
                section=model.section_ids[section],
                action=model.actions[action].name,
                cost=terms.price[piece, action],
                budget=terms.budget.max(),
            )
