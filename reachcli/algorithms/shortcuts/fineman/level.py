"""One level of a recursion: all its subproblems in one graph, and their random choices."""

from __future__ import annotations

from collections.abc import Iterator

from ....core import csr, vectors
from ....core.arrays import Ids, Offsets, ids_where
from ....core.buffers import array_of, empty
from ....core.csr import Csr
from ....core.fineman import subproblems, tagged
from ....core.run import Run
from ....support import lazy_numpy as np
from ....support import memory
from ....support.errors import LimitError

# What the searches of a level and the building of the next one take, as measured at their peak.
BYTES_PER_VERTEX, BYTES_PER_ARC = 100, 12


class RecursionLevel:
    """Subproblem p has the vertices `starts[p]` to `starts[p + 1]`, and no arc joins two of them.

    `origin` names each vertex in the whole graph. It ascends within a subproblem.
    """

    def __init__(self, forward: Csr, backward: Csr, origin: Ids, starts: Offsets, depth: int):
        if forward.n > tagged.MAX_VERTICES:
            raise LimitError(
                f"the paper's methods take up to {tagged.MAX_VERTICES:,} vertices, copies "
                f"included, and here are {forward.n:,}; use the method auto"
            )
        memory.require(
            BYTES_PER_VERTEX * forward.n + BYTES_PER_ARC * forward.m, "the paper's searches"
        )
        self.forward, self.backward = forward, backward
        self.origin, self.starts, self.depth = origin, starts, depth
        self.n, self.count = forward.n, len(starts) - 1
        self._scratch = empty(0, "int32")  # handed down, since fresh memory is slow

    @classmethod
    def whole(cls, forward: Csr, backward: Csr) -> RecursionLevel:
        origin = vectors.ascending(forward.n)
        return cls(forward, backward, origin, array_of([0, forward.n], "int64"), 0)

    def subproblem_of(self) -> Ids:
        return np.repeat(np.arange(self.count, dtype=np.int32), np.diff(self.starts))

    def below(self, run: Run, members: Csr, chosen: Ids) -> RecursionLevel:
        """The next level: the subgraphs induced by the `chosen` rows of `members`, which ascend."""
        starts = subproblems.starts_of(run, members, chosen)
        split = subproblems.Split(run, self.n, members, chosen, starts, self._scratch)
        forward, backward = split.induced(self.forward), split.induced(self.backward)
        origin = csr.gather(run, self.origin, split.copied)
        level = RecursionLevel(forward, backward, origin, starts, self.depth + 1)
        level._scratch = split.scratch
        return level

    def batches(self, run: Run, order: Ids, ends: Offsets) -> Iterator[tuple[int, Ids]]:
        """(i, the vertices of batch i of every subproblem), as `order` deals them."""
        rows = subproblems.deal(run, self.starts, order, ends)
        for batch in ids_where(vectors.runs_of_at_least(rows.offsets, 1)).tolist():
            yield batch, rows.heads[rows.offsets[batch] : rows.offsets[batch + 1]]


class RandomChoices:
    """The random choices of one call, drawn one after another from its seed."""

    def __init__(self, run: Run) -> None:
        self.run, self.drawn = run, 0

    def draw(self) -> int:
        self.drawn += 1
        return self.run.draw(self.drawn)

    def order(self, level: RecursionLevel) -> Ids:
        """The vertices of a level, shuffled within each subproblem."""
        return subproblems.shuffled(self.run, level.starts, self.draw())

    def sample(self, level: RecursionLevel, chance: float) -> Ids:
        """Pick each vertex of a level of recursion with this probability."""
        return ids_where(np.random.default_rng(self.draw()).random(level.n) < chance)

    def layer(self, level: RecursionLevel, batch: int, layers: int) -> int:
        """The d of Algorithm 3, before its offset."""
        return 1 + self.draw() % (layers - 1)
