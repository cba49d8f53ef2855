"""What a plan comes to, in a few sentences and figures."""

import math
from typing import NamedTuple

from renewal.messages import translate
from renewal.planning.results import Figures
from renewal.reports.documents.dossier import Dossier


class Fact(NamedTuple):
    """`name` is a column's, for its label and style."""

    name: str
    with_works: float
    without_works: float | None = None


def title(dossier: Dossier) -> str:
    years = dossier.scenario.plan_years
    return dossier.words("title", years="–".join(map(str, sorted({years[0], years[-1]}))))


def subject(dossier: Dossier) -> str:
    """The network's name, kind and size."""
    words, model = dossier.words, dossier.model
    parts = [
        dossier.project.name,
        words.term("kind", dossier.scenario.kind),
        words("length", km=words.figure(model.length_m.sum() / 1000, "length_km")),
        words("section_count", count=float(len(model.length_m))),
        words("consumer_count", count=float(len(dossier.assessment.consumers))) * dossier.has_consumers,
    ]
    return " · ".join(filter(None, parts))


def verdict(dossier: Dossier) -> str:
    """Whether the norm is met."""
    plan, words = dossier.plan, dossier.words
    norm = "norm_missed" if plan.consumers_below_norm else "norm_met"
    sentences = [
        words(
            norm if dossier.has_consumers else "norm_unknown",
            year=dossier.scenario.first_year + dossier.scenario.first_norm_offset,
            before=float(plan.without_works.consumers_below_norm),
            after=float(plan.consumers_below_norm),
            consumers=float(len(dossier.assessment.consumers)),
        )
    ]
    if plan.overdue:
        sentences.insert(0, words("some_overdue", count=float(len({row.section for row in plan.overdue}))))
    return " ".join(sentences)


def proof(dossier: Dossier) -> str:
    """How near the best the plan is proven to be."""
    plan, words = dossier.plan, dossier.words
    sentences = [
        words("status", status=translate(f"planning.status_{plan.status}", words.language)),
        words(
            "proof" if math.isfinite(plan.gap) else "no_proof",
            name=translate(f"planning.objective_{dossier.scenario.objective}", words.language),
            objective=words.figure(plan.objective, "objective"),
            bound=words.figure(plan.bound, "bound"),
            gap=words.figure(plan.gap, "gap"),
        ),
    ]
    if plan.norm_met is False:
        name = "shortfall_proof" if plan.shortfall_bound > 0 else "no_shortfall_proof"
        sentences.append(words(name, shortfall=plan.shortfall, bound=plan.shortfall_bound))
    sentences += [notice.text(words.language) for notice in plan.notices if notice.code == "planning.p0_held"]
    return " ".join(sentences)


def facts(dossier: Dossier) -> dict[str, Fact]:
    plan, without, model = dossier.plan, dossier.plan.without_works, dossier.model
    found = [
        Fact("budget", sum(year.budget for year in plan.years)),
        Fact("spend", plan.spend),
        Fact("works", len(plan.works)),
        Fact("length_km", sum(year.length_m for year in plan.years) / 1000),
        Fact(
            "discounted_spend", float(model.discount[: len(plan.years)] @ [year.spend for year in plan.years])
        ),
        Fact("damage_avoided", without.discounted_damage - plan.discounted_damage),
        Fact("discounted_damage", plan.discounted_damage, without.discounted_damage),
        Fact("total_failures", plan.failures, without.failures),
    ]
    if dossier.has_consumers:
        found += [
            Fact(
                "total_min_p", _lowest_p(plan, dossier.norm_offset), _lowest_p(without, dossier.norm_offset)
            ),
            Fact("total_below_norm", plan.consumers_below_norm, without.consumers_below_norm),
        ]
    found += [Fact("objective", plan.objective), Fact("bound", plan.bound), Fact("gap", plan.gap)]
    return {fact.name: fact for fact in found}


def _lowest_p(figures: Figures, offset: int) -> float:
    return min(year.min_p for year in figures.years[offset:] if year.min_p is not None)


def note(dossier: Dossier, name: str) -> str:
    """The line under a table's title."""
    scenario, words = dossier.scenario, dossier.words
    return words(
        f"{name}_note",
        first_year=scenario.first_year,
        norm_year=scenario.first_year + dossier.norm_offset,
        last_year=scenario.plan_years[-1],
        appraisal_years=scenario.appraisal_years,
        carried=words("carried_over") * scenario.rules.carry_over,
        p0=words.figure(dossier.assessment.p0, "p0"),
    ).strip()
