"""Strong components in topological order.

Every vertex gets a key. Keys are equal exactly within a component and never fall along an arc, so
their ranks are the answer. They come from a smaller graph of the same kind, in one of two ways.

If the skeleton is small, its components are numbered first. An inner vertex lies in the component
of a boundary vertex if the highest number that reaches it is also the lowest that it reaches.
Otherwise it follows that highest number, in the order of its own piece.

If not, every vertex learns the least random ticket among its ancestors and among its descendants.
Where both agree, it is in the component of that ticket. No component spans two pairs of tickets,
so only the arcs within a pair are left to solve. Tickets are drawn by arc, the best of them
for tails that have an arc in, which favours large components.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ...algorithms.condensation import components
from ...core import csr
from ...core.arrays import Offsets
from ...core.search.relax import relax
from ..partition.pieces import Pieces, Rule, local_graph, partitioned, piece_graph, settle
from ..partition.skeleton import build_skeleton, patience
from ..runtime.layout import Layout
from ..runtime.ordering import rank
from ..runtime.rounds import Cluster, MessageSet
from ..runtime.rows import UNSEEN, Numbers, hash_arcs
from ..runtime.steps import Received, StepContext

KEYS = ("major", "minor", "last")


def strong_components(
    cluster: Cluster, layout: Layout, vertices: MessageSet, arcs: MessageSet
) -> tuple[MessageSet, int]:
    """(`vertex`, `number` and `size` at the homes, the number of components)."""
    keys = cluster.round(
        _add_isolated, vertices=vertices, keys=_keys(cluster, layout, arcs, 0), layout=layout
    )
    return rank(cluster, layout, keys["keys"], KEYS)


def _keys(
    cluster: Cluster, layout: Layout, arcs: MessageSet, depth: int, deep: bool = False
) -> MessageSet:
    """`vertex` and its `KEYS` at the homes, for each end of an arc."""
    if arcs.rows <= layout.capacity:
        return cluster.round(_solve_alone, arcs=arcs.gathered(), layout=layout)["keys"]
    pieces = partitioned(cluster, layout, arcs, deep)
    skeleton = build_skeleton(cluster, layout, pieces)
    rule = Rule(step=0, both_ways=True)
    turn = settle(
        cluster, pieces, partial(_draw, layout, depth), rule, patience(layout, arcs, skeleton, deep)
    )
    if turn is not None:
        return _keys_by_tickets(cluster, layout, pieces, turn["state"], depth)
    assert skeleton is not None
    numbers = _numbers(cluster, layout, skeleton, depth + 1, deep=True)
    told = cluster.round(_tell_numbers, numbers=numbers, copies=pieces.copies, layout=layout)
    return cluster.round(
        _solve_inside,
        vertices=pieces.vertices,
        arcs=pieces.arcs,
        seeds=told["seeds"],
        layout=layout,
    )["keys"]


def _numbers(
    cluster: Cluster, layout: Layout, arcs: MessageSet, depth: int, deep: bool = False
) -> MessageSet:
    """`vertex` and the `number` of its component at the homes, for each end of an arc."""
    if arcs.rows <= layout.capacity:
        return cluster.round(_solve_alone, arcs=arcs.gathered(), layout=layout)["numbers"]
    return rank(cluster, layout, _keys(cluster, layout, arcs, depth, deep), KEYS)[0]


def _keys_by_tickets(
    cluster: Cluster, layout: Layout, pieces: Pieces, state: MessageSet, depth: int
) -> MessageSet:
    split = cluster.round(
        _split, vertices=pieces.vertices, arcs=pieces.arcs, state=state, layout=layout
    )
    numbers = _numbers(cluster, layout, split["arcs"], depth + 1)
    return cluster.round(_refine, pairs=split["pairs"], numbers=numbers, layout=layout)["keys"]


def _send_keys(context: StepContext, layout: Layout, names: Numbers, *keys: Numbers | int) -> None:
    columns = (np.broadcast_to(key, len(names)).astype(np.int64) for key in keys)
    layout.send_home(context, "keys", names, **dict(zip(KEYS, columns, strict=True)))


def _solve_alone(context: StepContext, arcs: Received, layout: Layout) -> None:
    names, graph = local_graph(context.run, arcs)
    component, _ = components(context.run, graph)
    layout.send_home(context, "numbers", names, number=component)
    _send_keys(context, layout, names, 0, 0, component)


def _numbers_at(home: int, numbers: Received, layout: Layout) -> Offsets:
    """A number for each name of a home. One that had no arc is a component of its own, anywhere."""
    result = layout.names_at(home).astype(np.int64) + layout.n
    result[numbers["vertex"] - layout.starts[home]] = numbers["number"]
    return result


def _tell_numbers(
    context: StepContext, numbers: Received, copies: Received, layout: Layout
) -> None:
    number = _numbers_at(context.piece, numbers, layout)[
        copies["vertex"] - layout.starts[context.piece]
    ]
    context.send("seeds", copies["piece"], index=copies["index"], number=number)


def _solve_inside(
    context: StepContext, vertices: Received, arcs: Received, seeds: Received, layout: Layout
) -> None:
    run, indices = context.run, seeds["index"]
    graph = piece_graph(run, vertices, arcs)
    above, below = np.ones(graph.n, np.int64), np.full(graph.n, UNSEEN)
    above[indices], below[indices] = -seeds["number"], seeds["number"]
    relax(run, graph, above, indices, 0)
    relax(run, csr.transpose(run, graph), below, indices, 0)
    inner = -above != below
    component, _ = components(run, graph)
    _send_keys(
        context, layout, vertices["vertex"], -above, inner * (context.piece + 1), inner * component
    )


def _draw(
    layout: Layout, depth: int, context: StepContext, vertices: Received, arcs: Received
) -> Offsets:
    names, tails, heads = vertices["vertex"], arcs["tail"], arcs["head"]
    entered = np.bincount(heads, minlength=len(names))[tails] > 0
    draws = hash_arcs(names[tails], names[heads], ~context.run.seed % 2**64 ^ depth) >> 1
    hashes = np.full(len(names), UNSEEN)
    np.minimum.at(hashes, tails, np.where(entered, draws, draws + 2**62))
    return np.repeat(layout.tickets(hashes, names), 2)


def _split(
    context: StepContext, vertices: Received, arcs: Received, state: Received, layout: Layout
) -> None:
    names, tails, heads = vertices["vertex"], arcs["tail"], arcs["head"]
    above, below = state["value"][::2], state["value"][1::2]
    layout.send_home(context, "pairs", names, above=above.copy(), below=below.copy())
    live = (above[tails] == above[heads]) & (below[tails] == below[heads]) & (above != below)[tails]
    layout.send_arcs(context, "arcs", names[tails[live]], names[heads[live]])


def _refine(context: StepContext, pairs: Received, numbers: Received, layout: Layout) -> None:
    names, rows = np.unique(pairs["vertex"], return_index=True)
    above, below = pairs["above"][rows], pairs["below"][rows]
    number = _numbers_at(context.piece, numbers, layout)[names - layout.starts[context.piece]]
    _send_keys(context, layout, names, -above, below, (above != below) * number)


def _add_isolated(context: StepContext, vertices: Received, keys: Received, layout: Layout) -> None:
    """One row for each name of a home. Those without arcs come first, in vertex order."""
    indices = keys["vertex"] - layout.starts[context.piece]
    columns = [
        np.full(len(vertices), -UNSEEN),
        np.zeros(len(vertices), np.int64),
        vertices["order"].copy(),
    ]
    for column, key in zip(columns, KEYS, strict=True):
        column[indices] = keys[key]
    _send_keys(context, layout, layout.names_at(context.piece), *columns)
