"""Turn forward every backward arc that closes no cycle with the forward ones.

For the arc u → v, one search runs on from v and one back from u, over forward arcs between the two,
and the one that has done less goes next. If they meet, the arc closes a cycle. If one runs dry, all
that it found moves past the other end, which keeps the forward arcs forward. So a cycle that is
found stays, and threads can look for those of a batch at once; the other arcs then go one by one.

Work O(n + m) for each arc at worst, and far less where cycles are short. Workspace: 9 bytes per
vertex and thread.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..base cimport address, bytes_of, ids_of, prefetch, thread_number, vertex_t
from ..csr cimport degree
from ..frontier cimport fetch_offsets
from .order cimport Keyed, Order, sort_by_key
from ..run cimport Run
from ..search.traversal cimport Queue, dequeue
from .weighted cimport Adjacency, Weighted, weight

cdef enum:
    BATCH = 256  # arcs that threads share: enough to pay for waking them, and quick to interrupt
    AHEAD_OF_HEAD = 1  # marks
    BEHIND_TAIL = 2


cdef struct Searches:  # one thread's
    Adjacency out, into
    const uint64_t* keys
    uint8_t* marks
    Queue forward, backward
    int64_t work
    char padding[128]


def put_back(Run run, Weighted graph, Order order, tails, heads, int64_t budget, floors=None):
    """Try these arcs in turn, until the work passes the budget. Returns how many were tried.

    Given floors, each arc may turn backward those that are lighter than its floor.
    """
    cdef int64_t n = graph.forward.n, count = len(tails), first, last = 0, i, work = 0
    cdef int parts = run.team(graph.forward.m) if floors is None else 1, part
    marks, queues = np.zeros((parts, n), np.uint8), np.empty((parts, 2, n), np.int32)
    space = np.zeros(parts * sizeof(Searches), np.uint8)
    moved = np.empty(n * sizeof(Keyed), np.uint8)
    cdef Searches* each = <Searches*>address(space, 1)
    for part in range(parts):
        each[part].out, each[part].into, each[part].keys = graph.out, graph.into, order.key
        each[part].marks = bytes_of(marks[part])
        each[part].forward.order = ids_of(queues[part, 0])
        each[part].backward.order = ids_of(queues[part, 1])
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
                        _make_way(each, order, tail[i], head[i], items)
            work = 0
            for part in range(parts):
                work += each[part].work
            run.poll()
    run.work += work
    return last


cdef bint _is_settled(
    Searches* searches, vertex_t tail, vertex_t head, double floor
) noexcept nogil:
    """Whether the arc leads forward or closes a cycle. If not, one of the queues has run dry."""
    cdef uint64_t low = searches.keys[head], high = searches.keys[tail]
    if high < low:
        return True
    cdef Queue forward = Queue(searches.forward.order, 0, 1)
    cdef Queue backward = Queue(searches.backward.order, 0, 1)
    cdef uint8_t* marks = searches.marks
    forward.order[0], backward.order[0] = head, tail
    marks[head], marks[tail] = AHEAD_OF_HEAD, BEHIND_TAIL
    cdef int64_t ahead = 0, behind = 0, out, into, place
    cdef bint met = False
    while not met and forward.expanded < forward.size and backward.expanded < backward.size:
        out = ahead + degree(searches.out.arcs, forward.order[forward.expanded])
        into = behind + degree(searches.into.arcs, backward.order[backward.expanded])
        if out <= into:
            ahead = out
            met = _expand(searches.out, searches.keys, marks, &forward, high, floor, True)
        else:
            behind = into
            met = _expand(searches.into, searches.keys, marks, &backward, low, floor, False)
    for place in range(forward.size):
        marks[forward.order[place]] = 0
    for place in range(backward.size):
        marks[backward.order[place]] = 0
    searches.forward, searches.backward = forward, backward
    searches.work += ahead + behind
    return met


cdef inline bint _expand(
    Adjacency side, const uint64_t* keys, uint8_t* marks, Queue* queue, uint64_t far, double floor,
    const bint onward,
) noexcept nogil:
    """Expand one vertex, up to the key `far`. Returns whether it met the other search."""
    if queue.expanded + 4 < queue.size:
        prefetch(side.arcs.heads + side.arcs.offsets[queue.order[queue.expanded + 4]])
    cdef vertex_t v = dequeue(queue), other
    cdef uint64_t low = keys[v] if onward else far, high = far if onward else keys[v]
    cdef uint8_t mark = AHEAD_OF_HEAD if onward else BEHIND_TAIL
    cdef int64_t arc
    for arc in range(side.arcs.offsets[v], side.arcs.offsets[v + 1]):
        other = side.arcs.heads[arc]
        if not low <= keys[other] <= high or marks[other] == mark or weight(side, arc) < floor:
            continue
        if marks[other]:
            return True
        marks[other] = mark
        fetch_offsets(side.arcs, other)
        queue.order[queue.size] = other
        queue.size += 1
    return False


cdef void _make_way(
    const Searches* searches, Order order, vertex_t tail, vertex_t head, Keyed* items
) noexcept nogil:
    cdef bint onward = searches.forward.expanded == searches.forward.size
    cdef Queue found = searches.forward if onward else searches.backward
    cdef int64_t place
    for place in range(found.size):
        items[place] = Keyed(order.key[found.order[place]], found.order[place], 0)
    sort_by_key(items, found.size)
    order.move(items, found.size, tail if onward else head, onward)
