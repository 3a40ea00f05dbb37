"""The length of the longest path into each vertex, with each strong component as one vertex.

Kahn's algorithm peels a wide DAG level by level, which gives an order and the levels at once. For
all else, one pass follows a given order: forward it pushes each component's end to its heads, and
backward it pulls theirs, so that neither needs the reverse graph or the DAG of the components.

Work O(n + m), serial. Workspace: an id for each vertex.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from ..buffers import empty, zeros

from ..base cimport address, ids_of, prefetch, vertex_t
from ..csr cimport Arcs, Csr
from ..run cimport POLL_STEPS, Run
from .ordered cimport (
    Numbers, Order, duration, fetch_ahead, first_place, numbers_of, order_of, weight,
)
from .traversal cimport Queue, dequeue, expand

cdef enum:
    # Counting is a scattered store for each arc, and stores overlap their misses only by prefetch.
    FAR_AHEAD = 32

ctypedef fused length_t:
    int32_t
    double


cdef struct Peeling:
    vertex_t* waits  # the arcs into a vertex that are left, and once none is, its level
    vertex_t level


cdef inline bint _is_ready(
    void* state, int64_t _place, vertex_t _tail, vertex_t head
) noexcept nogil:
    cdef Peeling* peeling = <Peeling*>state
    peeling.waits[head] -= 1
    if peeling.waits[head]:
        return False
    peeling.waits[head] = peeling.level
    return True


def peel(Run run, Csr graph, int64_t stride, int64_t least):
    """(the vertices by level, the level of each), or None if there is a cycle or a loop.

    It also gives up if `stride` levels in a row hold fewer than `least` vertices.
    """
    if graph.m >> 31:  # an in-degree might not fit
        return None
    order, levels = empty(graph.n, "int32"), zeros(graph.n, "int32")
    cdef Arcs arcs = graph.arcs
    cdef Peeling peeling = Peeling(ids_of(levels), 0)
    cdef Queue queue = Queue(ids_of(order), 0, 0)
    cdef int64_t end, work = 0, stride_start = 0
    cdef vertex_t v
    with nogil:
        _count_arcs_in(run, arcs, peeling.waits)
        for v in range(arcs.n):
            queue.order[queue.size] = v
            queue.size += peeling.waits[v] == 0
        while queue.expanded < queue.size:
            peeling.level += 1
            end = queue.size
            while queue.expanded < end:
                fetch_ahead(
                    arcs, queue.order + queue.expanded, 1, queue.size - queue.expanded - 1,
                    Numbers(NULL, NULL), peeling.waits, sizeof(vertex_t),
                )
                work += expand(arcs, &queue, dequeue(&queue), _is_ready, &peeling)
                if queue.expanded % POLL_STEPS == 0:
                    run.poll()
            if peeling.level % stride == 0:
                if end - stride_start < least and 4 * end < 3 * <int64_t>arcs.n:
                    break
                stride_start = end
    run.work += graph.m + work
    return (order, levels) if queue.expanded == graph.n else None


cdef int _count_arcs_in(Run run, Arcs graph, vertex_t* counts) except -1 nogil:
    cdef int64_t arc, m = graph.offsets[graph.n]
    for arc in range(m):
        if arc + FAR_AHEAD < m:
            prefetch(counts + graph.heads[arc + FAR_AHEAD])
        counts[graph.heads[arc]] += 1
        if arc % (16 * POLL_STEPS) == 0:
            run.poll()
    return 0


def hops_before(Run run, Csr graph, vertices, offsets, bint reverse):
    """The most arcs on a path into each vertex, or with `reverse` out of it."""
    result = zeros(graph.n, "int32")
    cdef Order order = order_of(vertices, offsets)
    cdef int32_t* levels = ids_of(result)
    with nogil:
        if reverse:
            _pull(run, graph.arcs, order, Numbers(NULL, NULL), levels, levels)
        else:
            _push(run, graph.arcs, order, Numbers(NULL, NULL), levels)
    return result


def earliest_starts(Run run, Csr graph, vertices, offsets, bint reverse, weights, durations):
    """The same by weight. A component lasts as long as all its members, and its arcs are free."""
    result = zeros(graph.n, "float64")
    finishes = empty(graph.n, "float64") if reverse and durations is not None else result
    cdef Order order = order_of(vertices, offsets)
    cdef Numbers numbers = numbers_of(weights, durations)
    cdef double* starts = <double*>address(result, 8)
    cdef double* ends = <double*>address(finishes, 8)
    with nogil:
        if reverse:
            _pull(run, graph.arcs, order, numbers, starts, ends)
        else:
            _push(run, graph.arcs, order, numbers, starts)
    return result


cdef inline length_t _after(length_t end, Numbers numbers, int64_t arc) noexcept nogil:
    if length_t is double:
        return end + weight(numbers, arc)
    else:
        return end + 1


cdef inline int _push(
    Run run, Arcs graph, Order order, Numbers numbers, length_t* starts
) except -1 nogil:
    cdef int64_t component, first, last, place, arc
    cdef length_t start, end
    cdef vertex_t v
    for component in range(order.count):
        first, last = first_place(order, component), first_place(order, component + 1)
        start = end = 0
        for place in range(first, last):
            start = max(start, starts[order.vertices[place]])
            end += <length_t>duration(numbers, order.vertices[place])
        end += start
        for place in range(first, last):
            fetch_ahead(
                graph, order.vertices + place, 1, graph.n - 1 - place, numbers, starts,
                sizeof(length_t),
            )
            v = order.vertices[place]
            for arc in range(graph.offsets[v], graph.offsets[v + 1]):
                starts[graph.heads[arc]] = max(starts[graph.heads[arc]], _after(end, numbers, arc))
            if place % POLL_STEPS == 0:
                run.poll()
        for place in range(first, last):  # which undoes the arcs within the component
            starts[order.vertices[place]] = start
    run.work += graph.offsets[graph.n]
    return 0


cdef inline int _pull(
    Run run, Arcs graph, Order order, Numbers numbers, length_t* starts, length_t* ends
) except -1 nogil:
    cdef int64_t component, first, last, place, arc
    cdef length_t start, busy, never
    cdef vertex_t v
    if length_t is double:
        never = -INFINITY
    else:
        never = -1
    for component in range(order.count - 1, -1, -1):
        first, last = first_place(order, component), first_place(order, component + 1)
        start = busy = 0
        for place in range(first, last):
            ends[order.vertices[place]] = never  # so that the arcs within it count for nothing
            busy += <length_t>duration(numbers, order.vertices[place])
        for place in range(last - 1, first - 1, -1):
            fetch_ahead(graph, order.vertices + place, -1, place, numbers, ends, sizeof(length_t))
            v = order.vertices[place]
            for arc in range(graph.offsets[v], graph.offsets[v + 1]):
                start = max(start, _after(ends[graph.heads[arc]], numbers, arc))
            if place % POLL_STEPS == 0:
                run.poll()
        for place in range(first, last):
            starts[order.vertices[place]], ends[order.vertices[place]] = start, start + busy
    run.work += graph.offsets[graph.n]
    return 0
