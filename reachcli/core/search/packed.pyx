"""A copy of a deep graph in which a search streams through memory.

One search on scattered ids waits for three cache misses at every step. Many searches at once
overlap their misses: each thread keeps one queue for all of its searches, and starts another
whenever that runs short. A search gives each vertex it finds a record beside its last one. The
record holds the vertex's row, with the positions of other records for heads. A search claims a
vertex by writing that position into its slot (see `slots.pxd`).

Threads race for vertices, so places differ from run to run. Rows keep their order, though, and a
search of the copy gives exactly the answer that it would give on the graph.

Work O(n + m), no barriers. The copy takes 12 bytes per vertex and 4 per arc, and the slots 8.
"""

from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, int64_t, uint8_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memmove

from ..buffers import empty, zeros

from ..base cimport (
    bytes_of, draw, fetch_add64, high_half, ids_of, load64, low_half, pack, prefetch, vertex_t,
    words_of,
)
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport Bag, Bags, put
from ..run cimport POLL_WORK, Run
from .slots cimport degree_in, fetch_row, is_claimed, replace_slot, row_in, slot_of

# Below this many vertices a graph lives in the cache, whatever its ids.
CACHED_VERTICES = 1 << 17

cdef extern from "shim.h" nogil:
    void lock "reach_lock"(int* flag)
    void unlock "reach_unlock"(int* flag)

cdef enum:
    SAMPLES = 1024
    NEAR = 64  # an id this close to one just used is on a cached or prefetched line
    BATCH = 64  # vertices expanded together, and so the shortest queue: enough to hide a miss
    PENDING = 256  # arcs whose heads are fetched together
    LANES = 256  # searches with space of their own; later ones share, harmlessly
    CHUNK = 1024  # cells that a lane takes at once: a page
    LARGE = CHUNK // 16  # a longer record goes outside the lanes, which bounds their waste
    SEEDS = 4096  # ids that a thread takes at once to start searches from
    MOST_THREADS = 64  # memory bandwidth runs out before this


def worth_packing(Csr graph):
    """Whether a graph can be packed, and its arcs lead far from all that a search has at hand."""
    if graph.n < CACHED_VERTICES or _capacity(graph, MOST_THREADS) > INT32_MAX:
        return False
    cdef Arcs arcs = graph.arcs
    cdef int64_t sample, arc, before, rows = 0, far = 0
    cdef vertex_t v, head
    cdef bint near
    for sample in range(SAMPLES):
        v = draw(0, 2 * sample) % arcs.n
        if degree(arcs, v) == 0:
            continue
        arc = arcs.offsets[v] + draw(0, 2 * sample + 1) % degree(arcs, v)
        head = arcs.heads[arc]
        near = llabs(head - v) < NEAR
        for before in range(max(0, arc - 16), arc):
            near |= llabs(head - arcs.heads[before]) < NEAR
        rows += 1
        far += not near
    return 2 * far > rows


cdef int64_t _capacity(Csr graph, int threads) noexcept:
    return (HEADER * graph.n + graph.m) * CHUNK // (CHUNK - LARGE) + (threads * LANES + 1) * CHUNK


cdef struct Shared:
    Arcs graph
    vertex_t* cells
    uint64_t* slots
    char padding[128]
    int64_t next_seed, next_cell
    int busy


cdef struct Lane:
    vertex_t free, end


cdef struct Pending:
    vertex_t head, cell
    uint8_t lane


cdef struct Crawler:  # one thread's searches
    Bag* queue  # two items a vertex: what its slot held, then its place and lane
    int64_t front, seed, last_seed
    uint8_t next_lane
    Lane lanes[LANES]
    Pending pending[PENDING]


cdef class Packed:
    """The record of vertex v starts at `cells[places[v]]`."""

    def __init__(self, Run run, Csr graph):
        cdef int parts = min(run.team(graph.n), MOST_THREADS), part, unfinished = 1
        self.cells = empty(_capacity(graph, parts), "int32")
        self.cell = ids_of(self.cells)
        slots = empty(graph.n, "uint64")
        cdef Shared shared
        shared.graph, shared.cells, shared.slots = graph.arcs, self.cell, words_of(slots)
        cdef int64_t n = graph.n, v
        for v in prange(n, nogil=True, num_threads=parts, schedule="static"):
            shared.slots[v] = slot_of(graph.arcs, v)
        shared.next_seed, shared.next_cell, shared.busy = 0, CHUNK, 0
        cdef Bags queues = Bags(parts)
        space = zeros(parts * sizeof(Crawler), "uint8")
        cdef Crawler* crawlers = <Crawler*>bytes_of(space)
        for part in range(parts):
            crawlers[part].queue = &queues.each[part]
        with nogil:
            while unfinished:
                unfinished = 0
                for part in prange(parts, num_threads=parts):
                    unfinished += _crawl(&shared, crawlers + part)
                queues.total()
                run.poll()
        self.places = empty(n, "int32")
        cdef vertex_t* places = ids_of(self.places)
        for v in prange(n, nogil=True, num_threads=parts, schedule="static"):
            places[v] = low_half(shared.slots[v])


cdef bint _crawl(Shared* shared, Crawler* crawler) noexcept nogil:
    """Expand some batches. Returns whether there may be more."""
    cdef Bag* queue = crawler.queue
    for _ in range(POLL_WORK // BATCH):
        _start_searches(shared, crawler)
        if crawler.front == queue.size or queue.failed:
            return False
        _expand(shared, crawler, min(queue.size, crawler.front + 2 * BATCH))
        if 2 * crawler.front > queue.size:
            queue.size -= crawler.front
            memmove(queue.items, queue.items + crawler.front, queue.size * sizeof(uint64_t))
            crawler.front = 0
    return True


cdef inline void _start_searches(Shared* shared, Crawler* crawler) noexcept nogil:
    cdef uint64_t slot
    while crawler.queue.size - crawler.front < 2 * BATCH and crawler.seed <= shared.graph.n:
        if crawler.seed == crawler.last_seed:
            crawler.seed = fetch_add64(&shared.next_seed, SEEDS)
            crawler.last_seed = min(crawler.seed + SEEDS, shared.graph.n)
            if crawler.seed >= shared.graph.n:
                crawler.seed = shared.graph.n + 1
                return
        slot = load64(shared.slots + crawler.seed)
        if not is_claimed(slot):
            crawler.next_lane += 1
            _claim(shared, crawler, crawler.seed, slot, crawler.next_lane)
        crawler.seed += 1


cdef inline void _expand(Shared* shared, Crawler* crawler, int64_t stop) noexcept nogil:
    """Fill in the records at the front of the queue. Each loop fetches what the next one needs."""
    cdef int64_t i, k, count = 0
    cdef uint64_t slot, record
    cdef vertex_t[2] pair
    cdef const vertex_t* row
    for i in range(crawler.front, stop, 2):
        fetch_row(shared.graph, crawler.queue.items[i])
    for i in range(crawler.front, stop, 2):
        slot, record = crawler.queue.items[i], crawler.queue.items[i + 1]
        row = row_in(shared.graph, slot, pair)
        for k in range(degree_in(slot)):
            prefetch(shared.slots + row[k])
            crawler.pending[count] = Pending(
                row[k], high_half(record) + HEADER + k, <uint8_t>record
            )
            count += 1
            if count == PENDING:
                _resolve(shared, crawler, count)
                count = 0
    _resolve(shared, crawler, count)
    crawler.front = stop


cdef inline void _resolve(Shared* shared, Crawler* crawler, int64_t count) noexcept nogil:
    cdef int64_t i
    cdef Pending arc
    cdef uint64_t slot
    for i in range(count):
        arc = crawler.pending[i]
        slot = load64(shared.slots + arc.head)
        if not is_claimed(slot):
            slot = _claim(shared, crawler, arc.head, slot, arc.lane)
        shared.cells[arc.cell] = low_half(slot)


cdef inline vertex_t _claim(
    Shared* shared, Crawler* crawler, vertex_t v, uint64_t slot, uint8_t lane
) noexcept nogil:
    """Give v a record and queue it, unless another thread was first. Returns its place."""
    cdef vertex_t size = HEADER + degree_in(slot), place = 0
    cdef Lane* space = &crawler.lanes[lane]
    cdef bint won
    if size > LARGE:
        lock(&shared.busy)  # a loser must not take space, as it could not give it back
        won = load64(shared.slots + v) == slot
        if won:
            place = fetch_add64(&shared.next_cell, size)
            replace_slot(shared.slots + v, slot, place)
        unlock(&shared.busy)
    else:
        if space.free + size > space.end:
            space.free = fetch_add64(&shared.next_cell, CHUNK)
            space.end = space.free + CHUNK
        place = space.free
        won = replace_slot(shared.slots + v, slot, place)
        space.free += size if won else 0
    if not won:
        return low_half(load64(shared.slots + v))
    shared.cells[place], shared.cells[place + 1] = ~v, place + size
    prefetch(shared.cells + place + 24)  # the lane's next line: an atomic waits for all stores
    put(crawler.queue, slot)
    put(crawler.queue, pack(place, lane))
    return place
