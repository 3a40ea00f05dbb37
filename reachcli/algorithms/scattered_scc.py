"""The components of a large graph with scattered ids, where a plain search waits for memory."""

from ..core.arrays import Ids
from ..core.buffers import array_of
from ..core.csr import Csr
from ..core.run import Run
from ..core.search import giant_scc
from ..core.search.bfs import Bfs
from ..core.search.packed import Packed
from ..core.search.peeling import Peeling, shows_cycle
from ..core.search.tarjan import Tarjan
from .piecewise_scc import by_pieces
from .search import NARROW, PATIENCE

# A graph counts as shallow if a search from a hub ends within this many levels ...
SHALLOW_LEVELS = 64
# ... and as worth a forward and a backward search if the hub reaches this share of
# the arcs, and its component has this share of the reached vertices.
GIANT_SHARE = 0.25
# Once this share is peeled, a plain search of the rest takes less than packing the whole.
PEELED_SHARE = 0.6


def components(run: Run, arcs: Csr) -> tuple[Ids, int]:
    """(the component of each vertex, their count)."""
    found = by_peeling(run, arcs) or around_giant(run, arcs) or by_pieces(run, arcs)
    return found or _by_packing(run, arcs)


def _by_packing(run: Run, arcs: Csr) -> tuple[Ids, int]:
    return Tarjan(run, arcs, Packed(run, arcs)).finish()


def by_peeling(run: Run, arcs: Csr) -> tuple[Ids, int] | None:
    """Peel a wide graph that has few cycles or none, and leave only the rest to Tarjan.

    One that stays narrow for long, with no sign of a cycle, suits only the packed search.
    """
    if shows_cycle(arcs):
        return None
    peeling, stride, before = Peeling(run, arcs), max(1, arcs.n // PATIENCE), 0
    while not peeling.advance(stride).finished:
        peeled = len(peeling.order)
        if peeled - before < NARROW * stride and peeled < PEELED_SHARE * arcs.n:
            del peeling
            return _by_packing(run, arcs)
        before = peeled
    if len(peeling.order) == arcs.n:
        return peeling.places(), arcs.n
    if len(peeling.order) < PEELED_SHARE * arcs.n:
        return None
    search = Tarjan(run, arcs)
    search.finish_from(peeling.rest())
    search.add_sources(peeling.order)
    return search.finish()


def around_giant(run: Run, arcs: Csr) -> tuple[Ids, int] | None:
    """Find a shallow graph's giant component in parallel, and leave only the rest to Tarjan."""
    hub = giant_scc.likely_hub(arcs)
    forward = Bfs(run, arcs, array_of([hub], "int32")).advance(SHALLOW_LEVELS)
    if not forward.finished or forward.work < GIANT_SHARE * arcs.m:
        return None
    found = giant_scc.component_of(run, arcs, hub, forward.seen)
    if found is None or len(found[0]) < GIANT_SHARE * len(forward.order):
        return None
    members, beyond = found
    search = Tarjan(run, arcs)
    search.finish_from(beyond)
    search.add_component(members)
    return search.finish()
