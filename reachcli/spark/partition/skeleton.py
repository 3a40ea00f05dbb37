"""The skeleton: a small graph with the same paths between the vertices that pieces share.

Each piece sums itself up. It collapses its strong components, drops what lies on no path between
two boundary vertices, and bypasses inner vertices with one arc in or one arc out. Where a random
pivot lies between most pairs, it replaces the paths of those. The vertices that remain are real
ones, and every arc stands for a path inside one piece.
"""

from __future__ import annotations

import numpy as np

from ...algorithms.condensation import Condensation
from ...core import csr
from ...core.arrays import Flags, Ids
from ...core.csr import Csr
from ...core.run import Run
from ...core.search.bfs import Bfs
from ..runtime.layout import Layout
from ..runtime.rounds import Cluster, MessageSet
from ..runtime.rows import UNSEEN, Numbers, distinct_arcs, indices_in
from ..runtime.steps import Received, StepContext
from .pieces import Pieces, piece_graph

# A skeleton too large for one task is cut in its turn. It must be this many times smaller than
# its graph, so that the levels end.
SHRINKAGE = 1.5
# Unless it is this many times smaller, plain news first gets as many rounds as two more levels
# would take. That settled vote and package graphs, and commit histories shrink enough to skip it.
CLEAR_SHRINKAGE, PATIENCE = 3, 24
# A change that leaves more than this share of the arcs has failed.
STALLED = 0.98
# A piece tries at most this many pivots, at four searches each, and gives up after this many fail.
PIVOTS, FAILED_PIVOTS = 24, 6


def build_skeleton(
    cluster: Cluster,
    layout: Layout,
    pieces: Pieces,
    pinned: Numbers | None = None,
    most: int = UNSEEN,
) -> MessageSet | None:
    """Build the skeleton and return its arcs in slices, or None if it would not be small.

    `pinned` vertices are treated as if they lay on the boundary of their piece.
    """
    most = min(most, max(layout.capacity, int(pieces.arcs.rows / SHRINKAGE)))
    if pieces.links.rows // 2 > most:
        return None
    arcs = cluster.round(
        _sum_up,
        vertices=pieces.vertices,
        arcs=pieces.arcs,
        links=pieces.links,
        layout=layout,
        pinned=pinned,
    )["arcs"]
    return arcs if arcs.rows <= most else None


def patience(
    layout: Layout, arcs: MessageSet, skeleton: MessageSet | None, deep: bool
) -> int | None:
    """How many rounds of news to try before turning to the skeleton, if there is one."""
    if skeleton is None:
        return None
    return (
        0
        if deep or skeleton.rows <= max(layout.capacity, arcs.rows / CLEAR_SHRINKAGE)
        else PATIENCE
    )


def _sum_up(
    context: StepContext,
    vertices: Received,
    arcs: Received,
    links: Received,
    layout: Layout,
    pinned: Numbers | None,
) -> None:
    names = vertices["vertex"]
    boundary = np.zeros(len(names), np.bool_)
    boundary[links["index"]] = True
    if pinned is not None:
        boundary[indices_in(names, pinned)] = True
    tails, heads = summary(context.run, piece_graph(context.run, vertices, arcs), boundary)
    layout.send_arcs(context, "arcs", names[tails], names[heads])


def summary(run: Run, graph: Csr, boundary: Flags) -> tuple[Ids, Ids]:
    """Arcs that join boundary vertices by a path exactly where the graph does."""
    parts = Condensation.find(run, graph)
    component, count = parts.component, parts.count
    ends = np.flatnonzero(boundary).astype(np.int32)
    leader = np.zeros(count, np.int32)
    np.maximum.at(leader, component, np.arange(graph.n, dtype=np.int32))
    leader[component[ends]] = 0
    np.maximum.at(leader, component[ends], ends)
    followers = ends[leader[component[ends]] != ends]
    leaders = leader[component[followers]]

    dag = parts.quotient()
    fixed = np.zeros(count, np.bool_)
    fixed[component[ends]] = True
    tails, heads = _thinned(run, csr.tails(run, dag), dag.heads, fixed)
    failures = 0
    for turn in range(PIVOTS):
        if not len(tails) or failures == FAILED_PIVOTS:
            break
        fewer = _through(run, tails, heads, fixed, int(tails[run.draw(turn) % len(tails)]))
        if len(fewer[0]) <= STALLED * len(tails):
            tails, heads = _thinned(run, *fewer, fixed)
        else:
            failures += 1
    return np.r_[leader[tails], leaders, followers], np.r_[leader[heads], followers, leaders]


def _both_ways(run: Run, tails: Ids, heads: Ids, n: int) -> tuple[Csr, Csr]:
    return csr.group(run, tails, heads, n), csr.group(run, heads, tails, n)


def _reached(run: Run, graph: Csr, sources: Flags) -> Flags:
    return Bfs(run, graph, np.flatnonzero(sources).astype(np.int32)).advance().reached


def _thinned(run: Run, tails: Ids, heads: Ids, fixed: Flags) -> tuple[Ids, Ids]:
    """An acyclic graph without its dead ends, and without the vertices that are easily bypassed."""
    below, above = (
        _reached(run, arcs, fixed) for arcs in _both_ways(run, tails, heads, len(fixed))
    )
    between = below[tails] & above[heads]
    tails, heads = tails[between], heads[between]
    while before := len(tails):
        tails, heads = _bypass(tails, heads, fixed)
        heads, tails = _bypass(heads, tails, fixed)
        if len(tails) > STALLED * before:
            break
    return tails, heads


def _through(run: Run, tails: Ids, heads: Ids, fixed: Flags, pivot: int) -> tuple[Ids, Ids]:
    """Join the fixed vertices to a pivot, and keep only the arcs that other pairs may need."""
    forward, backward = _both_ways(run, tails, heads, len(fixed))
    is_pivot = np.arange(len(fixed)) == pivot
    before, after = _reached(run, backward, is_pivot), _reached(run, forward, is_pivot)
    needed = _reached(run, forward, fixed & ~before)[tails]
    needed |= _reached(run, backward, fixed & ~after)[heads]
    ins, outs = (np.flatnonzero(fixed & side & ~is_pivot) for side in (before, after))
    tails = np.r_[tails[needed], ins, np.full(len(outs), pivot)]
    heads = np.r_[heads[needed], np.full(len(ins), pivot), outs]
    return distinct_arcs(tails.astype(np.int32), heads.astype(np.int32))


def _bypass(tails: Ids, heads: Ids, fixed: Flags) -> tuple[Ids, Ids]:
    """Hand the arcs out of each free vertex with one arc in to the tail of that arc."""
    only = (np.bincount(heads)[heads] == 1) & ~fixed[heads] if len(heads) else fixed[:0]
    heir = np.arange(len(fixed), dtype=np.int32)
    moving = heads[only]
    heir[moving] = tails[only]
    while len(moving):
        heir[moving] = heir[heir[moving]]
        moving = moving[heir[heir[moving]] != heir[moving]]
    return distinct_arcs(heir[tails[~only]], heads[~only])
