"""A shortest path, by the number of arcs or by weight."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core import csr, vectors
from ..core.arrays import Ids, as_ids
from ..core.buffers import zeros
from ..core.csr import Csr
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.stats import Stats
from .search import adaptive_bfs

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def shortest_path(
    graph: Graph,
    source: ArrayLike,
    target: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    durations: ArrayLike | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """The ids along a path of fewest arcs, both ends included. Empty if there is no path.

    `source` and `target` may be lists, for the shortest path from any to any. With `weights` (one
    for each arc of `graph.arcs()`) or `durations` (one for each vertex), which must not be
    negative, it has the least sum of them. `stats.details["length"]` has that sum.

    >>> graph = Graph.from_arrays([0, 1, 1, 2], [1, 2, 3, 3])
    >>> shortest_path(graph, 0, 3).tolist(), shortest_path(graph, 0, [2, 1]).tolist()
    ([0, 1, 3], [0, 1])
    >>> shortest_path(graph, 0, 3, weights=[1, 1, 5, 1]).tolist()
    [0, 1, 2, 3]
    """
    is_search = weights is None and durations is None
    with running(graph, threads, seed, stats, is_search=is_search) as run:
        starts, ends = as_ids(source, graph.n, "source"), as_ids(target, graph.n, "target")
        if is_search:
            return _fewest_arcs(run, graph.forward, starts, ends)
        from .routes import lightest_path  # it needs NumPy

        return lightest_path(run, graph, starts, ends, weights, durations, stats)


def _fewest_arcs(run: Run, arcs: Csr, starts: Ids, ends: Ids) -> Ids:
    run.method = "auto"
    if len(ends) == 1:
        found = adaptive_bfs(run, arcs, starts, parents=True, target=int(ends[0]))
        index = vectors.place_of(found.order, int(ends[0]))
    else:
        found = adaptive_bfs(run, arcs, starts, parents=True)
        marks = csr.scatter(run, vectors.no_ids(arcs.n), ends, zeros(len(ends), "int32"))
        index = vectors.place_of(csr.gather(run, marks, found.order), 0)
    return found.path_to(index) if index >= 0 else starts[:0]
