"""The breadth-first search behind `set`, `tree` and `path`, and how `auto` speeds it up."""

from collections.abc import Callable
from itertools import count

from ..core.arrays import Flags, Ids
from ..core.csr import Csr
from ..core.run import Run
from ..core.search import packed
from ..core.search.bfs import Bfs
from ..graph.graph import Graph
from ..support import memory

# A frontier narrower than this cannot overlap its cache misses.
NARROW = 12
# After n / 256 narrow levels, a search has spent a few percent of what packing costs.
PATIENCE = 256
# What building a transpose takes at its peak, for each vertex and for each arc.
TRANSPOSE_BYTES = 10


def adaptive_bfs(
    run: Run,
    arcs: Csr,
    sources: Ids,
    parents: bool = False,
    max_hops: int | None = None,
    target: int = -1,
    avoid: Flags | None = None,
    transpose: Callable[[], Csr | None] | None = None,
) -> Bfs:
    """Search as `Bfs` does, and move to a packed copy if the frontier stays narrow."""
    search = Bfs(run, arcs, sources, parents, transpose, avoid)
    limit = arcs.n if max_hops is None else max_hops
    stride = max(1, arcs.n // PATIENCE) if packed.worth_packing(arcs) else limit
    while search.depth + stride < limit:
        depth, found = search.depth, len(search.order)
        if search.advance(stride, target).depth < depth + stride:
            return search
        if len(search.order) - found < NARROW * stride and 4 * found < 3 * arcs.n:
            search.packed = packed.Packed(run, arcs)
            break
    search.advance(limit - search.depth, target)
    search.packed = None
    return search


def by_method(
    run: Run,
    graph: Graph,
    sources: Ids,
    reverse: bool,
    method: str,
    parents: bool = False,
    max_hops: int | None = None,
) -> Bfs:
    """The search of `auto`, or the direction-optimizing one of `bfs`."""
    arcs = graph.directed(run, reverse)
    if method == "auto":
        # A bottom-up step picks other parents, and a tree must not depend on earlier calls.
        transpose = None if parents else lambda: _cheap_transpose(run, graph, reverse)
        return adaptive_bfs(run, arcs, sources, parents, max_hops, transpose=transpose)
    search = Bfs(run, arcs, sources, parents, lambda: graph.directed(run, not reverse))
    return search.advance(max_hops)


def _cheap_transpose(run: Run, graph: Graph, reverse: bool) -> Csr | None:
    """The arcs for bottom-up steps, if they are at hand or likely to repay their building.

    They cost several searches, so one search never repays them. A graph that is searched widely
    for the second time, though, is seldom searched for the last.
    """
    if not reverse and not graph.has_cached("transpose"):
        is_first = next(graph.cached("wide searches", count)) == 0
        if is_first or 2 * TRANSPOSE_BYTES * (graph.n + graph.m) > memory.available():
            return None
    return graph.directed(run, not reverse)
