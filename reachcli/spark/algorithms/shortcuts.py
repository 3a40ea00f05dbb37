"""Shortcuts for a graph in pieces.

What holds in a piece holds in the whole graph, so each piece runs the local `auto` method on its
share of the budget. The arcs of a small skeleton are shortcuts too, and it gets shortcuts of its
own. A path then needs a few hops to the boundary, a few on the skeleton and a few to its end,
however many pieces it crosses. Without a skeleton, it needs a few in each piece that it enters.
"""

from __future__ import annotations

from ...algorithms.shortcuts.budgeted import auto
from ...core.csr import Csr
from ..partition.pieces import local_graph, partitioned, piece_graph
from ..partition.skeleton import build_skeleton
from ..runtime.layout import Layout
from ..runtime.rounds import NO_MESSAGES, Cluster, MessageSet
from ..runtime.rows import Numbers
from ..runtime.steps import Received, StepContext

# The skeleton with its shortcuts may take this share of the budget ...
SKELETON_SHARE = 1 / 2
# ... and this many shortcuts for each of its arcs, past which the hops no longer fall.
SHORTCUTS_PER_SKELETON_ARC = 4


def implied_arcs(
    cluster: Cluster, layout: Layout, arcs: MessageSet, budget: int
) -> list[MessageSet]:
    """At most `budget` arcs in slices. Some may be repeats, or arcs of the graph."""
    if not budget:
        return [NO_MESSAGES]
    if arcs.rows <= layout.capacity:
        return [
            cluster.round(_add_alone, arcs=arcs.gathered(), layout=layout, budget=budget)["arcs"]
        ]
    pieces = partitioned(cluster, layout, arcs)
    share = int(SKELETON_SHARE * budget)
    skeleton = build_skeleton(cluster, layout, pieces, most=share)
    added = []
    if skeleton is not None:
        spare = min(share - skeleton.rows, SHORTCUTS_PER_SKELETON_ARC * skeleton.rows)
        added = [skeleton, *implied_arcs(cluster, layout, skeleton, spare)]
    budget -= sum(sent.rows for sent in added)
    inside = cluster.round(
        _add_inside,
        vertices=pieces.vertices,
        arcs=pieces.arcs,
        layout=layout,
        budget=budget,
        total=sum(pieces.sizes.values()),
    )
    return [*added, inside["arcs"]]


def _add(context: StepContext, layout: Layout, names: Numbers, graph: Csr, budget: int) -> None:
    tails, heads = auto.shortcuts(context.run, graph, budget).arcs
    layout.send_arcs(context, "arcs", names[tails], names[heads])


def _add_alone(context: StepContext, arcs: Received, layout: Layout, budget: int) -> None:
    _add(context, layout, *local_graph(context.run, arcs), budget)


def _add_inside(
    context: StepContext,
    vertices: Received,
    arcs: Received,
    layout: Layout,
    budget: int,
    total: int,
) -> None:
    graph = piece_graph(context.run, vertices, arcs)
    _add(context, layout, vertices["vertex"], graph, budget * graph.n // total)
