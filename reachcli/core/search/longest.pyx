"""A longest path, by one pass backward along a topological order.

Each vertex learns the length of the longest path from it to an end, and its next step on that path.
The length is -inf where no path leads to an end, and +inf where a cycle lies on the way. At equal
length the path goes on rather than ends, so that steps that cost nothing are part of it.

Work O(n + m), serial. Workspace: 12 bytes for each vertex.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from ..buffers import empty, resized

from ..base cimport address, ids_of, vertex_t
from ..csr cimport Arcs, Csr
from ..run cimport POLL_STEPS, Run
from .ordered cimport (
    Numbers, Order, duration, fetch_ahead, first_place, numbers_of, order_of, weight,
)


cdef struct Way:
    Arcs graph
    Order order
    Numbers numbers
    vertex_t target  # -1 if a path may end anywhere
    bint ignore_loops
    double* lengths  # by vertex
    vertex_t* steps  # by place in the order; -1 at an end


def longest(
    Run run, Csr graph, vertices, offsets, vertex_t source, vertex_t target, weights, durations,
    bint ignore_loops,
):
    """(its length, its ids), where -1 leaves an end free. An infinite length comes with no ids."""
    lengths, steps = empty(graph.n, "float64"), empty(graph.n, "int32")
    cdef Way way = Way(
        graph.arcs, order_of(vertices, offsets), numbers_of(weights, durations), target,
        ignore_loops, <double*>address(lengths, 8), ids_of(steps),
    )
    cdef int64_t component, first, last, size = 0
    cdef double length, best = -INFINITY
    cdef vertex_t start = -1
    with nogil:
        for component in range(way.order.count - 1, -1, -1):
            first, last = first_place(way.order, component), first_place(way.order, component + 1)
            if last - first == 1:
                length = _choose_step(way, first)
            else:
                length = _mark_cycle(run, way, first, last)
            if length >= best:
                best, start = length, way.order.vertices[first]
            if component % POLL_STEPS == 0:
                run.poll()
        if source >= 0:
            best, start = way.lengths[source], source
        if -INFINITY < best < INFINITY:
            size = _trace(way, start)
    run.work += graph.m
    return best, resized(steps, size, size)


cdef inline void _fetch(Way way, int64_t place) noexcept nogil:
    fetch_ahead(
        way.graph, way.order.vertices + place, -1, place, way.numbers, way.lengths, sizeof(double)
    )


cdef inline double _choose_step(Way way, int64_t place) noexcept nogil:
    cdef vertex_t v = way.order.vertices[place], head, step = -1
    cdef double length, best = -INFINITY
    cdef bint looped = False
    cdef int64_t arc
    _fetch(way, place)
    way.lengths[v] = -INFINITY
    for arc in range(way.graph.offsets[v], way.graph.offsets[v + 1]):
        head = way.graph.heads[arc]
        length = way.lengths[head] + weight(way.numbers, arc)
        looped |= head == v
        step = head if length > best else step
        best = max(best, length)
    if best < 0 and (way.target < 0 or way.target == v):
        best, step = 0, -1
    if looped and not way.ignore_loops and best > -INFINITY:
        best = INFINITY
    best += duration(way.numbers, v)
    way.lengths[v], way.steps[place] = best, step
    return best


cdef double _mark_cycle(Run run, Way way, int64_t first, int64_t last) except? 0 nogil:
    cdef bint on_the_way = way.target < 0
    cdef int64_t place, arc
    cdef vertex_t v
    for place in range(first, last):
        way.lengths[way.order.vertices[place]] = -INFINITY
    for place in range(last - 1, first - 1, -1):
        if on_the_way:
            break
        _fetch(way, place)
        v = way.order.vertices[place]
        on_the_way = v == way.target
        for arc in range(way.graph.offsets[v], way.graph.offsets[v + 1]):
            on_the_way |= way.lengths[way.graph.heads[arc]] > -INFINITY
        if place % POLL_STEPS == 0:
            run.poll()
    if not on_the_way:
        return -INFINITY
    for place in range(first, last):
        way.lengths[way.order.vertices[place]] = INFINITY
    return INFINITY


cdef int64_t _trace(Way way, vertex_t v) noexcept nogil:
    """Leave the path from v at the start of `steps`, and return its size.

    It is one sweep of the order: following the steps would miss the cache at each.
    """
    cdef int64_t place, size = 0
    cdef vertex_t step
    for place in range(way.graph.n):
        if way.order.vertices[place] == v:
            step = way.steps[place]
            way.steps[size], v = v, step
            size += 1
    return size
