"""What the bit-parallel searches share: a row of bits for each vertex, and an agenda.

Each bit stands for one source. Taking the vertices off the agenda in topological order makes a row
complete before it is passed on, so hundreds of searches cost one visit of what any of them reaches.
If they are numbered by level, a whole level can be taken at once, and its cache misses overlap.
"""

from libc.stdint cimport int64_t, uint64_t

from ..base cimport lowest_bit, prefetch, set_bit, vertex_t
from ..csr cimport Arcs, degree
from ..frontier cimport AHEAD, look_ahead

cdef enum:
    # A row fills one cache line.
    ROW_WORDS = 8
    ROW_BYTES = 64
    ROW_BITS = 512


cdef struct BitRow:
    uint64_t words[ROW_WORDS]


# Between sweeps the rows are clear and the agenda is empty.
cdef struct Sweep:
    BitRow* rows
    uint64_t* agenda  # a bit for each vertex that waits
    uint64_t* summary  # a bit for each word of the agenda that is not zero
    vertex_t* visited
    int64_t words  # in the summary


cdef inline void schedule(Sweep sweep, vertex_t v) noexcept nogil:
    set_bit(sweep.agenda, v)
    set_bit(sweep.summary, v >> 6)


cdef inline vertex_t take_next(Sweep sweep, vertex_t last) noexcept nogil:
    """Take the least vertex off the agenda, or return -1. None that waits is less than `last`."""
    cdef int64_t group = last >> 12, place = last >> 6
    if sweep.agenda[place] == 0:
        while sweep.summary[group] == 0:
            group += 1
            if group == sweep.words:
                return -1
        place = group * 64 + lowest_bit(sweep.summary[group])
    cdef uint64_t word = sweep.agenda[place]
    sweep.agenda[place] = word & (word - 1)
    if word & (word - 1) == 0:
        sweep.summary[group] &= ~(<uint64_t>1 << (place & 63))
    return place * 64 + lowest_bit(word)


cdef inline int64_t take_level(
    Sweep sweep, const vertex_t* level_ends, vertex_t last, vertex_t* level
) noexcept nogil:
    """Move all that waits in the first level to `level`, and return how many that is."""
    cdef vertex_t first = take_next(sweep, last)
    if first < 0:
        return 0
    level[0] = first
    return 1 + _take_between(sweep, first, level_ends[first], level + 1)


cdef inline int64_t take_all(Sweep sweep, vertex_t last, vertex_t* taken) noexcept nogil:
    return _take_between(sweep, last, 4096 * sweep.words, taken)


cdef inline int64_t _take_between(
    Sweep sweep, vertex_t last, int64_t end, vertex_t* taken
) noexcept nogil:
    cdef int64_t group, place, size = 0
    cdef uint64_t places, word
    for group in range(last >> 12, (end + 4095) >> 12):
        places = sweep.summary[group] & _below(((end + 63) >> 6) - 64 * group)
        while places:
            place = 64 * group + lowest_bit(places)
            places &= places - 1
            word = sweep.agenda[place] & _below(end - 64 * place)
            sweep.agenda[place] ^= word
            sweep.summary[group] ^= <uint64_t>(sweep.agenda[place] == 0) << (place & 63)
            while word:
                taken[size] = 64 * place + lowest_bit(word)
                size += 1
                word &= word - 1
    return size


cdef inline uint64_t _below(int64_t place) noexcept nogil:
    """The bits of a word below a place that is not negative."""
    return (<uint64_t>1 << place) - 1 if place < 64 else ~<uint64_t>0


cdef inline void drop_first(BitRow* row, int64_t bits) noexcept nogil:
    cdef int i
    for i in range(min(ROW_WORDS, (bits + 63) // 64)):
        row.words[i] &= ~_below(bits - 64 * i)


cdef inline void fetch_ahead(
    Sweep sweep, Arcs dag, const vertex_t* level, int64_t place, int64_t size
) noexcept nogil:
    """After the arcs and the row of a vertex soon to come, fetch the rows of its heads."""
    look_ahead(dag, level, place, size)
    if place + AHEAD < size:
        prefetch(sweep.rows + level[place + AHEAD])
    cdef int64_t arc, soon = place + AHEAD // 3
    if soon < size:
        for arc in range(dag.offsets[level[soon]], dag.offsets[level[soon] + 1]):
            prefetch(sweep.rows + dag.heads[arc])


cdef inline void add_words(uint64_t* target, const uint64_t* bits, int words) noexcept nogil:
    cdef int i
    for i in range(words):
        target[i] |= bits[i]


cdef inline void clear_row(BitRow* row) noexcept nogil:
    cdef int i
    for i in range(ROW_WORDS):
        row.words[i] = 0


cdef inline void add_source(Sweep sweep, vertex_t v, int bit) noexcept nogil:
    set_bit(sweep.rows[v].words, bit)
    schedule(sweep, v)


cdef inline int64_t pass_on(Sweep sweep, Arcs dag, vertex_t v) noexcept nogil:
    """Add v's row to those of its heads, and return their number."""
    cdef BitRow row = sweep.rows[v]  # a copy overlaps no other row, so the loop vectorizes
    cdef int64_t arc
    for arc in range(dag.offsets[v], dag.offsets[v + 1]):
        add_words(sweep.rows[dag.heads[arc]].words, row.words, ROW_WORDS)
        schedule(sweep, dag.heads[arc])
    return degree(dag, v)


cdef class Sweeps:
    cdef object memory
    cdef size_t start
    cdef int64_t n, stride
    cdef readonly int count

    cdef Sweep of_thread(self, int thread) noexcept nogil
    cdef int64_t per_poll(self, int64_t size) noexcept nogil
