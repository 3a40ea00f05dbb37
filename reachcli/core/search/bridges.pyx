"""Find the kept vertices that each kept vertex reaches through hidden vertices alone.

A search from each kept vertex would walk a long hidden stretch again for every vertex above it. So
the hidden part, which must be a DAG, is thinned first, from its sinks up: a vertex takes over the
heads of each hidden head that has few. Chains and dead ends vanish, and so does any region that
leads to only a few kept vertices. The searches then run on what is left.

Work O(n + m) for the thinning, and O(m) for each kept vertex at worst.
"""

from libc.stdint cimport int64_t, uint8_t

from ..buffers import empty, resized, zeros
from ..vectors import no_ids
from ...support import memory

from ..base cimport bytes_of, ids_of, offsets_of, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..run cimport POLL_STEPS, Run

cdef enum:
    # A row up to this long is copied to the tails. The thinned DAG can be that many times as large.
    FEW = 8


cdef class _Rows:
    """A graph that is written row by row, each without repeats."""

    cdef object _offsets, _heads, _marks
    cdef int64_t* offsets
    cdef vertex_t* heads
    cdef vertex_t* marks  # the last row that has met each vertex
    cdef int64_t size, room
    cdef vertex_t row

    def __init__(self, int64_t rows, int64_t n):
        self._offsets, self._marks = zeros(rows + 1, "int64"), no_ids(n)
        self._heads, self.room = empty(1024, "int32"), 1024
        self.offsets, self.marks = offsets_of(self._offsets), ids_of(self._marks)
        self.heads = ids_of(self._heads)

    cdef inline bint meets(self, vertex_t v) noexcept:
        """Whether this is the first time in this row."""
        cdef bint is_new = self.marks[v] != self.row
        self.marks[v] = self.row
        return is_new

    cdef inline int add(self, vertex_t head) except -1:
        if self.size == self.room:
            self.room *= 2
            memory.require(4 * self.room, "the arcs that bridge the vertices which are left out")
            self._heads = resized(self._heads, self.size, self.room)
            self.heads = ids_of(self._heads)
        self.heads[self.size] = head
        self.size += 1
        return 0

    cdef inline void end_row(self) noexcept:
        self.row += 1
        self.offsets[self.row] = self.size

    cdef Csr graph(self):
        return Csr(self._offsets, self._heads[:self.size])


def thinned(Run run, Csr dag, kept):
    """A DAG in which each vertex reaches the same `kept` sinks. Arcs must lead to lower ids."""
    cdef _Rows rows = _Rows(dag.n, dag.n)
    cdef const uint8_t* is_kept = bytes_of(kept)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc, i
    cdef vertex_t head
    for v in range(dag.n):
        for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
            head = arcs.heads[arc]
            if is_kept[head] or rows.offsets[head + 1] - rows.offsets[head] > FEW:
                if rows.meets(head):
                    rows.add(head)
                continue
            for i in range(rows.offsets[head], rows.offsets[head + 1]):
                if rows.meets(rows.heads[i]):
                    rows.add(rows.heads[i])
        rows.end_row()
        if v % POLL_STEPS == 0:
            run.poll()
    return rows.graph()


def new_ends(Run run, Csr dag, kept, Csr starts):
    """For each row of `starts`, the `kept` sinks of the DAG that its vertices reach, but for those
    that are in the row itself."""
    cdef _Rows rows = _Rows(starts.n, dag.n)
    waiting = empty(dag.n, "int32")
    cdef vertex_t* stack = ids_of(waiting)
    cdef const uint8_t* is_kept = bytes_of(kept)
    cdef Arcs arcs = dag.arcs
    cdef int64_t row, arc, size, work = 0, polled = 0
    cdef vertex_t v, head
    for row in range(starts.n):
        size = 0
        for arc in range(starts.arcs.offsets[row], starts.arcs.offsets[row + 1]):
            if rows.meets(starts.arcs.heads[arc]):
                stack[size] = starts.arcs.heads[arc]
                size += 1
        while size:
            size -= 1
            v = stack[size]
            work += degree(arcs, v) + 1
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                head = arcs.heads[arc]
                if not rows.meets(head):
                    continue
                if is_kept[head]:
                    rows.add(head)
                else:
                    stack[size] = head
                    size += 1
        rows.end_row()
        if work - polled > POLL_STEPS:
            polled = work
            run.poll()
    return rows.graph()
