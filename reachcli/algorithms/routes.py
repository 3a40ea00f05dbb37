"""Lightest paths, and the shortest paths from many sources at once."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..core import csr, vectors
from ..core.arrays import Flags, Ids, as_ids
from ..core.buffers import array_of
from ..core.run import Run
from ..core.search import dijkstra, forests
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.results import VertexLists
from ..support import memory
from ..support.errors import ArgumentError
from ..support.stats import Stats
from .search import adaptive_bfs
from .weights import Weights

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# Paths are spelled out about this many vertices at a time, since all of them can be quadratic.
BATCH = 1 << 22


def lightest_path(
    run: Run,
    graph: Graph,
    starts: Ids,
    ends: Ids,
    weights: ArrayLike | None,
    durations: ArrayLike | None,
    stats: Stats | None,
) -> Ids:
    run.method, lengths = "dijkstra", _not_negative(graph, weights, durations)
    is_end = np.zeros(graph.n, np.bool_)
    is_end[ends] = True
    parents, hops, end, length = dijkstra.lightest(
        run, graph.forward, starts, lengths.arcs, lengths.vertices, is_end
    )
    if end < 0:
        return starts[:0]
    lengths.report(length, stats)
    offsets = array_of([0, int(hops[end]) + 1], "int64")
    backward = forests.paths_to_roots(run, parents, array_of([end], "int32"), offsets)
    return np.asarray(backward)[::-1].copy()


def shortest_paths(
    graph: Graph,
    sources: ArrayLike,
    targets: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    durations: ArrayLike | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> VertexLists:
    """(vertices, offsets): for each source that has a path, in vertex order, a shortest one to any
    target. All of them take one search. The keywords are those of `shortest_path`.

    >>> [part.tolist() for part in shortest_paths(Graph.from_arrays([0, 1], [1, 2]), [0, 1], 2)]
    [[0, 1, 2, 1, 2], [0, 3, 5]]
    """
    is_search = weights is None and durations is None
    with running(graph, threads, seed, stats, is_search=is_search) as run:
        starts, ends = as_ids(sources, graph.n, "sources"), as_ids(targets, graph.n, "targets")
        routes = Routes(run, graph, ends, weights, durations)
        return routes.paths(routes.served(starts))


class Routes:
    """The next vertex on a shortest path to the targets, for each vertex, by one backward search.

    `next` is -1 at a target, and `hops` is -1 where there is no path. Only a search without
    weights can `avoid` vertices.
    """

    def __init__(
        self,
        run: Run,
        graph: Graph,
        targets: Ids,
        weights: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        avoid: Flags | None = None,
    ) -> None:
        self._run, transpose = run, graph.directed(run, True)
        if weights is None and durations is None:
            run.method = "auto"
            found = adaptive_bfs(run, transpose, targets, parents=True, avoid=avoid)
            after = csr.scatter(run, vectors.no_ids(graph.n), found.order, found.parents)
            hops = csr.scatter(run, vectors.no_ids(graph.n), found.order, found.distances)
        else:
            run.method, lengths = "dijkstra", _not_negative(graph, weights, durations)
            numbers = lengths.arcs
            if numbers is not None:  # into the order of the transpose
                numbers = numbers[csr.group(run, graph.forward.heads, None, graph.n).heads]
            after, hops, _, _ = dijkstra.lightest(
                run, transpose, targets, numbers, lengths.vertices
            )
        self.next, self.hops = np.asarray(after), np.asarray(hops)

    def served(self, sources: Ids) -> Ids:
        """Return the sources that have a path, each once and in vertex order."""
        is_source = np.zeros(len(self.hops), np.bool_)
        is_source[sources] = True
        return np.flatnonzero(is_source & (self.hops >= 0)).astype(np.int32)

    def paths(self, starts: Ids) -> VertexLists:
        """The path from each of these vertices, which must have one."""
        offsets = np.append(0, np.cumsum(self.hops[starts] + 1, dtype=np.int64))
        memory.require(4 * int(offsets[-1]), f"{len(starts):,} paths")
        vertices = forests.paths_to_roots(self._run, self.next, starts, offsets)
        return VertexLists(np.asarray(vertices), offsets)

    def batches(self, starts: Ids) -> Iterator[VertexLists]:
        """The same, in at least one batch."""
        batch = np.cumsum(self.hops[starts] + 1, dtype=np.int64) // BATCH
        return map(self.paths, np.split(starts, np.flatnonzero(np.diff(batch)) + 1))

    def arcs(self, starts: Ids) -> tuple[Ids, Ids]:
        """(tails, heads): each arc of those paths once."""
        used = np.asarray(forests.with_ancestors(self.next, starts))
        tails = np.flatnonzero(used & (self.next >= 0)).astype(np.int32)
        return tails, self.next[tails]


def _not_negative(graph: Graph, weights: ArrayLike | None, durations: ArrayLike | None) -> Weights:
    lengths = Weights(graph, weights, durations)
    if lengths.arcs is not None and lengths.arcs.min(initial=0) < 0:
        tail, head = (graph.labels[int(ends[lengths.arcs.argmin()])] for ends in graph.arcs())
        culprit = f"the arc from {tail!r} to {head!r} has a negative weight"
    elif lengths.vertices is not None and lengths.vertices.min(initial=0) < 0:
        culprit = f"{graph.labels[int(lengths.vertices.argmin())]!r} has a negative duration"
    else:
        return lengths
    raise ArgumentError(
        f"{culprit}; if there is no cycle, change all signs and ask for the longest path"
    )
