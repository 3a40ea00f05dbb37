"""The paths of two arcs in a DAG: the arcs that they replace, and the shortcuts that they give.

Where paths branch fast and seldom meet, as in a random DAG, far pairs have many ways and so a short
one. The pairs with the most hops are those that are barely joined, by arcs that gain little depth.
So the *bypasses* are the paths of two arcs that gain the least.

A row holds lower ids only. Work O(the paths of two arcs), with the vertices shared among the
threads. No workspace.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..buffers import empty, zeros
from ..csr import add_up

from ..base cimport bytes_of, draw, ids_of, offsets_of, pack, share, vertex_t
from ..csr cimport Csr
from ..frontier cimport Bag, Bags, put
from ..pair_bags import PairBags
from ..run cimport Run

cdef enum:
    # Bypasses that gain this much or more rank alike.
    MOST_GAIN = 1023
    # The vertices from which the ranking is estimated: that misses the count by about a percent.
    SAMPLES = 1 << 14


cdef inline bint _has_arc(Arcs graph, vertex_t v, vertex_t w) noexcept nogil:
    cdef int64_t arc
    cdef bint found = False
    for arc in range(row_start(graph, v), graph.offsets[v + 1]):
        found |= graph.heads[arc] == w
    return found


cdef inline int _ways(Arcs graph, vertex_t v, vertex_t w) noexcept nogil:
    """The paths of two arcs from v to w."""
    cdef int64_t arc
    cdef int ways = 0
    for arc in range(row_start(graph, v), graph.offsets[v + 1]):
        ways += graph.heads[arc] > w and _has_arc(graph, graph.heads[arc], w)
    return ways


def without_triangles(Run run, Csr graph, levels):
    """Drop the arcs that a path of two replaces. Only one that skips a level can go."""
    cdef int64_t n = graph.n
    cdef int parts = run.team(n + graph.m), part
    offsets = zeros(n + 1, "int64")
    cdef int64_t* degrees = offsets_of(offsets) + 1
    cdef const vertex_t* level = ids_of(levels)
    heads = empty(graph.m, "int32")
    cdef vertex_t* head = ids_of(heads)
    for part in prange(parts, nogil=True, num_threads=parts):
        _keep_direct(
            graph.arcs, level, share(n, part, parts), share(n, part + 1, parts), degrees, head
        )
    run.work += graph.m
    add_up(run, offsets)
    if offsets[n] == graph.m:
        return graph
    rows = [(share(n, part, parts), share(n, part + 1, parts)) for part in range(parts)]
    return Csr(offsets, np.concatenate(
        [heads[graph.offsets[a]:][:offsets[b] - offsets[a]] for a, b in rows]
    ))


cdef void _keep_direct(
    Arcs graph, const vertex_t* levels, int64_t first, int64_t last, int64_t* degrees,
    vertex_t* kept,
) noexcept nogil:
    cdef int64_t v, arc, start, end = graph.offsets[first]
    cdef vertex_t w
    for v in range(first, last):
        start = end
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            kept[end] = w = graph.heads[arc]
            end += levels[w] + 1 == levels[v] or not _ways(graph, v, w)
        degrees[v] = end - start


cdef struct Ranking:
    Arcs graph
    const vertex_t* depths
    const uint8_t* wanted
    int64_t last  # the most that a bypass may gain ...
    uint64_t odds  # ... and its chance if it gains just that, in 2^-32
    uint64_t seed


def bypasses(Run run, Csr graph, depths, wanted, int64_t count):
    """(tails, heads) of about `count` bypasses between `wanted` vertices, and of no more.

    `depths` must rise along every arc.
    """
    cdef int64_t n = graph.n, samples = min(n, <int64_t>SAMPLES), i
    cdef Ranking ranking = Ranking(
        graph.arcs, ids_of(depths), bytes_of(wanted), MOST_GAIN, 0, run.seed
    )
    sizes = np.zeros(MOST_GAIN + 1, np.int64)
    cdef int64_t* size = offsets_of(sizes)
    with nogil:
        for i in range(samples):
            _bypass(&ranking, draw(run.seed, i) % n if samples < n else i, size, NULL)
    up_to = sizes.cumsum() * (<double>n / samples)
    ranking.last = min(np.searchsorted(up_to, count), MOST_GAIN)
    before = up_to[ranking.last - 1] if ranking.last else 0
    ranking.odds = 2 ** 32 * min(1, (count - before) / max(up_to[ranking.last] - before, 1))

    cdef int parts = run.team(n + graph.m), part
    cdef Bags found = PairBags(parts)
    for part in prange(parts, nogil=True, num_threads=parts):
        for i in range(share(n, part, parts), share(n, part + 1, parts)):
            _bypass(&ranking, i, NULL, found.each + part)
    run.work += 2 * graph.m
    run.poll()
    tails, heads = found.take(run)
    if len(tails) <= count:
        return tails, heads
    kept = np.ones(len(tails), np.bool_)
    kept[np.arange(len(tails) - count) * len(tails) // (len(tails) - count)] = False
    return tails[kept], heads[kept]


cdef inline void _bypass(
    const Ranking* ranking, vertex_t v, int64_t* sizes, Bag* bag
) noexcept nogil:
    """Count the bypasses that end in v by their gain, or bag those that rank high enough."""
    cdef Arcs graph = ranking.graph
    cdef int64_t first, second, gain
    cdef vertex_t inner, w
    if not ranking.wanted[v]:
        return
    for first in range(row_start(graph, v), graph.offsets[v + 1]):
        inner = graph.heads[first]
        if min(ranking.depths[v] - <int64_t>ranking.depths[inner], MOST_GAIN - 1) >= ranking.last:
            continue
        for second in range(row_start(graph, inner), graph.offsets[inner + 1]):
            w = graph.heads[second]
            gain = min(ranking.depths[v] - <int64_t>ranking.depths[w], <int64_t>MOST_GAIN)
            if gain > ranking.last or not ranking.wanted[w]:
                continue
            if bag == NULL:
                sizes[gain] += 1
            elif gain < ranking.last or draw(ranking.seed, pack(w, v)) >> 32 < ranking.odds:
                put(bag, pack(w, v))
