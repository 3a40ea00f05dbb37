"""Spanning trees out of a vertex, or into it."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..core import csr, vectors
from ..core.arrays import Ids
from ..core.buffers import array_of
from ..core.run import Run
from ..graph.calls import one_vertex, running
from ..graph.graph import Graph
from ..support.arguments import one_of
from ..support.stats import Stats
from . import search
from .methods import given_to, load_method

METHODS = ("auto", "bfs", "shortcut")


class TreeArcs(NamedTuple):
    """The parent of `children[i]` is `parents[i]`."""

    parents: Ids
    children: Ids


def spanning_tree(
    graph: Graph,
    source: int,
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
    The method "bfs" gives shortest paths, and "shortcut" takes the paper's `parameters`.

    >>> spanning_tree(Graph.from_arrays([0, 1, 3], [1, 2, 0]), 0).tolist()
    [-1, 0, 1, -1]
    """
    with running(graph, threads, seed, stats, is_search=True) as run:
        run.method = one_of("method", method, METHODS)
        root = one_vertex("source", source, graph)
        parents, children = grow(run, graph, root, reverse, method, parameters)
        return csr.scatter(run, vectors.no_ids(graph.n), children, parents)


def tree_arcs(
    graph: Graph,
    source: int,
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
        root = one_vertex("source", source, graph)
        return TreeArcs(*grow(run, graph, root, reverse, method, parameters))


def grow(
    run: Run, graph: Graph, source: int, reverse: bool, method: str, parameters: dict[str, Any]
) -> tuple[Ids, Ids]:
    """(parents, children) by this method. All but the `parameters` are already checked."""
    given = given_to("tree", method, parameters)
    if method == "shortcut":
        tree: tuple[Ids, Ids] = load_method("tree", method)(
            run, graph.directed(run, reverse), source, **given
        )
        return tree
    start = array_of([source], "int32")
    found = search.by_method(run, graph, start, reverse, method, parents=True)
    return found.parents[1:], found.order[1:]
