"""The paper's recursion with paths as pivots, and the least hop target that a budget pays for.

1. Take a pivot chain in each weak component. Drop the pairs that it covers, and all that is within
   the target already. Repeat on the rest, and finish a rest that is too wide with cuts.
2. After each level, raise the target to the least that the budget may still pay for.
3. Count exactly, and settle the target.

The allowances keep work and memory at O(n + m), whatever the graph.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from ....core import csr
from ....core.arrays import Ids, ids_where
from ....core.budgeted.spans import Spans
from .dag import Dag, Shortcuts, concatenated
from .levels import ChainLevel, CutLevel, Level

# A level pays if it leaves this share of the residue's size, or of its longest path. It stalls if
# it does not, unless the level before has left components of this share of the largest.
PAYING_SIZE, PAYING_LENGTH, PAYING_SPLIT = 0.75, 0.5, 0.9
# A level counts as at least this many vertices and arcs, for its steps in Python.
LEVEL_WORK = 40_000
# A cut sweeps its residue too, but that is this much cheaper than its searches.
CUT_SWEEP = 16
# Cuts take hops from the levels before them, so they must bring the bound down to this share.
CUT_GAIN = 2 / 3


class Plan:
    """Levels that fit the budget at a target of `hops`, which never falls below the given one.

    Once it is `finished`, they cover all pairs. Until then, any number of its first levels cover
    all but some pairs among their `rest`.
    """

    def __init__(self, dag: Dag, budget: int, hops: int) -> None:
        self.run, self.dag, self.budget, self.hops = dag.run, dag, budget, hops
        self.residue, self.spans = dag.residue, Spans(dag.longest + 1)
        del dag.residue
        self.levels: list[Level] = []
        # For each number of levels: the least target, and the longest path in the rest.
        self.targets, self.longest = [hops], [dag.longest]
        self.paying = 0  # how many levels paid before the first that did not
        # The weak component of each vertex of some rests: the first, the last that paid, the last.
        self.components: dict[int, Ids] = {}
        self.work = self.stalled_work = 0
        self._largest = 0

    @property
    def finished(self) -> bool:
        return self.residue.longest <= self.hops

    def add_chains(self, work: float, stalled_work: float, hops: float = np.inf) -> None:
        """Go on until these totals of vertices and arcs are swept, or the target is `hops`."""
        residue = self.residue
        while not self.finished:
            if self.work >= work or self.stalled_work >= stalled_work or self.hops >= hops:
                return
            size, longest, depth = residue.size, residue.longest, len(self.levels)
            seed = self.run.draw(depth)
            level = ChainLevel(self.run, residue, self.spans, self.hops, seed, self._largest)
            self.levels.append(level)
            self.components[depth] = level.take_components()
            if depth - 1 not in (0, self.paying):
                self.components.pop(depth - 1, None)
            self.hops = self._affordable(self.levels, self.hops)
            self.targets.append(self.hops)
            level.kept = residue.shrink(level.stops, self.hops)
            self.longest.append(residue.longest)
            paid = residue.size <= PAYING_SIZE * size or residue.longest <= PAYING_LENGTH * longest
            self.paying += paid and self.paying == depth
            if not paid and level.largest > PAYING_SPLIT * self._largest:
                self.stalled_work += size
            self.work += max(size, LEVEL_WORK)
            self._largest = level.largest

    def add_cuts(self, work: float, hops: float = np.inf) -> bool:
        """Finish with cuts, if that takes no more than this work and a target below `hops`.

        No level can follow, whether or not it has.
        """
        residue, levels, target = self.residue, self.levels.copy(), self.hops
        most = max(target, int(min(CUT_GAIN * residue.longest, hops - 1)))
        while residue.longest > target:
            level = CutLevel(self.run, residue, target, work)
            work -= level.work + max(residue.size // CUT_SWEEP, LEVEL_WORK)
            if work < 0 or sum(x.estimate(most) for x in [*levels, level]) > self.budget:
                break
            levels.append(level)
            target = self._affordable(levels, target)
            level.kept = residue.cut(level.depth, target)
        if residue.longest > most:
            return False
        self.levels, self.hops = levels, max(target, residue.longest)
        return True

    def result(self) -> Shortcuts:
        """The shortcuts of all levels, for the whole budget. The bound holds once `finished`."""
        hops = self.target(len(self.levels), self.budget, self.hops)
        return Shortcuts(*self.shortcuts(len(self.levels), hops), hops, True)

    def target(self, depth: int, budget: int, least: int = 0) -> int:
        """The fewest hops, from `least` on, for which the first levels keep to this budget."""
        low = self._affordable(self.levels[:depth], least or self.targets[depth], budget)
        return _least(low, lambda hops: self.cost(depth, hops) <= budget)

    def cost(self, depth: int, hops: int) -> int:
        """The number of `shortcuts`."""
        return sum(level.count(hops) for level in self.levels[:depth])

    def shortcuts(self, depth: int, hops: int) -> tuple[Ids, Ids]:
        """(tails, heads) of the first levels, with repeats, loops and arcs of the graph."""
        pieces = [level.shortcuts(hops) for level in self.levels[:depth]]
        for piece, vertices in zip(pieces[1:], self._rests(), strict=False):
            for ends in piece:
                csr.gather(self.run, vertices, ends, ends)
        return concatenated(pieces)

    def rest(self, depth: int) -> Ids:
        """The vertices that the first levels leave."""
        if depth == 0:
            return np.arange(self.dag.n, dtype=np.int32)
        return next(islice(self._rests(), depth - 1, None))

    def _rests(self) -> Iterator[Ids]:
        vertices = ids_where(self.levels[0].kept)
        for level in self.levels[1:]:
            yield vertices
            vertices = csr.gather(self.run, vertices, ids_where(level.kept))
        yield vertices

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
