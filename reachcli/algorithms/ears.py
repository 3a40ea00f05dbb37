"""Ear decompositions, from a tree out of the root and a tree into it (after Kao and Klein)."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core import csr
from ..core.arrays import Flags, Ids, Offsets, ids_where
from ..core.run import Run
from ..core.search.ears import tree_ears
from ..graph.calls import one_vertex, running
from ..graph.graph import Graph
from ..graph.results import VertexLists
from ..support.arguments import one_of
from ..support.errors import ArgumentError, NotStronglyConnectedError
from ..support.stats import Stats
from .tree import METHODS as METHODS
from .tree import grow


def ears(
    graph: Graph,
    *,
    root: int | None = None,
    component: int | None = None,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
    **parameters: Any,
) -> VertexLists:
    """(vertices, offsets): ear i is the path `vertices[offsets[i]:offsets[i + 1]]`.

    The first is a cycle through `root`. Each later one starts and ends on earlier vertices and is
    new in between, and every distinct arc is in one ear. The graph must be strongly connected,
    unless `component` names a vertex: then only its component counts, and it is the default root.
    The method "shortcut" takes the paper's `parameters`.

    >>> [part.tolist() for part in ears(Graph.from_arrays([0, 1, 2, 1], [1, 2, 0, 0]))]
    [[0, 1, 0, 1, 2, 0], [0, 3, 6]]
    """
    with running(graph, threads, seed, stats) as run:
        run.method = one_of("method", method, METHODS)
        member = None if component is None else one_vertex("component", component, graph)
        start = (member or 0) if root is None else one_vertex("root", root, graph)
        if graph.n == 0:
            return VertexLists(np.empty(0, np.int32), np.zeros(1, np.int64))

        parents, children = grow(run, graph, start, False, method, parameters)
        successors = np.full(graph.n, -1, np.int32)
        csr.scatter(run, successors, *grow(run, graph, start, True, method, parameters)[::-1])
        reached = np.zeros(graph.n, np.bool_)
        reached[children] = True
        inside = reached & (successors >= 0)
        inside[start] = True

        if member is None and not inside.all():
            stray = int(np.argmin(inside))
            tail, head = (stray, start) if reached[stray] else (start, stray)
            gap = f"no path from {graph.labels[tail]} to {graph.labels[head]}"
            raise NotStronglyConnectedError(f"not strongly connected: {gap}", tail, head)
        if member is not None and not inside[member]:
            raise ArgumentError(
                f"the root {graph.labels[start]} is not in the component of "
                f"{graph.labels[member]}; leave the root out or pick one inside"
            )
        # A tree path between two members of a component never leaves it.
        kept = ids_where(inside[children])
        long_ears = tree_ears(run, start, parents[kept], children[kept], successors)
        return _with_single_arcs(run, graph, *long_ears, successors, inside)


def _with_single_arcs(
    run: Run, graph: Graph, vertices: Ids, offsets: Offsets, successors: Ids, inside: Flags
) -> VertexLists:
    """Append an ear for each arc of the component that the ears so far leave out."""
    entered_from = np.full(graph.n, -1, np.int32)
    entered_from[vertices[offsets[:-1] + 1]] = vertices[offsets[:-1]]
    arcs = csr.distinct(run, graph.forward)
    tails, heads = csr.tails(run, arcs), arcs.heads
    left = (csr.gather(run, successors, tails) != heads) & (
        csr.gather(run, entered_from, heads) != tails
    )
    if not inside.all():
        left &= inside[tails] & inside[heads]
    run.work += arcs.m
    singles = np.stack([tails[left], heads[left]], axis=1).ravel()
    ends = np.arange(2, len(singles) + 1, 2) + len(vertices)
    return VertexLists(np.concatenate([vertices, singles]), np.concatenate([offsets, ends]))
