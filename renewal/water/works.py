"""What pipe each action leaves in the ground."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from renewal.inputs.project import Project
from renewal.inputs.scenario.money import Action
from renewal.messages import Notices, Place, listed
from renewal.water.choices import choice_named, choices_of
from renewal.water.defaults import Technique, techniques
from solver_models.arrays import Flags, Texts

_USUAL_TECHNIQUE = "open_cut"
_USUAL_MATERIAL = "polyethylene"
_RECENT_YEARS = 15
_SCENARIO = Place("scenario.toml")


@dataclass(frozen=True, eq=False)
class Work:
    action: Action
    technique: Technique
    material: Texts  # [section], afterwards
    suits: Flags  # [section]


def works_of(project: Project, actions: list[Action], notices: Notices) -> list[Work]:
    material = project.sections.texts("material")
    used = [_technique(action, notices) for action in actions]
    lays_usual = any(not technique.material and not technique.keeps_pipe for technique in used)
    usual = _new_material(project, notices) if lays_usual else ""
    notices.raise_errors()
    return [
        Work(
            action,
            technique,
            material if technique.keeps_pipe else np.full(len(material), technique.material or usual, object),
            np.ones(len(material), bool) if technique.suits is None else np.isin(material, technique.suits),
        )
        for action, technique in zip(actions, used, strict=True)
    ]


def _technique(action: Action, notices: Notices) -> Technique:
    known = techniques()
    name = action.technique or action.name
    if name in known:
        return known[name]
    if action.technique:
        notices.error(
            "water.unknown_technique", _SCENARIO, action=action.name, name=name, known=listed(known)
        )
    else:
        notices.assume("water.usual_technique", action=action.name, known=listed(known))
    return known[_USUAL_TECHNIQUE]


def _new_material(project: Project, notices: Notices) -> str:
    sections, given = project.sections, project.scenario.water.new_material
    material = sections.texts("material")
    if given is not None:
        name = choice_named("material", given) or given
        if name not in choices_of("material") and name not in material:
            known = listed(choices_of("material"), most=20)
            notices.error("water.unknown_material", _SCENARIO, name=given, known=known)
        return name
    if (material == "").all() and "failures" in project.tables:
        return ""  # the log knows only this one nameless material
    age = project.scenario.first_year - sections.numbers("year_laid")
    recent = (material != "") & (age <= _RECENT_YEARS) & ~np.asarray(sections.filled.get("year_laid", False))
    laid_m = pd.Series(sections.numbers("length_m")[recent]).groupby(material[recent]).sum()
    name = str(laid_m.idxmax()) if len(laid_m) else _USUAL_MATERIAL
    notices.assume("water.new_material", name=name)
    return name
