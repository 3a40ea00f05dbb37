from libc.stdint cimport int64_t

from ..csr cimport Arcs, Csr


cdef struct Adjacency:  # the arcs out of each vertex, or those into it
    Arcs arcs
    const double* weights  # NULL if all are 1


cdef class Weighted:
    cdef readonly Csr forward, reverse
    cdef readonly object weights
    cdef object reverse_weights
    cdef Adjacency out, into


cdef inline double weight(Adjacency side, int64_t arc) noexcept nogil:
    return 1 if side.weights == NULL else side.weights[arc]
