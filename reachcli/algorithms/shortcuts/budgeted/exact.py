"""Prove by searches that a graph with some shortcuts keeps a bound, and repair it where not.

No search is needed from a vertex whose neighbours have hops to spare. With none to spare the check
is quadratic, so it gives up as soon as its first searches show that it would take too much work.
"""

from __future__ import annotations

from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from ....core import csr
from ....core.arrays import Ids
from ....core.budgeted import eccentricities
from ....core.budgeted.eccentricities import BATCH as BATCH
from ....core.budgeted.eccentricities import UNKNOWN
from ....core.new_arcs import new_arcs
from ....core.search.bfs import Bfs
from ....graph.results import Arcs
from . import tuning
from .dag import Dag, concatenated


class TooMuchWorkError(Exception):
    """The check would take too long, and so nothing is known."""


class Far(NamedTuple):
    """Vertices from which something is too many hops away, in the direction of some searches."""

    searches: Searches | None  # None if there are none
    sources: Ids

    @property
    def vertices(self) -> Ids:
        """The `sources`, in the graph's own ids."""
        return self.sources if self.searches is None else self.searches.names[self.sources]

    def repairs(self, most: int, work: int, given: Arcs | None = None) -> Arcs | None:
        """Up to `most` arcs that repair them once the `given` are added, or else None."""
        if self.searches is None or not len(self.sources):
            return concatenated([])
        return self.searches.links(self.sources, given or concatenated([]), most, work)


def repaired(
    dag: Dag, shortcuts: Arcs, hops: int, most: int, work: int | None = None
) -> Arcs | None:
    """The shortcuts and up to `most` more, if a check within `work` proves the bound for those."""
    if most < 0:
        return None
    work = work or tuning.CHECK_WORK
    try:
        far = far_vertices(dag, shortcuts, hops, most * hops, work)
    except TooMuchWorkError:
        return None
    # The repairs are on one thread, and where they take long a larger budget does better.
    added = far and far.repairs(most, work // tuning.SWEEPS)
    return added and Arcs(*new_arcs(dag.run, dag.arcs, *concatenated([shortcuts, added])))


def far_vertices(dag: Dag, shortcuts: Arcs, hops: int, most: int, work: int) -> Far | None:
    """An end of each pair that is more than `hops` apart, or None if those are over `most`.

    The shortcuts are in the graph's own ids. The check may visit `work` arcs.
    """
    if dag.longest <= hops:
        return Far(None, np.empty(0, np.int32))
    searches = _better_side(dag, shortcuts, hops)
    sources = searches.too_far(min(most, searches.most_repaired), work)
    return None if sources is None else Far(searches, sources)


def sampled_far_vertices(dag: Dag, shortcuts: Arcs, hops: int, most: int) -> Far | None:
    """The same with no proof, in linear time: only those around the pairs that a sample finds."""
    searches = _better_side(dag, shortcuts, hops)
    sources = searches.seen_too_far(min(most, searches.most_repaired))
    return None if sources is None else Far(searches, sources)


def _better_side(dag: Dag, shortcuts: Arcs, hops: int) -> Searches:
    """Choose whether to repair the pairs that are too far apart at their tails or at their heads.

    A far pair can be repaired at either end. After new commits, that should be the commits and not
    all their ancestors, so the side wins on which a sample finds fewer vertices to repair.
    """
    sides = [Searches(dag, shortcuts, hops, side) for side in (1, 0)]
    return min(sides, key=lambda searches: np.count_nonzero(searches.sample > hops))


class Searches:
    """Searches from the graph's vertices: backward on side 0 of the `Dag`, and forward on side 1.

    The vertices are numbered in the order of that side, so that a batch shares most of its work.
    """

    def __init__(self, dag: Dag, shortcuts: Arcs, hops: int, side: int) -> None:
        self.run, self.dag, self.hops, self.side = dag.run, dag, hops, side
        run, n = dag.run, dag.arcs.n
        # A search starts at the copy of a vertex where the paths of its direction start.
        self.starts = dag.terminals[1 - side][::-1].copy()
        vertices = np.ascontiguousarray(dag.vertices[:: -1 if side else 1])
        self.names: Ids = vertices[self.starts.astype(np.bool_)]
        numbers = csr.inverse(run, self.names)
        self.numbers = np.asarray(csr.gather(run, numbers, vertices))  # for each copy
        graph = csr.quotient(run, csr.with_arcs(run, dag.arcs, *shortcuts), numbers, n)
        self.graph = graph if side else csr.transpose(run, graph)
        self.known: Ids = np.full(n, UNKNOWN, np.int32)
        # Each repair takes a search of its own.
        self.most_repaired = tuning.CHECK_WORK // (graph.n + graph.m)
        self._spread = np.unique(np.arange(BATCH) * (n - 1) // (BATCH - 1)).astype(np.int32)

    @cached_property
    def sample(self) -> Ids:
        """The eccentricities of a batch of vertices, evenly spread."""
        self.known[self._spread], _ = eccentricities.measure(
            self.run, self.graph, self._spread, self.hops
        )
        return self.known[self._spread]

    def too_far(self, most: int, work: int) -> Ids | None:
        """The vertices with something more than `hops` away, or None if there are over `most`."""
        for guess in min(int(np.median(self.sample)), self.hops), self.hops:
            known = csr.gather(self.run, self.known, self.numbers)
            rows = self.dag.sides[self.side]
            picked = eccentricities.unproven(rows, self.starts, known, self.hops, guess)
            if not self._measure(self.numbers[picked], most, work):
                return None
        return self._found()

    def _found(self) -> Ids:
        return np.flatnonzero((self.known > self.hops) & (self.known != UNKNOWN)).astype(np.int32)

    def _measure(self, sources: Ids, most: int, work: float) -> bool:
        """Search from these, and say whether at most `most` vertices are too far in all.

        The batches come in random order and growing numbers, so that a sample of them tells early
        what all will take.
        """
        turns = np.random.default_rng(self.run.seed).permutation(-(-len(sources) // BATCH))
        turn_of, done, visited = turns.repeat(BATCH)[: len(sources)], 0, 0
        while len(self._found()) <= most:
            if done >= len(turns):
                return True
            if visited * (len(turns) - done) > work * done:
                raise TooMuchWorkError
            part = sources[(done <= turn_of) & (turn_of < 2 * done + 2)]
            self.known[part], steps = eccentricities.measure(self.run, self.graph, part, self.hops)
            done, visited = 2 * done + 2, visited + steps
        return False

    def seen_too_far(self, most: int) -> Ids | None:
        """As `too_far`, but only those that sampled sweeps find, and the others around them."""
        run, arcs = self.run, self.dag.arcs
        transposed, far = csr.transpose(run, self.graph), np.zeros(arcs.n, np.bool_)
        for start in self._spread[:: -BATCH // tuning.SAMPLE]:
            end = Bfs(run, self.graph, np.array([start])).advance().order[-1:]
            search = Bfs(run, transposed, end).advance()
            far[search.order[search.distances > self.hops]] = True
        both_ways = csr.with_arcs(run, arcs, arcs.heads, csr.tails(run, arcs))
        numbers = np.asarray(csr.inverse(run, self.names))
        found, count = np.union1d(np.flatnonzero(far), self._found()).astype(np.int32), 0
        while count < len(found) <= most:
            count, search = len(found), Bfs(run, both_ways, self.names[found])
            size = 2 * count + tuning.SAMPLE * BATCH
            while not search.finished and len(search.order) < size:
                search.advance(1)
            around = np.sort(numbers[search.order[:size]])
            self._measure(around[self.known[around] == UNKNOWN], most, inf)
            found = self._found()
        return found if len(found) <= most else None

    def links(self, sources: Ids, given: Arcs, most: int, work: int) -> Arcs | None:
        """Up to `most` arcs that repair these vertices. All arcs are in the graph's own ids."""
        run, turn = self.run, 1 if self.side else -1
        numbers = csr.inverse(run, self.names)
        graph = csr.with_arcs(run, self.graph, *(numbers[ends] for ends in given[::turn]))
        followed = np.zeros(len(sources), np.bool_)
        followed[csr.induced(run, graph, sources).heads] = True
        links = eccentricities.link(
            run, graph, sources, followed, self.hops, tuning.SLACK_PRICE, most, work
        )
        return links and Arcs(*(self.names[ends] for ends in links[::turn]))
