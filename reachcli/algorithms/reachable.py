"""The vertices that some sources reach, and how far away they are."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from ..core import csr, vectors
from ..core.arrays import Ids, as_ids, ids_where
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.arguments import one_of, whole_number
from ..support.errors import ArgumentError, spelled
from ..support.stats import Stats
from . import search
from .methods import given_to, load_method

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

METHODS = ("auto", "bfs", "shortcut", "sample", "spencer", "squaring")

_LEVEL_BY_LEVEL = ("auto", "bfs")


class Distances(NamedTuple):
    """The vertex `ids[i]` is `hops[i]` arcs from the nearest source."""

    ids: Ids
    hops: Ids


def reachable(
    graph: Graph,
    sources: ArrayLike,
    *,
    reverse: bool = False,
    max_hops: int | None = None,
    exclude_sources: bool = False,
    method: str = "auto",
    rho: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
    **parameters: Any,
) -> Ids:
    """The ascending ids that one source or a list of them reaches, sources included.

    With the methods "sample" and "spencer", a larger `rho` buys fewer rounds with more work.
    The method "shortcut" takes the paper's `parameters`, as `shortcuts` does.

    >>> graph = Graph.from_arrays([0, 1], [1, 2])
    >>> reachable(graph, 1).tolist()
    [1, 2]
    >>> reachable(graph, 2, reverse=True, max_hops=1).tolist()
    [1, 2]
    """
    with running(graph, threads, seed, stats, is_search=True) as run:
        run.method = one_of("method", method, METHODS)
        starts, limit = as_ids(sources, graph.n, "sources"), _hop_limit(max_hops)
        given = given_to("reachable", method, {"rho": rho, **parameters})
        if method in _LEVEL_BY_LEVEL:
            flags = search.by_method(run, graph, starts, reverse, method, max_hops=limit).reached
        elif limit is not None:
            raise _no_hops(method)
        else:
            arcs = graph.directed(run, reverse)
            flags = load_method("reachable", method)(run, arcs, starts, **given)
        if exclude_sources:
            vectors.clear_flags(flags, starts)
        return ids_where(flags)


def distances(
    graph: Graph,
    sources: ArrayLike,
    *,
    reverse: bool = False,
    max_hops: int | None = None,
    exclude_sources: bool = False,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Distances:
    """(ids, hops): what `reachable` returns, and the distance of each from the nearest source.

    >>> [part.tolist() for part in distances(Graph.from_arrays([2, 1], [1, 0]), 2)]
    [[0, 1, 2], [2, 1, 0]]
    """
    with running(graph, threads, seed, stats, is_search=True) as run:
        run.method = one_of("method", method, METHODS)
        if method not in _LEVEL_BY_LEVEL:
            raise _no_hops(method)
        starts, limit = as_ids(sources, graph.n, "sources"), _hop_limit(max_hops)
        found = search.by_method(run, graph, starts, reverse, method, max_hops=limit)
        hops = csr.scatter(run, vectors.no_ids(graph.n), found.order, found.distances)
        ids = ids_where(vectors.at_least(hops, bool(exclude_sources)))
        return Distances(ids, csr.gather(run, hops, ids))


def _no_hops(method: str) -> ArgumentError:
    return ArgumentError(
        f"{spelled('method', method)} jumps ahead and cannot count hops; use auto or bfs"
    )


def _hop_limit(max_hops: int | None) -> int | None:
    return None if max_hops is None else whole_number("max_hops", max_hops)
