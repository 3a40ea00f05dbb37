"""What every public function does first and last: check its arguments, and report its counts."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..core.arrays import as_ids
from ..core.run import Run, new_run
from ..support.errors import ArgumentError, LimitError
from ..support.stats import Stats
from .graph import Graph

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


# The methods that report rounds and work. The others mix searches with passes of many kinds, so
# their counts could not be compared with anything.
_COUNTED = {
    *("bfs", "shortcut", "sample", "spencer", "squaring"),
    *("tarjan", "pivot", "schudy"),
    *("parallel", "sequential", "jls"),
}


@contextmanager
def running(
    graph: Graph, threads: int | None, seed: int, stats: Stats | None, *, is_search: bool = False
) -> Iterator[Run]:
    """The `Run` of one call on a graph. `is_search` says that its default method is a BFS."""
    if not isinstance(graph, Graph):
        raise ArgumentError(
            f"got a {type(graph).__name__} for the graph; make one with reachcli.read or "
            "Graph.from_arrays, from_scipy or from_networkx"
        )
    if not isinstance(stats, Stats | None):
        raise ArgumentError(f"got a {type(stats).__name__} for stats; pass reachcli.Stats()")
    run = new_run(threads, seed)
    try:
        yield run
    except MemoryError:
        raise LimitError(
            f"out of memory on {graph.n:,} vertices and {graph.m:,} arcs; "
            "free some, raise the limit or work on a part of the graph"
        ) from None
    if stats is not None:
        stats.method, stats.threads = run.method or stats.method, run.threads
        stats.aborts += run.aborts
        if is_search or run.method in _COUNTED:
            stats._count(run.rounds, run.work)


def one_vertex(name: str, value: ArrayLike, graph: Graph) -> int:
    ids = as_ids(value, graph.n, name)
    if len(ids) != 1:
        raise ArgumentError(f"{name} holds {len(ids)} ids; pass exactly one")
    return int(ids[0])
