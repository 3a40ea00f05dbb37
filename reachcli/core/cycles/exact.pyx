"""The best order of each small strong component, by dynamic programming over its subsets.

The best order of a set ends in some vertex, whose arcs into the rest then all lead backward.

Work O(2^k (k + m)) for a component of k vertices and m arcs. Workspace: 9 bytes for each subset.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint8_t, uint32_t

from ..base cimport address, bytes_of, ids_of, lowest_bit, vertex_t
from ..csr cimport Csr, degree
from ..run cimport Run
from .weighted cimport Adjacency, Weighted, weight

cdef enum:
    MOST = 20  # vertices

MOST_VERTICES = MOST


def order_exactly(Run run, Weighted graph, Csr components, int largest):
    """Rearrange each row of `components` that has up to `largest` vertices. No arc may leave it."""
    places = np.empty(graph.forward.n, np.int32)
    costs, lasts = np.empty(1 << largest, np.float64), np.empty(1 << largest, np.uint8)
    cdef vertex_t* members = ids_of(components.heads)
    cdef vertex_t* place = ids_of(places)
    cdef double* cost = <double*>address(costs, 8)
    cdef uint8_t* last = bytes_of(lasts)
    cdef int64_t size
    cdef vertex_t c
    with nogil:
        for c in range(components.arcs.n):
            size = degree(components.arcs, c)
            if 0 < size <= largest:
                _arrange(graph.out, members + components.arcs.offsets[c], size, place, cost, last)
                run.work += size << size
                run.poll()


cdef void _arrange(
    Adjacency out, vertex_t* members, int size, vertex_t* places, double* cost, uint8_t* last
) noexcept nogil:
    cdef vertex_t before[MOST]
    cdef uint32_t heads[MOST]
    cdef double weights[MOST][MOST]
    cdef uint32_t chosen, others, behind
    cdef int64_t arc
    cdef int u, v
    cdef double total
    for u in range(size):
        before[u], places[members[u]], heads[u] = members[u], u, 0
    for u in range(size):
        for arc in range(out.arcs.offsets[before[u]], out.arcs.offsets[before[u] + 1]):
            v = places[out.arcs.heads[arc]]
            heads[u] |= 1 << v
            weights[u][v] = weight(out, arc)
    cost[0] = 0
    for chosen in range(1, 1 << size):
        cost[chosen], others = INFINITY, chosen
        while others:
            u = lowest_bit(others)
            others &= others - 1
            total, behind = cost[chosen ^ (1 << u)], heads[u] & chosen
            while behind:
                total += weights[u][lowest_bit(behind)]
                behind &= behind - 1
            if total <= cost[chosen]:
                cost[chosen], last[chosen] = total, u
    chosen = (1 << size) - 1
    for u in range(size - 1, -1, -1):
        members[u] = before[last[chosen]]
        chosen ^= 1 << last[chosen]
