"""The cycle that shows that a graph has no topological order."""

from __future__ import annotations

from ..core.arrays import Ids, ids_where
from ..core.buffers import array_of, empty, resized
from ..core.csr import Csr
from ..core.run import Run
from ..core.search import one_cycle
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.arguments import one_of
from ..support.stats import Stats
from .condensation import METHODS as METHODS
from .condensation import Condensation
from .methods import load_method
from .search import adaptive_bfs


def find_cycle(
    graph: Graph,
    *,
    ignore_loops: bool = False,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """One simple cycle, its first vertex repeated last. Empty if the graph is acyclic.

    It goes through the lowest vertex that is on any, and is a shortest such cycle unless the method
    is "schudy". A loop is a cycle.

    >>> find_cycle(Graph.from_arrays([0, 1, 2], [1, 2, 1])).tolist()
    [1, 2, 1]
    """
    with running(graph, threads, seed, stats) as run:
        run.method = one_of("method", method, METHODS)
        parts = Condensation.of(run, graph, method)
        first = one_cycle.lowest_in_company(parts.component)
        looped = graph.n if ignore_loops else one_cycle.lowest_with_loop(graph.forward)
        if min(first, looped) == graph.n:
            return empty(0, "int32")
        if looped <= first:
            return array_of([looped, looped], "int32")
        if method == "schudy":
            members = ids_where(parts.component == parts.component[first])
            cycle: Ids = load_method("cycle", method)(run, graph.forward, members)
            return cycle
        return _cycle_through(run, graph.forward, first)


def _cycle_through(run: Run, arcs: Csr, vertex: int) -> Ids:
    found = adaptive_bfs(run, arcs, array_of([vertex], "int32"), parents=True)
    path = found.path_to(one_cycle.first_to_return(arcs, found.order))
    cycle = resized(path, len(path), len(path) + 1)
    cycle[-1] = vertex
    return cycle
