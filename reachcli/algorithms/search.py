"""The breadth-first search behind `set`, `tree` and `path`, and how `auto` speeds it up."""

from ..core.arrays import Flags, Ids
from ..core.csr import Csr
from ..core.run import Run
from ..core.search import packed
from ..core.search.bfs import Bfs
from ..graph.graph import Graph

# A frontier narrower than this cannot overlap its cache misses.
NARROW = 12
# After n / 256 narrow levels, a search has spent a few percent of what packing costs.
PATIENCE = 256


def adaptive_bfs(
    run: Run,
    arcs: Csr,
    sources: Ids,
    parents: bool = False,
    max_hops: int | None = None,
    target: int = -1,
    avoid: Flags | None = None,
) -> Bfs:
    """Search top-down, and move to a packed copy if the frontier stays narrow.

    The reverse graph would cost more to build than bottom-up levels could save.
    """
    search = Bfs(run, arcs, sources, parents, avoid=avoid)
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
        return adaptive_bfs(run, arcs, sources, parents, max_hops)
    search = Bfs(run, arcs, sources, parents, lambda: graph.directed(run, not reverse))
    return search.advance(max_hops)
