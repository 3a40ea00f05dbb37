"""List the pairs of a transitive closure in order, in pieces of any size.

One bit-parallel sweep of the condensation serves 512 consecutive tails. Its rows say which tails
reach a vertex; transposed, they say which vertices a tail reaches, and the pairs are read off.
A sweep of a second graph from the same tails can first strike out the pairs that it has too.

Work O(1) for a pair, plus the arcs that a sweep visits. Serial, as writing the pairs costs more.
Workspace: 140 bytes for each vertex that a sweep reaches.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..base cimport bytes_of, count_bits, ids_of, lowest_bit, vertex_t
from ..csr cimport Csr, degree
from ..run cimport Run
from .sweep cimport (
    ROW_BITS, ROW_WORDS, BitRow, Sweep, Sweeps, add_source, clear_row, pass_on, schedule, take_next,
)


@cython.final
cdef class Paths:
    """One graph's condensation, and what the tails of its last sweep reach.

    `component` is -1 for a vertex that the graph lacks.
    """

    cdef Csr dag
    cdef tuple arrays  # keeps alive what the pointers lead to
    cdef Sweep sweep
    cdef const vertex_t* component
    cdef int64_t size  # of `sweep.visited`

    def __init__(self, Csr dag, component):
        cdef Sweeps sweeps = Sweeps(dag.n, 1)
        self.dag, self.arrays = dag, (sweeps, component)
        self.sweep, self.component = sweeps.of_thread(0), ids_of(component)

    cdef int64_t search(self, const vertex_t* tails, int64_t count) noexcept nogil:
        """Sweep from these tails, and return the work."""
        cdef int64_t i, work = 0
        for i in range(self.size):
            clear_row(self.sweep.rows + self.sweep.visited[i])
        self.size = 0
        for i in range(count):
            if self.component[tails[i]] >= 0:
                add_source(self.sweep, self.component[tails[i]], i)
        cdef vertex_t v = take_next(self.sweep, 0)
        while v >= 0:
            self.sweep.visited[self.size] = v
            self.size += 1
            work += pass_on(self.sweep, self.dag.arcs, v)
            v = take_next(self.sweep, v)
        return work


@cython.final
cdef class Listing:
    """The pairs of different vertices with a path, by tail and then by head.

    They start at the distinct, ascending `tails`, and have no path in `unless`.
    """

    cdef Run run
    cdef Paths paths, unless
    cdef Csr members
    cdef tuple arrays
    cdef Sweep reached  # its agenda sorts the vertices reached, and its rows hold the columns
    cdef const vertex_t* tails
    cdef uint64_t* columns  # for each tail of the sweep, a bit for each of `reached.visited`
    cdef int64_t total  # of the tails
    cdef int64_t words  # of a column
    cdef int64_t first, last  # the places of the sweep's tails
    cdef int64_t place, word  # where the listing goes on

    def __init__(self, Run run, Paths paths, Csr members, tails, Paths unless=None):
        self.run, self.paths, self.members, self.unless = run, paths, members, unless
        cdef Sweeps sorter = Sweeps(members.m + 63, 1)
        self.arrays = sorter, tails
        self.reached, self.tails, self.total = sorter.of_thread(0), ids_of(tails), len(tails)
        self.columns = <uint64_t*>self.reached.rows

    def count(self, int64_t most):
        """Instead of listing: the number of pairs, or some lower bound of it past `most`.

        It takes no notice of `unless`.
        """
        cdef int64_t pairs = 0, i, word
        cdef vertex_t component
        with nogil:
            while self.last < self.total and pairs <= most:
                self._sweep()
                pairs -= self.last - self.first
                for i in range(self.paths.size):
                    component = self.paths.sweep.visited[i]
                    for word in range(ROW_WORDS):
                        pairs += degree(self.members.arcs, component) * count_bits(
                            self.paths.sweep.rows[component].words[word]
                        )
        return pairs

    def heads(self):
        """Instead of listing: a flag for the head of each pair, and perhaps for some tails."""
        flags = np.zeros(self.members.m, np.bool_)
        cdef uint8_t* flag = bytes_of(flags)
        cdef int64_t i
        with nogil:
            while self.last < self.total:
                self._sweep()
                for i in range(self._sort_heads()):
                    flag[self.reached.visited[i]] = True
        return flags

    def fill(self, tails, heads):
        """Write the next pairs, and return how many: fewer than fit only at the end."""
        cdef vertex_t* tail = ids_of(tails)
        cdef vertex_t* head = ids_of(heads)
        cdef int64_t size = 0, room = len(tails)
        with nogil:
            while size < room and self.place < self.total:
                if self.place == self.last:
                    self._sweep()
                    self._fill_columns()
                size = self._read_column(tail, head, size, room)
        return size

    cdef int64_t _read_column(
        self, vertex_t* tails, vertex_t* heads, int64_t size, int64_t room
    ) noexcept nogil:
        """List the heads of the current tail, clearing their bits, while there is room."""
        cdef uint64_t* column = self.columns + (self.place - self.first) * self.words
        cdef const vertex_t* vertices = self.reached.visited
        cdef vertex_t tail = self.tails[self.place]
        cdef uint64_t bits
        cdef int64_t word
        for word in range(self.word, self.words):
            bits = column[word]
            while bits:
                if size == room:
                    column[word], self.word = bits, word
                    return size
                tails[size], heads[size] = tail, vertices[64 * word + lowest_bit(bits)]
                size += heads[size] != tail
                bits &= bits - 1
        self.place, self.word = self.place + 1, 0
        return size

    cdef int _sweep(self) except -1 nogil:
        """Go on to the next tails."""
        self.first, self.last = self.last, min(self.last + ROW_BITS, self.total)
        self.run.work += self.paths.search(self.tails + self.first, self.last - self.first)
        if self.unless is not None:
            self.run.work += self.unless.search(self.tails + self.first, self.last - self.first)
        return self.run.poll()

    cdef inline BitRow _row(self, vertex_t head) noexcept nogil:
        """The tails of the sweep that make a pair with this head."""
        cdef BitRow row = self.paths.sweep.rows[self.paths.component[head]]
        cdef int i
        if self.unless is not None and self.unless.component[head] >= 0:
            for i in range(ROW_WORDS):
                row.words[i] &= ~self.unless.sweep.rows[self.unless.component[head]].words[i]
        return row

    cdef int64_t _sort_heads(self) noexcept nogil:
        """Put the heads of the sweep's pairs in `reached.visited`, and return their number."""
        cdef int64_t i, member, count = 0
        cdef vertex_t v, component
        for i in range(self.paths.size):
            component = self.paths.sweep.visited[i]
            for member in range(
                self.members.arcs.offsets[component], self.members.arcs.offsets[component + 1]
            ):
                v = self.members.arcs.heads[member]
                if self.unless is None or _has_any(self._row(v)):
                    schedule(self.reached, v)
        v = take_next(self.reached, 0)
        while v >= 0:
            self.reached.visited[count] = v
            count += 1
            v = take_next(self.reached, v)
        return count

    cdef void _fill_columns(self) noexcept nogil:
        cdef int64_t word, vertices = self._sort_heads()
        self.words = (vertices + 63) // 64
        for word in range(self.words):
            self._fill_word(word, min(vertices - 64 * word, 64))

    cdef void _fill_word(self, int64_t word, int vertices) noexcept nogil:
        """Turn the rows of up to 64 vertices into one word of each column."""
        cdef uint64_t[ROW_WORDS][64] tiles
        cdef const vertex_t* vertex = self.reached.visited + 64 * word
        cdef BitRow row
        cdef int i, j
        for j in range(64):
            if j < vertices:
                row = self._row(vertex[j])
            else:
                clear_row(&row)
            for i in range(ROW_WORDS):
                tiles[i][j] = row.words[i]
        for i in range(ROW_WORDS):
            _transpose(tiles[i])
            for j in range(64):
                self.columns[(64 * i + j) * self.words + word] = tiles[i][j]


cdef inline bint _has_any(BitRow row) noexcept nogil:
    cdef uint64_t bits = 0
    cdef int i
    for i in range(ROW_WORDS):
        bits |= row.words[i]
    return bits != 0


cdef inline void _transpose(uint64_t* tile) noexcept nogil:
    """Mirror 64 x 64 bits, by swapping the off-diagonal squares of side 32, 16, ... 1."""
    cdef uint64_t swapped, mask = 0xFFFFFFFFULL
    cdef int side = 32, start, i
    while side:
        start = 0
        while start < 64:
            for i in range(start, start + side):
                swapped = ((tile[i] >> side) ^ tile[i + side]) & mask
                tile[i] ^= swapped << side
                tile[i + side] ^= swapped
            start += 2 * side
        side //= 2
        mask ^= mask << side
