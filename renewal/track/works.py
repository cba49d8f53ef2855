"""The two techniques of track work, and the works that are already done."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from renewal.assets.done import DONE_PLACE, PastWork
from renewal.inputs.scenario.money import Action
from renewal.messages import Notices, listed
from solver_models.arrays import Flags, Texts

_CAPITAL_REPAIR, _TAMPING = "capital_repair", "tamping"
_WHOLE = 1 - 1e-6


def capital_actions(actions: Sequence[Action], notices: Notices) -> Flags:
    """[action]: whether it is capital repair, not tamping; the name stands in for a missing technique."""
    techniques = [action.technique or action.name for action in actions]
    for action, technique in zip(actions, techniques, strict=True):
        if technique not in (_CAPITAL_REPAIR, _TAMPING):
            notices.error("track.unknown_technique", DONE_PLACE, action=action.name)
        if isinstance(action.cost_per_m, dict):
            notices.error("track.no_diameter", DONE_PLACE, key=f"{action.name}: cost_per_m")
    return np.array([technique == _CAPITAL_REPAIR for technique in techniques])


def whole_works(works: Sequence[PastWork], ids: Texts, notices: Notices) -> list[PastWork]:
    """Oldest first, the works that have covered a whole section; one done in pieces dates from the first."""
    whole = []
    pieces: defaultdict[tuple[int, int], list[PastWork]] = defaultdict(list)
    for work in sorted(works, key=lambda work: -work.years_ago):
        key = work.section, work.action
        if work.share >= _WHOLE:
            pieces.pop(key, None)
        pieces[key].append(work)
        if sum(piece.share for piece in pieces[key]) >= _WHOLE:
            whole.append(pieces.pop(key)[0])
    if unfinished := sorted({ids[section] for section, _ in pieces}):
        notices.warn("track.partly_done", DONE_PLACE, count=len(unfinished), sections=listed(unfinished))
    return sorted(whole, key=lambda work: -work.years_ago)
