"""A shortest path between two vertices."""

from __future__ import annotations

from ..core.arrays import Ids
from ..core.buffers import array_of
from ..core.vectors import place_of
from ..graph.calls import one_vertex, running
from ..graph.graph import Graph
from ..support.stats import Stats
from .search import adaptive_bfs


def shortest_path(
    graph: Graph,
    source: int,
    target: int,
    *,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """The ids along a path of fewest arcs, both ends included. Empty if there is no path.

    >>> shortest_path(Graph.from_arrays([0, 1, 2, 1], [1, 2, 3, 3]), 0, 3).tolist()
    [0, 1, 3]
    """
    with running(graph, threads, seed, stats, is_search=True) as run:
        run.method = "auto"
        start = array_of([one_vertex("source", source, graph)], "int32")
        end = one_vertex("target", target, graph)
        found = adaptive_bfs(run, graph.forward, start, parents=True, target=end)
        place = place_of(found.order, end)
        return found.path_to(place) if place >= 0 else start[:0]
