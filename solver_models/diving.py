"""From the relaxation to whole choices: fix some items, solve again, and repeat."""

from collections.abc import Callable, Iterator

import numpy as np

from solver_models.arrays import Flags, Floats, Integers, row_of
from solver_models.ledger import UNDECIDED, Ledger
from solver_models.master import TOLERANCE
from solver_models.mending import mended
from solver_models.relaxation import Relaxation

# Items down to this share of the largest split one are fixed in the same step.
_SIZE_SHARE = 0.25
# A large branch has this share of its split items fixed in one step; a small one has one.
_BRANCH_SHARE = 0.15
_ROUNDS_EACH_STEP = 2
_MOST_SETBACKS = 15
_MOST_DOUBTS = 20


class Dive:
    """Split items that take more than `bulky` of the limits are fixed one by one, largest first.

    After them, a hard norm is mended for all branches at once: fixing single items there only passes the
    split on to their neighbours. With no `bulky`, the dive ends if the limits cannot pay for that.
    A step that costs more than `jump` is tried the other way too. `noise` varies the order and the options.
    """

    def __init__(
        self,
        relaxation: Relaxation,
        is_over: Callable[[], bool],
        bulky: float,
        jump: float,
        noise: Callable[[int], Floats] = np.ones,
    ) -> None:
        self.relaxation, self.problem = relaxation, relaxation.problem
        self.is_over, self.bulky, self.noise = is_over, bulky, noise
        self.jump, self.level, self.doubts = jump, relaxation.level, 0
        self.ledger = Ledger(self.problem)
        self.is_hard = relaxation.goal.shortfall_cap == 0

    def aim_for(self, target: Integers) -> bool:
        """Start from a choice that holds the norm where it is decided. Returns whether that can be paid."""
        rounded = self.relaxation.heaviest()[0]
        items, allowed = self._no_worse(rounded, np.where(target == UNDECIDED, rounded, target))
        decided = target[items] != UNDECIDED
        return not decided.any() or self._holds_with(items[decided], allowed[decided])

    def __iter__(self) -> Iterator[Integers]:
        """After each step, each item's heaviest option. The relaxation is left restricted."""
        relaxation, most_at_once, setbacks = self.relaxation, len(self.problem.value), 0
        while not self.is_over() and setbacks < _MOST_SETBACKS:
            choice, weight = relaxation.heaviest()
            self.level = relaxation.level
            yield choice
            split = np.flatnonzero((weight < 1 - TOLERANCE) & (self.ledger.choice == UNDECIDED))
            if not len(split):
                return
            items, preferred = self._largest(split)[:most_at_once], None
            if self.is_hard and (self.problem.norm.excess(choice) > 0).any():
                cost = relaxation.priced_cost(choice)
                preferred = mended(self.problem, choice, cost, relaxation.norm_rows.branch_of_consumer)
                size = self._size(items[:1])[0]
                if size <= self.bulky and self._secure(choice, preferred, size):
                    if relaxation.is_infeasible:
                        return
                    continue
            items = self._decide(items, preferred)
            if not len(items):
                return
            before = relaxation.allowed[items]
            chosen = np.arange(before.shape[1]) == self.ledger.choice[items, None]
            holds = self._holds_with(items, chosen)
            if holds and not self._has_jumped():
                most_at_once = min(2 * most_at_once, len(choice))
                continue
            setbacks, most_at_once = setbacks + (not holds), max(1, len(items) // 4)
            decided, level = self.ledger.choice[items], relaxation.level if holds else np.inf
            for item in items.tolist():
                self.ledger.move(item, UNDECIDED)
            others = before if len(items) > 1 else before & ~chosen
            if others.any() and self._holds_with(items, others) and relaxation.level < level:
                continue
            if not holds:
                return
            for item, option in zip(items.tolist(), decided.tolist(), strict=True):
                self.ledger.move(item, option)
            self._holds_with(items, chosen)

    def _has_jumped(self) -> bool:
        """Whether the last step cost so much that another way is worth a try."""
        relaxation = self.relaxation
        if self.doubts >= _MOST_DOUBTS:
            return False
        while relaxation.level > self.level + self.jump >= relaxation.proof.bound and not self.is_over():
            if not relaxation.advance():
                break
        has_jumped = relaxation.level > self.level + self.jump
        self.doubts += has_jumped
        return has_jumped

    def _size(self, items: Integers) -> Floats:
        weights = self.relaxation.weights[items]
        return np.maximum.reduceat(self.problem.share.flat[weights.indices], weights.indptr[:-1])

    def _largest(self, split: Integers) -> Integers:
        """Of the split items, those to fix now, largest first."""
        size, branch = self._size(split) * self.noise(len(split)), self.relaxation.norm_rows.branch[split]
        order = np.lexsort((-size, branch))
        first, after = (np.searchsorted(branch[order], branch[order], side) for side in ("left", "right"))
        order = order[np.arange(len(order)) - first < np.maximum(1, _BRANCH_SHARE * (after - first) // 1)]
        order = order[size[order] >= _SIZE_SHARE * size.max()]
        largest: Integers = split[order[np.argsort(-size[order], kind="stable")]]
        return largest

    def _decide(self, items: Integers, preferred: Integers | None = None) -> Integers:
        """Give each item its heaviest option that leaves a choice possible. Returns the items decided."""
        relaxation, ledger = self.relaxation, self.ledger
        for item in items.tolist():
            columns, weights = row_of(relaxation.weights, item)
            rank = relaxation.proof.regret[item].copy()
            rank[columns % len(rank)] = -weights * self.noise(len(weights))
            if preferred is not None:
                rank[preferred[item]] = -np.inf
            for option in np.argsort(rank, kind="stable")[: relaxation.allowed[item].sum()].tolist():
                if ledger.fits(item, option) and not (
                    self.is_hard and ledger.added_shortfall(item, option) > 0
                ):
                    ledger.move(item, option)
                    break
        decided: Integers = items[ledger.choice[items] != UNDECIDED]
        return decided

    def _secure(self, rounded: Integers, target: Integers, largest: float) -> bool:
        """Keep items no worse than `target`. Returns whether there were any to keep so."""
        items, allowed = self._no_worse(rounded, target)
        if not len(items):
            return False
        before = self.relaxation.allowed[items]
        holds = self._holds_with(items, allowed)
        if self.bulky < np.inf and (not holds or self._has_jumped()):
            self.bulky = largest / 2
            self._holds_with(items, before)
        return True

    def _no_worse(self, rounded: Integers, target: Integers) -> tuple[Integers, Flags]:
        """Items that may be worse than `target` where the norm is tight, and their options that are not."""
        relaxation, norm = self.relaxation, self.problem.norm
        excess = np.maximum(relaxation.norm_rows.excess, norm.excess(rounded))
        items, harmless = norm.no_worse(target, excess > -TOLERANCE * self.problem.hazard_swing)
        before = relaxation.allowed[items]
        allowed = before & harmless
        changed = (allowed != before).any(axis=1)
        return items[changed], allowed[changed]

    def _holds_with(self, items: Integers, allowed: Flags) -> bool:
        """Restrict the items, and solve until the hard rows hold or cannot."""
        relaxation = self.relaxation
        relaxation.restrict(items, allowed)
        enough = relaxation.rounds + _ROUNDS_EACH_STEP
        while relaxation.advance() and not self.is_over():
            if relaxation.rounds >= enough and relaxation.holds:
                break
        return not relaxation.is_infeasible
