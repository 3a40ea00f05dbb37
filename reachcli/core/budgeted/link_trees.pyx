"""The trees along which vertices get to their pivot chain, and their thinning.

Each vertex heads for the nearest stop in the chain's order, on a shortest way. Of several such ways
it takes the one that the farthest vertices use already, so that they can share shortcuts. Thinning
goes from the leaves to the roots, and links a vertex to its stop only when some vertex would need
more than `stride` hops otherwise. No smaller set of links does that in a tree.

Work O(n + m) to grow the trees and O(n) to thin them, shared by side and by weak component.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint64_t

from ..buffers import empty, zeros

from ..base cimport high_half, ids_of, low_half, offsets_of, pack, vertex_t
from ..frontier cimport Bag, Bags, put
from .residue cimport Residue, Side, Stretch, mirror, on_side, stretch, tighten
from ..run cimport Run

cdef enum:
    APART = 16  # counters between those of two threads, to keep them off one cache line


def grow(Residue residue, owners, int64_t chains, int64_t hops):
    """Give each vertex the rank of its stop. Returns (parents, depths, branches).

    The first two have a row per side. A vertex next to its stop has ~stop for a parent, and one
    that needs no link has -1. `depths` has the depth of each chain's deepest tree. The trees fall
    into paths; `branches[k]` counts those with k vertices, apart from the stop and its neighbour.
    """
    cdef int64_t n = residue.sides[0].n
    cdef int task, count = len(residue.borders) - 1
    cdef int _team = min(residue.run.team(n), 2 * count)
    parents = empty(2 * n, "int32").reshape(2, n)
    depths, starts = np.zeros((2, chains), np.int32), np.zeros(2 * count + 1, np.int64)
    cdef const int64_t* border = offsets_of(residue.borders)
    cdef const vertex_t* owner = ids_of(owners)
    cdef vertex_t* parent = ids_of(parents)
    cdef vertex_t* depth = ids_of(depths)
    cdef int64_t* start = offsets_of(starts)
    for task in prange(2 * count, nogil=True, num_threads=_team, schedule="dynamic"):
        start[task + 1] = APART + _find_stops(
            residue.sides, stretch(border, count, task), hops, parent + task // count * n
        )
    residue.run.poll()
    branches = np.zeros(starts.max(), np.int64)
    counters = np.zeros(np.cumsum(starts, out=starts)[2 * count], np.int64)
    cdef int64_t* counter = offsets_of(counters)
    for task in prange(2 * count, nogil=True, num_threads=_team, schedule="dynamic"):
        _choose_parents(
            residue.sides[task // count], stretch(border, count, task), owner,
            parent + task // count * n, depth + task // count * chains, counter + start[task],
        )
    for task in range(2 * count):
        branches[:start[task + 1] - start[task]] += counters[start[task]:start[task + 1]]
    residue.run.work += 4 * residue.graphs[0].m
    residue.run.poll()
    return parents, depths, branches


cdef inline uint64_t _way(Side side, vertex_t v) noexcept nogil:
    """The lower, the nearer the stop in its chain, and then the fewer the steps to it."""
    return pack(side.rank[v], side.steps[v])


cdef int64_t _find_stops(
    const Side* sides, Stretch part, int64_t hops, vertex_t* heights
) noexcept nogil:
    """Also drops the other side's terminals that have no long path, which this side alone knows."""
    cdef Side side = sides[part.s], other = sides[1 - part.s]
    cdef int64_t v, arc
    cdef uint64_t way
    cdef vertex_t farthest = 0
    for v in range(part.first, part.last):
        way = pack(side.rank[v], 0)
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            way = min(way, _way(side, side.rows[arc]) + 1)
        side.rank[v], side.steps[v] = high_half(way), low_half(way)
        farthest = max(farthest, low_half(way))
        tighten(other.terminal + mirror(v, side.n), side.length[v], hops)
        heights[v] = 0 if other.terminal[mirror(v, side.n)] else -1
    return farthest


cdef void _choose_parents(
    Side side, Stretch part, const vertex_t* owners, vertex_t* parents, vertex_t* depths,
    int64_t* branches,
) noexcept nogil:
    """Until its turn, a vertex's entry in `parents` is its height in the tree, or -1 if unused."""
    cdef int64_t v, arc, chain
    cdef vertex_t parent, height, offer, best, w
    for v in range(part.last - 1, part.first - 1, -1):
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
            chain = owners[on_side(v, side.n, part.s)]
            if height >= depths[chain]:
                depths[chain] = height + 1
        else:
            parents[v], parents[parent] = parent, max(best, height + 1)
            if best > 0:
                branches[min(best, height + 1)] += 1


def thin(Run run, parents, borders, resting, int64_t stride, Bags bags=None):
    """Count the links that bring the vertices within `stride` hops of their stops.

    Those flagged in `resting`, if there is one, need not get there. `bags` receive the links as
    (tail, head), in the ids of side 0. There are two for each stretch between the `borders`.
    """
    cdef int64_t n = parents.shape[1], links = 0
    scratch = zeros(2 * n, "int32") if resting is None else -resting.astype(np.int32)
    cdef const vertex_t* parent = ids_of(parents)
    cdef const int64_t* border = offsets_of(borders)
    cdef vertex_t* walked = ids_of(scratch)
    cdef Bag* bag = NULL
    if bags is not None:
        bag = bags.each
    cdef int task, count = len(borders) - 1, _team = min(run.team(n), 2 * count)
    for task in prange(2 * count, nogil=True, num_threads=_team, schedule="dynamic"):
        links += _thin(
            parent + task // count * n, n, stretch(border, count, task), stride,
            walked + task // count * n, bag + task if bag != NULL else NULL,
        )
    run.work += 2 * n
    run.poll()
    return links


cdef int64_t _thin(
    const vertex_t* parents, int64_t n, Stretch part, int64_t stride, vertex_t* walked, Bag* bag
) noexcept nogil:
    cdef int64_t v, count = count_links(parents, part.first, part.last, stride, walked)
    cdef vertex_t* stop = walked  # overwritten once read
    cdef bint linked
    for v in range(part.first, part.last if bag != NULL else 0):
        linked = is_linked(parents, walked, v, stride)
        stop[v] = stop[parents[v]] if parents[v] >= 0 else ~parents[v]
        if linked:
            put(bag, pack(mirror(v, n), mirror(stop[v], n)) if part.s else pack(stop[v], v))
    return count
