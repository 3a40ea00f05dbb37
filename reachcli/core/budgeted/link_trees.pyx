"""The trees along which vertices get to their pivot chain, and their thinning.

Each vertex heads for the nearest stop in the chain's order, on a shortest way. Of several such ways
it takes the one that the farthest vertices use already, so that they can share shortcuts. Thinning
goes from the leaves to the roots, and links a vertex to its stop only when some vertex would need
more than `stride` hops otherwise. No smaller set of links does that in a tree.

Work O(n + m) to grow the trees and O(n) to thin them, with a thread for each side.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint64_t

from ..buffers import empty, zeros

from ..base cimport high_half, ids_of, low_half, offsets_of, pack, vertex_t
from ..frontier cimport Bag, Bags, put
from .residue cimport Residue, Side, mirror, on_side, tighten
from ..run cimport Run

cdef enum:
    APART = 16  # counters between those of the two sides, to keep them off one cache line


def grow(Residue residue, owners, int64_t chains, int64_t hops):
    """Give each vertex the rank of its stop. Returns (parents, depths, branches), a row per side.

    A vertex next to its stop has ~stop for a parent, and one that needs no link has -1. `depths`
    has each chain's deepest tree. The trees fall into paths; `branches[s, k]` counts those with
    k vertices, apart from the stop and its neighbour.
    """
    cdef int64_t n = residue.sides[0].n
    parents = empty(2 * n, "int32").reshape(2, n)
    depths = np.zeros((2, chains + APART), np.int32)
    cdef const vertex_t* owner = ids_of(owners)
    cdef vertex_t* parent = ids_of(parents)
    cdef vertex_t* depth = ids_of(depths)
    cdef int64_t[2] farthest
    cdef int s
    for s in prange(2, nogil=True, num_threads=residue.team()):
        farthest[s] = _find_stops(residue.sides[s], residue.sides[1 - s], hops, parent + s * n)
    residue.run.poll()
    cdef int64_t width = max(farthest[0], farthest[1]) + 1 + APART
    branches = np.zeros((2, width), np.int64)
    cdef int64_t* branch = offsets_of(branches)
    for s in prange(2, nogil=True, num_threads=residue.team()):
        _choose_parents(
            residue.sides[s], s, owner, parent + s * n, depth + s * (chains + APART),
            branch + s * width,
        )
    residue.run.work += 4 * residue.graphs[0].m
    residue.run.poll()
    return parents, depths[:, :chains], branches[:, :width - APART]


cdef inline uint64_t _way(Side side, vertex_t v) noexcept nogil:
    """The lower, the nearer the stop in its chain, and then the fewer the steps to it."""
    return pack(side.rank[v], side.steps[v])


cdef int64_t _find_stops(Side side, Side other, int64_t hops, vertex_t* heights) noexcept nogil:
    """Also drops the other side's terminals that have no long path, which this side alone knows."""
    cdef int64_t v, arc
    cdef uint64_t way
    cdef vertex_t farthest = 0
    for v in range(side.n):
        way = pack(side.rank[v], 0)
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            way = min(way, _way(side, side.rows[arc]) + 1)
        side.rank[v], side.steps[v] = high_half(way), low_half(way)
        farthest = max(farthest, low_half(way))
        tighten(other.terminal + mirror(v, side.n), side.length[v], hops)
        heights[v] = 0 if other.terminal[mirror(v, side.n)] else -1
    return farthest


cdef void _choose_parents(
    Side side, int s, const vertex_t* owners, vertex_t* parents, vertex_t* depths, int64_t* branches
) noexcept nogil:
    """Until its turn, a vertex's entry in `parents` is its height in the tree, or -1 if unused."""
    cdef int64_t v, arc, chain
    cdef vertex_t parent, height, offer, best, w
    for v in range(side.n - 1, -1, -1):
        height, parents[v] = parents[v], -1
        if side.steps[v] == 0 or height < 0:
            continue
        parent, best = -1, -2
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            w = side.rows[arc]
            offer = parents[w] if _way(side, w) + 1 == _way(side, v) else -2
            parent = w if offer > best else parent
            best = max(best, offer)
        if side.steps[v] == 1:
            parents[v] = ~parent
            branches[height] += 1
            chain = owners[on_side(v, side.n, s)]
            depths[chain] = max(depths[chain], height + 1)
        else:
            parents[v], parents[parent] = parent, max(best, height + 1)
            if best > 0:
                branches[min(best, height + 1)] += 1


def thin(Run run, parents, resting, int64_t stride, Bags bags=None):
    """Count the links that bring the vertices within `stride` hops of their stops.

    Those flagged in `resting`, if there is one, need not get there. Two `bags` receive the links as
    (tail, head), in the ids of side 0.
    """
    cdef int64_t n = parents.shape[1], count = 0
    scratch = zeros(2 * n, "int32") if resting is None else -resting.astype(np.int32)
    cdef const vertex_t* parent = ids_of(parents)
    cdef vertex_t* walked = ids_of(scratch)
    cdef bint writing = bags is not None
    cdef int s, _team = min(2, run.team(n))
    for s in prange(2, nogil=True, num_threads=_team):
        count += count_links(parent + s * n, n, stride, walked + s * n)
        if writing:
            _write_links(parent + s * n, n, stride, walked + s * n, s, bags.each + s)
    run.work += 2 * n
    run.poll()
    return count


cdef void _write_links(
    const vertex_t* parents, int64_t n, int64_t stride, vertex_t* walked, int s, Bag* bag
) noexcept nogil:
    cdef vertex_t* stop = walked  # overwritten once read
    cdef int64_t v
    cdef bint linked
    for v in range(n):
        linked = is_linked(parents, walked, v, stride)
        stop[v] = stop[parents[v]] if parents[v] >= 0 else ~parents[v]
        if linked:
            put(bag, pack(mirror(v, n), mirror(stop[v], n)) if s else pack(stop[v], v))
