"""A graph that gains shortcuts pass by pass, up to a budget."""

from ....core import csr
from ....core.arrays import Ids
from ....core.buffers import empty, zeros
from ....core.csr import Csr
from ....core.pair_bags import PairBags, joined
from ....core.run import Run
from ....support import lazy_numpy as np


class Augmented:
    """A graph together with the shortcuts that have been found so far.

    `add` collects the shortcuts of the runs of a pass, and `end_pass` makes them count.
    """

    def __init__(self, run: Run, arcs: Csr, budget: int | None = None) -> None:
        self.run, self.budget = run, budget
        self._empty = Csr(zeros(arcs.n + 1, "int64"), empty(0, "int32"))
        self._found = self._added = self._empty  # by head and by tail
        # Turned and joined only when asked for, since the last pass is often not searched.
        self._unturned: Csr | None = arcs
        self._forward = [arcs]
        self._backward: list[Csr] = []

    @property
    def forward(self) -> Csr:
        return self._join(self._forward)

    @property
    def backward(self) -> Csr:
        if self._unturned is not None:
            self._backward.insert(0, csr.transpose(self.run, self._unturned))
            self._unturned = None
        return self._join(self._backward)

    @property
    def pending(self) -> int:
        """How many different shortcuts this pass has found so far."""
        return self._found.m

    @property
    def is_full(self) -> bool:
        return self._added.m == self.budget

    def add(self, shortcuts: PairBags) -> None:
        """Take (tail, head) pairs that may repeat, but are no loops and not in the graph."""
        tails, heads = shortcuts.take(self.run)
        by_head = csr.group(self.run, heads, tails, self._empty.n)
        self._found = csr.distinct(self.run, joined(self.run, self._found, by_head))

    def end_pass(self) -> None:
        """Add what was found, or an even sample of it if that would overrun the budget."""
        run, by_head, self._found = self.run, self._found, self._empty
        by_tail = csr.transpose(run, by_head)  # its rows ascend, whatever order they were found in
        if self.budget is not None and by_tail.m > (room := self.budget - self._added.m):
            kept = np.linspace(0, by_tail.m, room, endpoint=False).astype(np.int64)
            by_tail = Csr(np.searchsorted(kept, by_tail.offsets), by_tail.heads[kept])
            by_head = csr.transpose(run, by_tail)
        self._added = joined(run, self._added, by_tail)
        self._forward.append(by_tail)
        self._backward.append(by_head)

    def shortcuts(self) -> tuple[Ids, Ids]:
        """(tails, heads) of all passes, sorted by tail."""
        return csr.tails(self.run, self._added), self._added.heads

    def _join(self, graphs: list[Csr]) -> Csr:
        while len(graphs) > 1:
            graphs[-2:] = [joined(self.run, *graphs[-2:])]
        return graphs[0]
