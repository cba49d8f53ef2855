"""A safe bound for a block too large to factor.

Take one route from the entry to a vertex, and for each of its elements some detours between that
element's ends that share no element. Every minimal cut between the entry and the vertex holds an
element of the route and one of each of its detours. So the vertex is fed whenever no step of the route
loses its element and all its detours. By Harris's inequality such events, each helped by every working
section, hold together at least as often as if they were independent:

    P ≥ Π over steps (1 − q_element × Π over detours (1 − Π p)).
"""

import heapq

from renewal.network.reserve.circuit import ALWAYS, NEVER, Builder
from renewal.network.reserve.reduction import Core, Element, Outside, elements_of

_MOST_DETOURS = 3
# Links that the searches for detours may follow: in a whole block, and at least for any one.
_BLOCK_REACH = 6_000_000
_LEAST_REACH = 500

_Trail = dict[int, tuple[int, Element] | None]


def bound(builder: Builder, core: Core, entry: int) -> tuple[dict[int, int], dict[Element, Outside]]:
    """For each vertex an event at least as likely as its being cut off, and each element's outside."""
    elements = elements_of(core)
    reach = max(_LEAST_REACH, _BLOCK_REACH // len(elements))
    no_detour = {element: _detours_fail(builder, core, element, reach) for element in elements}
    cuts = _best_routes(builder, core, entry, no_detour)
    outsides = {}
    for element in elements:
        near, far = sorted(element.ends, key=lambda end: builder.typical[cuts[end]])
        outsides[element] = Outside({near: NEVER, far: no_detour[element]}, NEVER, upstream=cuts[near])
    return cuts, outsides


def _best_routes(builder: Builder, core: Core, entry: int, no_detour: dict[Element, int]) -> dict[int, int]:
    """Dijkstra's search for the routes that give the best bound at a typical failure rate."""
    cuts: dict[int, int] = {}
    waiting = [(0.0, entry, NEVER, NEVER)]
    while waiting:
        risk, vertex, before, step = heapq.heappop(waiting)
        if vertex in cuts:
            continue
        cuts[vertex] = builder.either(before, step)
        for other, element in core[vertex].items():
            if other not in cuts:
                step = builder.both(element.fails, no_detour[element])
                heapq.heappush(waiting, (risk + builder.typical[step], other, cuts[vertex], step))
    return cuts


def _detours_fail(builder: Builder, core: Core, element: Element, reach: int) -> int:
    fails, used = ALWAYS, {element}
    for _ in range(_MOST_DETOURS):
        detour = _detour(core, element.ends, used, reach)
        if not detour:
            break
        used.update(detour)
        fails = builder.both(fails, builder.any_of([step.fails for step in detour]))
    return fails


def _detour(core: Core, ends: tuple[int, int], used: set[Element], reach: int) -> list[Element]:
    """The fewest unused elements that join two vertices, searched from both; empty if none is near."""
    trail: _Trail = {ends[0]: None}
    facing: _Trail = {ends[1]: None}
    front, facing_front = [ends[0]], [ends[1]]
    work, facing_work = len(core[ends[0]]), len(core[ends[1]])
    while reach > 0 and front:
        # The side with fewer links goes on: that keeps the search clear of hubs, such as the joined sources.
        if work > facing_work:
            trail, facing, front, facing_front = facing, trail, facing_front, front
            work, facing_work = facing_work, work
        ahead = []
        for vertex in front:
            for other, element in core[vertex].items():
                if other in trail or element in used:
                    continue
                if other in facing:
                    return [*_way_back(trail, vertex), element, *_way_back(facing, other)]
                trail[other] = (vertex, element)
                ahead.append(other)
        front, reach, work = ahead, reach - work, sum(len(core[vertex]) for vertex in ahead)
    return []


def _way_back(trail: _Trail, vertex: int) -> list[Element]:
    way = []
    while (step := trail[vertex]) is not None:
        vertex, element = step
        way.append(element)
    return way
