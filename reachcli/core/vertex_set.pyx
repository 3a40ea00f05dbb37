"""A set of vertices, as a flag for each vertex of the graph, and the passes that make new sets.

Each operation is one pass over the flags or the arcs, and needs no NumPy.
"""

cimport cython
from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t

from .buffers import empty, zeros
from .vectors import ids_where

from .base cimport bytes_of, ids_of, vertex_t
from .csr cimport Arcs, Csr
from .run cimport Run


@cython.final
cdef class VertexSet:
    """It never changes. `&`, `|`, `-` and `~` give new sets, and `len` counts the members."""

    cdef readonly object flags
    cdef uint8_t* flag
    cdef int64_t n

    def __init__(self, flags):
        self.flags, self.flag, self.n = flags, bytes_of(flags), len(flags)

    @staticmethod
    def of(int64_t n, *lists):
        """The set of the ids in these arrays, in a graph of n vertices."""
        cdef VertexSet result = VertexSet(zeros(n, "bool"))
        cdef const vertex_t* member
        cdef int64_t i
        for ids in lists:
            member = ids_of(ids)
            for i in range(len(ids)):
                result.flag[member[i]] = True
        return result

    def ids(self):
        """The members, in ascending order."""
        return ids_where(self.flags)

    def __len__(self):
        cdef const uint8_t* flag = self.flag
        cdef int64_t v, count = 0
        for v in range(self.n):
            count += flag[v]
        return count

    def __and__(self, VertexSet other not None):
        return self._combined(other, 0, 0, 0)

    def __sub__(self, VertexSet other not None):
        return self._combined(other, 0, 1, 0)

    def __or__(self, VertexSet other not None):
        return self._combined(other, 1, 1, 1)

    def __invert__(self):
        return self._combined(self, 0, 0, 1)

    cdef VertexSet _combined(self, VertexSet other, uint8_t first, uint8_t second, uint8_t both):
        """The intersection, with the `first` set, the `second` or that of `both` complemented."""
        if other.n != self.n:
            raise ValueError("the sets belong to different graphs")
        cdef VertexSet result = VertexSet(empty(self.n, "bool"))
        cdef const uint8_t* ours = self.flag
        cdef const uint8_t* theirs = other.flag
        cdef uint8_t* flag = result.flag
        cdef int64_t v
        for v in range(self.n):
            flag[v] = ((ours[v] ^ first) & (theirs[v] ^ second)) ^ both
        return result


def roots(Csr graph, VertexSet among):
    """The members with no arc from another member."""
    cdef VertexSet result = among & among
    cdef Arcs arcs = graph.arcs
    cdef int64_t v, arc
    with nogil:
        for v in range(arcs.n):
            if among.flag[v]:
                for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                    if arcs.heads[arc] != v:
                        result.flag[arcs.heads[arc]] = False
    return result


def leaves(Run run, Csr graph, VertexSet among):
    """The members with no arc to another member."""
    cdef VertexSet result = VertexSet(empty(graph.n, "bool"))
    cdef int64_t v
    cdef int _team = run.team(graph.n)
    for v in prange(graph.n, nogil=True, num_threads=_team, schedule="static"):
        result.flag[v] = among.flag[v] and not _leads_to_another(graph.arcs, v, among.flag)
    return result


cdef inline bint _leads_to_another(Arcs graph, vertex_t v, const uint8_t* among) noexcept nogil:
    cdef int64_t arc
    for arc in range(graph.offsets[v], graph.offsets[v + 1]):
        if graph.heads[arc] != v and among[graph.heads[arc]]:
            return True
    return False


def on_cycles(Run run, Csr graph, components):
    """The vertices with an arc that stays in their strong component, as a loop does."""
    cdef VertexSet result = VertexSet(empty(graph.n, "bool"))
    cdef const vertex_t* component = ids_of(components)
    cdef int64_t v
    cdef int _team = run.team(graph.n + graph.m)
    for v in prange(graph.n, nogil=True, num_threads=_team, schedule="static"):
        result.flag[v] = _stays_inside(graph.arcs, v, component)
    return result


cdef inline bint _stays_inside(Arcs graph, vertex_t v, const vertex_t* component) noexcept nogil:
    cdef int64_t arc
    for arc in range(graph.offsets[v], graph.offsets[v + 1]):
        if component[graph.heads[arc]] == component[v]:
            return True
    return False
