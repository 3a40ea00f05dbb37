"""What some sources reach, and by which arcs.

Every reached vertex gets a time that is later than its parent's. A breadth-first search comes
first, and only a graph that proves deep is cut. If its skeleton is small, a search of that gives
times to the boundary; spaced out, they seed one search inside each piece. Otherwise, and whenever
the times must be true distances, the pieces pass news until none is left.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ...core.arrays import Offsets
from ..ingest.graph import DistributedGraph
from ..partition.pieces import Pieces, Rule, local_graph, partitioned, piece_graph, settle
from ..partition.skeleton import build_skeleton, patience
from ..runtime.layout import Layout
from ..runtime.ordering import rank
from ..runtime.rounds import NO_MESSAGES, Cluster, MessageSet, Round
from ..runtime.rows import UNSEEN, Numbers, indices_in
from ..runtime.steps import Received, StepContext
from .bfs import bfs, finish, search_piece

# Times that would be spaced out past this are first replaced by their ranks.
LATEST_TIME = 2**62


def search(graph: DistributedGraph, shortest: bool, limit: int = UNSEEN) -> list[MessageSet]:
    """Rows of `vertex`, `time` and `parent` at the homes, for the reached vertices but the sources.

    A vertex may have several rows, and the earliest counts. With `shortest`, times are distances,
    and `limit` bounds them.
    """
    if graph.arcs.rows > graph.layout.capacity and (found := bfs(graph, limit)):
        return found
    rule = Rule(step=1, limit=limit, least=shortest)
    return _by_pieces(graph.cluster, graph.layout, graph.arcs, graph.sources, rule)[0]


def _by_pieces(
    cluster: Cluster,
    layout: Layout,
    arcs: MessageSet,
    sources: Numbers,
    rule: Rule,
    deep: bool = False,
) -> tuple[list[MessageSet], int]:
    """The rows, and a bound on their times. A `deep` graph is a skeleton."""
    if arcs.rows <= layout.capacity:
        alone = cluster.round(
            _search_alone, arcs=arcs.gathered(), layout=layout, sources=sources, limit=rule.limit
        )
        return [alone["found"]], arcs.rows
    pieces = partitioned(cluster, layout, arcs, deep)
    skeleton = None if rule.least else build_skeleton(cluster, layout, pieces, sources)
    rounds = patience(layout, arcs, skeleton, deep)
    room = 0 if rule.least else layout.capacity
    if turn := settle(cluster, pieces, partial(_start, sources), rule, rounds, room):
        # A time counts the arcs of a walk that has each at most twice: in its piece, and alone.
        return _collected(cluster, layout, pieces, turn), 2 * arcs.rows
    assert skeleton is not None
    times, latest = _by_pieces(cluster, layout, skeleton, sources, rule, deep=True)
    column, spacing = "time", max(pieces.sizes.values())
    if (latest + 2) * spacing > LATEST_TIME:
        ranks, latest = rank(cluster, layout, times, ["time"])
        times, column = [ranks], "number"
    told = cluster.round(
        _tell_times, times=times, copies=pieces.copies, column=column, layout=layout
    )
    inside = cluster.round(
        _search_inside,
        vertices=pieces.vertices,
        arcs=pieces.arcs,
        seeds=told["seeds"],
        layout=layout,
        sources=sources,
        spacing=spacing,
    )
    return [inside["found"]], (latest + 2) * spacing


def _collected(cluster: Cluster, layout: Layout, pieces: Pieces, turn: Round) -> list[MessageSet]:
    """What the pieces have found, and what one task finds from any news that is still under way."""
    sent = cluster.round(
        _send_found,
        vertices=pieces.vertices,
        arcs=pieces.arcs if turn["news"].rows else NO_MESSAGES,
        state=turn["state"],
        news=turn["news"],
        layout=layout,
    )
    last = cluster.round(
        finish, arcs=sent["arcs"], seeds=sent["seeds"], layout=layout, limit=UNSEEN
    )
    return [sent["found"], last["found"]]


def _times_of(names: Numbers, sources: Numbers) -> Offsets:
    times = np.full(len(names), UNSEEN)
    times[indices_in(names, sources)] = 0
    return times


def _start(sources: Numbers, context: StepContext, vertices: Received, arcs: Received) -> Offsets:
    return _times_of(vertices["vertex"], sources)


def _search_alone(
    context: StepContext, arcs: Received, layout: Layout, sources: Numbers, limit: int
) -> None:
    names, graph = local_graph(context.run, arcs)
    search_piece(context, layout, names, graph, _times_of(names, sources), limit)


def _send_found(
    context: StepContext,
    vertices: Received,
    arcs: Received,
    state: Received,
    news: Received,
    layout: Layout,
) -> None:
    names, found = vertices["vertex"], np.flatnonzero(state["parent"] >= 0)
    layout.send_home(
        context,
        "found",
        names[found],
        time=state["value"][found],
        parent=names[state["parent"][found]],
    )
    # A reached vertex with a copy that has not heard of it is in the news, so those seeds will do.
    left = state["value"][arcs["head"]] == UNSEEN
    context.send("arcs", 0, tail=names[arcs["tail"][left]], head=names[arcs["head"][left]])
    context.send("seeds", 0, vertex=names[news["index"]], time=news["value"].astype(np.int64))


def _tell_times(
    context: StepContext, times: Received, copies: Received, column: str, layout: Layout
) -> None:
    first = layout.starts[context.piece]
    earliest = np.full(layout.starts[context.piece + 1] - first, UNSEEN)
    np.minimum.at(earliest, times["vertex"] - first, times[column])
    time = earliest[copies["vertex"] - first]
    reached = time < UNSEEN
    context.send(
        "seeds", copies["piece"][reached], index=copies["index"][reached], time=time[reached]
    )


def _search_inside(
    context: StepContext,
    vertices: Received,
    arcs: Received,
    seeds: Received,
    layout: Layout,
    sources: Numbers,
    spacing: int,
) -> None:
    """Search one piece from the sources and the seeds that lie in it.

    In some piece an earlier seed reaches each seed, in fewer than `spacing` arcs. So every seed is
    lowered there, and gets a parent.
    """
    names = vertices["vertex"]
    times = _times_of(names, sources)
    times[seeds["index"]] = (seeds["time"].astype(np.int64) + 1) * spacing
    search_piece(context, layout, names, piece_graph(context.run, vertices, arcs), times, UNSEEN)
