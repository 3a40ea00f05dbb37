"""Levels: what can run in parallel, and how early."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..core.search.levels import earliest_starts, hops_before
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.stats import Stats
from .topological import TopologicalOrder
from .weights import Weights

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def levels(
    graph: Graph,
    *,
    reverse: bool = False,
    weights: ArrayLike | None = None,
    durations: ArrayLike | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> NDArray[Any]:
    """For each id, the most arcs on a path into it, with each strong component as one vertex.

    With `weights` (one for each arc of `graph.arcs()`) or `durations` (one for each vertex), it is
    the earliest start instead, as a float. A component lasts as long as all its members together,
    and the arcs within it are free. O(n + m).

    >>> graph = Graph.from_arrays([0, 1, 0], [1, 2, 2])
    >>> levels(graph).tolist(), levels(graph, reverse=True).tolist()
    ([0, 1, 2], [2, 1, 0])
    >>> levels(graph, durations=[0.1, 0.2, 5]).tolist()
    [0.0, 0.1, 0.3]
    """
    with running(graph, threads, seed, stats) as run:
        lengths, arcs = Weights(graph, weights, durations), graph.forward
        order = TopologicalOrder(run, graph)
        if weights is None and durations is None:
            if order.levels is not None and not reverse:
                return order.levels
            return hops_before(run, arcs, order.vertices, order.offsets, bool(reverse))
        starts = earliest_starts(
            run, arcs, order.vertices, order.offsets, bool(reverse), lengths.arcs, lengths.vertices
        )
        starts /= lengths.scale
        return starts
