"""A graph with a weight on each arc, seen from both ends, and what is left of it net.

Any order of the vertices turns one of two opposite arcs backward, so the lighter weight is lost in
any case. Only the difference bears on the order, and it belongs to the heavier arc.

Work O(n + m).
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t

from .. import csr

from ..base cimport address, ids_of, offsets_of, prefetch, share, vertex_t
from ..csr cimport Csr
from ..frontier cimport AHEAD
from ..run cimport Run

cdef double NO_ARC = -1


cdef class Weighted:
    """`weights` has a float64 for each arc, or is None if all weigh 1."""

    def __init__(self, Run run, Csr graph, weights):
        self.forward, self.weights = graph, weights
        if weights is None:
            self.reverse = csr.transpose(run, graph)
        else:
            arcs = csr.group(run, graph.heads, None, graph.n)
            self.reverse = Csr(arcs.offsets, csr.gather(run, csr.tails(run, graph), arcs.heads))
            self.reverse_weights = weights[arcs.heads]
        self.out = Adjacency(graph.arcs, _numbers_of(weights))
        self.into = Adjacency(self.reverse.arcs, _numbers_of(self.reverse_weights))


cdef double* _numbers_of(array) except? NULL:
    return NULL if array is None else <double*>address(array, 8)


def net_arcs(Run run, Weighted graph):
    """(graph, weights) without loops, repeats or opposite arcs. The weights of repeats add up."""
    cdef int64_t n = graph.forward.n, m = graph.forward.m
    cdef int parts = run.team(n + m), part
    cdef int64_t widest = np.diff(graph.forward.offsets).max(initial=0)
    offsets, heads = np.zeros(n + 1, np.int64), np.full(m, -1, np.int32)
    weights = None if graph.weights is None else np.empty(m, np.float64)
    places, sums = np.zeros((parts, n), np.int32), np.empty((parts, min(widest, n), 2), np.float64)
    cdef Net net = Net(offsets_of(offsets) + 1, ids_of(heads), _numbers_of(weights))
    cdef vertex_t* place = ids_of(places)
    cdef Sums* row = <Sums*>address(sums, 8)
    for part in prange(parts, nogil=True, num_threads=parts):
        _cancel(
            graph.out, graph.into, share(n, part, parts), share(n, part + 1, parts),
            place + part * n, row + part * min(widest, n), net,
        )
    kept = heads >= 0
    return Csr(offsets.cumsum(), heads[kept]), None if weights is None else weights[kept]


cdef struct Net:  # each row stays where it was, and ends in -1s
    int64_t* degrees
    vertex_t* heads
    double* weights


cdef struct Sums:
    double out, into


cdef void _cancel(
    Adjacency out, Adjacency into, int64_t first, int64_t last, vertex_t* places, Sums* sums,
    Net net
) noexcept nogil:
    """`places` is never cleared: a vertex is in the row if the row has it at that place."""
    cdef int64_t v, arc, size, kept, m = out.arcs.offsets[out.arcs.n]
    cdef vertex_t other, place
    cdef vertex_t* row
    cdef double add = out.weights != NULL  # without weights, a repeated arc counts once
    for v in range(first, last):
        row, size, kept = net.heads + out.arcs.offsets[v], 0, 0
        for arc in range(out.arcs.offsets[v], out.arcs.offsets[v + 1]):
            prefetch(places + out.arcs.heads[min(arc + 2 * AHEAD, m - 1)])
            other = out.arcs.heads[arc]
            place = places[other]
            if place >= size or row[place] != other:
                places[other] = place = size
                row[place], sums[place] = other, Sums(0, NO_ARC)
                size += 1
            sums[place].out = add * sums[place].out + weight(out, arc)
        for arc in range(into.arcs.offsets[v], into.arcs.offsets[v + 1]):
            other = into.arcs.heads[arc]
            place = places[other]
            if place < size and row[place] == other:
                sums[place].into = add * max(sums[place].into, 0) + weight(into, arc)
        for place in range(size):
            other, row[place] = row[place], -1
            if sums[place].out > sums[place].into:
                row[kept] = other
                if net.weights != NULL:
                    arc = out.arcs.offsets[v] + kept
                    net.weights[arc] = sums[place].out - max(sums[place].into, 0)
                kept += 1
        net.degrees[v] = kept
