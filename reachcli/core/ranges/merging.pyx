"""What each vertex reaches, as ranges of positions (Agrawal, Borgida and Jagadish, 1989).

A vertex reaches itself and all that its heads reach, so its list is the union of theirs. Vertices
of one height do not reach each other, and threads share them. Each thread fills bags of its own,
which are then stored in order, so threads never change a result.

With `inherit`, a vertex names the head that reaches most as its *donor*, and keeps only the ranges
that the donor lacks. Its whole list then lives only until the last of its tails is done.

Work O(the lengths of the heads' lists, times log of the degree) for each vertex.
"""

cimport cython
from cython.parallel cimport prange
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy, memmove

from ...support import memory
from .. import csr
from ..buffers import empty, zeros
from ..vectors import no_ids

from ..base cimport ids_of, offsets_of, pack, prefetch, share, vertex_t
from ..csr cimport Arcs, Csr
from ..frontier cimport AHEAD, Bag, Bags, enlarge
from ..run cimport POLL_STEPS, Run
from .lists cimport RangeList, end_of, holds, positions_in, start_of, subtract, unite

cdef enum:
    # The steps between two looks at the limits. What they find waits in the bags, so not too many.
    BATCH_STEPS = 1 << 19
    # A vertex takes its donor even for twice the ranges and this many more. Without one, its ranges
    # are long, and a query for what reaches a commit met up to 30 times as many of them.
    SPARE_RANGES = 8


@cython.final
cdef class Store:
    """A list of ranges for each vertex, in one pool. Vertices come in descending order."""

    cdef object starts, counts
    cdef Bags bags
    cdef Bag* pool
    cdef int64_t* start
    cdef int32_t* count

    def __init__(self, int64_t n):
        self.starts, self.counts, self.bags = empty(n, "int64"), zeros(n, "int32"), Bags(1)
        self.start, self.count = offsets_of(self.starts), ids_of(self.counts)
        self.pool = self.bags.each

    cdef inline RangeList of(self, vertex_t v) noexcept nogil:
        return RangeList(self.pool.items + self.start[v], self.count[v])

    cdef int take(self, Bags bags, int parts, vertex_t first, vertex_t last) except -1 nogil:
        """Empty the bags, which have the lists of the vertices `last - 1` down to `first`."""
        cdef int64_t v, end = self.pool.size
        cdef int part
        for v in range(last - 1, first - 1, -1):
            self.start[v] = end
            end += self.count[v]
        if end > self.pool.capacity:
            with gil:
                memory.require(max(end, self.pool.capacity) * sizeof(uint64_t), "the ranges")
                if not enlarge(self.pool, end - self.pool.size):
                    raise MemoryError
        for part in range(parts):
            if bags.each[part].size:
                _append(self.pool, RangeList(bags.each[part].items, bags.each[part].size))
                bags.each[part].size = 0
        return 0

    cdef void forget(self, const vertex_t* last_tail, vertex_t done, vertex_t n) noexcept nogil:
        """Keep only the lists that a vertex below `done` still needs."""
        cdef int64_t v, end = 0
        for v in range(n - 1, done - 1, -1):
            if 0 <= last_tail[v] < done:
                memmove(self.pool.items + end, self.of(v).ranges, self.count[v] * sizeof(uint64_t))
                self.start[v] = end
                end += self.count[v]
        self.pool.size = end


@cython.final
cdef class Merger:
    """The vertices of the DAG descend by height, and `layers[h]` of them lie below height h.

    `done` vertices have their ranges, which are `count` in all. `donors` has -1 for no donor.
    """

    cdef Run run
    cdef Csr dag
    cdef object positions, layers, totals, last_tails
    cdef readonly object donors
    cdef const vertex_t* position
    cdef const int64_t* layer  # how many vertices lie below each height
    cdef vertex_t* total  # how many vertices each reaches
    cdef vertex_t* donor
    cdef vertex_t* last_tail
    cdef Store whole, kept
    cdef Bags whole_bags, kept_bags, scratch
    cdef bint inherit
    cdef readonly int64_t done, work
    cdef int64_t height, tidy_at

    def __init__(self, Run run, Csr dag, layers, positions, bint inherit):
        self.run, self.dag, self.inherit = run, dag, inherit
        self.layers, self.layer = layers, offsets_of(layers)
        self.positions, self.position = positions, ids_of(positions)
        self.totals, self.donors = empty(dag.n, "int32"), no_ids(dag.n)
        self.total, self.donor = ids_of(self.totals), ids_of(self.donors)
        self.whole = self.kept = Store(dag.n)
        self.whole_bags, self.kept_bags = Bags(run.threads), Bags(run.threads)
        self.scratch = Bags(2 * run.threads)
        if inherit:
            self.kept, self.last_tails = Store(dag.n), _last_tails(dag)
            self.last_tail, self.tidy_at = ids_of(self.last_tails), dag.n

    @property
    def count(self):
        return self.kept.pool.size

    def advance(self, int64_t most_ranges, int64_t most_work):
        """Go on until all vertices are done, or until one of the two limits is passed."""
        cdef int64_t polled = self.work
        with nogil:
            while (
                self.done < self.dag.n
                and self.kept.pool.size <= most_ranges
                and self.work <= most_work
            ):
                self.height += self.done == self.layer[self.height + 1]
                self._merge_batch()
                if self.work - polled >= POLL_STEPS:
                    polled = self.work
                    self.run.poll()

    def rows_of(self, vertices):
        """How many rows `listed` would give."""
        cdef const vertex_t* vertex = ids_of(vertices)
        cdef int64_t i, rows = 0
        for i in range(len(vertices)):
            rows += self.kept.count[vertex[i]]
        return rows

    def listed(self, vertices):
        """(index into `vertices`, low, high) for each range of each of these vertices in turn."""
        cdef const vertex_t* vertex = ids_of(vertices)
        cdef int64_t n = len(vertices), i, j
        counts = csr.gather(self.run, self.kept.counts, vertices)
        cdef const int32_t* count = ids_of(counts)
        offsets = zeros(n + 1, "int64")
        cdef int64_t* offset = offsets_of(offsets)
        for i in range(n):
            offset[i + 1] = offset[i] + count[i]
        memory.require(3 * sizeof(vertex_t) * offset[n], "the ranges")
        owners, lows, highs = [empty(offset[n], "int32") for _ in range(3)]
        cdef vertex_t* owner = ids_of(owners)
        cdef vertex_t* low = ids_of(lows)
        cdef vertex_t* high = ids_of(highs)
        cdef const int64_t* start = self.kept.start
        cdef const uint64_t* pool = self.kept.pool.items
        cdef uint64_t span
        cdef int _team = self.run.team(offset[n])
        for i in prange(n, nogil=True, num_threads=_team, schedule="static"):
            if i + 2 * AHEAD < n:
                prefetch(start + vertex[i + 2 * AHEAD])
                prefetch(pool + start[vertex[i + AHEAD]])
            for j in range(offset[i], offset[i + 1]):
                span = pool[start[vertex[i]] + j - offset[i]]
                owner[j], low[j], high[j] = <vertex_t>i, start_of(span), end_of(span)
        return owners, lows, highs

    cdef int _merge_batch(self) except -1 nogil:
        """Do the next vertices of this height, as many as take about BATCH_STEPS at worst."""
        cdef Arcs arcs = self.dag.arcs
        cdef vertex_t last = arcs.n - self.done, first = last
        cdef int64_t steps = 0, work = 0, arc
        while first > arcs.n - self.layer[self.height + 1] and steps < BATCH_STEPS:
            first -= 1
            steps += 1
            for arc in range(arcs.offsets[first], arcs.offsets[first + 1]):
                steps += self.whole.count[arcs.heads[arc]]
        cdef int64_t size = last - first
        cdef int parts = min(self.run.team(steps), size), part
        if parts == 1:
            work = self._merge_part(0, first, last)
        else:
            for part in prange(parts, num_threads=parts):
                work += self._merge_part(
                    part, last - share(size, part + 1, parts), last - share(size, part, parts)
                )
        self.work, self.done = self.work + work, self.done + size
        self.scratch.total()  # each raises if memory ran out
        self.whole_bags.total()
        self.whole.take(self.whole_bags, parts, first, last)
        if self.inherit:
            self.kept_bags.total()
            self.kept.take(self.kept_bags, parts, first, last)
            if self.whole.pool.size > self.tidy_at:
                self.whole.forget(self.last_tail, first, self.dag.n)
                self.tidy_at = 2 * self.whole.pool.size + self.dag.n
        return 0

    cdef int64_t _merge_part(self, int part, vertex_t first, vertex_t last) noexcept nogil:
        cdef int64_t work = 0, steps
        cdef vertex_t v
        for v in range(last - 1, first - 1, -1):
            steps = self._merge(part, v)
            if steps < 0:
                break
            work += steps
        return work

    cdef inline int64_t _merge(self, int part, vertex_t v) noexcept nogil:
        """Bag the lists of one vertex. Returns the steps taken, or -1 if a bag could not grow."""
        cdef Arcs arcs = self.dag.arcs
        cdef Bag* gathered = self.scratch.each + 2 * part
        cdef Bag* bag = self.whole_bags.each + part
        cdef RangeList given = RangeList(NULL, 0), extra, whole
        cdef vertex_t donor = self._widest_head(v), head
        cdef uint64_t itself = pack(self.position[v], self.position[v])
        cdef int64_t arc, steps = arcs.offsets[v + 1] - arcs.offsets[v]
        if donor >= 0:
            given = self.whole.of(donor)
        gathered.size = 0
        for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
            head = arcs.heads[arc]
            if head != donor and not holds(given, self.position[head]):
                _append(gathered, self.whole.of(head))
        _append(gathered, RangeList(&itself, 1))
        steps += gathered.size + given.count
        if gathered.failed or not enlarge(gathered + 1, gathered.size):
            return -1
        extra = _unite_all(gathered.items, gathered[1].items, gathered.size)
        if not enlarge(bag, extra.count + given.count):
            return -1
        whole = RangeList(bag.items + bag.size, unite(extra, given, bag.items + bag.size))
        bag.size += whole.count
        self.whole.count[v], self.total[v] = whole.count, positions_in(whole)
        if self.inherit:
            bag = self.kept_bags.each + part
            if not enlarge(bag, extra.count + given.count):
                return -1
            self.kept.count[v] = subtract(extra, given, bag.items + bag.size)
            if self.kept.count[v] <= 2 * whole.count + SPARE_RANGES:
                self.donor[v] = donor
                bag.size += self.kept.count[v]
            else:  # the donor's ranges would only cut holes into ours
                self.kept.count[v] = whole.count
                _append(bag, whole)
        return steps

    cdef inline vertex_t _widest_head(self, vertex_t v) noexcept nogil:
        """The head that reaches the most vertices, the lowest of equals, or -1."""
        cdef Arcs arcs = self.dag.arcs
        cdef int64_t arc
        cdef vertex_t head, best = -1, most = 0
        for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
            head = arcs.heads[arc]
            if self.total[head] > most or (self.total[head] == most and head < best):
                best, most = head, self.total[head]
        return best


cdef inline void _append(Bag* bag, RangeList ranges) noexcept nogil:
    if bag.size + ranges.count <= bag.capacity or enlarge(bag, ranges.count):
        memcpy(bag.items + bag.size, ranges.ranges, ranges.count * sizeof(uint64_t))
        bag.size += ranges.count


cdef inline RangeList _first_list(const uint64_t* ranges, int64_t count) noexcept nogil:
    """As many of these ranges as form a list."""
    cdef int64_t length = min(count, 1)
    while length < count and start_of(ranges[length]) > end_of(ranges[length - 1]) + 1:
        length += 1
    return RangeList(ranges, length)


cdef inline RangeList _unite_all(uint64_t* ranges, uint64_t* spare, int64_t count) noexcept nogil:
    """The union of lists that lie end to end, by merging them in pairs. It uses up both arrays."""
    cdef RangeList a = _first_list(ranges, count), b
    cdef int64_t read, written
    while a.count < count:
        read = written = 0
        while a.count:
            b = _first_list(ranges + read + a.count, count - read - a.count)
            written += unite(a, b, spare + written)
            read += a.count + b.count
            a = _first_list(ranges + read, count - read)
        ranges, spare, count = spare, ranges, written
        a = _first_list(ranges, count)
    return a


cdef object _last_tails(Csr dag):
    """The lowest tail of each vertex, which is the last to need its list, or -1."""
    result = no_ids(dag.n)
    cdef vertex_t* last = ids_of(result)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc
    with nogil:
        for v in range(arcs.n - 1, -1, -1):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                last[arcs.heads[arc]] = <vertex_t>v
    return result
