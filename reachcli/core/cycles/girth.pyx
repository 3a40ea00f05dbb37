"""A shortest cycle of each strong component.

Each vertex in turn starts a breadth-first search for a cycle shorter than the best one so far, and
is then deleted. So are the vertices that this leaves with no arc in or no arc out, since they are
on no more cycles. A component is done once it has a cycle of two arcs.

Work O(nm) at worst, as for every known method, and nearly linear where a short cycle turns up soon.
"""

cimport cython
from libc.stdint cimport int64_t

from .. import csr
from ..buffers import empty, zeros
from ..vectors import no_ids

from ..base cimport ids_of, offsets_of, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..run cimport POLL_STEPS, Run


cdef struct State:
    vertex_t arcs_in, arcs_out  # among the vertices that are left; both are 0 once it is deleted
    vertex_t source, parent  # of the last search that found it


@cython.final
cdef class _Searches:
    cdef Run run
    cdef object arrays
    cdef Arcs graph, transpose
    cdef State* states
    cdef vertex_t* queue
    cdef int64_t unpolled

    def __init__(self, Run run, Csr graph):
        cdef Csr transpose = csr.transpose(run, graph)
        states, queue = no_ids(4 * graph.n), empty(graph.n, "int32")
        self.run, self.arrays = run, (graph, transpose, states, queue)
        self.graph, self.transpose = graph.arcs, transpose.arcs
        self.states, self.queue = <State*>ids_of(states), ids_of(queue)
        cdef vertex_t v
        for v in range(graph.n):
            self.states[v].arcs_in = <vertex_t>degree(self.transpose, v)
            self.states[v].arcs_out = <vertex_t>degree(self.graph, v)

    cdef int64_t cycle(self, vertex_t source, int64_t most_arcs, vertex_t* out) except -1 nogil:
        """Write a shortest cycle through the source and return its arcs, or 0 if it has more."""
        cdef int64_t arc, step, hops, level_end, expanded = 0, size = 1
        cdef vertex_t tail, head
        self.queue[0] = source
        for hops in range(1, most_arcs + 1):
            level_end = size
            while expanded < level_end:
                tail = self.queue[expanded]
                expanded += 1
                self._spend(degree(self.graph, tail))
                for arc in range(self.graph.offsets[tail], self.graph.offsets[tail + 1]):
                    head = self.graph.heads[arc]
                    if head == source:
                        out[hops] = source
                        for step in range(hops - 1, -1, -1):
                            out[step], tail = tail, self.states[tail].parent
                        return hops
                    if self.states[head].arcs_in and self.states[head].source != source:
                        self.states[head].source, self.states[head].parent = source, tail
                        self.queue[size] = head
                        size += 1
            if size == level_end:
                break
        return 0

    cdef void delete(self, vertex_t first) noexcept nogil:
        cdef int64_t arc, size = self._doom(first, 0)
        cdef vertex_t v, other
        while size:
            size -= 1
            v = self.queue[size]
            for arc in range(self.graph.offsets[v], self.graph.offsets[v + 1]):
                other = self.graph.heads[arc]
                if self.states[other].arcs_in == 1:
                    size = self._doom(other, size)
                elif self.states[other].arcs_in:
                    self.states[other].arcs_in -= 1
            for arc in range(self.transpose.offsets[v], self.transpose.offsets[v + 1]):
                other = self.transpose.heads[arc]
                if self.states[other].arcs_out == 1:
                    size = self._doom(other, size)
                elif self.states[other].arcs_out:
                    self.states[other].arcs_out -= 1

    cdef inline int64_t _doom(self, vertex_t v, int64_t size) noexcept nogil:
        self.states[v].arcs_in = self.states[v].arcs_out = 0
        self.queue[size] = v
        return size + 1

    cdef inline int _spend(self, int64_t work) except -1 nogil:
        self.unpolled += work
        if self.unpolled > POLL_STEPS:
            self.unpolled = 0
            self.run.poll()
        return 0


def shortest_cycles(Run run, Csr graph, Csr components):
    """(vertices, offsets): a cycle for each row of `components`, with its first vertex repeated.

    Each row must be a strong component with a cycle, and the graph may have no arc between two.
    """
    cdef _Searches searches = _Searches(run, graph)
    vertices, offsets = empty(graph.n + components.n, "int32"), zeros(components.n + 1, "int64")
    cdef vertex_t* out = ids_of(vertices)
    cdef int64_t* offset = offsets_of(offsets)
    cdef Arcs members = components.arcs
    cdef int64_t row, index, first, last, best, arcs
    cdef vertex_t v
    with nogil:
        for row in range(members.n):
            first, last, best = members.offsets[row], members.offsets[row + 1], 0
            for index in range(first, last):  # loops first
                best = searches.cycle(members.heads[index], 1, out + offset[row])
                if best:
                    break
            for index in range(first, last):
                searches.states[members.heads[index]].source = -1
            for index in range(first, last):
                v = members.heads[index]
                if 0 < best <= 2:
                    break
                if searches.states[v].arcs_in:
                    arcs = searches.cycle(v, best - 1 if best else last - first, out + offset[row])
                    best = arcs or best
                    searches.delete(v)
            offset[row + 1] = offset[row] + best + 1
    return vertices[:offset[components.n]], offsets
