"""Levels: what can run in parallel, and how early."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..core.search.levels import earliest_starts, hops_before
from ..graph.calls import running
from ..graph.graph import Graph
from ..support import lazy_numpy as np
from ..support.stats import Stats
from .topological import TopologicalOrder
from .weights import Weights

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# Sums of floats that differ by less than this share of the largest count as equal.
ROUNDING = 1e-13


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


def slack(
    graph: Graph,
    *,
    weights: ArrayLike | None = None,
    durations: ArrayLike | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> NDArray[Any]:
    """For each id, how much later than `levels` says it may start without delaying the end.

    It is 0 on a critical path. The keywords are those of `levels`, in either direction. O(n + m).

    >>> slack(Graph.from_arrays([0, 0, 1, 2], [1, 2, 3, 3]), durations=[1, 5, 2, 1]).tolist()
    [0.0, 0.0, 3.0, 0.0]
    """
    with running(graph, threads, seed, stats) as run:
        # The slack is the same in both directions: it is what the longest path through a vertex
        # lacks of the longest of all.
        lengths, order = Weights(graph, weights, durations), TopologicalOrder(run, graph)
        ordered = run, graph.forward, order.vertices, order.offsets
        if weights is None and durations is None:
            through = np.add(hops_before(*ordered, False), hops_before(*ordered, True))
            return np.asarray(through.max(initial=0) - through)
        before, after = (
            earliest_starts(*ordered, backward, lengths.arcs, lengths.vertices)
            for backward in (False, True)
        )
        through = np.add(before, after)
        if lengths.vertices is not None and graph.n:
            own = lengths.vertices[order.vertices]
            if order.offsets is not None:  # a component lasts as long as all its members
                own = np.repeat(np.add.reduceat(own, order.offsets[:-1]), np.diff(order.offsets))
            through[order.vertices] += own
        longest = through.max(initial=-np.inf)
        spare = longest - through
        if lengths.scale == 1 and (through % 1).any():  # the two sums were rounded differently
            spare[spare < ROUNDING * abs(longest)] = 0
        return np.asarray(spare / lengths.scale)
