"""Find the kept vertices that each kept vertex reaches through hidden vertices alone.

A search from each kept vertex would walk a long hidden stretch again for every vertex above it. So
the hidden part, which must be a DAG, is thinned first, from its sinks up: a vertex takes over the
heads of each hidden head that has few. Chains and dead ends vanish, and so does any region that
leads to only a few kept vertices. Bit-parallel searches then run on what is left.

Work O(n + m) for the thinning, and O(m) for every 512 kept vertices at worst.
"""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..buffers import empty, resized, zeros
from ..pair_bags import PairBags
from ..vectors import no_ids
from ...support import memory

from ..base cimport bytes_of, ids_of, lowest_bit, offsets_of, pack, set_bit, vertex_t, words_of
from ..csr cimport Arcs, Csr
from ..frontier cimport Bag, Bags, put
from ..run cimport POLL_STEPS, Run
from .sweep cimport (
    ROW_BITS, ROW_WORDS, BitRow, Sweep, Sweeps, add_source, clear_row, pass_on, take_next,
)

_WHAT = "the arcs that bridge the vertices which are left out"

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

    def __init__(self, int64_t n):
        self._offsets, self._marks = zeros(n + 1, "int64"), no_ids(n)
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
            memory.require(4 * self.room, _WHAT)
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
    cdef _Rows rows = _Rows(dag.n)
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


def new_arcs(Run run, Sweeps sweeps, Csr dag, new_ids, Csr starts):
    """(tails, heads): from each row of `starts` to the kept sinks that its vertices reach, but for
    those in the row itself. Arcs lead to higher ids here, and `new_ids` is -1 for a hidden vertex.
    """
    cdef Bags found = PairBags(1)
    direct = zeros(starts.n * ROW_WORDS, "uint64")
    cdef BitRow* joined = <BitRow*>words_of(direct)  # by new id: the sources with an arc to it
    cdef const vertex_t* new_id = ids_of(new_ids)
    cdef Sweep sweep = sweeps.of_thread(0)
    cdef int64_t first, last, row, arc
    cdef vertex_t v, least
    for first in range(0, starts.n, ROW_BITS):
        last, least = min(first + <int64_t>ROW_BITS, starts.n), dag.n - 1
        with nogil:
            for row in range(first, last):
                for arc in range(starts.arcs.offsets[row], starts.arcs.offsets[row + 1]):
                    v = starts.arcs.heads[arc]
                    add_source(sweep, v, row - first)
                    least = min(least, v)
                    if new_id[v] >= 0:
                        set_bit(joined[new_id[v]].words, row - first)
            v = take_next(sweep, least)
            while v >= 0:
                if new_id[v] >= 0:
                    _collect(found.each, sweep.rows + v, joined + new_id[v], first, new_id[v])
                pass_on(sweep, dag.arcs, v)
                clear_row(sweep.rows + v)
                v = take_next(sweep, v)
            run.poll()
        memory.require(16 * found.total(), _WHAT)
    return found.take(run)


cdef inline void _collect(
    Bag* bag, const BitRow* reaching, BitRow* joined, int64_t first, vertex_t head
) noexcept nogil:
    cdef uint64_t word
    cdef int i
    for i in range(ROW_WORDS):
        word = reaching.words[i] & ~joined.words[i]
        while word:
            put(bag, pack(first + 64 * i + lowest_bit(word), head))
            word &= word - 1
    clear_row(joined)
