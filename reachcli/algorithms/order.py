"""Topological order, in which the vertices of a cycle stay together."""

from __future__ import annotations

from ..core import csr, vectors
from ..core.arrays import Ids
from ..core.csr import Csr
from ..core.run import Run
from ..core.search.kahn import least_first_order
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.results import VertexLists
from ..support.arguments import one_of
from ..support.stats import Stats
from .condensation import METHODS as METHODS
from .condensation import Condensation


def topological_sort(
    graph: Graph,
    *,
    reverse: bool = False,
    stable: bool = False,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """All ids, tails before heads (or heads first with `reverse`). A cycle's stay together.

    With `stable`, the next vertex is always the lowest that may come next.

    >>> topological_sort(Graph.from_arrays([2, 2], [1, 0]), stable=True).tolist()
    [2, 0, 1]
    """
    with running(graph, threads, seed, stats) as run:
        return _ordered(run, graph, reverse, stable, method).heads


def sorted_components(
    graph: Graph,
    *,
    reverse: bool = False,
    stable: bool = False,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> VertexLists:
    """(vertices, offsets): the order of `topological_sort`, and where each component starts.

    >>> [part.tolist() for part in sorted_components(Graph.from_arrays([2, 0, 1], [0, 1, 0]))]
    [[2, 0, 1], [0, 1, 3]]
    """
    with running(graph, threads, seed, stats) as run:
        members = _ordered(run, graph, reverse, stable, method)
        return VertexLists(members.heads, members.offsets)


def _ordered(run: Run, graph: Graph, reverse: bool, stable: bool, method: str) -> Csr:
    run.method = one_of("method", method, METHODS)
    parts = Condensation.of(run, graph, method)
    component = parts.component
    if stable:
        members, dag = parts.members(), parts.quotient()
        firsts = members.heads[members.offsets[:-1]]
        order = least_first_order(run, csr.transpose(run, dag) if reverse else dag, firsts, graph.n)
        component = csr.gather(run, csr.inverse(run, order), component)
    elif reverse:
        component = csr.copy(run, component)
        vectors.turn_round(component, parts.count)
    return csr.group(run, component, None, parts.count)
