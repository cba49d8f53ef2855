"""The sequences of works from which a section's plan is chosen.

All sequences are too many (3¹⁰ in ten years), so they come in families, the most useful first. The
first two families are always offered; each further one is added whole if the total stays within a limit.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np

from solver_models.arrays import Integers

Works = tuple[tuple[int, int], ...]  # (plan year, action), in order of year


class Rhythm(NamedTuple):
    """A section's needs in whole years; the plan's length stands for "not within the plan"."""

    repair_cycle: int  # from capital repair to the due year
    tamping_cycle: int  # from any work to the year that calls for tamping
    first_tamping: int  # the first year that calls for it


@dataclass(frozen=True)
class Sequences:
    years: int
    least_interval: int
    limit: int
    repairs: Sequence[int]  # actions
    tampings: Sequence[int]

    def schedules(self, rhythm: Rhythm) -> Integers:
        """[option, plan year]; the first leaves the section alone."""
        offered = dict.fromkeys([(), *self.singles, *self._cycles(rhythm)])
        for family in self._further_families(rhythm):
            wider = offered | dict.fromkeys(islice(family, self.limit + 1))
            if len(wider) <= self.limit:
                offered = wider
        return self.as_schedules(list(offered))

    def as_schedules(self, sequences: Sequence[Works]) -> Integers:
        schedules = np.zeros((len(sequences), self.years), np.int8)
        for option, works in enumerate(sequences):
            for year, action in works:
                schedules[option, year] = 1 + action
        return schedules

    @cached_property
    def singles(self) -> list[Works]:
        """One work in any year, by action and then by year."""
        actions = range(len(self.repairs) + len(self.tampings))
        return [((year, action),) for action in actions for year in range(self.years)]

    def _further_families(self, rhythm: Rhythm) -> Iterator[Iterable[Works]]:
        """Those first whose later work is needed within the plan."""
        if rhythm.repair_cycle < self.years:
            yield self._pairs(self.repairs, self.repairs)
            cycle = max(rhythm.repair_cycle, self.least_interval)
            yield (
                (first, *((year, repair) for year in range(second, self.years, cycle)))
                for first, (second, repair) in self._pairs(self.repairs, self.repairs)
            )
        for shift in (-1, 1):
            # A need that lies beyond the plan stays there.
            yield self._cycles(Rhythm(*(need + shift if need < self.years else need for need in rhythm)))
        yield self._pairs(self.tampings, self.repairs)
        if rhythm.tamping_cycle < self.years:
            yield self._pairs(self.tampings, self.tampings)
            yield self._pairs(self.repairs, self.tampings)
        yield self._every(0)

    def _cycles(self, rhythm: Rhythm) -> Iterator[Works]:
        """Works that repeat when they fall due, the first capital repair or the first tamping in any year."""
        repair_cycle, tamping_cycle = (max(cycle, self.least_interval) for cycle in rhythm[:2])
        for tamping, first in product(self.tampings, range(self.years)):
            yield tuple(self._tamped((), tamping, first, tamping_cycle))
        for repair, first in product(self.repairs, range(self.years)):
            repeated = tuple((year, repair) for year in range(first, self.years, repair_cycle))
            yield repeated
            for repairs, tamping in product({repeated: 0, repeated[:1]: 0}, self.tampings):
                yield tuple(self._tamped(repairs, tamping, max(0, rhythm.first_tamping), tamping_cycle))

    def _tamped(self, repairs: Works, tamping: int, first: int, cycle: int) -> Iterator[tuple[int, int]]:
        """The repairs, with tamping on its cycle before, between and after them."""
        for year, repair in repairs:
            yield from ((due, tamping) for due in range(first, year - self.least_interval + 1, cycle))
            yield year, repair
            first = year + cycle
        yield from ((due, tamping) for due in range(first, self.years, cycle))

    def _pairs(self, earlier: Sequence[int], later: Sequence[int]) -> Iterator[Works]:
        for (first, second), one, other in product(combinations(range(self.years), 2), earlier, later):
            if second - first >= self.least_interval:
                yield (first, one), (second, other)

    def _every(self, start: int) -> Iterator[Works]:
        yield ()
        for year, action in product(range(start, self.years), [*self.repairs, *self.tampings]):
            yield from (((year, action), *rest) for rest in self._every(year + self.least_interval))
