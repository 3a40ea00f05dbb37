"""A longest path: the critical one, of a graph of tasks."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from ..core import csr
from ..core.arrays import Ids
from ..core.buffers import array_of
from ..core.run import Run
from ..core.search.longest import longest
from ..graph.calls import one_vertex, running
from ..graph.graph import Graph
from ..support.errors import CycleError
from ..support.stats import Stats
from .between import on_the_way
from .cycle import find_cycle
from .topological import TopologicalOrder
from .weights import Weights

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def longest_path(
    graph: Graph,
    source: int | None = None,
    target: int | None = None,
    *,
    weights: ArrayLike | None = None,
    durations: ArrayLike | None = None,
    ignore_loops: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """The ids along a path of most arcs. Without `source` or `target`, that end is free.

    With `weights` (one for each arc of `graph.arcs()`) or `durations` (one for each vertex), it is
    the path with the largest sum of them. `stats.details["length"]` has that sum. The result is
    empty if there is no path, and a cycle or loop on the way raises CycleError. O(n + m).

    >>> graph = Graph.from_arrays([0, 0, 1], [1, 2, 2])
    >>> longest_path(graph).tolist(), longest_path(graph, weights=[1, 5, 1]).tolist()
    ([0, 1, 2], [0, 2])
    """
    with running(graph, threads, seed, stats) as run:
        start = -1 if source is None else one_vertex("source", source, graph)
        end = -1 if target is None else one_vertex("target", target, graph)
        lengths, order = Weights(graph, weights, durations), TopologicalOrder(run, graph)
        length, path = longest(
            run,
            graph.forward,
            order.vertices,
            order.offsets,
            start,
            end,
            lengths.arcs,
            lengths.vertices,
            bool(ignore_loops),
        )
        if length == inf:
            raise _cycle_on_the_way(run, graph, start, end, ignore_loops)
        if stats is not None and len(path):
            length /= lengths.scale
            stats.details["length"] = int(length) if length.is_integer() else length
        return path


def _cycle_on_the_way(
    run: Run, graph: Graph, start: int, end: int, ignore_loops: bool
) -> CycleError:
    starts, ends = (None if v < 0 else array_of([v], "int32") for v in (start, end))
    way = on_the_way(run, graph.forward, starts, ends)
    part = Graph(csr.induced(run, graph.forward, way))
    cycle = way[find_cycle(part, ignore_loops=ignore_loops, threads=run.threads)]
    problem = f"a cycle through {graph.labels[int(cycle[0])]!r} is on the way"
    return CycleError(f"{problem}; take it out, or pass the condensation", cycle)
