"""Spanning trees out of a vertex, or into it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from ..core import csr, vectors
from ..core.arrays import Ids, as_ids
from ..core.run import Run
from ..graph.calls import one_vertex, running
from ..graph.graph import Graph
from ..support.arguments import one_of
from ..support.stats import Stats
from . import search
from .methods import given_to, load_method

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

METHODS = ("auto", "bfs", "shortcut")


class TreeArcs(NamedTuple):
    """The parent of `children[i]` is `parents[i]`."""

    parents: Ids
    children: Ids


def spanning_tree(
    graph: Graph,
    source: ArrayLike,
    *,
    reverse: bool = False,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
    **parameters: Any,
) -> Ids:
    """The parent of each id in a tree from `source`; -1 for the source and the unreached.

    With `reverse` the tree leads to the source, and a parent is the next vertex on the way there.
    The method "bfs" gives shortest paths, and "shortcut" takes the paper's `parameters`. A list of
    sources gives a forest, by any method but that.

    >>> spanning_tree(Graph.from_arrays([0, 1, 3], [1, 2, 0]), 0).tolist()
    [-1, 0, 1, -1]
    """
    with running(graph, threads, seed, stats, is_search=True) as run:
        run.method = one_of("method", method, METHODS)
        parents, children = grow(run, graph, source, reverse, method, parameters)
        return csr.scatter(run, vectors.no_ids(graph.n), children, parents)


def tree_arcs(
    graph: Graph,
    source: ArrayLike,
    *,
    reverse: bool = False,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
    **parameters: Any,
) -> TreeArcs:
    """The tree of `spanning_tree` as (parents, children), each parent before its children.

    >>> [part.tolist() for part in tree_arcs(Graph.from_arrays([2, 1], [1, 0]), 2)]
    [[2, 1], [1, 0]]
    """
    with running(graph, threads, seed, stats, is_search=True) as run:
        run.method = one_of("method", method, METHODS)
        return TreeArcs(*grow(run, graph, source, reverse, method, parameters))


def grow(
    run: Run,
    graph: Graph,
    source: ArrayLike,
    reverse: bool,
    method: str,
    parameters: dict[str, Any],
) -> tuple[Ids, Ids]:
    """(parents, children) by this method. Only the `method` is already checked."""
    given = given_to("tree", method, parameters)
    if method == "shortcut":
        tree: tuple[Ids, Ids] = load_method("tree", method)(
            run, graph.directed(run, reverse), one_vertex("source", source, graph), **given
        )
        return tree
    starts = as_ids(source, graph.n, "source")
    found = search.by_method(run, graph, starts, reverse, method, parents=True)
    roots = len(set(starts.tolist()))
    return found.parents[roots:], found.order[roots:]
