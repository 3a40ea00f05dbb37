"""The subproblems of a recursion level, side by side in one graph.

Subproblem p has the vertices `starts[p]` to `starts[p + 1]`. Threads draw chunks of vertices,
so a few huge subproblems are shared out as evenly as many small ones.

All of it is linear work, and no result depends on the number of threads.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ..buffers import empty, zeros
from ..csr import add_up

from ..base cimport (
    bytes_of, draw, ids_of, offsets_of, prefetch, share, thread_number, vertex_t,
)
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport AHEAD, look_ahead
from ..run cimport Run

cdef enum:
    # Chunks for each thread: enough that the hubs of a shortcut graph leave none of them waiting.
    CHUNKS = 16
    # Each thread of a split keeps an id per vertex, and memory is the limit long before this.
    MOST_THREADS = 16


cdef struct Chunk:
    const int64_t* starts
    int64_t first, last  # vertices
    int64_t part  # the subproblem of the first


cdef Chunk _chunk(const int64_t* starts, int64_t count, int which, int chunks) noexcept nogil:
    cdef int64_t first = share(starts[count], which, chunks), low = 0, high = count, middle
    while low < high:
        middle = (low + high) // 2
        if starts[middle + 1] <= first:
            low = middle + 1
        else:
            high = middle
    return Chunk(starts, first, share(starts[count], which + 1, chunks), low)


cdef inline int64_t _first_whole(Chunk chunk) noexcept nogil:
    """For jobs that cannot cut a subproblem: it belongs to the chunk in which it starts."""
    return chunk.part + (chunk.starts[chunk.part] < chunk.first)


def shuffled(Run run, starts, uint64_t seed):
    """The vertices, with those of each subproblem in uniformly random order (Fisher and Yates)."""
    cdef int64_t count = len(starts) - 1
    order = empty(starts[count], "int32")
    cdef const int64_t* start = offsets_of(starts)
    cdef vertex_t* vertex = ids_of(order)
    cdef int team = run.team(len(order)), chunks = team * CHUNKS, which
    for which in prange(chunks, nogil=True, num_threads=team, schedule="dynamic"):
        _shuffle(_chunk(start, count, which, chunks), seed, vertex)
    return order


cdef void _shuffle(Chunk chunk, uint64_t seed, vertex_t* order) noexcept nogil:
    cdef int64_t part = _first_whole(chunk), start, v, other
    while chunk.starts[part] < chunk.last:
        start = chunk.starts[part]
        for v in range(start, chunk.starts[part + 1]):
            other = start + ((draw(seed, v) >> 32) * (v - start + 1) >> 32)
            order[v] = order[other]
            order[other] = <vertex_t>v
        part += 1


def deal(Run run, starts, order, ends):
    """Cut each subproblem's stretch of `order` into batches, which grow and then shrink in mirror.

    `ends` holds the running total of the growing sizes, up to half the largest subproblem.
    Row i of the result has batch i of every subproblem.
    """
    cdef int64_t count = len(starts) - 1, batches = 2 * len(ends)
    cdef const int64_t* start = offsets_of(starts)
    cdef int team = run.team(len(order) // 4), which
    sizes, dealt = zeros(team * batches, "int64"), empty(len(order), "int32")
    cdef Hands hands = Hands(offsets_of(ends), ids_of(order), NULL)
    cdef int64_t* cursor = offsets_of(sizes)
    for which in prange(team, nogil=True, num_threads=team):
        _deal(_chunk(start, count, which, team), hands, cursor + which * batches)
    offsets, hands.dealt = empty(batches + 1, "int64"), ids_of(dealt)
    cdef int64_t* offset = offsets_of(offsets)
    cdef int64_t batch, end = 0
    for batch in range(batches):  # each thread's count turns into where it writes
        offset[batch] = end
        for which in range(team):
            end += cursor[which * batches + batch]
            cursor[which * batches + batch] = end - cursor[which * batches + batch]
    offset[batches] = end
    for which in prange(team, nogil=True, num_threads=team):
        _deal(_chunk(start, count, which, team), hands, cursor + which * batches)
    return Csr(offsets, dealt)


cdef struct Hands:
    const int64_t* ends
    const vertex_t* order
    vertex_t* dealt  # NULL while the batches are only counted


cdef void _deal(Chunk chunk, Hands hands, int64_t* cursors) noexcept nogil:
    cdef int64_t part = _first_whole(chunk), start, end, half, k, i, low, high
    while chunk.starts[part] < chunk.last:
        start, end = chunk.starts[part], chunk.starts[part + 1]
        half, k = (end - start + 1) // 2, 1
        while hands.ends[k - 1] < half:
            k += 1
        for i in range(k):
            low, high = hands.ends[i - 1] if i else 0, min(hands.ends[i], half)
            _give(hands, start + low, start + high, cursors + i)
            _give(hands, max(end - high, start + half), end - low, cursors + 2 * k - 1 - i)
        part += 1


cdef inline void _give(Hands hands, int64_t first, int64_t last, int64_t* cursor) noexcept nogil:
    if hands.dealt != NULL:
        memcpy(hands.dealt + cursor[0], hands.order + first, (last - first) * sizeof(vertex_t))
    cursor[0] += last - first


def starts_of(Run run, Csr members, chosen):
    """Where the `chosen` rows would start if they stood side by side."""
    cdef const vertex_t* rows = ids_of(chosen)
    starts = zeros(len(chosen) + 1, "int64")
    cdef int64_t* start = offsets_of(starts)
    cdef int64_t i
    for i in range(len(chosen)):
        start[i + 1] = degree(members.arcs, rows[i])
    return add_up(run, starts)


cdef struct Names:
    vertex_t* new  # by old vertex: its copy in `part` plus one, or else a number outside that part
    int64_t part
    char padding[112]  # keeps two threads off one cache line


cdef class Split:
    """The vertices in the `chosen` rows of `members`, out of n, copied row by row to `starts`.

    A vertex may have copies in several subproblems, so each thread notes the new names for the one
    that it is in. `scratch` is any array of ids to work in, and is replaced if it is too short.
    """

    cdef Run run
    cdef readonly object copied  # by new vertex: the old one
    cdef readonly object scratch
    cdef object _starts, _new, _names
    cdef const int64_t* starts
    cdef Names* names  # by thread
    cdef int64_t count
    cdef int team, chunks

    def __init__(self, Run run, int64_t n, Csr members, chosen, starts, scratch):
        self.run, self._starts, self.starts = run, starts, offsets_of(starts)
        self.count, size = len(chosen), starts[len(chosen)]
        self.copied, self.scratch = empty(size, "int32"), scratch
        self.team = min(run.team(2 * size), MOST_THREADS)
        self.chunks = self.team * CHUNKS
        self._new = zeros(self.team * n, "int32")
        self._names = empty(self.team * sizeof(Names), "uint8")
        self.names = <Names*>bytes_of(self._names)
        cdef const vertex_t* rows = ids_of(chosen)
        cdef vertex_t* old = ids_of(self.copied)
        cdef int which
        for which in range(self.team):
            self.names[which].new, self.names[which].part = ids_of(self._new) + which * n, -1
        for which in prange(self.chunks, nogil=True, num_threads=self.team, schedule="dynamic"):
            _copy_vertices(self.chunk(which), members.arcs, rows, old)

    def induced(self, Csr graph):
        """The arcs of the old graph that stay within a subproblem, on the new vertices."""
        rooms, sizes = zeros(self.chunks + 1, "int64"), zeros(self.chunks + 1, "int64")
        offsets = empty(len(self.copied) + 1, "int64")
        offsets[0] = 0
        cdef const vertex_t* old = ids_of(self.copied)
        cdef int64_t* room = offsets_of(rooms)
        cdef int64_t* size = offsets_of(sizes)
        cdef int64_t* ends = offsets_of(offsets) + 1
        cdef int which
        for which in prange(self.chunks, nogil=True, num_threads=self.team, schedule="dynamic"):
            room[which + 1] = _count_arcs(self.chunk(which), graph.arcs, old)
        work = add_up(self.run, rooms)[self.chunks]
        if work > len(self.scratch):
            self.scratch = empty(work + work // 4, "int32")  # for the next levels too
        cdef vertex_t* scratch = ids_of(self.scratch)
        for which in prange(self.chunks, nogil=True, num_threads=self.team, schedule="dynamic"):
            size[which + 1] = _copy_arcs(
                self.chunk(which), graph.arcs, old, self.names + thread_number(), ends,
                scratch + room[which],
            )
        heads = empty(add_up(self.run, sizes)[self.chunks], "int32")
        cdef vertex_t* head = ids_of(heads)
        for which in prange(self.chunks, nogil=True, num_threads=self.team, schedule="static"):
            _move_rows(self.chunk(which), scratch + room[which], ends, head, size[which])
        self.run.work += work
        return Csr(offsets, heads)

    cdef Chunk chunk(self, int which) noexcept nogil:
        return _chunk(self.starts, self.count, which, self.chunks)


cdef void _copy_vertices(
    Chunk chunk, Arcs members, const vertex_t* rows, vertex_t* old
) noexcept nogil:
    cdef int64_t v, part = chunk.part
    for v in range(chunk.first, chunk.last):
        while chunk.starts[part + 1] <= v:
            part += 1
        old[v] = members.heads[members.offsets[rows[part]] + v - chunk.starts[part]]


cdef int64_t _count_arcs(Chunk chunk, Arcs graph, const vertex_t* old) noexcept nogil:
    cdef int64_t v, count = 0
    for v in range(chunk.first, chunk.last):
        count += degree(graph, old[v])
    return count


cdef int64_t _copy_arcs(
    Chunk chunk, Arcs graph, const vertex_t* old, Names* names, int64_t* ends, vertex_t* heads
) noexcept nogil:
    """Write the chunk's rows and where each ends, counting from 0. Returns their total length."""
    cdef const vertex_t* new = names.new
    cdef int64_t tail = chunk.first, arc, part = chunk.part, size = 0, start, end
    cdef vertex_t head
    while tail < chunk.last:
        start, end = chunk.starts[part], chunk.starts[part + 1]
        if names.part != part:
            names.part = part
            _name(names.new, old, start, end)
        while tail < min(end, chunk.last):
            look_ahead(graph, old, tail, chunk.last)
            for arc in range(graph.offsets[old[tail]], graph.offsets[old[tail] + 1]):
                head = new[graph.heads[arc]] - 1
                heads[size] = head
                size += <uint32_t>(head - start) < <uint32_t>(end - start)
            ends[tail] = size
            tail += 1
        part += 1
    return size


cdef inline void _name(
    vertex_t* new, const vertex_t* old, int64_t start, int64_t end
) noexcept nogil:
    cdef int64_t v
    for v in range(start, end):
        if v + 2 * AHEAD < end:
            prefetch(new + old[v + 2 * AHEAD])
        new[old[v]] = <vertex_t>(v + 1)


cdef void _move_rows(
    Chunk chunk, const vertex_t* rows, int64_t* ends, vertex_t* heads, int64_t start
) noexcept nogil:
    cdef int64_t v
    if chunk.first < chunk.last:
        memcpy(heads + start, rows, ends[chunk.last - 1] * sizeof(vertex_t))
    for v in range(chunk.first, chunk.last):
        ends[v] += start
