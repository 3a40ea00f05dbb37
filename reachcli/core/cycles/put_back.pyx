"""Turn forward every backward arc that closes no cycle with the forward ones.

For the arc u → v, one search runs on from v and one back from u, over forward arcs between the two.
Each takes its vertices in order, towards the other, and the one that has done less goes next. If
they meet, the arc closes a cycle. Once they have passed each other it closes none, and what they
expanded changes places, which keeps the forward arcs forward. That is the ordered two-way search
of Haeupler, Kavitha, Mathew, Sen and Tarjan.

A cycle that is found stays, so threads can look for those of a batch at once. The other arcs then
go one by one.

Work O(m log n) for each arc at worst, and far less where cycles are short. Workspace: 41 bytes per
vertex and thread, as far as the searches go.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport UINT64_MAX, int64_t, uint8_t, uint64_t

from ..buffers import room_for

from ..base cimport address, bytes_of, ids_of, prefetch, thread_number, vertex_t
from ..csr cimport degree
from ..frontier cimport fetch_offsets
from .order cimport Keyed, Order
from ..run cimport Run
from .weighted cimport Adjacency, Weighted, weight

cdef enum:
    BATCH = 256  # arcs that threads share: enough to pay for waking them, and quick to interrupt
    AHEAD_OF_HEAD = 1  # marks
    BEHIND_TAIL = 2


cdef struct Waiting:
    uint64_t rank  # the vertex's key, complemented going backward, so that both take the least
    vertex_t vertex


cdef struct Half:  # the search from one end
    Adjacency side
    uint8_t mark
    uint64_t flip  # turns a key into a rank
    Waiting* heap
    vertex_t* expanded
    int64_t waiting, count, work


cdef struct Searches:  # one thread's
    Half forward, backward
    const uint64_t* keys
    uint8_t* marks
    int64_t work
    char padding[128]


def put_back(Run run, Weighted graph, Order order, tails, heads, int64_t budget, floors=None):
    """Try these arcs in turn, until the work passes the budget. Returns how many were tried.

    Given floors, each arc may turn backward those that are lighter than its floor.
    """
    cdef int64_t n = graph.forward.n, count = len(tails), first, last = 0, i, work = 0
    cdef int parts = run.team(graph.forward.m) if floors is None else 1, part
    marks, queues = np.zeros((parts, n), np.uint8), np.empty((parts, 2, n), np.int32)
    heaps = room_for(2 * parts * n * sizeof(Waiting), "uint8")
    space = np.zeros(parts * sizeof(Searches), np.uint8)
    moved = np.empty(n * sizeof(Keyed), np.uint8)
    cdef Searches* each = <Searches*>address(space, 1)
    cdef Waiting* heap
    for part in range(parts):
        each[part].keys, each[part].marks = order.key, bytes_of(marks[part])
        heap = <Waiting*>bytes_of(heaps) + 2 * part * n
        each[part].forward = Half(
            graph.out, AHEAD_OF_HEAD, 0, heap, ids_of(queues[part, 0]), 0, 0, 0
        )
        each[part].backward = Half(
            graph.into, BEHIND_TAIL, UINT64_MAX, heap + n, ids_of(queues[part, 1]), 0, 0, 0
        )
    cdef const vertex_t* tail = ids_of(tails)
    cdef const vertex_t* head = ids_of(heads)
    cdef const double* floor = NULL if floors is None else <double*>address(floors, 8)
    cdef Keyed* items = <Keyed*>address(moved, 1)
    cdef uint8_t settled[BATCH]
    with nogil:
        while last < count and work <= budget:
            first, last = last, min(last + BATCH, count)
            if parts > 1:
                for i in prange(first, last, num_threads=parts, schedule="dynamic", chunksize=4):
                    settled[i - first] = _is_settled(each + thread_number(), tail[i], head[i], 0)
            for i in range(first, last):
                if parts == 1 or not settled[i - first]:
                    if not _is_settled(each, tail[i], head[i], floor[i] if floor else 0):
                        _make_way(each, order, tail[i], items)
            work = 0
            for part in range(parts):
                work += each[part].work
            run.poll()
    run.work += work
    return last


cdef bint _is_settled(
    Searches* searches, vertex_t tail, vertex_t head, double floor
) noexcept nogil:
    """Whether the arc leads forward or closes a cycle. If not, the halves hold what they found."""
    cdef uint64_t low = searches.keys[head], high = searches.keys[tail]
    if high < low:
        return True
    cdef Half* forward = &searches.forward
    cdef Half* backward = &searches.backward
    cdef bint met = False
    _start(searches, forward, head)
    _start(searches, backward, tail)
    while not met and forward.waiting and backward.waiting:
        low, high = forward.heap[0].rank, ~backward.heap[0].rank
        if low > high:
            break
        if _work_after_next(forward) <= _work_after_next(backward):
            met = _expand(searches, forward, searches.keys[tail], floor)
        else:
            met = _expand(searches, backward, ~searches.keys[head], floor)
    _unmark(searches, forward)
    _unmark(searches, backward)
    searches.work += forward.work + backward.work
    return met


cdef inline void _start(Searches* searches, Half* half, vertex_t v) noexcept nogil:
    half.heap[0] = Waiting(searches.keys[v] ^ half.flip, v)
    half.waiting, half.count, half.work = 1, 0, 0
    searches.marks[v] = half.mark


cdef inline void _unmark(Searches* searches, const Half* half) noexcept nogil:
    cdef int64_t i
    for i in range(half.count):
        searches.marks[half.expanded[i]] = 0
    for i in range(half.waiting):
        searches.marks[half.heap[i].vertex] = 0


cdef inline int64_t _work_after_next(const Half* half) noexcept nogil:
    return half.work + degree(half.side.arcs, half.heap[0].vertex)


cdef inline bint _expand(Searches* searches, Half* half, uint64_t far, double floor) noexcept nogil:
    """Expand the next vertex, up to the rank `far`. Returns whether it met the other search."""
    cdef Adjacency side = half.side
    cdef uint64_t near = half.heap[0].rank, rank
    cdef vertex_t v = _take(half), other
    cdef int64_t arc
    half.expanded[half.count] = v
    half.count += 1
    half.work += degree(side.arcs, v)
    for arc in range(side.arcs.offsets[v], side.arcs.offsets[v + 1]):
        prefetch(searches.keys + side.arcs.heads[arc])
        prefetch(searches.marks + side.arcs.heads[arc])
    if half.waiting:
        prefetch(side.arcs.heads + side.arcs.offsets[half.heap[0].vertex])
    for arc in range(side.arcs.offsets[v], side.arcs.offsets[v + 1]):
        other = side.arcs.heads[arc]
        rank = searches.keys[other] ^ half.flip
        if not near < rank <= far or searches.marks[other] == half.mark:
            continue
        if weight(side, arc) < floor:
            continue
        if searches.marks[other]:
            return True
        searches.marks[other] = half.mark
        fetch_offsets(side.arcs, other)
        _rise(half.heap, half.waiting, Waiting(rank, other))
        half.waiting += 1
    return False


cdef inline vertex_t _take(Half* half) noexcept nogil:
    """The hole at the top sinks to a leaf, which needs no branch, and the last item fills it."""
    cdef Waiting* heap = half.heap
    cdef vertex_t v = heap[0].vertex
    cdef int64_t hole = 0, child = 1, last = half.waiting - 1
    while child < last:
        child += heap[child + 1].rank < heap[child].rank
        heap[hole] = heap[child]
        hole, child = child, 2 * child + 1
    if hole < last:
        _rise(heap, hole, heap[last])
    half.waiting = last
    return v


cdef inline void _rise(Waiting* heap, int64_t hole, Waiting item) noexcept nogil:
    while hole and heap[(hole - 1) >> 1].rank > item.rank:
        heap[hole] = heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    heap[hole] = item


cdef void _make_way(
    const Searches* searches, Order order, vertex_t tail, Keyed* items
) noexcept nogil:
    """Gather what the searches expanded before the first vertex that still waits going forward.

    Those that reach the tail come first, but for any that lie before that vertex anyway. If none
    waits, all that the head reaches moves behind the tail.
    """
    cdef const Half* forward = &searches.forward
    cdef const Half* backward = &searches.backward
    cdef vertex_t anchor = forward.heap[0].vertex if forward.waiting else tail
    cdef int64_t i, count = 0
    for i in range(backward.count - 1, -1, -1):
        items[count].vertex = backward.expanded[i]
        count += order.key[backward.expanded[i]] > order.key[anchor]
    for i in range(forward.count):
        items[count + i].vertex = forward.expanded[i]
    order.move(items, count + forward.count, anchor, not forward.waiting)
