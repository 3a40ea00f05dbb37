"""Strongly connected components in topological order."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..core import csr
from ..core.arrays import MAX_VERTICES, Ids, as_ids
from ..core.run import new_run
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.results import Arcs, VertexLists
from ..support.arguments import one_of
from ..support.errors import ArgumentError
from ..support.stats import Stats
from .condensation import METHODS as METHODS
from .condensation import Condensation, components
from .methods import given_to

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def scc(
    graph: Graph,
    *,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
    **parameters: Any,
) -> Ids:
    """The component of each vertex. They count from 0, and no arc leads to a lower one.

    The method "schudy" takes the paper's `parameters`, as `shortcuts` does.

    >>> scc(Graph.from_arrays([2, 0, 1], [0, 1, 0])).tolist()
    [1, 1, 0]
    """
    with running(graph, threads, seed, stats) as run:
        run.method = one_of("method", method, METHODS)
        given = given_to("scc", method, parameters)
        if method == "auto":
            return csr.copy(run, Condensation.of(run, graph).component)
        return components(run, graph.forward, method, **given)[0]


def component_members(component: ArrayLike, *, threads: int | None = None) -> VertexLists:
    """(vertices, offsets): component c has the ascending ids `vertices[offsets[c]:offsets[c + 1]]`.

    >>> [part.tolist() for part in component_members([1, 1, 0])]
    [[2, 0, 1], [0, 1, 3]]
    """
    numbers, count = _numbering(component)
    members = csr.group(new_run(threads), numbers, None, count)
    return VertexLists(members.heads, members.offsets)


def condensation(graph: Graph, component: ArrayLike, *, threads: int | None = None) -> Arcs:
    """(tails, heads): the distinct arcs between components, by number, sorted by tail.

    >>> graph = Graph.from_arrays([2, 0, 1], [0, 1, 0])
    >>> [part.tolist() for part in condensation(graph, scc(graph))]
    [[0], [1]]
    """
    with running(graph, threads, 0, None) as run:
        numbers, count = _numbering(component)
        if len(numbers) != graph.n:
            raise ArgumentError(
                f"{len(numbers)} component numbers for {graph.n} vertices; pass scc(graph)"
            )
        dag = csr.quotient(run, graph.forward, numbers, count)
        return Arcs(csr.tails(run, dag), dag.heads)


def _numbering(component: ArrayLike) -> tuple[Ids, int]:
    numbers = as_ids(component, MAX_VERTICES, "component")
    count = int(numbers.max(initial=-1)) + 1
    if count > len(numbers):
        raise ArgumentError(f"{count} components of {len(numbers)} vertices; pass scc(graph)")
    return numbers, count
