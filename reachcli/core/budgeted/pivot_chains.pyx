"""Choose a pivot for each weak component of a residue: a long path that runs through its middle.

A path serves many pairs if it is long and has many junctions: a history's main line is worth more
than a zigzag through its longest branches. But the very best path may only peel off a wide
component's rim. So the path goes through a random vertex, as a quicksort's pivot does. Where the
last chain has split a component, it also keeps to the average distance from that chain, which
halves a mesh evenly.

Work O(n + m). All threads share the passes over the vertices,
and the walks along the chains. Workspace: two ids per vertex, and a few numbers per component.
"""

from collections import namedtuple

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from ..buffers import empty, zeros

from ..base cimport (
    bytes_of, draw, fetch_add64, fetch_min64, ids_of, load64, low_half, offsets_of, pack,
    share, vertex_t,
)
from .residue cimport Residue, Side, mirror, on_side

cdef enum:
    # The bits of a vertex's fitness that say how near it lies to the wanted remoteness.
    NEARNESS_BITS = 10

# Chain c is `stops[borders[c] + 1:borders[c + 1]]`, and a border holds -1. `gaps` flags the stops
# that have no arc from the stop before. `longest[c]` is the longest path in the component of chain
# c, `owners` has the chain of each vertex, and `largest` counts the largest component's vertices.
# The last chain is empty, and serves all components that have no path of too many hops.
Chains = namedtuple("Chains", "stops borders gaps longest owners largest")


cdef struct Part:  # a weak component; its maxima are complemented, so that a minimum updates them
    uint64_t middle  # (fitness, vertex) of the best middle so far
    uint64_t longest, worthiest
    int64_t size, remoteness  # sums over all vertices


cdef struct Luck:  # drawn by a vertex's name, since its id may depend on the threads
    uint64_t seed
    const vertex_t* names


def choose(Residue residue, int64_t hops, uint64_t seed, double least_worth, int64_t split_below):
    """Return the `Chains`, and give each vertex the `rank` of its stop or of its chain's border.

    The residue's `components` become the `owners`. A chain has at least the share `least_worth` of
    the worth of its component's best path. The level before counts as a split if all components
    have fewer vertices than `split_below`.
    """
    cdef Side side = residue.sides[0], other = residue.sides[1]
    cdef int64_t n = side.n, v
    cdef int piece, pieces = residue.run.team(n)
    owners = residue.components
    cdef vertex_t* owner = ids_of(owners)
    parts = np.zeros((owners.max() + 1, 5), np.int64)
    parts[:, :3] = -1
    cdef Luck luck = Luck(seed, NULL)
    if residue.names is not None:
        luck.names = ids_of(residue.names)
    cdef Part* part = <Part*>offsets_of(parts)
    for piece in prange(pieces, nogil=True, num_threads=pieces):
        _measure_parts(
            side, other, owner, residue.remoteness, part, share(n, piece, pieces),
            share(n, piece + 1, pieces),
        )
    largest = int(parts[:, 3].max())
    if largest >= split_below:
        for v in prange(n, nogil=True, num_threads=pieces, schedule="static"):
            residue.remoteness[v] = 0
        parts[:, 4] = 0
    for piece in prange(pieces, nogil=True, num_threads=pieces):
        _draw_middles(
            side, other, owner, residue.remoteness, hops, luck, least_worth, part,
            share(n, piece, pieces), share(n, piece + 1, pieces),
        )
    deep = ~parts[:, 1] > hops
    middles, longest = (~parts[deep, 0]).astype(np.int32), ~parts[deep, 1]
    chains = np.where(deep, deep.cumsum(dtype=np.int32) - 1, np.int32(len(middles)))
    cdef const vertex_t* chain = ids_of(chains)
    for v in prange(n, nogil=True, num_threads=pieces, schedule="static"):
        owner[v] = chain[owner[v]]
    stops, borders, gaps = _walk_paths(residue, middles, longest, luck)
    _rank_stops(residue, owner, stops, borders)
    residue.run.poll()
    return Chains(stops, borders, gaps, np.append(longest, 0), owners, largest)


cdef inline vertex_t _through(
    const vertex_t* behind, const vertex_t* ahead, int64_t v, int64_t n
) noexcept nogil:
    """The length or the worth of the best path through v from terminal to terminal."""
    cdef vertex_t one = behind[v], other = ahead[mirror(v, n)]
    return one + other if (one | other) >= 0 else -1


cdef void _measure_parts(
    Side side, Side other, const vertex_t* owners, const uint16_t* remoteness, Part* parts,
    int64_t first, int64_t last,
) noexcept nogil:
    """It adds up each run of one component by itself, so that threads seldom meet in `parts`."""
    cdef int64_t v, start = first, total = 0
    cdef vertex_t longest = 0, worthiest = 0
    cdef Part* part
    for v in range(first, last):
        total += remoteness[v]
        longest = max(longest, _through(side.length, other.length, v, side.n))
        worthiest = max(worthiest, _through(side.worth, other.worth, v, side.n))
        if v + 1 == last or owners[v + 1] != owners[v]:
            part = parts + owners[v]
            fetch_add64(&part.size, v + 1 - start)
            fetch_add64(&part.remoteness, total)
            fetch_min64(&part.longest, ~<uint64_t>longest)
            fetch_min64(&part.worthiest, ~<uint64_t>worthiest)
            start, total, longest, worthiest = v + 1, 0, 0, 0


cdef inline uint64_t _fitness(int64_t offset, Luck luck, vertex_t v, vertex_t tag) noexcept nogil:
    """(nearness to the wanted remoteness, luck of v, tag) in one word."""
    cdef uint32_t nearness = max(0, (1 << NEARNESS_BITS) - 1 - max(offset, -offset))
    cdef uint64_t drawn = draw(luck.seed, v if luck.names == NULL else luck.names[v])
    return pack(nearness << (32 - NEARNESS_BITS) | drawn >> (32 + NEARNESS_BITS), tag)


cdef void _draw_middles(
    Side side, Side other, const vertex_t* owners, const uint16_t* remoteness, int64_t hops,
    Luck luck, double least_worth, Part* parts, int64_t first, int64_t last,
) noexcept nogil:
    """A component whose worthy paths are all short falls back on any vertex of a long path."""
    cdef int64_t v, offset
    cdef uint64_t fitness
    cdef Part* part
    for v in range(first, last):
        if _through(side.length, other.length, v, side.n) <= hops:
            continue
        part, fitness = parts + owners[v], v
        if _through(side.worth, other.worth, v, side.n) >= least_worth * ~part.worthiest:
            offset = remoteness[v] - <int64_t>(<double>part.remoteness / part.size)
            fitness = _fitness(offset, luck, v, v)
        if ~fitness < load64(&part.middle):
            fetch_min64(&part.middle, ~fitness)


cdef tuple _walk_paths(Residue residue, middles, longest, Luck luck):
    """Walk both ways from each middle, into a stretch of `paths` that holds any of its paths."""
    cdef int64_t chains = len(middles), task, c
    cdef const vertex_t* middle = ids_of(middles)
    cdef const uint8_t* passing = bytes_of(residue.passing)
    starts = np.append(0, np.cumsum(longest + 1))
    paths, walks = empty(starts[chains], "int32"), np.empty((chains, 2, 2), np.int64)
    cdef const int64_t* start = offsets_of(starts)
    cdef vertex_t* path = ids_of(paths)
    cdef int64_t* walk = offsets_of(walks)  # for each side, its vertices and its stops
    cdef int _team = min(residue.run.team(len(paths)), max(1, 2 * chains))
    for task in prange(2 * chains, nogil=True, num_threads=_team, schedule="guided"):
        c = task // 2
        _walk_back(
            residue.sides[task % 2], task % 2, middle[c], residue.remoteness, passing, luck,
            path + start[c] + residue.sides[0].length[middle[c]], walk + 2 * task,
        )
    sizes = walks[:, :, 1].sum(axis=1) + ~residue.passing[middles]
    borders = np.append(0, np.cumsum(np.append(sizes, 0) + 1))
    stops, gaps = empty(borders[chains + 1] + 1, "int32"), zeros(borders[chains + 1] + 1, "bool")
    cdef const int64_t* border = offsets_of(borders)
    cdef vertex_t* stop = ids_of(stops)
    cdef uint8_t* gap = bytes_of(gaps)
    for c in prange(chains, nogil=True, num_threads=_team, schedule="guided"):
        _list_stops(
            path + start[c] + residue.sides[0].length[middle[c]] - walk[4 * c],
            walk[4 * c] + 1 + walk[4 * c + 2], passing, stop + border[c] + 1, gap + border[c] + 1,
        )
    stops[borders] = -1
    return stops, borders, gaps


cdef void _walk_back(
    Side side, int s, vertex_t middle, const uint16_t* remoteness, const uint8_t* passing,
    Luck luck, vertex_t* path, int64_t* counts,
) noexcept nogil:
    """Follow a worthiest path back to a terminal. Side 0 writes before `path`, and 1 after it."""
    cdef int64_t v = on_side(middle, side.n, s), steps = 0, stops = 0, arc, offset
    cdef uint64_t best
    cdef vertex_t most, w
    if s == 0:
        path[0] = middle
    while side.length[v]:
        best, most = side.rows[side.offsets[v]], 0
        if side.offsets[v + 1] - side.offsets[v] > 1:
            for arc in range(side.offsets[v], side.offsets[v + 1]):
                most = max(most, side.worth[side.rows[arc]])
            best = 0
            for arc in range(side.offsets[v], side.offsets[v + 1]):
                w = side.rows[arc]
                if side.worth[w] == most:
                    offset = remoteness[on_side(w, side.n, s)] - remoteness[middle]
                    best = max(best, _fitness(offset, luck, on_side(w, side.n, s), w))
        v, steps = low_half(best), steps + 1
        path[steps if s else -steps] = w = on_side(v, side.n, s)
        stops += not passing[w]
    counts[0], counts[1] = steps, stops


cdef void _list_stops(
    const vertex_t* path, int64_t size, const uint8_t* passing, vertex_t* stops, uint8_t* gaps
) noexcept nogil:
    cdef int64_t i, count = 0
    for i in range(size):
        if not passing[path[i]]:
            if count and passing[path[i - 1]]:
                gaps[count] = True
            stops[count] = path[i]
            count += 1


cdef int _rank_stops(Residue residue, const vertex_t* owners, stops, borders) except -1:
    """A stop has its own rank, and any other vertex that of the border behind its chain."""
    cdef const vertex_t* stop = ids_of(stops)
    cdef const int64_t* border = offsets_of(borders)
    cdef int64_t n = residue.sides[0].n, ranks = len(stops), v, i
    cdef vertex_t* behind = residue.sides[0].rank
    cdef vertex_t* ahead = residue.sides[1].rank
    cdef int _team = residue.run.team(n)
    for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
        behind[v], ahead[mirror(v, n)] = mirror(border[owners[v]], ranks), border[owners[v] + 1]
    for i in prange(ranks, nogil=True, num_threads=_team, schedule="static"):
        if stop[i] >= 0:
            behind[stop[i]], ahead[mirror(stop[i], n)] = mirror(i, ranks), i
    return 0
