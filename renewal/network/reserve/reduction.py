"""Series-parallel reduction of a ring block, and the way back from what is left to every vertex."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from renewal.network.reserve.circuit import ALWAYS, NEVER, Builder


@dataclass(frozen=True, eq=False, slots=True)
class Element:
    """A section, or two elements in parallel, or two in series through the vertex `middle`."""

    ends: tuple[int, int]
    fails: int
    parts: tuple["Element", ...] = ()
    middle: int | None = None


# What is left of a block: the element between each vertex and each of its neighbours.
Core = dict[int, dict[int, Element]]


class Outside(NamedTuple):
    """The rest of the block as an element sees it, with that element taken away."""

    end_cut: Mapping[int, int]  # the event that each end is cut off
    both_cut: int
    upstream: int = NEVER  # a further event that cuts off the whole element


def reduce_block(builder: Builder, sections: Iterable[Element], entry: int) -> Core:
    """Merge parallel elements and those in series, until neither is left. The entry stays."""
    core: Core = defaultdict(dict)
    for section in sections:
        _attach(builder, core, section)
    # The shallowest formulas go first: a chain of n sections then takes log n levels, not n.
    waiting = sorted((0, vertex) for vertex in core)
    while waiting:
        queued_level, vertex = heapq.heappop(waiting)
        if vertex == entry or len(core.get(vertex, ())) != 2:
            continue
        (one, first), (other, second) = core[vertex].items()
        level = max(builder.level[first.fails], builder.level[second.fails])
        if level > queued_level:
            heapq.heappush(waiting, (level, vertex))
            continue
        del core[vertex], core[one][vertex], core[other][vertex]
        fails = builder.either(first.fails, second.fails)
        _attach(builder, core, Element((one, other), fails, (first, second), vertex))
        heapq.heappush(waiting, (level, one))
        heapq.heappush(waiting, (level, other))
    return dict(core)


def elements_of(core: Core) -> list[Element]:
    return [element for vertex, links in core.items() for other, element in links.items() if vertex < other]


def inner_cuts(builder: Builder, whole: Element, outside: Outside) -> Iterator[tuple[int, int]]:
    """Each vertex that was merged into an element, with the event that it is cut off."""
    stack = [(whole, outside.end_cut, outside.both_cut)]
    while stack:
        element, end_cut, both_cut = stack.pop()
        for part, sibling in zip(element.parts, reversed(element.parts), strict=True):
            # A working sibling joins two vertices, which are then cut off only together.
            beside = {end: builder.branch(sibling.fails, cut, both_cut) for end, cut in end_cut.items()}
            if element.middle is None:
                stack.append((part, beside, both_cut))
                continue
            near, far = element.ends if element.ends[0] in part.ends else element.ends[::-1]
            middle_cut = builder.branch(sibling.fails, ALWAYS, end_cut[far])
            stack.append((part, {near: end_cut[near], element.middle: middle_cut}, beside[near]))
            if part is element.parts[0]:
                cut = builder.branch(part.fails, middle_cut, beside[near])
                yield element.middle, builder.either(outside.upstream, cut)


def _attach(builder: Builder, core: Core, element: Element) -> None:
    one, other = element.ends
    if (twin := core[one].get(other)) is not None:
        element = Element(element.ends, builder.both(twin.fails, element.fails), (twin, element))
    core[one][other] = core[other][one] = element
