"""Lightest paths from a set of sources (Dijkstra), for weights that are not negative.

The heap is binary and knows where each vertex is, so it never holds more than n entries. Of two
equally light paths, the one with fewer arcs wins.

Work O(m log n), serial. Workspace: 28 bytes per vertex.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint8_t

from ..buffers import empty, zeros
from ..vectors import no_ids

from ..base cimport address, bytes_of, ids_of, prefetch, vertex_t
from ..csr cimport Arcs, Csr
from ..run cimport POLL_STEPS, Run
from .ordered cimport Numbers, duration, numbers_of

cdef enum:
    UNSEEN = 0
    SETTLED = -1


cdef struct Entry:
    double length
    int32_t hops
    vertex_t vertex


cdef struct Heap:
    Entry* entries  # from index 1
    int32_t* indices  # of each vertex among the entries, or UNSEEN or SETTLED
    int64_t size


cdef inline bint _precedes(Entry a, Entry b) noexcept nogil:
    return a.length < b.length or (a.length == b.length and a.hops < b.hops)


cdef inline void _put(Heap* heap, int64_t index, Entry entry) noexcept nogil:
    heap.entries[index] = entry
    heap.indices[entry.vertex] = <int32_t>index


cdef inline bint _offer(Heap* heap, Entry entry) noexcept nogil:
    """Returns whether this is the best way to its vertex so far."""
    cdef int64_t index = heap.indices[entry.vertex]
    if index == UNSEEN:
        heap.size += 1
        index = heap.size
    elif index == SETTLED or not _precedes(entry, heap.entries[index]):
        return False
    while index > 1 and _precedes(entry, heap.entries[index // 2]):
        _put(heap, index, heap.entries[index // 2])
        index //= 2
    _put(heap, index, entry)
    return True


cdef inline Entry _settle_first(Heap* heap) noexcept nogil:
    cdef Entry first = heap.entries[1], last = heap.entries[heap.size]
    cdef int64_t index = 1, child = 2
    heap.size -= 1
    while child <= heap.size:
        child += child < heap.size and _precedes(heap.entries[child + 1], heap.entries[child])
        if not _precedes(heap.entries[child], last):
            break
        _put(heap, index, heap.entries[child])
        index, child = child, 2 * child
    _put(heap, index, last)
    heap.indices[first.vertex] = SETTLED
    return first


def lightest(Run run, Csr graph, sources, weights, durations, targets=None):
    """(parents, hops, the nearest target, its length). The search stops at the first vertex that is
    flagged in `targets`. A vertex that it has not settled has -1 hops, and a source has no parent.

    Without `weights`, arcs are free. The length includes the `durations` of both ends.
    """
    parents, hops = no_ids(graph.n), no_ids(graph.n)
    entries, indices = empty(2 * graph.n + 2, "uint64"), zeros(graph.n, "int32")
    cdef Heap heap = Heap(<Entry*>address(entries, 8), ids_of(indices), 0)
    cdef Numbers numbers = numbers_of(weights, durations)
    cdef const double* weight = NULL if weights is None else <double*>address(weights, 8)
    cdef const uint8_t* is_target = NULL if targets is None else bytes_of(targets)
    cdef const vertex_t* source = ids_of(sources)
    cdef vertex_t* parent = ids_of(parents)
    cdef vertex_t* far = ids_of(hops)
    cdef Arcs arcs = graph.arcs
    cdef Entry near, nearest = Entry(INFINITY, 0, -1)
    cdef int64_t i, arc, settled = 0, count = len(sources)
    cdef double length
    cdef vertex_t head
    with nogil:
        for i in range(count):
            _offer(&heap, Entry(duration(numbers, source[i]), 0, source[i]))
        while heap.size:
            near = _settle_first(&heap)
            far[near.vertex] = near.hops
            if is_target != NULL and is_target[near.vertex]:
                nearest = near
                break
            for arc in range(arcs.offsets[near.vertex], arcs.offsets[near.vertex + 1]):
                head = arcs.heads[arc]
                length = near.length + duration(numbers, head) + (weight[arc] if weight else 0)
                if _offer(&heap, Entry(length, near.hops + 1, head)):
                    parent[head] = near.vertex
                    prefetch(arcs.offsets + head)
            settled += 1
            if settled % POLL_STEPS == 0:
                run.poll()
    return parents, hops, nearest.vertex, nearest.length
