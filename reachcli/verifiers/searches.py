"""Check reached sets, spanning trees and ear decompositions."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.arrays import as_ids
from ..support.arguments import whole_number
from ..support.errors import ArgumentError
from .digraph import Digraph, first_indices, repeats
from .trial import Trial, integers, two_arrays


def check_set(
    trial: Trial,
    result: Any,
    *,
    sources: Any = None,
    reverse: bool = False,
    max_hops: int | None = None,
    exclude_sources: bool = False,
    hops: bool = False,
    count: bool = False,
) -> None:
    if sources is None:
        raise ArgumentError("a set needs its sources; pass sources=")
    graph, name = trial.graph.transposed(reverse), trial.name
    distance = graph.distances(as_ids(sources, graph.n, "sources"))
    most = graph.n if max_hops is None else min(whole_number("max_hops", max_hops), graph.n)
    wanted = (distance >= (1 if exclude_sources else 0)) & (distance <= most)
    if count:
        trial.count(result, int(wanted.sum()))
        return
    listed, claimed = two_arrays(result, "ids, hops") if hops else (integers(result), None)
    [vertices] = trial.ids(listed)
    away = distance[vertices]
    trial.wrong(away < 0, lambda i: f"no path joins {name(vertices[i])} and a source")
    trial.wrong(away > most, lambda i: f"{name(vertices[i])} is {away[i]} hops away, over {most}")
    trial.wrong(~wanted[vertices], lambda i: f"{name(vertices[i])} is a source")
    trial.each_once(vertices, wanted, ", though it is reached")
    trial.in_vertex_order(vertices)
    if claimed is not None:
        trial.wrong(
            claimed != away,
            lambda i: f"{name(vertices[i])} is at distance {away[i]}, not {claimed[i]}",
        )


def check_tree(
    trial: Trial, result: Any, *, source: Any = None, reverse: bool = False, shortest: bool = False
) -> None:
    if source is None:
        raise ArgumentError("a tree needs its source; pass source=")
    name, root = trial.name, as_ids(source, trial.graph.n, "source")
    if isinstance(result, tuple):
        tree = trial.graph.with_arcs(*trial.ids(*two_arrays(result, "parents, children")))
        position = first_indices(tree.heads, tree.n)
        position[root] = -1
        adrift, problem = position[tree.tails] >= position[tree.heads], "is not in the tree yet"
    else:
        tree = _arcs_of_parents(trial, result)
        adrift, problem = tree.distances(root)[tree.tails] < 0, "does not hang from the source"
    parents, children = tree.tails, tree.heads
    distance = trial.graph.transposed(reverse).distances(root)

    trial.input_arcs_only(tree.transposed(reverse))
    trial.wrong(np.isin(children, root), lambda i: f"the source has a parent, {name(parents[i])}")
    trial.each_once(children, distance > 0, ", though it is reached")
    trial.wrong(adrift, lambda i: f"{name(parents[i])}, parent of {name(children[i])}, {problem}")
    if shortest:
        trial.wrong(
            distance[parents] + 1 != distance[children],
            lambda i: f"{name(parents[i])} is on no shortest path to {name(children[i])}",
        )


def _arcs_of_parents(trial: Trial, result: Any) -> Digraph:
    parents = integers(result)
    if len(parents) != trial.graph.n:
        raise ArgumentError("pass one parent for each vertex, or the tuple (parents, children)")
    children = trial.rows = np.flatnonzero(parents != -1)
    return trial.graph.with_arcs(*trial.ids(parents[children], children))


def check_ears(trial: Trial, result: Any, *, root: Any = None, component: Any = None) -> None:
    graph, name = trial.graph, trial.name
    inside = np.ones(graph.n, np.bool_)
    if component is not None:
        member = trial.one("component", component)
        inside = (graph.distances(member) >= 0) & (graph.transposed().distances(member) >= 0)
    vertices, offsets = trial.ragged(result, least=2)
    if root is not None:
        origin = trial.one("root", root)
    else:
        origin = vertices[:1] if len(vertices) else np.flatnonzero(inside)[:1].astype(np.int32)

    positions = np.arange(len(vertices))
    start, stop = (np.repeat(ends, np.diff(offsets)) for ends in (offsets[:-1], offsets[1:]))
    is_end = (positions == start) | (positions == stop - 1)
    first = first_indices(vertices, graph.n)
    first[origin] = -1
    seen = first[vertices]
    trial.wrong(~inside[vertices], lambda i: f"{name(vertices[i])} is outside the component")
    trial.wrong(
        is_end & (seen >= start),
        lambda i: f"the end {name(vertices[i])} is neither the root nor on an earlier ear",
    )
    trial.wrong(~is_end & (seen < positions), lambda i: f"the inner {name(vertices[i])} is not new")

    steps = np.flatnonzero(positions != start)
    arcs = graph.with_arcs(vertices[steps - 1], vertices[steps])
    trial.rows = np.searchsorted(offsets, steps, side="right") - 1
    trial.input_arcs_only(arcs)
    trial.wrong(repeats(arcs.codes()), lambda i: f"{trial.arc(arcs, i)} is repeated")
    trial.all_of(graph.where(inside[graph.tails] & inside[graph.heads]), arcs)
    trial.missing(inside & (first == len(vertices)), lambda v: f"{name(v)} is on no ear")
