"""Answer a stream of pairs of unknown length, labelling no more than it repays.

The first few pairs get a plain search each. After that, each stage of the labelling waits until the
pruned searches have cost about as much as it will, and comes only if it promises to shorten them.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from ...core.arrays import Flags, Ids
from ...core.run import Run
from ...graph.calls import running
from ...graph.graph import Graph
from ...support.stats import Stats
from ..condensation import Condensation
from ..search import adaptive_bfs
from . import hubs
from .index import is_stored, stored_cover

# Condensing a graph and making its masks costs as much as 4 to 20 searches of all of it.
PLAIN_PAIRS = 4
# Arcs that searches visit before each of `hubs.STAGES`, per vertex and arc of the condensation.
# They are about what those stages cost on grids and circuits.
PATIENCE = (4, 12, 64)
# Pairs answered before the first look at that budget. Each look then doubles their number.
FIRST_PAIRS = 16


class _Growing:
    def __init__(self, run: Run, graph: Graph) -> None:
        self.run = run
        parts = Condensation.of(run, graph)
        self.component, dag = parts.component, parts.quotient()
        self.covers = hubs.covers(run, dag, (0, *hubs.STAGES))
        self.budgets = [patience * (dag.n + dag.m) for patience in PATIENCE]
        self.cover = next(self.covers)
        self._start_stage()

    def _start_stage(self) -> None:
        self.searched, self.step = 0, FIRST_PAIRS
        if self.cover.rest is None or not self.budgets:
            self.budgets, self.covers = [], iter(())  # frees the labelling's workspace

    def __call__(self, tails: Ids, heads: Ids) -> Flags:
        answers, first = np.empty(len(tails), np.bool_), 0
        while first < len(tails):
            if self.budgets and self.searched > self.budgets[0]:
                fuller = next(self.covers, None)
                self.cover, self.budgets = fuller or self.cover, self.budgets[1:] if fuller else []
                self._start_stage()
            part = slice(first, min(first + self.step, len(tails)) if self.budgets else len(tails))
            asked = self.component, tails[part], heads[part]
            answers[part], work = self.cover.answer(self.run, *asked)
            self.searched += work
            self.step += part.stop - first
            first = part.stop
        return answers


class _OnDemand:
    def __init__(self, run: Run, graph: Graph) -> None:
        self.run, self.graph, self.asked = run, graph, 0
        self.index: _Growing | None = None
        run.method = "bfs"

    def __call__(self, tails: Ids, heads: Ids) -> Flags:
        self.asked += len(tails)
        if self.asked <= PLAIN_PAIRS:
            return np.array(list(map(self._search, tails.tolist(), heads.tolist())), np.bool_)
        self.index = self.index or _Growing(self.run, self.graph)
        return self.index(tails, heads)

    def _search(self, tail: int, head: int) -> bool:
        found = adaptive_bfs(self.run, self.graph.forward, np.array([tail], np.int32), target=head)
        return head in found.order


@contextmanager
def streaming_index(
    graph: Graph, *, threads: int | None = None, seed: int = 0, stats: Stats | None = None
) -> Iterator[Callable[[Ids, Ids], Flags]]:
    """A function like `Index.reaches`, for one thread and for ids that are known to be valid.

    >>> with streaming_index(Graph.from_arrays([0, 1], [1, 2])) as reaches:
    ...     reaches(np.int32([0, 2]), np.int32([2, 0])).tolist()
    [True, False]
    """
    with running(graph, threads, seed, stats) as run:
        if is_stored(graph):
            component, cover = stored_cover(run, graph)
            yield lambda tails, heads: cover.reaches(run, component, tails, heads)
        else:
            yield _OnDemand(run, graph)
