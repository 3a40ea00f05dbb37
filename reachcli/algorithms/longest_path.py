"""A longest path: the critical one, of a graph of tasks."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from ..core import csr
from ..core.arrays import Ids, Reals, as_ids
from ..core.run import Run
from ..core.search.longest import longest
from ..graph.calls import running
from ..graph.graph import Graph
from ..support import lazy_numpy as np
from ..support.errors import CycleError
from ..support.stats import Stats
from .between import on_the_way
from .cycle import find_cycle
from .terminals import Terminals
from .topological import TopologicalOrder
from .weights import Weights

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def longest_path(
    graph: Graph,
    source: ArrayLike | None = None,
    target: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    durations: ArrayLike | None = None,
    ignore_loops: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """The ids along a path of most arcs. Each end is an id, a list of ids, or None for any.

    With `weights` (one for each arc of `graph.arcs()`) or `durations` (one for each vertex), it is
    the path with the largest sum of them. `stats.details["length"]` has that sum. The result is
    empty if there is no path, and a cycle or loop on the way raises CycleError. O(n + m).

    >>> graph = Graph.from_arrays([0, 0, 1], [1, 2, 2])
    >>> longest_path(graph).tolist(), longest_path(graph, weights=[1, 5, 1]).tolist()
    ([0, 1, 2], [0, 2])
    """
    with running(graph, threads, seed, stats) as run:
        starts = None if source is None else as_ids(source, graph.n, "source")
        ends = None if target is None else as_ids(target, graph.n, "target")
        lengths, loops = Weights(graph, weights, durations), bool(ignore_loops)
        if all(ids is None or len(ids) == 1 for ids in (starts, ends)):
            start, end = (-1 if ids is None else int(ids[0]) for ids in (starts, ends))
            length, path = _longest(run, graph, start, end, lengths.arcs, lengths.vertices, loops)
        else:
            length, path = _between_several(run, graph, starts, ends, lengths, loops)
        if length == inf:
            raise _cycle_on_the_way(run, graph, starts, ends, loops)
        if len(path):
            lengths.report(length, stats)
        return path


def _longest(
    run: Run,
    graph: Graph,
    start: int,
    end: int,
    weights: Reals | None,
    durations: Reals | None,
    ignore_loops: bool,
) -> tuple[float, Ids]:
    arcs, order = graph.forward, TopologicalOrder(run, graph)
    return longest(
        run, arcs, order.vertices, order.offsets, start, end, weights, durations, ignore_loops
    )


def _between_several(
    run: Run, graph: Graph, starts: Ids | None, ends: Ids | None, lengths: Weights, loops: bool
) -> tuple[float, Ids]:
    every = np.arange(graph.n, dtype=np.int32)
    more = Terminals(
        run, graph, *(every if ids is None else np.asarray(ids) for ids in (starts, ends))
    )
    weights, durations = lengths.arcs, lengths.vertices
    weights = more.weights(
        np.full(graph.m, float(durations is None)) if weights is None else weights
    )
    durations = None if durations is None else np.append(durations, [0, 0])
    length, path = _longest(run, Graph(more.arcs), more.start, more.end, weights, durations, loops)
    return length, path[1:-1]


def _cycle_on_the_way(
    run: Run, graph: Graph, starts: Ids | None, ends: Ids | None, ignore_loops: bool
) -> CycleError:
    way = on_the_way(run, graph.forward, starts, ends)
    part = Graph(csr.induced(run, graph.forward, way))
    cycle = way[find_cycle(part, ignore_loops=ignore_loops, threads=run.threads)]
    problem = f"a cycle through {graph.labels[int(cycle[0])]!r} is on the way"
    return CycleError(f"{problem}; take it out, or pass the condensation", cycle)
