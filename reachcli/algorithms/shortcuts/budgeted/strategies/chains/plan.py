"""The paper's recursion with paths as pivots, and the least hop target that a budget pays for.

1. Take a pivot chain in each weak component. Drop the pairs that it covers, and all that is within
   the target already. Repeat on the rest, and finish a rest that is too wide with separators.
2. After each level, raise the target to the least that the budget may still pay for.
3. Count exactly, and settle the target.

The allowances keep work and memory at O(n + m), whatever the graph.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from ......core.budgeted.spans import Spans
from ......graph.results import Arcs
from ... import tuning
from ...dag import Dag, concatenated
from ...task import Proposal, Rest
from .levels import ChainLevel, Level, SeparatorLevel

# However small a level is, its steps in Python take time. This much work is charged at least, and
# so the spare work lasts for as many levels as a large graph gets sweeps, squared.
_LEVEL_WORK = tuning.SPARE_WORK // tuning.SWEEPS**3


class Plan:
    """Levels that fit the budget at a target of `hops`, which never falls below the given one.

    Once it is `finished`, they cover all pairs. Until then, any number of its first levels cover
    all but some pairs among the vertices that they leave.
    """

    def __init__(self, dag: Dag, budget: int, hops: int) -> None:
        self.run, self.dag, self.budget, self.hops = dag.run, dag, budget, hops
        self.residue = dag.residue()
        self.spans = Spans(self.residue.longest + 1)
        self.levels: list[Level] = []
        # For each number of levels: the least target, and the longest path in the rest.
        self.targets, self.longest = [hops], [self.residue.longest]
        self.paid: list[bool] = []  # for each level of chains
        # The sizes of all levels, and of those that neither paid nor followed a split.
        self.work = self.stalled_work = 0
        self.most_work = tuning.SWEEPS * dag.size + tuning.SPARE_WORK // tuning.SWEEPS
        self.separator_work = tuning.STALLS * (dag.size + tuning.SPARE_WORK // tuning.SWEEPS)
        self._largest = 0

    @property
    def finished(self) -> bool:
        return self.residue.longest <= self.hops

    @property
    def paying(self) -> int:
        """How many levels are worth building on: up to the last that paid. The last levels of a
        finished plan always pay, so there it is up to the first that did not."""
        if self.finished:
            return [*self.paid, False].index(False)
        return max((depth for depth, paid in enumerate(self.paid, 1) if paid), default=0)

    def add_chains(self, stalls: float = inf, hops: float = inf) -> None:
        """Go on until `stalled_work` is `stalls`, the target is `hops`, or the work is spent."""
        residue = self.residue
        while not self.finished:
            if self.work >= self.most_work or self.stalled_work >= stalls or self.hops >= hops:
                return
            size, longest, depth = residue.size, residue.longest, len(self.levels)
            seed = self.run.draw(depth)
            level = ChainLevel(self.run, residue, self.spans, self.hops, seed, self._largest)
            self.levels.append(level)
            self.hops = self._affordable(self.levels, self.hops)
            self.targets.append(self.hops)
            if level.is_complete:
                residue.clear()
            else:
                residue.shrink(level.stops, self.hops)
            self.longest.append(residue.longest)
            paid = residue.size <= tuning.PAYING * size or 2 * residue.longest <= longest
            self.paid.append(paid)
            if not paid and level.largest > tuning.PAYING * self._largest:
                self.stalled_work += size
            self.work += max(size, _LEVEL_WORK)
            self._largest = level.largest

    def add_separators(self, work: float, hops: float = inf) -> bool:
        """Finish with separators, if that takes no more than this work and a target below `hops`.

        No level can follow, whether or not it has.
        """
        residue, levels, target = self.residue, self.levels.copy(), self.hops
        # Separators take hops from the levels before them, so they must lower the bound by enough.
        most = max(target, int(min(tuning.PAYING * residue.longest, hops - 1)))
        while residue.longest > target:
            level = SeparatorLevel(self.run, residue, target, work)
            work -= level.work + max(residue.size // tuning.SWEEPS, _LEVEL_WORK)
            if work < 0 or sum(x.estimate(most) for x in [*levels, level]) > self.budget:
                break
            levels.append(level)
            target = self._affordable(levels, target)
            residue.separate(level.depth, target)
        if residue.longest > most:
            return False
        self.levels, self.hops = levels, max(target, residue.longest)
        return True

    def proposal(self) -> Proposal:
        """The shortcuts of all levels, for the whole budget. They have a bound once `finished`."""
        hops, arcs = self._fitted(len(self.levels), self.budget, self.hops)
        return Proposal(arcs, min(hops, self.longest[0]) if self.finished else None)

    def start(self) -> Proposal:
        """The shortcuts of the levels that paid, with a share of the budget left for their rest."""
        depth = self.paying
        rest = np.zeros(self.dag.n, np.bool_)
        rest[self.levels[depth].names if depth < len(self.levels) else self.residue.names] = True
        budget = int(self.budget * (1 - tuning.REST_SHARE * rest.mean()))
        _, arcs = self._fitted(depth, budget, self.targets[depth])
        return Proposal(arcs, rest=Rest(rest, self.longest[depth]))

    def _fitted(self, depth: int, budget: int, least: int) -> tuple[int, Arcs]:
        """(the fewest hops from `least` on for which the first levels fit the budget, their arcs).

        Counting the arcs takes as long as making them, so they are made at the estimate first.
        """
        hops = self._affordable(self.levels[:depth], least, budget)
        arcs = self.shortcuts(depth, hops)
        if len(arcs.tails) > budget:
            hops = _least(hops + 1, lambda more: self.cost(depth, more) <= budget)
            arcs = self.shortcuts(depth, hops)
        return hops, arcs

    def cost(self, depth: int, hops: int) -> int:
        """The number of `shortcuts`."""
        return sum(level.count(hops) for level in self.levels[:depth])

    def shortcuts(self, depth: int, hops: int) -> Arcs:
        """(tails, heads) of the first levels, with repeats, loops and arcs of the graph."""
        return concatenated([level.shortcuts(hops) for level in self.levels[:depth]])

    def _affordable(self, levels: Sequence[Level], hops: int, budget: int | None = None) -> int:
        most = self.budget if budget is None else budget
        return _least(hops, lambda h: sum(level.estimate(h) for level in levels) <= most)


def _least(low: int, fits: Callable[[int], bool]) -> int:
    """A number from `low` on that fits: the least, provided that all beyond it fit too."""
    high, step = low, 1 + low // 32
    while not fits(high):
        low, high, step = high + 1, high + step, 2 * step
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if fits(middle) else (middle + 1, high)
    return high
