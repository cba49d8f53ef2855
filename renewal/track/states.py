"""The 81 states of a kilometre: each of four elements is in one of three events, independently.

An item drawn at random has not failed (1 − F), or is among the failures that the limit allows
(min(F, limit)), or among those beyond it (F − limit). Arrays may have any leading axes.
"""

from itertools import product
from typing import Literal, get_args

import numpy as np

from solver_models.arrays import Floats, Integers

Event = Literal["none", "within", "beyond"]
EVENTS: tuple[Event, ...] = get_args(Event)
STATES: Integers = np.array(list(product(range(len(EVENTS)), repeat=4)))  # [state, element]: its event
_ELEMENTS = np.arange(4)
_DRAWS_AT_ONCE = 100_000


def state_code(events: Integers) -> str:
    """As in R0 F2 M1 G0: rails, fastenings, mud, geometry; 0 no failure, 1 within the limit, 2 beyond."""
    return " ".join(f"{letter}{event}" for letter, event in zip("RFMG", events, strict=True))


def event_probabilities(share: Floats, limit_share: Floats) -> Floats:
    """[…, element, event] from the failed shares as […, element]."""
    return np.stack([1 - share, np.minimum(share, limit_share), np.maximum(share - limit_share, 0)], axis=-1)


def by_state(by_event: Floats) -> Floats:
    """[…, state, element] from […, element, event]."""
    return by_event[..., _ELEMENTS, STATES]


def state_probabilities(share: Floats, limit_share: Floats) -> Floats:
    """[…, state], exactly."""
    probabilities: Floats = by_state(event_probabilities(share, limit_share)).prod(axis=-1)
    return probabilities


def severities(share: Floats, limit_share: Floats) -> Floats:
    """[…, state]: X = √Σ x², x being 0 for no failure, 1 within the limit and share / limit beyond it."""
    scores = np.stack(
        [np.zeros_like(share), np.ones_like(share), np.maximum(share / limit_share, 1)], axis=-1
    )
    severity: Floats = np.sqrt((by_state(scores) ** 2).sum(axis=-1))
    return severity


def governing_states(share: Floats, limit_share: Floats) -> tuple[Integers, Floats]:
    """The state with the highest probability × severity, and its severity."""
    severity = severities(share, limit_share)
    state = (state_probabilities(share, limit_share) * severity).argmax(axis=-1)
    return state, np.take_along_axis(severity, state[..., None], axis=-1)[..., 0]


def simulated_probabilities(share: Floats, limit_share: Floats, draws: int, seed: int) -> Floats:
    """[state] by Monte Carlo: each draw picks one item of each element, by its rank in the law."""
    random = np.random.default_rng(seed)
    counts = np.zeros(len(STATES))
    for drawn in range(0, draws, _DRAWS_AT_ONCE):
        rank = random.random((min(_DRAWS_AT_ONCE, draws - drawn), len(share)))
        events = (rank < share) * (1 + (rank >= limit_share))
        counts += np.bincount(np.ravel_multi_index(tuple(events.T), (3, 3, 3, 3)), minlength=len(STATES))
    return counts / draws
