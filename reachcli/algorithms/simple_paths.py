"""Every simple cycle, or every simple path between two vertices, listed in batches or counted."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from ..core import csr
from ..core.arrays import Ids, Offsets, as_ids
from ..core.csr import Csr
from ..core.cycles.simple_paths import SimplePaths
from ..core.run import Run
from ..graph.calls import one_vertex, running
from ..graph.graph import Graph
from ..graph.results import VertexLists
from ..support import memory
from ..support.arguments import whole_number
from ..support.errors import LimitError, spelled
from ..support.stats import Stats
from .between import on_the_way
from .cycle_order import shortest_first
from .tangles import Tangles
from .terminals import Terminals

# There can be exponentially many answers, so a listing with no limit of its own fails past this.
DEFAULT_LIMIT = 1000
# A batch ends at so many vertices: enough to hide the hand-over, and printed in a few milliseconds.
BATCH = 1 << 18
# The components of the vertices that are left are found anew after some steps for each of their
# arcs, which bounds the search from vertices that are on no more cycles. Each time that this fails
# to halve the graph, the wait doubles, up to so many steps. Then it adds a few percent.
PATIENCE = 64
_ENDLESS = 2**63 - 1


@overload
def cycles(
    graph: Graph,
    *,
    limit: int | None = None,
    max_length: int | None = None,
    through: int | None = None,
    any_order: bool = False,
    count: Literal[False] = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> VertexLists: ...
@overload
def cycles(
    graph: Graph,
    *,
    limit: int | None = None,
    max_length: int | None = None,
    through: int | None = None,
    any_order: bool = False,
    count: Literal[True],
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> int: ...
def cycles(
    graph: Graph,
    *,
    limit: int | None = None,
    max_length: int | None = None,
    through: int | None = None,
    any_order: bool = False,
    count: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> VertexLists | int:
    """(vertices, offsets): a row for each simple cycle, from its lowest id and back to it.

    Shorter ones come first. `any_order` gives that up, which is faster on a large graph.

    Without a `limit`, more than 1,000 cycles raise LimitError. With one, it stops there, or never
    if that is 0, and `stats.details["complete"]` tells whether those are all. `max_length` counts
    arcs. With `count` it returns only their number, and has no limit unless one is given.

    >>> graph = Graph.from_arrays([0, 1, 1, 2], [1, 0, 2, 0])
    >>> [part.tolist() for part in cycles(graph)]
    [[0, 1, 0, 0, 1, 2, 0], [0, 3, 7]]
    >>> cycles(graph, through=2, count=True)
    1
    """
    with running(graph, threads, seed, stats) as run:
        listing = Listing(run, graph, limit, max_length, stats).of_cycles(through, any_order)
        return listing.count() if count else listing.rows()


@overload
def all_paths(
    graph: Graph,
    source: ArrayLike,
    target: ArrayLike,
    *,
    limit: int | None = None,
    max_length: int | None = None,
    count: Literal[False] = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> VertexLists: ...
@overload
def all_paths(
    graph: Graph,
    source: ArrayLike,
    target: ArrayLike,
    *,
    limit: int | None = None,
    max_length: int | None = None,
    count: Literal[True],
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> int: ...
def all_paths(
    graph: Graph,
    source: ArrayLike,
    target: ArrayLike,
    *,
    limit: int | None = None,
    max_length: int | None = None,
    count: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> VertexLists | int:
    """(vertices, offsets): a row for each simple path, both ends included.

    `source` and `target` may be lists, for the paths from any to any. They come in no set order,
    and the other options are those of `cycles`. The one path from a vertex to itself has no arcs.

    >>> [part.tolist() for part in all_paths(Graph.from_arrays([0, 0, 1], [1, 2, 2]), 0, 2)]
    [[0, 1, 2, 0, 2], [0, 3, 5]]
    """
    with running(graph, threads, seed, stats) as run:
        listing = Listing(run, graph, limit, max_length, stats).of_paths(source, target)
        return listing.count() if count else listing.rows()


@contextmanager
def listing(
    graph: Graph,
    limit: int | None,
    max_length: int | None,
    *,
    threads: int | None,
    seed: int,
    stats: Stats | None,
) -> Iterator[Listing]:
    """Open a `Listing`, from which the caller can take answers before the rest are found."""
    with running(graph, threads, seed, stats) as run:
        yield Listing(run, graph, limit, max_length, stats)


class Listing:
    """Say what to list with an `of_` method, then take the answers once, in any one way."""

    def __init__(
        self, run: Run, graph: Graph, limit: int | None, max_length: int | None, stats: Stats | None
    ) -> None:
        run.method = "backtracking"
        self._run, self._graph, self._stats = run, graph, stats or Stats()
        self._has_limit = limit is not None
        self._limit = min(
            whole_number("limit", 0 if limit is None else limit) or _ENDLESS, _ENDLESS
        )
        self._most_arcs = graph.n
        if max_length is not None:
            self._most_arcs = min(whole_number("max_length", max_length), graph.n)
        self._patience, self._wait = _ENDLESS, 1
        self._alone = False  # the only answer is a path without arcs
        self._terminals = False  # each path has a first and a last vertex that are not the graph's
        self._by_length = False
        self._through: int | None = None
        self.found, self.complete = 0, True

    def of_cycles(self, through: int | None, any_order: bool = False) -> Listing:
        self._by_length = not any_order
        if through is None:
            self._keep_tangles(self._graph.forward, np.arange(self._graph.n, dtype=np.int32))
        else:
            self._through = one_vertex("through", through, self._graph)
            self._keep_between(self._graph.forward, self._through, self._through)
        return self

    def of_paths(self, source: ArrayLike, target: ArrayLike) -> Listing:
        starts = np.asarray(as_ids(source, self._graph.n, "source"))
        ends = np.asarray(as_ids(target, self._graph.n, "target"))
        if len(starts) != 1 or len(ends) != 1:
            more = Terminals(self._run, self._graph, starts, ends)
            self._terminals, self._most_arcs = True, self._most_arcs + 2
            self._keep_between(more.arcs, more.start, more.end)
        elif starts[0] == ends[0]:
            self._alone, self._ids = True, starts.copy()
        else:
            self._keep_between(self._graph.forward, int(starts[0]), int(ends[0]))
        return self

    def count(self) -> int:
        self.found = 1 if self._alone else 0
        while not self._alone and self._goes_on():
            self.found += self._fill(None, None, self._limit - self.found)
        self._stats.details["complete"] = self.complete
        return self.found

    def batches(self) -> Iterator[VertexLists]:
        """The next answers. There is at least one batch."""
        if not self._has_limit:
            self._limit = DEFAULT_LIMIT
        yield from self._shortest_first() if self._by_length else self._as_found()
        if not self.found:
            self.found = int(self._alone)
            yield VertexLists(self._ids[: self.found], np.arange(self.found + 1, dtype=np.int64))
        self._stats.details["complete"] = self.complete
        if not self.complete and not self._has_limit:
            raise LimitError(
                f"there are more than the default limit of {DEFAULT_LIMIT:,}; pass "
                f"{spelled('limit', 0)} for all, or {spelled('limit', DEFAULT_LIMIT)} for the first"
            )

    def rows(self) -> VertexLists:
        parts, ends, size = [], [np.zeros(1, np.int64)], 0
        for vertices, offsets in self.batches():
            parts.append(vertices)
            ends.append(offsets[1:] + size)
            size += len(vertices)
            memory.require(4 * size + 8 * self.found, f"the first {self.found:,} answers")
        return VertexLists(np.concatenate(parts), np.concatenate(ends))

    def _as_found(self) -> Iterator[VertexLists]:
        vertices = np.empty(BATCH + len(self._ids) + 1, np.int32)
        offsets = np.zeros(BATCH + 1, np.int64)
        while not self._alone and self._goes_on():
            if count := self._fill(vertices, offsets, min(self._limit - self.found, BATCH)):
                self.found += count
                ids = np.asarray(csr.gather(self._run, self._ids, vertices[: offsets[count]]))
                if self._terminals:
                    ends = offsets[: count + 1] - 2 * np.arange(count + 1)
                    yield VertexLists(ids[ids < self._graph.n], ends)
                else:
                    yield VertexLists(ids, offsets[: count + 1].copy())

    def _shortest_first(self) -> Iterator[VertexLists]:
        """Other listings do the passes, on the part of the graph that has the cycles."""
        part, ids, through = Graph(self._arcs), np.asarray(self._ids), self._through
        if through is not None and len(ids):
            through = int(np.searchsorted(ids, through))

        def search(most_arcs: int, limit: int) -> Iterator[VertexLists]:
            passing = Listing(self._run, part, limit, most_arcs, None)
            return passing.of_cycles(through, any_order=True).batches()

        for vertices, offsets in shortest_first(search, min(self._most_arcs, part.n)):
            if count := min(len(offsets) - 1, self._limit - self.found):
                self.found += count
                yield VertexLists(ids[vertices[: offsets[count]]], offsets[: count + 1])
            if self.found == self._limit:
                self.count()  # in any order, which tells sooner whether there are more
                return

    def _goes_on(self) -> bool:
        """Tell whether the search should go on.

        At the limit it looks for one more answer, to learn whether any are left out.
        """
        while self.found == self._limit and self.complete and not self._paths.finished:
            self.complete = not self._fill(None, None, 1)
        return self.found < self._limit and not self._paths.finished

    def _fill(self, vertices: Ids | None, offsets: Offsets | None, most: int) -> int:
        if self._paths.between_sources and self._paths.work > self._patience:
            left = np.arange(self._paths.source, self._arcs.n, dtype=np.int32)
            self._keep_tangles(csr.induced(self._run, self._arcs, left), self._ids[left])
        return self._paths.fill(vertices, offsets, most, self._patience)

    def _keep_tangles(self, arcs: Csr, ids: Ids) -> None:
        tangles = Tangles(self._run, arcs)
        self._wait = min(2 * self._wait if 2 * tangles.arcs.m > arcs.m else 1, PATIENCE)
        self._search(tangles.arcs, ids[tangles.ids])
        self._patience = self._wait * self._arcs.m

    def _keep_between(self, arcs: Csr, start: int, end: int) -> None:
        run, ends = self._run, np.array([start, end], np.int32)
        ids = on_the_way(run, arcs, ends[:1], ends[1:])
        indices = tuple(np.searchsorted(ids, ends).tolist())
        self._search(csr.induced(run, arcs, ids), ids, indices if len(ids) else None)

    def _search(self, arcs: Csr, ids: Ids, ends: tuple[int, int] | None = None) -> None:
        self._arcs, self._ids = csr.distinct(self._run, arcs), ids
        reverse = csr.transpose(self._run, self._arcs)
        self._paths = SimplePaths(self._run, self._arcs, reverse, self._most_arcs, ends)
