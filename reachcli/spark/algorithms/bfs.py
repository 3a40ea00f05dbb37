"""Breadth-first search on a graph that has not been cut, at one round a level.

Arcs move to the homes of their tails, and are dropped once they have been followed, so no vertex
needs a mark. The arcs of a hub stay in their slices, and news of a hub goes to all of them. When
what is left fits one task, that task finishes the search. A frontier that neither swells nor ebbs
is the sign of a deep graph, and the search gives up.

Each round moves the arcs that are left, and all news together is at most one row for each arc.
"""

from __future__ import annotations

import numpy as np

from ...core.arrays import Offsets
from ...core.csr import Csr
from ...core.search.relax import relax
from ..ingest.graph import DistributedGraph
from ..partition.pieces import local_graph
from ..runtime.layout import Layout
from ..runtime.rounds import NO_MESSAGES, MessageSet
from ..runtime.rows import UNSEEN, Numbers, distinct, least_rows
from ..runtime.steps import Received, StepContext

# Cutting a graph and searching its pieces takes about this many rounds.
MOST_LEVELS = 30
# A level stalls unless it is this much larger than all before it, or smaller than the last.
SWELLING, EBBING = 1.5, 0.75
# The stalls that are allowed, and one more for so many other levels: a frontier that took long to
# swell takes long to turn. That saw package, citation and random acyclic graphs through.
STALLS, LEVELS_PER_STALL = 2, 3


def bfs(graph: DistributedGraph, limit: int) -> list[MessageSet] | None:
    """The rows that `search` gives, with true distances, or None if the graph proves deep."""
    cluster, layout = graph.cluster, graph.layout
    if not limit:
        return [NO_MESSAGES]
    common = {"layout": layout, "hubs": graph.hubs}
    turn = cluster.round(_leave_sources, arcs=graph.arcs, sources=graph.sources, **common)
    sizes = []
    while True:
        found, news, arcs = turn["found"], turn["news"], turn["arcs"]
        sizes.append(news.rows)
        if len(sizes) == limit or not news.rows or not arcs.rows:
            return [found, news]
        if arcs.rows + news.rows <= layout.capacity:
            last = cluster.round(
                finish, arcs=arcs.gathered(), seeds=news.gathered(), layout=layout, limit=limit
            )
            return [found, news, last["found"]]
        if limit > MOST_LEVELS and _is_deep(sizes):
            return None
        turn = cluster.round(
            _advance,
            arcs=arcs,
            **{name: turn[name] for name in ("found", "news", "alerts", "entered")},
            time=len(sizes) + 1,
            **common,
        )


def _is_deep(sizes: list[int]) -> bool:
    """A frontier that shrinks faster and faster counts as ebbing, however slowly it starts."""
    stalls, before = 0, 1.0
    for level in range(1, len(sizes)):
        ratio = sizes[level] / sizes[level - 1]
        ebbs = ratio < EBBING or ratio < before < 1
        stalls += not ebbs and sizes[level] <= SWELLING * max(sizes[:level])
        before = ratio
    others = len(sizes) - 1 - stalls
    return len(sizes) == MOST_LEVELS or stalls > STALLS + others // LEVELS_PER_STALL


def _leave_sources(
    context: StepContext, arcs: Received, sources: Numbers, layout: Layout, hubs: Numbers
) -> None:
    useful = ~np.isin(arcs["head"], sources)
    tails, heads = arcs["tail"][useful], arcs["head"][useful]
    layout.send_home(context, "entered", distinct(heads))
    tails, heads = _follow(context, tails, heads, sources, 1, layout, hubs)
    homes = np.where(np.isin(tails, hubs), context.piece, layout.home_of(tails))
    context.send("arcs", homes, tail=tails, head=heads)


def _advance(
    context: StepContext,
    arcs: Received,
    found: Received,
    news: Received,
    alerts: Received,
    entered: Received,
    time: int,
    layout: Layout,
    hubs: Numbers,
) -> None:
    tails, heads = arcs["tail"], arcs["head"]
    if time == 2:  # nothing will ever reach a tail that no arc enters
        useful = np.isin(tails, np.r_[entered["vertex"], hubs])
        tails, heads = tails[useful], heads[useful]
    frontier = np.r_[news["vertex"], alerts["vertex"]]
    tails, heads = _follow(context, tails, heads, frontier, time, layout, hubs)
    context.keep("arcs", tail=tails, head=heads)
    vertex, times, parent = (
        np.r_[found[name], news[name]] for name in ("vertex", "time", "parent")
    )
    rows = least_rows(vertex, times)
    context.keep("found", vertex=vertex[rows], time=times[rows], parent=parent[rows])


def _follow(
    context: StepContext,
    tails: Numbers,
    heads: Numbers,
    frontier: Numbers,
    time: int,
    layout: Layout,
    hubs: Numbers,
) -> tuple[Numbers, Numbers]:
    """Send news along the arcs that leave the frontier. Returns the other arcs."""
    leaving = np.isin(tails, frontier)
    rows = np.flatnonzero(leaving)
    context.run.work += len(rows)
    rows = rows[least_rows(heads[rows])]
    times = np.full(len(rows), time, np.int64)
    layout.send_home(context, "news", heads[rows], time=times, parent=tails[rows])
    alerts = np.intersect1d(heads[rows], hubs)
    everywhere = np.repeat(np.arange(layout.pieces), len(alerts))
    context.send("alerts", everywhere, vertex=np.tile(alerts, layout.pieces))
    return tails[~leaving], heads[~leaving]


def finish(
    context: StepContext, arcs: Received, seeds: Received, layout: Layout, limit: int
) -> None:
    """Search all the arcs that are left from each `vertex` of the seeds, at its `time`."""
    names, graph = local_graph(context.run, arcs)
    inside = np.isin(seeds["vertex"], names)
    times = np.full(len(names), UNSEEN)
    np.minimum.at(times, np.searchsorted(names, seeds["vertex"][inside]), seeds["time"][inside])
    search_piece(context, layout, names, graph, times, limit)


def search_piece(
    context: StepContext, layout: Layout, names: Numbers, graph: Csr, times: Offsets, limit: int
) -> None:
    """Search from the vertices that have times, and send what is found to the homes."""
    seeds = np.flatnonzero(times < UNSEEN).astype(np.int32)
    found, parents = relax(context.run, graph, times, seeds, 1, limit)
    layout.send_home(context, "found", names[found], time=times[found], parent=names[parents])
