"""Weak components by concurrent union-find with path halving (Jayanti and Tarjan).

A root only ever goes under a lower id, by compare and swap. So whichever thread wins a race, each
set ends with its lowest vertex for a root.

Work O(n + m log n), and close to linear in practice. No workspace.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t

from ..buffers import zeros

from ..base cimport ids_of, load32, prefetch, put_if_zero32, share, store32, vertex_t
from ..csr cimport Arcs, Csr
from ..run cimport POLL_WORK, Run

cdef enum:
    # Arcs between the stages of the look-ahead: a head's link, and then the link of that.
    AHEAD = 16


def weak_components(Run run, Csr graph):
    """The component of each vertex. They count from 0, in the order of their lowest vertices."""
    result = zeros(graph.n, "int32")
    cdef vertex_t* links = ids_of(result)  # 0 for a root, or else the parent's complement
    cdef int64_t n = graph.n, v, block, blocks = (n + graph.m) // POLL_WORK + 1
    cdef int parts = run.team(n + graph.m), part
    cdef vertex_t count = 0
    with nogil:
        for block in range(blocks):
            for part in prange(parts, num_threads=parts):
                _join_rows(
                    graph.arcs, links, share(n, part * blocks + block, parts * blocks),
                    share(n, part * blocks + block + 1, parts * blocks),
                )
            run.poll()
        for v in range(n):
            if links[v]:
                links[v] = links[~links[v]]  # a parent is lower, so it has its number by now
            else:
                links[v] = count
                count += 1
    run.work += graph.m
    return result


cdef void _join_rows(Arcs graph, vertex_t* links, int64_t first, int64_t last) noexcept nogil:
    cdef int64_t v, arc, end = graph.offsets[last]
    cdef vertex_t root, link
    for v in range(first, last):
        root = v
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            if arc + 2 * AHEAD < end:
                prefetch(links + graph.heads[arc + 2 * AHEAD])
                link = load32(links + graph.heads[arc + AHEAD])
                prefetch(links + (~link if link else 0))
            root = _join(links, root, graph.heads[arc])


cdef inline vertex_t _join(vertex_t* links, vertex_t ours, vertex_t theirs) noexcept nogil:
    """Returns the root of the joined set, as far as this thread knows."""
    while True:
        ours, theirs = _find(links, ours), _find(links, theirs)
        if ours == theirs or put_if_zero32(links + max(ours, theirs), ~min(ours, theirs)) == 0:
            return min(ours, theirs)


cdef inline vertex_t _find(vertex_t* links, vertex_t v) noexcept nogil:
    """A vertex that is no root never becomes one, and any ancestor will do for its parent."""
    cdef vertex_t parent, grandparent
    while True:
        parent = load32(links + v)
        if not parent:
            return v
        grandparent = load32(links + ~parent)
        if not grandparent:
            return ~parent
        store32(links + v, grandparent)
        v = ~grandparent
