"""Weak components: the parts that hang together when arcs may be followed either way."""

from __future__ import annotations

from ..core.arrays import Ids
from ..core.search import union_find
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.stats import Stats


def weak_components(
    graph: Graph, *, threads: int | None = None, seed: int = 0, stats: Stats | None = None
) -> Ids:
    """The weak component of each vertex. They count from 0, in the order of their lowest ids.

    >>> weak_components(Graph.from_arrays([0, 3], [2, 2])).tolist()
    [0, 1, 0, 0]
    """
    with running(graph, threads, seed, stats) as run:
        run.method = "union-find"
        return union_find.weak_components(run, graph.forward)
