"""The vertices on the way from some sources to some targets."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core import csr, vectors
from ..core.arrays import Ids, as_ids, ids_where
from ..core.csr import Csr
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.stats import Stats
from .search import adaptive_bfs

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def between(
    graph: Graph,
    sources: ArrayLike,
    targets: ArrayLike,
    *,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """The ascending ids that a source reaches and that reach a target. O(n + m).

    `graph.subgraph` gives the graph that they induce.

    >>> between(Graph.from_arrays([0, 1, 1, 4], [1, 2, 3, 1]), 0, 2).tolist()
    [0, 1, 2]
    """
    with running(graph, threads, seed, stats) as run:
        run.method = "auto"
        starts, ends = as_ids(sources, graph.n, "sources"), as_ids(targets, graph.n, "targets")
        return on_the_way(run, graph.forward, starts, ends)


def on_the_way(run: Run, arcs: Csr, starts: Ids | None, ends: Ids | None) -> Ids:
    """Return the vertices that lie on a path from one of `starts` to one of `ends`.

    For either, None stands for all vertices. Only the arcs that the starts reach are transposed.
    """
    if starts is None:
        reached = vectors.ascending(arcs.n)
    else:
        reached = ids_where(adaptive_bfs(run, arcs, starts).reached)
    if ends is None:
        return reached
    indices = csr.gather(run, csr.scatter(run, vectors.no_ids(arcs.n), reached), ends)
    indices = csr.gather(run, indices, ids_where(vectors.at_least(indices, 0)))
    if not len(indices):
        return indices
    transposed = csr.transpose(run, csr.induced(run, arcs, reached))
    return csr.gather(run, reached, ids_where(adaptive_bfs(run, transposed, indices).reached))
