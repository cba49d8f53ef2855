"""What the documents are made from: a plan, and the network that it was made for."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from renewal.assets.model import build_model
from renewal.inputs.project import Project
from renewal.inputs.scenario import Scenario
from renewal.messages import InputError, Language, listed
from renewal.planning.assessment import assess_model
from renewal.planning.evaluation import Evaluation
from renewal.planning.figures import figures_of
from renewal.planning.results import Plan
from renewal.planning.rules import build_terms
from renewal.planning.terms import Terms
from renewal.reports.documents.wording import Wording
from renewal.whatifs.comparison import strategies_beside
from renewal.whatifs.results import Strategy

_SAME_FIGURE = 1e-6


class Dossier:
    """Totals come from the plan. What it does not store, such as each consumer's P, is worked out again."""

    def __init__(self, project: Project, plan: Plan, language: Language) -> None:
        self.plan = plan
        self.scenario = _scenario_of(plan, project.scenario)
        self.project = replace(project, scenario=self.scenario)
        self.words = Wording.of(language, self.scenario.currency)
        self.rounded_words = self.words.for_amounts(max(plan.spend, plan.without_works.damage))
        self.model = build_model(self.project)
        terms = build_terms(self.model)
        _check_works(terms, plan)
        self.with_works = Evaluation.of_works(terms, plan.works)
        self.without_works = Evaluation(terms, terms.no_works())
        self.assessment = assess_model(self.model)

    @property
    def has_consumers(self) -> bool:
        return len(self.assessment.consumers) > 0

    @property
    def norm_offset(self) -> int:
        """Position of the first plan year in which the norm holds."""
        return min(self.scenario.first_norm_offset, self.scenario.years - 1)

    @cached_property
    def strategies(self) -> list[Strategy]:
        """The plan, then the rules of thumb on its terms; none if the data no longer admit the plan."""
        try:
            return strategies_beside(self.project, self.plan).strategies
        except InputError:
            return []

    @cached_property
    def is_stale(self) -> bool:
        """Whether the works now give other figures than the plan states: the data or the methods changed."""
        again = figures_of(self.with_works)
        return not all(
            math.isclose(getattr(again, name), getattr(self.plan, name), rel_tol=_SAME_FIGURE, abs_tol=1e-9)
            for name in ("spend", "failures", "discounted_damage", "shortfall")
        )


def _scenario_of(plan: Plan, given: Scenario) -> Scenario:
    """With whatever was overridden when the plan was made, such as the budget.

    The rest stays the project's: the stored copy no longer tells a key that was given from a default.
    """
    stored = Scenario.model_validate(plan.scenario)
    old, new = given.model_dump(), stored.model_dump()
    return given.model_copy(update={key: getattr(stored, key) for key in new if new[key] != old[key]})


def _check_works(terms: Terms, plan: Plan) -> None:
    pieces = dict(zip(terms.model.section_ids, np.bincount(terms.section).tolist(), strict=True))
    actions = {action.name for action in terms.model.actions}
    strange = [
        work.section
        for work in plan.works
        if work.piece > pieces.get(work.section, 0) or work.action not in actions
    ]
    if strange:
        raise InputError.of("documents.other_project", sections=listed(dict.fromkeys(strange)))
