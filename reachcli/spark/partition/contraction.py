"""Deal the arcs into pieces of equal size that share few vertices.

Direction is ignored. Each level of contraction joins every cluster of vertices to the one with the
least ticket among itself and its neighbours, which about halves a path and shrinks most graphs
faster. When the graph of clusters fits one task, that task cuts it by recursive bisection. Heavy
clusters stop growing and link nothing, so a hub does not swallow the structure around it.

The partition decides only how many rounds follow; any partition gives right answers.
Rounds: 2 for each of about log2(pieces) levels, and 5 more. Each moves O(m) bytes.
"""

from __future__ import annotations

from itertools import count

import numpy as np

from ...core.arrays import Flags, Ids, Offsets
from ..runtime import hashing
from ..runtime.layout import Layout
from ..runtime.rounds import Cluster, MessageSet
from ..runtime.rows import (
    UNSEEN,
    Numbers,
    distinct,
    distinct_arcs,
    hash_arcs,
    numbered,
    numbered_arcs,
)
from ..runtime.steps import Received, StepContext
from .bisection import bisect

# A cluster is heavy once it touches this share of a piece's arcs. Bisection can balance those.
HEAVY_SHARE = 1 / 4
# Slices judge that from their own arcs, and fewer ends than this are no evidence.
LEAST_HEAVY = 8
# Unlinked clusters below this share of a piece are placed by their hash, which evens out.
LOOSE_SHARE = 1 / 32
# Contraction stops at this many links for each piece, or tiny pieces could not hold a cluster.
LINKS_PER_PART = 16
# From so many times the links that fit, the next level may be the last. It then weighs the clusters
# at once, which saves two rounds if it is.
NEARLY = 8
# The least hashes that estimate the number of distinct links, to within about 6 percent.
SKETCH = 256
# Instead of a piece: the cluster is larger than one, and its arcs are spread over all.
SCATTERED = -1


def partition(cluster: Cluster, layout: Layout, arcs: MessageSet, size: int) -> MessageSet:
    """The same arcs, sent to their pieces of about this size."""
    parts = min(layout.pieces, -(-arcs.rows // size))
    room, links = max(layout.capacity, LINKS_PER_PART * parts), float(arcs.rows)
    state = {"arcs": arcs}
    for level in count(1):
        weigh = level > 1 and links <= NEARLY * room
        weighed = cluster.round(_propose, **state, layout=layout, level=level, weigh=weigh)
        links = _estimate(list(weighed.told("sketch").values()))
        if weigh and links <= room:
            break
        hooked = cluster.round(_hook, proposals=weighed["proposals"], layout=layout)
        state = {"arcs": weighed["arcs"], "merged": hooked["merged"]}
    summed = cluster.round(
        _sum_up, weights=weighed["weights"], links=weighed["links"], layout=layout
    )
    cut = cluster.round(
        _cut, clusters=summed["clusters"], links=summed["links"], layout=layout, parts=parts
    )
    told = cluster.round(
        _tell, weights=weighed["weights"], placed=cut["placed"], layout=layout, parts=parts
    )
    return cluster.round(
        _deal, arcs=arcs, owners=weighed["owners"], answers=told["answers"], parts=parts
    )["arcs"]


class _Slice:
    """The arcs of a slice as arcs between clusters. A cluster has the name of some vertex."""

    def __init__(self, arcs: Received, merged: Received | None, layout: Layout) -> None:
        if merged is None:
            self.names, self.tails, self.heads = numbered_arcs(arcs["tail"], arcs["head"])
        else:
            self.names, indices = numbered(merged["name"])
            self.tails, self.heads = indices[arcs["tail"]], indices[arcs["head"]]
        size = len(self.names)
        ends = np.bincount(self.tails, minlength=size) + np.bincount(self.heads, minlength=size)
        # A slice is a random sample of the arcs, so it can tell heavy clusters without asking.
        self.light: Flags = ends <= max(
            LEAST_HEAVY, HEAVY_SHARE * layout.piece_size / layout.pieces
        )

    def links(self) -> tuple[Ids, Ids]:
        """The distinct pairs of light clusters with an arc between them, the lower first."""
        live = self.light[self.tails] & self.light[self.heads] & (self.tails != self.heads)
        tails, heads = self.tails[live], self.heads[live]
        return distinct_arcs(np.minimum(tails, heads), np.maximum(tails, heads))


def _propose(
    context: StepContext,
    arcs: Received,
    layout: Layout,
    level: int,
    weigh: bool,
    merged: Received | None = None,
) -> None:
    own = _Slice(arcs, merged, layout)
    seed = (context.run.seed + level) % 2**64
    lows, highs = own.links()
    tickets = layout.tickets(hashing.of_numbers(own.names, seed), own.names)
    best = tickets.copy()
    np.minimum.at(best, lows, tickets[highs])
    np.minimum.at(best, highs, tickets[lows])
    layout.send_home(context, "proposals", own.names, ticket=best)
    context.keep("arcs", tail=own.tails, head=own.heads)
    hashes = hash_arcs(own.names[lows], own.names[highs], seed)
    context.report(sketch=np.partition(hashes, SKETCH)[:SKETCH] if len(hashes) > SKETCH else hashes)
    if weigh:
        _weigh(context, own, lows, highs, layout)


def _estimate(sketches: list[Offsets]) -> float:
    """The number of distinct items from the least of their hashes (Bar-Yossef and others)."""
    least = distinct(np.concatenate(sketches))
    return len(least) if len(least) < SKETCH else (SKETCH - 1) * 2.0**63 / int(least[SKETCH - 1])


def _hook(context: StepContext, proposals: Received, layout: Layout) -> None:
    indices = proposals["vertex"] - layout.starts[context.piece]
    best = np.full(indices.max() + 1, UNSEEN)
    np.minimum.at(best, indices, proposals["ticket"])
    context.send("merged", proposals.senders, name=layout.ticket_holders(best[indices]))


def _weigh(context: StepContext, own: _Slice, lows: Ids, highs: Ids, layout: Layout) -> None:
    owners = np.where(own.light[own.heads] & ~own.light[own.tails], own.heads, own.tails)
    weights = np.bincount(owners, minlength=len(own.names)).astype(np.int32)
    linked = np.zeros(len(own.names), np.bool_)
    linked[lows] = linked[highs] = True
    layout.send_home(context, "weights", own.names, weight=weights, linked=linked)
    context.send(
        "links", layout.home_of(own.names[lows]), tail=own.names[lows], head=own.names[highs]
    )
    context.keep("owners", owner=owners)


def _sum_up(context: StepContext, weights: Received, links: Received, layout: Layout) -> None:
    names, indices = numbered(weights["vertex"])
    totals = np.bincount(indices, weights["weight"]).astype(np.int64)
    matters = totals > LOOSE_SHARE * layout.piece_size
    matters[indices[weights["linked"]]] = True
    context.send("clusters", 0, name=names[matters], weight=totals[matters])
    tails, heads = distinct_arcs(links["tail"], links["head"])
    context.send("links", 0, tail=tails, head=heads)


def _cut(
    context: StepContext, clusters: Received, links: Received, layout: Layout, parts: int
) -> None:
    names, weights = clusters["name"], clusters["weight"]
    tails, heads = (np.searchsorted(names, links[end]).astype(np.int32) for end in ("tail", "head"))
    large = weights > layout.piece_size
    pieces = bisect(context.run, tails, heads, np.where(large, 0, weights), parts)
    layout.send_home(context, "placed", names, piece=np.where(large, SCATTERED, pieces))


def _tell(
    context: StepContext, weights: Received, placed: Received, layout: Layout, parts: int
) -> None:
    first = layout.starts[context.piece]
    pieces = hashing.of_numbers(layout.names_at(context.piece), context.run.seed) % parts
    pieces[placed["vertex"] - first] = placed["piece"]
    context.send(
        "answers", weights.senders, piece=pieces[weights["vertex"] - first].astype(np.int16)
    )


def _deal(
    context: StepContext, arcs: Received, owners: Received, answers: Received, parts: int
) -> None:
    pieces: Numbers = answers["piece"][owners["owner"]]
    scattered = np.flatnonzero(pieces == SCATTERED)
    pieces[scattered] = (context.piece + np.arange(len(scattered))) % parts
    context.send("arcs", pieces, tail=arcs["tail"], head=arcs["head"])
