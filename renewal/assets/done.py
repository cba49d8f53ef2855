"""Works that were finished before the plan begins."""

from typing import NamedTuple

from renewal.assets.model import AssetModel
from renewal.messages import Place, listed

DONE_PLACE = Place("scenario.toml")


class PastWork(NamedTuple):
    section: int
    action: int
    years_ago: int  # before the plan's first year; at least 1
    share: float


def past_works(model: AssetModel) -> list[PastWork]:
    """The scenario's `[[done]]`, by position; a work that cannot be placed adds an error to the model."""
    names = [action.name for action in model.actions]
    works = []
    for work in model.scenario.done:
        years_ago = model.scenario.first_year - work.year
        if work.section not in model.section_index:
            model.notices.error("economics.done_unknown_section", DONE_PLACE, section=work.section)
        elif work.action not in names:
            model.notices.error(
                "economics.done_unknown_action", DONE_PLACE, action=work.action, known=listed(names)
            )
        elif years_ago < 1:
            model.notices.error("economics.done_too_late", DONE_PLACE, section=work.section, year=work.year)
        else:
            section = model.section_index[work.section]
            works.append(PastWork(section, names.index(work.action), years_ago, work.share))
    return works
