"""Exact factoring of a block that does not reduce: take each element in turn as failed, then as working."""

from renewal.network.reserve.circuit import ALWAYS, NEVER, Builder
from renewal.network.reserve.reduction import Core, Element, Outside, elements_of

MOST_ELEMENTS = 80
_TARGET, _FED = 254, 255


class _TooLargeError(Exception):
    pass


def factor(
    builder: Builder, core: Core, entry: int, most_states: int
) -> tuple[dict[int, int], dict[Element, Outside]] | None:
    """The event that cuts off each vertex, and each element's outside; None if it takes too many states."""
    if len(elements_of(core)) > MOST_ELEMENTS:
        return None
    factoring = _Factoring(builder, core, entry, most_states)
    try:
        outsides = {element: factoring.outside(element) for element in elements_of(core)}
    except _TooLargeError:
        return None
    cuts = {
        end: builder.branch(element.fails, cut, outside.both_cut)
        for element, outside in outsides.items()
        for end, cut in outside.end_cut.items()
    }
    return cuts, outsides


class _Factoring:
    """A state says which vertices the working elements have joined so far, one byte a vertex.

    Vertices are numbered as their last element is passed and are then forgotten, and a group bears its
    highest number. So the same state is met again and again, and is worked out once.
    """

    def __init__(self, builder: Builder, core: Core, entry: int, most_states: int) -> None:
        self._builder, self._entry, self._most_states = builder, entry, most_states
        self._elements = _narrow_order(core, entry)
        last_step = {end: step for step, element in enumerate(self._elements) for end in element.ends}
        self._number = {
            vertex: number for number, vertex in enumerate(sorted(core, key=last_step.__getitem__))
        }
        self._forgotten = [
            sum(last < step for last in last_step.values()) for step in range(len(self._elements) + 1)
        ]
        self._known: dict[tuple[int, bytes, Element | None], int] = {}

    def outside(self, element: Element) -> Outside:
        end_cut = {end: self._all_cut((end,), element) for end in element.ends}
        return Outside(end_cut, self._all_cut(element.ends, element))

    def _all_cut(self, targets: tuple[int, ...], without: Element) -> int:
        if self._entry in targets:
            return NEVER
        marks = {self._entry: _FED} | dict.fromkeys(targets, _TARGET)
        return self._cut(0, bytes(marks.get(vertex, own) for vertex, own in self._number.items()), without)

    def _cut(self, step: int, groups: bytes, without: Element | None) -> int:
        """The event that no target is fed. It recurses no deeper than MOST_ELEMENTS steps."""
        if _FED not in groups or _TARGET not in groups:
            return ALWAYS
        key = (step, groups, without)
        if key not in self._known:
            if len(self._known) > self._most_states:
                raise _TooLargeError
            self._known[key] = self._split(step, groups, without)
        return self._known[key]

    def _split(self, step: int, groups: bytes, without: Element | None) -> int:
        element, forgotten = self._elements[step], self._forgotten[step]
        rest = groups[self._forgotten[step + 1] - forgotten :]
        if element is without:
            return self._cut(step + 1, rest, None)
        low, high = sorted(groups[self._number[end] - forgotten] for end in element.ends)
        if_failed = self._cut(step + 1, rest, without)
        if (low, high) == (_TARGET, _FED):
            return self._builder.both(element.fails, if_failed)
        if_working = self._cut(step + 1, rest.replace(bytes([low]), bytes([high])), without)
        return self._builder.branch(element.fails, if_failed, if_working)


def _narrow_order(core: Core, entry: int) -> list[Element]:
    """Elements in an order that leaves few vertices half done at any time."""
    visited, order = {entry: 0}, []

    def widening(vertex: int) -> tuple[int, int]:
        behind = [other for other in core[vertex] if other in visited]
        finished = sum(len(core[other].keys() - visited.keys()) == 1 for other in behind)
        return (len(behind) < len(core[vertex])) - finished, min(visited[other] for other in behind)

    while len(visited) < len(core):
        vertex = min(
            (other for seen in visited for other in core[seen] if other not in visited), key=widening
        )
        order += [core[vertex][other] for other in visited if other in core[vertex]]
        visited[vertex] = len(visited)
    return order
