"""One word for each vertex that holds all that a search needs of it, which saves cache misses.

The word, or *slot*, has the heads of a row of one or two, and else says where the row is. A thread
claims a vertex by replacing its slot with a 32-bit value of its own choice, so the upper half of a
claimed slot is 0. The graph must have fewer than 2^31 arcs.
"""

from libc.stdint cimport int64_t, uint64_t

from ..base cimport high_half, low_half, pack, prefetch, vertex_t
from ..csr cimport Arcs

cdef extern from "shim.h" nogil:
    bint replace_slot "reach_replace"(uint64_t* slot, uint64_t old, uint64_t value)
    void store_slot "reach_store"(uint64_t* slot, uint64_t value)


cdef inline uint64_t slot_of(Arcs graph, int64_t v) noexcept nogil:
    """(~head, head or -1) for a row of one or two, and else (degree + 1, first arc)."""
    cdef int64_t first = graph.offsets[v], count = graph.offsets[v + 1] - first
    if count == 0:
        return pack(1, 0)
    cdef uint64_t heads = pack(~graph.heads[first], graph.heads[first + count - 1] | -(count == 1))
    return heads if count <= 2 else pack(count + 1, first)


cdef inline bint is_claimed(uint64_t slot) noexcept nogil:
    return high_half(slot) == 0


cdef inline vertex_t degree_in(uint64_t slot) noexcept nogil:
    return 1 + (low_half(slot) >= 0) if high_half(slot) < 0 else high_half(slot) - 1


cdef inline void fetch_row(Arcs graph, uint64_t slot) noexcept nogil:
    if high_half(slot) > 1:
        prefetch(graph.heads + low_half(slot))
        prefetch(graph.heads + low_half(slot) + degree_in(slot) - 1)


cdef inline const vertex_t* row_in(Arcs graph, uint64_t slot, vertex_t* pair) noexcept nogil:
    """The heads of an unclaimed slot. Those that it holds itself are unpacked into `pair`."""
    pair[0], pair[1] = ~high_half(slot), low_half(slot)
    return <const vertex_t*>pair if high_half(slot) < 0 else graph.heads + low_half(slot)
