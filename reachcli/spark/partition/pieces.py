"""The pieces of a graph, and how values cross between them.

Every arc lies in one piece, and a vertex in each piece that has one of its arcs. One copy of a
shared vertex is linked with each of the others, so news crosses in one round where two pieces
meet, and in two at a hub, with a number of links that is linear in the copies.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...core import csr
from ...core.arrays import Offsets
from ...core.csr import Csr
from ...core.run import Run
from ...core.search.relax import relax
from ..runtime import hashing
from ..runtime.layout import Layout
from ..runtime.rounds import Cluster, MessageSet, Round
from ..runtime.rows import UNSEEN, Numbers, changes, distinct, distinct_arcs, numbered_arcs
from ..runtime.steps import Received, StepContext
from .contraction import partition


@dataclass(frozen=True)
class Pieces:
    vertices: MessageSet  # `vertex`: the names in a piece, ascending
    arcs: MessageSet  # `tail`, `head`: indices among those, sorted
    links: MessageSet  # `index` here is the same vertex as `far_index` in `far_piece`
    copies: MessageSet  # at the homes: a shared `vertex` is at `index` in `piece`
    sizes: dict[int, int]  # the number of vertices in each piece


def partitioned(cluster: Cluster, layout: Layout, arcs: MessageSet, deep: bool = False) -> Pieces:
    """A `deep` graph is a skeleton. Its pieces are as large as can be, so that its own is small."""
    size = layout.capacity if deep else layout.piece_size
    built = cluster.round(_build, arcs=partition(cluster, layout, arcs, size), layout=layout)
    linked = cluster.round(_link, copies=built["copies"])
    return Pieces(
        built["vertices"], built["arcs"], linked["links"], linked["copies"], built.told("size")
    )


def local_graph(run: Run, arcs: Received) -> tuple[Numbers, Csr]:
    """(the names of the ends, the distinct arcs between their indices)."""
    names, tails, heads = numbered_arcs(arcs["tail"], arcs["head"])
    return names, csr.group(run, *distinct_arcs(tails, heads), len(names))


def piece_graph(run: Run, vertices: Received, arcs: Received) -> Csr:
    return csr.group(run, arcs["tail"], arcs["head"], len(vertices))


def _build(context: StepContext, arcs: Received, layout: Layout) -> None:
    names, graph = local_graph(context.run, arcs)
    context.keep("vertices", vertex=names)
    context.keep("arcs", tail=csr.tails(context.run, graph), head=graph.heads)
    layout.send_home(context, "copies", names, index=np.arange(graph.n, dtype=np.int32))
    context.report(size=graph.n)


def _link(context: StepContext, copies: Received) -> None:
    order = np.argsort(copies["vertex"], kind="stable")
    names, indices = copies["vertex"][order], copies["index"][order]
    pieces = copies.senders[order].astype(np.int16)
    starts = np.flatnonzero(changes(names))
    counts = np.diff(starts, append=len(names))
    centres = np.repeat(
        starts + hashing.of_numbers(names[starts], context.run.seed) % counts, counts
    )
    spokes = np.flatnonzero(centres != np.arange(len(names)))
    near, far = np.r_[spokes, centres[spokes]], np.r_[centres[spokes], spokes]
    context.send(
        "links", pieces[near], index=indices[near], far_piece=pieces[far], far_index=indices[far]
    )
    shared = np.repeat(counts > 1, counts)
    context.keep("copies", vertex=names[shared], piece=pieces[shared], index=indices[shared])


@dataclass(frozen=True)
class Rule:
    """How values spread: an arc offers its head the value of its tail plus `step`."""

    step: int
    limit: int = UNSEEN  # no higher offer is made
    least: bool = True  # if not, a vertex keeps its first value, which settles sooner
    both_ways: bool = False  # value 2v travels along the arcs, and value 2v + 1 against them


Start = Callable[[StepContext, Received, Received], Offsets]


def settle(
    cluster: Cluster, pieces: Pieces, start: Start, rule: Rule, patience: int | None, room: int = 0
) -> Round | None:
    """Spread values until nothing changes. `start(context, vertices, arcs)` gives the first ones.

    In each round the pieces with news run to their own fixpoint, so the rounds follow the crossings
    between pieces, not the depth. Returns the last round, whose `state` has `value` and `parent`
    for the indices of each piece; the parent is -1 unless an arc of this piece gave the value.
    It stops early once its `news` and the arcs into indices without a value fit in `room`.
    Returns None if it takes more rounds than `patience`.
    """
    if patience == 0:
        return None
    end = None if patience is None else cluster.rounds + patience
    arcs, links = pieces.arcs, pieces.links
    turn = cluster.round(
        _begin, vertices=pieces.vertices, arcs=arcs, links=links, start=start, rule=rule
    )
    left = turn.told("left")
    while turn["news"].rows and turn["news"].rows + sum(left.values()) > room:
        if cluster.rounds == end:
            return None
        awake = set().union(*turn.told("woken").values())
        turn = cluster.round(
            _resume,
            state=turn["state"],
            news=turn["news"],
            arcs=arcs.only(awake),
            links=links.only(awake),
            rule=rule,
        )
        left |= turn.told("left")
    return turn


def _begin(
    context: StepContext,
    vertices: Received,
    arcs: Received,
    links: Received,
    start: Start,
    rule: Rule,
) -> None:
    values = start(context, vertices, arcs)
    parents = np.full(len(values), -1, np.int32)
    _advance(context, arcs, links, rule, values, parents, values < UNSEEN, heard=False)


def _resume(
    context: StepContext,
    state: Received,
    news: Received,
    arcs: Received,
    links: Received,
    rule: Rule,
) -> None:
    values, parents = state["value"].copy(), state["parent"].copy()
    if not len(news):
        context.keep("state", value=values, parent=parents)
        return
    offers = np.full(len(values), UNSEEN)
    np.minimum.at(offers, news["index"], news["value"])
    taken = offers < values
    if not rule.least:
        taken &= values == UNSEEN
    values[taken], parents[taken] = offers[taken], -1
    _advance(context, arcs, links, rule, values, parents, taken, heard=True)


def _advance(
    context: StepContext,
    arcs: Received,
    links: Received,
    rule: Rule,
    values: Offsets,
    parents: Numbers,
    seeds: Numbers,
    heard: bool,
) -> None:
    tails, heads = arcs["tail"], arcs["head"]
    indices, far_indices, far_pieces = links["index"], links["far_index"], links["far_piece"]
    if rule.both_ways:
        tails, heads = np.r_[2 * tails, 2 * heads + 1], np.r_[2 * heads, 2 * tails + 1]
        indices, far_indices = (np.r_[2 * ids, 2 * ids + 1] for ids in (indices, far_indices))
        far_pieces = np.tile(far_pieces, 2)
    graph = csr.group(context.run, tails, heads, len(values))
    open_values = values if rule.least else np.where(seeds | (values == UNSEEN), values, -1)
    lowered, by = relax(
        context.run,
        graph,
        open_values,
        np.flatnonzero(seeds).astype(np.int32),
        rule.step,
        rule.limit,
    )
    values[lowered], parents[lowered] = open_values[lowered], by
    # What came over the only link of a vertex is no news at its other end.
    tells = seeds & (np.bincount(indices, minlength=len(values)) > 1) if heard else seeds
    tells[lowered] = True
    live = tells[indices]
    context.send("news", far_pieces[live], index=far_indices[live], value=values[indices[live]])
    context.keep("state", value=values, parent=parents)
    left = np.count_nonzero(values[heads] == UNSEEN)
    context.report(woken=set(distinct(far_pieces[live]).tolist()), left=left)
