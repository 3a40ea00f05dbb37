"""The vertices that every source reaches, and the nearest of them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core import csr
from ..core.arrays import Flags, Ids, as_ids, ids_where
from ..core.csr import Csr
from ..core.pairs.common import clear_entered, keep_common, last_sources, reached_by_all
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.errors import ArgumentError
from ..support.stats import Stats
from .condensation import Condensation
from .pairs.sweeps import sweeps_for
from .search import adaptive_bfs

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# The DAG of the components and one sweep of it cost about as much as this many searches.
MOST_SEARCHES = 6


def common(
    graph: Graph,
    sources: ArrayLike,
    *,
    reverse: bool = False,
    nearest: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """The ascending ids that every source reaches. A source reaches itself.

    With `nearest`, only those that no other of them reaches from outside their strong component:
    in a history, the merge bases. O(n + m) for every 512 sources.

    >>> graph = Graph.from_arrays([0, 1, 2], [2, 2, 3])
    >>> common(graph, [0, 1]).tolist(), common(graph, [0, 1], nearest=True).tolist()
    ([2, 3], [2])
    """
    with running(graph, threads, seed, stats) as run:
        starts = as_ids(sources, graph.n, "sources")
        if not len(starts):
            raise ArgumentError("there are no sources; name at least one")
        arcs = graph.directed(run, reverse)
        if len(starts) <= MOST_SEARCHES:
            shared = _by_searches(run, arcs, starts)
        else:
            shared = _by_sweeps(run, Condensation.of(run, graph, reverse=reverse), starts)
        found = ids_where(shared)
        if nearest and len(found) > 1:
            clear_entered(run, arcs, Condensation.of(run, graph).component, shared)
            return ids_where(shared)
        return found


def _by_searches(run: Run, arcs: Csr, starts: Ids) -> Flags:
    run.method = "searches"
    shared = adaptive_bfs(run, arcs, starts[:1]).reached
    for index in range(1, len(starts)):
        keep_common(shared, adaptive_bfs(run, arcs, starts[index : index + 1]).reached)
    return shared


def _by_sweeps(run: Run, parts: Condensation, starts: Ids) -> Flags:
    run.method = "sweeps"
    dag = parts.quotient()
    last = last_sources(run, dag, csr.gather(run, parts.component, starts))
    return reached_by_all(run, sweeps_for(run, dag, 1), dag, last)[parts.component]
