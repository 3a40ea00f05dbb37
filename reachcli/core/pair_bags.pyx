"""Bags of packed pairs, and the bulk copies that turn them into arrays and graphs.

NumPy would do each of these on one thread, and together they would outweigh the second thread.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from .buffers import empty

from .base cimport address, high_half, ids_of, low_half, offsets_of, share, vertex_t
from .csr cimport Arcs, Csr, degree
from .frontier cimport Bag, Bags
from .run cimport Run


cdef class PairBags(Bags):
    @property
    def size(self):
        return self.total()

    def take(self, Run run):
        """(high halves, low halves), bag after bag. The bags are empty afterwards."""
        cdef int64_t size = self.total()
        highs, lows = empty(size, "int32"), empty(size, "int32")
        cdef vertex_t* high = ids_of(highs)
        cdef vertex_t* low = ids_of(lows)
        cdef int parts = run.team(size), part
        for part in prange(parts, nogil=True, num_threads=parts):
            _unpack(self.each, share(size, part, parts), share(size, part + 1, parts), high, low)
        self.clear()
        return highs, lows


cdef void _unpack(
    const Bag* bag, int64_t first, int64_t last, vertex_t* highs, vertex_t* lows
) noexcept nogil:
    cdef int64_t start = 0, i
    while start < last:
        for i in range(max(first, start), min(last, start + bag.size)):
            highs[i], lows[i] = high_half(bag.items[i - start]), low_half(bag.items[i - start])
        start += bag.size
        bag += 1


cdef int fill_bytes(Run run, array, int byte) except -1:
    cdef uint8_t* data = <uint8_t*>address(array, array.itemsize)
    cdef int64_t size = len(array) * array.itemsize, first
    cdef int parts = run.team(size // 16), part
    for part in prange(parts, nogil=True, num_threads=parts):
        first = share(size, part, parts)
        memset(data + first, byte, share(size, part + 1, parts) - first)
    return 0


def joined(Run run, Csr left, Csr right):
    """The arcs of two graphs on the same vertices. Each row has those of `left` first."""
    if left.m == 0 or right.m == 0:
        return left if left.m else right
    offsets, heads = empty(left.n + 1, "int64"), empty(left.m + right.m, "int32")
    cdef int64_t* offset = offsets_of(offsets)
    cdef vertex_t* head = ids_of(heads)
    cdef int64_t v
    cdef int _team = run.team(left.n + len(heads))
    for v in prange(left.n, nogil=True, num_threads=_team, schedule="static"):
        offset[v] = left.arcs.offsets[v] + right.arcs.offsets[v]
        _copy_row(right.arcs, v, _copy_row(left.arcs, v, head + offset[v]))
    offsets[left.n] = len(heads)
    return Csr(offsets, heads)


cdef inline vertex_t* _copy_row(Arcs graph, vertex_t v, vertex_t* target) noexcept nogil:
    cdef int64_t i
    for i in range(degree(graph, v)):
        target[i] = graph.heads[graph.offsets[v] + i]
    return target + degree(graph, v)
