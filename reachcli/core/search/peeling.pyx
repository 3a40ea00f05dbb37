"""Peel a wide graph from its sources, level by level, as far as no cycle is in the way (Kahn).

Each peeled vertex is a component of its own, and they come in topological order. Unlike a
depth-first search, this knows many vertices ahead, so it can fetch their rows on several threads.

Work O(n + m), one round per level. Workspace: a byte per vertex and thread.
"""

cimport cython
from cython.parallel cimport prange
from libc.stdint cimport UINT8_MAX, int64_t, uint8_t

from .. import csr
from ..buffers import empty, zeros
from ..vectors import ids_where

from ..base cimport bytes_of, draw, fetch_add32, ids_of, share, unlikely, vertex_t
from ..csr cimport Arcs, Csr
from ..run cimport POLL_WORK, Run
from .read_ahead cimport Feed, assist, close_feed, expand_batches, open_feed, readers_for
from .traversal cimport Queue

cdef enum:
    # The look for a cycle follows this many arcs from each of this many places: about 1 ms.
    PROBE_ARCS = 512
    PROBES = 8
    MOST_COUNTERS = 8  # threads that count arcs; more would cost more to add up than they save


def shows_cycle(Csr graph):
    """Whether some short depth-first searches meet a cycle or a loop."""
    cdef vertex_t[PROBE_ARCS + 1] path
    cdef int64_t[PROBE_ARCS + 1] next_arc
    cdef Arcs arcs = graph.arcs
    cdef int probe, depth, i
    cdef bint closed = False
    for probe in range(PROBES):
        depth, path[0] = 0, arcs.heads[draw(0, probe) % graph.m]
        next_arc[0] = arcs.offsets[path[0]]
        for _ in range(PROBE_ARCS):
            while depth >= 0 and next_arc[depth] == arcs.offsets[path[depth] + 1]:
                depth -= 1
            if depth < 0:
                break
            path[depth + 1] = arcs.heads[next_arc[depth]]
            next_arc[depth] += 1
            depth += 1
            next_arc[depth] = arcs.offsets[path[depth]]
            for i in range(depth):
                closed |= path[i] == path[depth]
            if closed:
                return True
    return False


cdef struct Waits:  # the arcs into each vertex whose tails are still there
    uint8_t* few  # UINT8_MAX where `many` has the count
    vertex_t* many


@cython.final
cdef class Peeling:
    """A peeling that `advance` carries on. The graph must have under 2^31 arcs."""

    cdef Run run
    cdef Csr graph
    cdef object _order, _few, _many, _feed
    cdef Queue queue
    cdef Waits waits
    cdef readonly int64_t depth

    def __init__(self, Run run, Csr graph):
        cdef int64_t n = graph.n, m = graph.m, v, size = 0
        cdef int parts = min(run.team(m), MOST_COUNTERS), part
        self.run, self.graph = run, graph
        self._order, self._many = empty(n + 1, "int32"), zeros(n, "int32")
        self._few, self._feed = zeros(parts * n, "uint8"), empty(sizeof(Feed), "uint8")
        cdef Waits waits = Waits(bytes_of(self._few), ids_of(self._many))
        cdef vertex_t* order = ids_of(self._order)
        for part in prange(parts, nogil=True, num_threads=parts):
            _count(
                graph.arcs.heads, share(m, part, parts), share(m, part + 1, parts),
                waits.few + part * n, waits.many,
            )
        for part in prange(parts, nogil=True, num_threads=parts):
            _add_up(waits, n, parts, share(n, part, parts), share(n, part + 1, parts))
        with nogil:
            for v in range(n):
                order[size] = <vertex_t>v
                size += waits.few[v] == 0
        self.waits, self.queue = waits, Queue(order, 0, size)
        run.work += m

    @property
    def finished(self):
        return self.queue.expanded == self.queue.size

    @property
    def order(self):
        """The vertices that no arc leads to any longer."""
        return self._order[:self.queue.size]

    def rest(self):
        """All other vertices."""
        return ids_where(self._few[:self.graph.n])

    def places(self):
        """The place of each vertex in `order`, once all are there. It uses the peeling up."""
        return csr.scatter(self.run, self._many, self.order)

    def advance(self, int64_t levels):
        """Peel this many more levels, or all that there are. Returns self."""
        cdef Feed* feed = <Feed*>bytes_of(self._feed)
        cdef int64_t last = self.depth + levels
        cdef int readers, reader
        with nogil:
            while self.depth < last and self.queue.expanded < self.queue.size:
                readers = readers_for(self.run, &self.queue, 1)
                open_feed(feed, self.graph.arcs, &self.queue, readers, False)
                for reader in prange(readers, num_threads=readers, schedule="static"):
                    if reader:
                        assist(feed, reader)
                    else:
                        self._lead(feed, last)
                self.run.poll()
        return self

    cdef void _lead(self, Feed* feed, int64_t last) noexcept nogil:
        """Go on until it is time to poll, or to change the number of readers."""
        cdef int64_t work = 0
        while self.depth < last and self.queue.expanded < self.queue.size and work < POLL_WORK:
            if readers_for(self.run, &self.queue, feed.readers) != feed.readers:
                break
            work += expand_batches(feed, &self.queue, _release, &self.waits)
            self.depth += 1
        self.run.work += work
        close_feed(feed)


cdef void _count(
    const vertex_t* heads, int64_t first, int64_t last, uint8_t* counts, vertex_t* carried
) noexcept nogil:
    cdef int64_t arc
    cdef vertex_t head
    for arc in range(first, last):
        head = heads[arc]
        counts[head] += 1
        if unlikely(counts[head] == 0):
            fetch_add32(carried + head, UINT8_MAX + 1)


cdef void _add_up(Waits waits, int64_t n, int parts, int64_t first, int64_t last) noexcept nogil:
    cdef int64_t v
    cdef int part
    for part in range(parts):
        for v in range(first, last):
            waits.many[v] += waits.few[part * n + v]
    for v in range(first, last):
        waits.few[v] = min(waits.many[v], UINT8_MAX)


cdef inline int64_t _release(
    void* state, vertex_t* order, int64_t size, const vertex_t* _tails, int _step,
    const vertex_t* heads, int64_t count,
) noexcept nogil:
    cdef Waits waits = (<Waits*>state)[0]
    cdef int64_t i
    cdef vertex_t head, left
    for i in range(count):
        head = heads[i]
        left = waits.few[head] - 1
        if unlikely(left == UINT8_MAX - 1):
            waits.many[head] -= 1
            left = min(waits.many[head], UINT8_MAX)
        waits.few[head], order[size] = left, head
        size += left == 0
    return size
